/* The table of CEC opcodes. */
#include "cec/protocol/opcodes.h"

#define OPERAND(variable, name, kind, ...)                                                         \
    static const TdadCecOperand variable = {name, TDAD_CEC_OPERAND_##kind, __VA_ARGS__}

OPERAND(audio_delay, "audioDelay", NUMBER, 1);
OPERAND(audio_mode, "mode", ENUM, 1, tdad_cec_off_on);
OPERAND(cdc_opcode, "cdcOpcode", ENUM, 1, tdad_cec_cdc_opcodes);
OPERAND(cleared_status, "status", ENUM, 1, tdad_cec_timer_cleared_states);
OPERAND(compensation, "compensation", ENUM, 1, tdad_cec_compensations, 0x03);
OPERAND(data, "data", BYTES, 0);
OPERAND(day, "day", NUMBER, 1);
OPERAND(deck_mode, "mode", ENUM, 1, tdad_cec_deck_modes);
OPERAND(deck_status, "status", ENUM, 1, tdad_cec_deck_states);
OPERAND(descriptors, "descriptors", BYTES, 0);
OPERAND(display, "display", ENUM, 1, tdad_cec_display_controls);
OPERAND(external, "source", ENUM, 1, tdad_cec_external_sources);
OPERAND(features, "features", FLAGS, 1, tdad_cec_device_features, 0x7f, true);
OPERAND(formats, "formats", BYTES, 0);
OPERAND(frequency, "frequency", NUMBER, 2);
OPERAND(hour, "hour", BCD, 1);
OPERAND(hours, "durationHours", BCD, 1);
OPERAND(hours_left, "availableHours", BCD, 1);
OPERAND(key, "key", ENUM, 1, tdad_cec_keys);
OPERAND(language, "language", TEXT, 3);
OPERAND(low_latency, "lowLatency", ENUM, 1, tdad_cec_off_on, 0x04);
OPERAND(media, "media", ENUM, 1, tdad_cec_media_states, 0x60);
OPERAND(medium, "broadcastType", ENUM, 1, tdad_cec_analogue_types);
OPERAND(menu_request, "request", ENUM, 1, tdad_cec_menu_requests);
OPERAND(menu_status, "status", ENUM, 1, tdad_cec_menu_states);
OPERAND(minute, "minute", BCD, 1);
OPERAND(minutes, "durationMinutes", BCD, 1);
OPERAND(minutes_left, "availableMinutes", BCD, 1);
OPERAND(month, "month", NUMBER, 1);
OPERAND(mute, "mute", ENUM, 1, tdad_cec_off_on, 0x80);
OPERAND(name, "name", TEXT, 0);
OPERAND(new_path, "to", PHYSICAL, 2);
OPERAND(old_path, "from", PHYSICAL, 2);
OPERAND(opcode, "opcode", OPCODE, 1);
OPERAND(overlap, "overlap", ENUM, 1, tdad_cec_off_on, 0x80);
OPERAND(physical, "physicalAddress", PHYSICAL, 2);
OPERAND(play_mode, "mode", ENUM, 1, tdad_cec_play_modes);
OPERAND(plug, "plug", NUMBER, 1);
OPERAND(power, "status", ENUM, 1, tdad_cec_power_states);
OPERAND(profile, "remoteProfile", NUMBER, 1, NULL, 0x7f, true);
OPERAND(programmed, "programmed", ENUM, 1, tdad_cec_off_on, 0x10);
OPERAND(rate, "rate", ENUM, 1, tdad_cec_audio_rates);
OPERAND(reason, "reason", ENUM, 1, tdad_cec_abort_reasons);
OPERAND(record_source, "source", ENUM, 1, tdad_cec_record_sources);
OPERAND(record_status, "status", ENUM, 1, tdad_cec_record_states);
OPERAND(recording, "recording", ENUM, 1, tdad_cec_off_on, 0x80);
OPERAND(repeat, "repeat", FLAGS, 1, tdad_cec_weekdays);
OPERAND(service, "service", BYTES, 0);
OPERAND(standard, "broadcastSystem", ENUM, 1, tdad_cec_broadcast_systems);
OPERAND(status_request, "request", ENUM, 1, tdad_cec_status_requests);
OPERAND(text, "text", TEXT, 0);
OPERAND(timer_info, "info", NUMBER, 1, NULL, 0x0f);
OPERAND(tuner_display, "display", ENUM, 1, tdad_cec_tuner_displays, 0x7f);
OPERAND(type, "type", ENUM, 1, tdad_cec_device_types);
OPERAND(types, "types", FLAGS, 1, tdad_cec_all_types);
OPERAND(vendor, "vendor", VENDOR, 3);
OPERAND(version, "version", ENUM, 1, tdad_cec_versions);
OPERAND(video_latency, "videoLatency", NUMBER, 1);
OPERAND(volume, "volume", NUMBER, 1, NULL, 0x7f);

#define TIMER &day, &month, &hour, &minute, &hours, &minutes, &repeat
#define ANALOGUE &medium, &frequency, &standard
#define EXTERNAL &external, &plug, &physical
#define DIRECTED TDAD_CEC_DIRECTED
#define BROADCAST TDAD_CEC_BROADCAST
#define EITHER TDAD_CEC_EITHER

/* clang-format off */
const TdadCecOpcode tdad_cec_opcodes[] = {
    {"Feature Abort", DIRECTED, CEC_MSG_FEATURE_ABORT, 4, .operands = {&opcode, &reason}},
    {"Image View On", DIRECTED, CEC_MSG_IMAGE_VIEW_ON, 2},
    {"Tuner Step Increment", DIRECTED, CEC_MSG_TUNER_STEP_INCREMENT, 2},
    {"Tuner Step Decrement", DIRECTED, CEC_MSG_TUNER_STEP_DECREMENT, 2},
    {"Tuner Device Status", DIRECTED, CEC_MSG_TUNER_DEVICE_STATUS, 7,
     .operands = {&recording, &tuner_display, &service}},
    {"Give Tuner Device Status", DIRECTED, CEC_MSG_GIVE_TUNER_DEVICE_STATUS, 3,
     CEC_MSG_TUNER_DEVICE_STATUS, {&status_request}},
    {"Record On", DIRECTED, CEC_MSG_RECORD_ON, 3, CEC_MSG_RECORD_STATUS,
     {&record_source, &service}},
    {"Record Status", DIRECTED, CEC_MSG_RECORD_STATUS, 3, .operands = {&record_status}},
    {"Record Off", DIRECTED, CEC_MSG_RECORD_OFF, 2, CEC_MSG_RECORD_STATUS},
    {"Text View On", DIRECTED, CEC_MSG_TEXT_VIEW_ON, 2},
    {"Record TV Screen", DIRECTED, CEC_MSG_RECORD_TV_SCREEN, 2, CEC_MSG_RECORD_ON},
    {"Give Deck Status", DIRECTED, CEC_MSG_GIVE_DECK_STATUS, 3, CEC_MSG_DECK_STATUS,
     {&status_request}},
    {"Deck Status", DIRECTED, CEC_MSG_DECK_STATUS, 3, .operands = {&deck_status}},
    {"Set Menu Language", BROADCAST, CEC_MSG_SET_MENU_LANGUAGE, 5, .operands = {&language}},
    {"Clear Analogue Timer", DIRECTED, CEC_MSG_CLEAR_ANALOGUE_TIMER, 13,
     CEC_MSG_TIMER_CLEARED_STATUS, {TIMER, ANALOGUE}},
    {"Set Analogue Timer", DIRECTED, CEC_MSG_SET_ANALOGUE_TIMER, 13, CEC_MSG_TIMER_STATUS,
     {TIMER, ANALOGUE}},
    {"Timer Status", DIRECTED, CEC_MSG_TIMER_STATUS, 3,
     .operands = {&overlap, &media, &programmed, &timer_info, &hours_left, &minutes_left}},
    {"Standby", EITHER, CEC_MSG_STANDBY, 2},
    {"Play", DIRECTED, CEC_MSG_PLAY, 3, .operands = {&play_mode}},
    {"Deck Control", DIRECTED, CEC_MSG_DECK_CONTROL, 3, .operands = {&deck_mode}},
    {"Timer Cleared Status", DIRECTED, CEC_MSG_TIMER_CLEARED_STATUS, 3,
     .operands = {&cleared_status}},
    {"User Control Pressed", DIRECTED, CEC_MSG_USER_CONTROL_PRESSED, 3, .operands = {&key, &data}},
    {"User Control Released", DIRECTED, CEC_MSG_USER_CONTROL_RELEASED, 2},
    {"Give OSD Name", DIRECTED, CEC_MSG_GIVE_OSD_NAME, 2, CEC_MSG_SET_OSD_NAME},
    {"Set OSD Name", DIRECTED, CEC_MSG_SET_OSD_NAME, 2, .operands = {&name}},
    {"Set OSD String", DIRECTED, CEC_MSG_SET_OSD_STRING, 3, .operands = {&display, &text}},
    {"Set Timer Program Title", DIRECTED, CEC_MSG_SET_TIMER_PROGRAM_TITLE, 2, .operands = {&text}},
    {"System Audio Mode Request", DIRECTED, CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST, 2,
     CEC_MSG_SET_SYSTEM_AUDIO_MODE, {&physical}},
    {"Give Audio Status", DIRECTED, CEC_MSG_GIVE_AUDIO_STATUS, 2, CEC_MSG_REPORT_AUDIO_STATUS},
    {"Set System Audio Mode", EITHER, CEC_MSG_SET_SYSTEM_AUDIO_MODE, 3, .operands = {&audio_mode}},
    {"Set Audio Volume Level", DIRECTED, CEC_MSG_SET_AUDIO_VOLUME_LEVEL, 3, .operands = {&volume}},
    {"Report Audio Status", DIRECTED, CEC_MSG_REPORT_AUDIO_STATUS, 3, .operands = {&mute, &volume}},
    {"Give System Audio Mode Status", DIRECTED, CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS, 2,
     CEC_MSG_SYSTEM_AUDIO_MODE_STATUS},
    {"System Audio Mode Status", DIRECTED, CEC_MSG_SYSTEM_AUDIO_MODE_STATUS, 3,
     .operands = {&audio_mode}},
    {"Routing Change", BROADCAST, CEC_MSG_ROUTING_CHANGE, 6, .operands = {&old_path, &new_path}},
    {"Routing Information", BROADCAST, CEC_MSG_ROUTING_INFORMATION, 4, .operands = {&physical}},
    {"Active Source", BROADCAST, CEC_MSG_ACTIVE_SOURCE, 4, .operands = {&physical}},
    {"Give Physical Address", DIRECTED, CEC_MSG_GIVE_PHYSICAL_ADDR, 2,
     CEC_MSG_REPORT_PHYSICAL_ADDR},
    {"Report Physical Address", BROADCAST, CEC_MSG_REPORT_PHYSICAL_ADDR, 5,
     .operands = {&physical, &type}},
    {"Request Active Source", BROADCAST, CEC_MSG_REQUEST_ACTIVE_SOURCE, 2, CEC_MSG_ACTIVE_SOURCE},
    {"Set Stream Path", BROADCAST, CEC_MSG_SET_STREAM_PATH, 4, CEC_MSG_ACTIVE_SOURCE, {&physical}},
    {"Device Vendor ID", BROADCAST, CEC_MSG_DEVICE_VENDOR_ID, 5, .operands = {&vendor}},
    {"Vendor Command", DIRECTED, CEC_MSG_VENDOR_COMMAND, 2, .operands = {&data}},
    {"Vendor Remote Button Down", EITHER, CEC_MSG_VENDOR_REMOTE_BUTTON_DOWN, 2,
     .operands = {&data}},
    {"Vendor Remote Button Up", EITHER, CEC_MSG_VENDOR_REMOTE_BUTTON_UP, 2},
    {"Give Device Vendor ID", DIRECTED, CEC_MSG_GIVE_DEVICE_VENDOR_ID, 2, CEC_MSG_DEVICE_VENDOR_ID},
    {"Menu Request", DIRECTED, CEC_MSG_MENU_REQUEST, 3, CEC_MSG_MENU_STATUS, {&menu_request}},
    {"Menu Status", DIRECTED, CEC_MSG_MENU_STATUS, 3, .operands = {&menu_status}},
    {"Give Device Power Status", DIRECTED, CEC_MSG_GIVE_DEVICE_POWER_STATUS, 2,
     CEC_MSG_REPORT_POWER_STATUS},
    {"Report Power Status", EITHER, CEC_MSG_REPORT_POWER_STATUS, 3, .operands = {&power}},
    {"Get Menu Language", DIRECTED, CEC_MSG_GET_MENU_LANGUAGE, 2, CEC_MSG_SET_MENU_LANGUAGE},
    {"Select Analogue Service", DIRECTED, CEC_MSG_SELECT_ANALOGUE_SERVICE, 6,
     .operands = {ANALOGUE}},
    {"Select Digital Service", DIRECTED, CEC_MSG_SELECT_DIGITAL_SERVICE, 9, .operands = {&service}},
    {"Set Digital Timer", DIRECTED, CEC_MSG_SET_DIGITAL_TIMER, 16, CEC_MSG_TIMER_STATUS,
     {TIMER, &service}},
    {"Clear Digital Timer", DIRECTED, CEC_MSG_CLEAR_DIGITAL_TIMER, 16,
     CEC_MSG_TIMER_CLEARED_STATUS, {TIMER, &service}},
    {"Set Audio Rate", DIRECTED, CEC_MSG_SET_AUDIO_RATE, 3, .operands = {&rate}},
    {"Inactive Source", DIRECTED, CEC_MSG_INACTIVE_SOURCE, 4, .operands = {&physical}},
    {"CEC Version", DIRECTED, CEC_MSG_CEC_VERSION, 3, .operands = {&version}},
    {"Get CEC Version", DIRECTED, CEC_MSG_GET_CEC_VERSION, 2, CEC_MSG_CEC_VERSION},
    {"Vendor Command With ID", EITHER, CEC_MSG_VENDOR_COMMAND_WITH_ID, 5,
     .operands = {&vendor, &data}},
    {"Clear External Timer", DIRECTED, CEC_MSG_CLEAR_EXT_TIMER, 13, CEC_MSG_TIMER_CLEARED_STATUS,
     {TIMER, EXTERNAL}},
    {"Set External Timer", DIRECTED, CEC_MSG_SET_EXT_TIMER, 13, CEC_MSG_TIMER_STATUS,
     {TIMER, EXTERNAL}},
    {"Report Short Audio Descriptor", DIRECTED, CEC_MSG_REPORT_SHORT_AUDIO_DESCRIPTOR, 2,
     .operands = {&descriptors}},
    {"Request Short Audio Descriptor", DIRECTED, CEC_MSG_REQUEST_SHORT_AUDIO_DESCRIPTOR, 2,
     CEC_MSG_REPORT_SHORT_AUDIO_DESCRIPTOR, {&formats}},
    {"Give Features", DIRECTED, CEC_MSG_GIVE_FEATURES, 2, CEC_MSG_REPORT_FEATURES},
    {"Report Features", BROADCAST, CEC_MSG_REPORT_FEATURES, 6,
     .operands = {&version, &types, &profile, &features}},
    {"Request Current Latency", BROADCAST, CEC_MSG_REQUEST_CURRENT_LATENCY, 4,
     CEC_MSG_REPORT_CURRENT_LATENCY, {&physical}},
    {"Report Current Latency", BROADCAST, CEC_MSG_REPORT_CURRENT_LATENCY, 6,
     .operands = {&physical, &video_latency, &low_latency, &compensation, &audio_delay}},
    {"Initiate ARC", DIRECTED, CEC_MSG_INITIATE_ARC, 2, CEC_MSG_REPORT_ARC_INITIATED},
    {"Report ARC Initiated", DIRECTED, CEC_MSG_REPORT_ARC_INITIATED, 2},
    {"Report ARC Terminated", DIRECTED, CEC_MSG_REPORT_ARC_TERMINATED, 2},
    {"Request ARC Initiation", DIRECTED, CEC_MSG_REQUEST_ARC_INITIATION, 2, CEC_MSG_INITIATE_ARC},
    {"Request ARC Termination", DIRECTED, CEC_MSG_REQUEST_ARC_TERMINATION, 2,
     CEC_MSG_TERMINATE_ARC},
    {"Terminate ARC", DIRECTED, CEC_MSG_TERMINATE_ARC, 2, CEC_MSG_REPORT_ARC_TERMINATED},
    {"CDC Message", BROADCAST, CEC_MSG_CDC_MESSAGE, 5, .operands = {&physical, &cdc_opcode, &data}},
    {"Abort", DIRECTED, CEC_MSG_ABORT, 2},
    {0},
};
/* clang-format on */

const TdadCecOpcode *tdad_cec_opcode_find(uint8_t code)
{
    for (const TdadCecOpcode *entry = tdad_cec_opcodes; entry->name; entry++)
        if (entry->code == code)
            return entry;
    return NULL;
}

/* Record On is the one message whose length depends on its first operand. */
uint8_t tdad_cec_min_length(const TdadCecOpcode *entry, const TdadCecMessage *message)
{
    static const uint8_t by_source[] = {
        [CEC_OP_RECORD_SRC_DIGITAL] = 10,
        [CEC_OP_RECORD_SRC_ANALOG] = 7,
        [CEC_OP_RECORD_SRC_EXT_PLUG] = 4,
        [CEC_OP_RECORD_SRC_EXT_PHYS_ADDR] = 5,
    };

    if (entry->code == CEC_MSG_RECORD_ON && message->length > 2 &&
        message->bytes[2] < G_N_ELEMENTS(by_source))
        return MAX(entry->min_length, by_source[message->bytes[2]]);
    return entry->min_length;
}

const char *tdad_cec_message_fault(const TdadCecMessage *message)
{
    const TdadCecOpcode *entry =
        message->length > 1 ? tdad_cec_opcode_find(message->bytes[1]) : NULL;

    if (!entry)
        return NULL;
    if (message->length < tdad_cec_min_length(entry, message))
        return "too short";
    if (tdad_cec_is_broadcast(message))
        return entry->addressing == TDAD_CEC_DIRECTED ? "must not be broadcast" : NULL;
    return entry->addressing == TDAD_CEC_BROADCAST ? "must be broadcast" : NULL;
}
