/* The table of CEC opcodes. */
#include "cec/opcodes.h"

/* Older kernel headers lack it. */
#ifndef CEC_MSG_SET_AUDIO_VOLUME_LEVEL
#define CEC_MSG_SET_AUDIO_VOLUME_LEVEL 0x73
#endif

#define OPERAND(variable, name, kind, ...)                                                         \
    static const TdadCecOperand variable = {name, TDAD_CEC_OPERAND_##kind, __VA_ARGS__}

OPERAND(audio_delay, "audioDelay", NUMBER, 1);
OPERAND(audio_mode, "mode", WORD, 1, tdad_cec_off_on);
OPERAND(cdc_opcode, "cdcOpcode", WORD, 1, tdad_cec_cdc_opcodes);
OPERAND(cleared_status, "status", WORD, 1, tdad_cec_timer_cleared_states);
OPERAND(compensation, "compensation", WORD, 1, tdad_cec_compensations, 0x03);
OPERAND(data, "data", BYTES, 0);
OPERAND(day, "day", NUMBER, 1);
OPERAND(deck_mode, "mode", WORD, 1, tdad_cec_deck_modes);
OPERAND(deck_status, "status", WORD, 1, tdad_cec_deck_states);
OPERAND(descriptors, "descriptors", BYTES, 0);
OPERAND(display, "display", WORD, 1, tdad_cec_display_controls);
OPERAND(external, "source", WORD, 1, tdad_cec_external_sources);
OPERAND(features, "features", FLAGS, 1, tdad_cec_device_features, 0x7f, true);
OPERAND(formats, "formats", BYTES, 0);
OPERAND(frequency, "frequency", NUMBER, 2);
OPERAND(hour, "hour", BCD, 1);
OPERAND(hours, "durationHours", BCD, 1);
OPERAND(hours_left, "availableHours", BCD, 1);
OPERAND(key, "key", WORD, 1, tdad_cec_keys);
OPERAND(language, "language", TEXT, 3);
OPERAND(low_latency, "lowLatency", WORD, 1, tdad_cec_off_on, 0x04);
OPERAND(media, "media", WORD, 1, tdad_cec_media_states, 0x60);
OPERAND(medium, "broadcastType", WORD, 1, tdad_cec_analogue_types);
OPERAND(menu_request, "request", WORD, 1, tdad_cec_menu_requests);
OPERAND(menu_status, "status", WORD, 1, tdad_cec_menu_states);
OPERAND(minute, "minute", BCD, 1);
OPERAND(minutes, "durationMinutes", BCD, 1);
OPERAND(minutes_left, "availableMinutes", BCD, 1);
OPERAND(month, "month", NUMBER, 1);
OPERAND(mute, "mute", WORD, 1, tdad_cec_off_on, 0x80);
OPERAND(name, "name", TEXT, 0);
OPERAND(new_path, "to", PHYSICAL, 2);
OPERAND(old_path, "from", PHYSICAL, 2);
OPERAND(opcode, "opcode", OPCODE, 1);
OPERAND(overlap, "overlap", WORD, 1, tdad_cec_off_on, 0x80);
OPERAND(physical, "physicalAddress", PHYSICAL, 2);
OPERAND(play_mode, "mode", WORD, 1, tdad_cec_play_modes);
OPERAND(plug, "plug", NUMBER, 1);
OPERAND(power, "status", WORD, 1, tdad_cec_power_states);
OPERAND(profile, "remoteProfile", NUMBER, 1, NULL, 0x7f, true);
OPERAND(programmed, "programmed", WORD, 1, tdad_cec_off_on, 0x10);
OPERAND(rate, "rate", WORD, 1, tdad_cec_audio_rates);
OPERAND(reason, "reason", WORD, 1, tdad_cec_abort_reasons);
OPERAND(record_source, "source", WORD, 1, tdad_cec_record_sources);
OPERAND(record_status, "status", WORD, 1, tdad_cec_record_states);
OPERAND(recording, "recording", WORD, 1, tdad_cec_off_on, 0x80);
OPERAND(repeat, "repeat", FLAGS, 1, tdad_cec_weekdays);
OPERAND(service, "service", BYTES, 0);
OPERAND(standard, "broadcastSystem", WORD, 1, tdad_cec_broadcast_systems);
OPERAND(status_request, "request", WORD, 1, tdad_cec_status_requests);
OPERAND(text, "text", TEXT, 0);
OPERAND(timer_info, "info", NUMBER, 1, NULL, 0x0f);
OPERAND(tuner_display, "display", WORD, 1, tdad_cec_tuner_displays, 0x7f);
OPERAND(type, "type", WORD, 1, tdad_cec_device_types);
OPERAND(types, "types", FLAGS, 1, tdad_cec_all_types);
OPERAND(vendor, "vendor", VENDOR, 3);
OPERAND(version, "version", WORD, 1, tdad_cec_versions);
OPERAND(video_latency, "videoLatency", NUMBER, 1);
OPERAND(volume, "volume", NUMBER, 1, NULL, 0x7f);

#define TIMER &day, &month, &hour, &minute, &hours, &minutes, &repeat
#define ANALOGUE &medium, &frequency, &standard
#define EXTERNAL &external, &plug, &physical
#define DIRECTED TDAD_CEC_DIRECTED
#define BROADCAST TDAD_CEC_BROADCAST
#define EITHER TDAD_CEC_EITHER

const TdadCecOpcode tdad_cec_opcodes[] = {
    {CEC_MSG_FEATURE_ABORT, "Feature Abort", 4, DIRECTED, {&opcode, &reason}},
    {CEC_MSG_IMAGE_VIEW_ON, "Image View On", 2, DIRECTED},
    {CEC_MSG_TUNER_STEP_INCREMENT, "Tuner Step Increment", 2, DIRECTED},
    {CEC_MSG_TUNER_STEP_DECREMENT, "Tuner Step Decrement", 2, DIRECTED},
    {CEC_MSG_TUNER_DEVICE_STATUS,
     "Tuner Device Status",
     7,
     DIRECTED,
     {&recording, &tuner_display, &service}},
    {CEC_MSG_GIVE_TUNER_DEVICE_STATUS,
     "Give Tuner Device Status",
     3,
     DIRECTED,
     {&status_request},
     .reply = CEC_MSG_TUNER_DEVICE_STATUS},
    {CEC_MSG_RECORD_ON,
     "Record On",
     3,
     DIRECTED,
     {&record_source, &service},
     .reply = CEC_MSG_RECORD_STATUS},
    {CEC_MSG_RECORD_STATUS, "Record Status", 3, DIRECTED, {&record_status}},
    {CEC_MSG_RECORD_OFF, "Record Off", 2, DIRECTED, .reply = CEC_MSG_RECORD_STATUS},
    {CEC_MSG_TEXT_VIEW_ON, "Text View On", 2, DIRECTED},
    {CEC_MSG_RECORD_TV_SCREEN, "Record TV Screen", 2, DIRECTED, .reply = CEC_MSG_RECORD_ON},
    {CEC_MSG_GIVE_DECK_STATUS,
     "Give Deck Status",
     3,
     DIRECTED,
     {&status_request},
     .reply = CEC_MSG_DECK_STATUS},
    {CEC_MSG_DECK_STATUS, "Deck Status", 3, DIRECTED, {&deck_status}},
    {CEC_MSG_SET_MENU_LANGUAGE, "Set Menu Language", 5, BROADCAST, {&language}},
    {CEC_MSG_CLEAR_ANALOGUE_TIMER,
     "Clear Analogue Timer",
     13,
     DIRECTED,
     {TIMER, ANALOGUE},
     .reply = CEC_MSG_TIMER_CLEARED_STATUS},
    {CEC_MSG_SET_ANALOGUE_TIMER,
     "Set Analogue Timer",
     13,
     DIRECTED,
     {TIMER, ANALOGUE},
     .reply = CEC_MSG_TIMER_STATUS},
    {CEC_MSG_TIMER_STATUS,
     "Timer Status",
     3,
     DIRECTED,
     {&overlap, &media, &programmed, &timer_info, &hours_left, &minutes_left}},
    {CEC_MSG_STANDBY, "Standby", 2, EITHER},
    {CEC_MSG_PLAY, "Play", 3, DIRECTED, {&play_mode}},
    {CEC_MSG_DECK_CONTROL, "Deck Control", 3, DIRECTED, {&deck_mode}},
    {CEC_MSG_TIMER_CLEARED_STATUS, "Timer Cleared Status", 3, DIRECTED, {&cleared_status}},
    {CEC_MSG_USER_CONTROL_PRESSED, "User Control Pressed", 3, DIRECTED, {&key, &data}},
    {CEC_MSG_USER_CONTROL_RELEASED, "User Control Released", 2, DIRECTED},
    {CEC_MSG_GIVE_OSD_NAME, "Give OSD Name", 2, DIRECTED, .reply = CEC_MSG_SET_OSD_NAME},
    {CEC_MSG_SET_OSD_NAME, "Set OSD Name", 2, DIRECTED, {&name}},
    {CEC_MSG_SET_OSD_STRING, "Set OSD String", 3, DIRECTED, {&display, &text}},
    {CEC_MSG_SET_TIMER_PROGRAM_TITLE, "Set Timer Program Title", 2, DIRECTED, {&text}},
    {CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST,
     "System Audio Mode Request",
     2,
     DIRECTED,
     {&physical},
     .reply = CEC_MSG_SET_SYSTEM_AUDIO_MODE},
    {CEC_MSG_GIVE_AUDIO_STATUS, "Give Audio Status", 2, DIRECTED,
     .reply = CEC_MSG_REPORT_AUDIO_STATUS},
    {CEC_MSG_SET_SYSTEM_AUDIO_MODE, "Set System Audio Mode", 3, EITHER, {&audio_mode}},
    {CEC_MSG_SET_AUDIO_VOLUME_LEVEL, "Set Audio Volume Level", 3, DIRECTED, {&volume}},
    {CEC_MSG_REPORT_AUDIO_STATUS, "Report Audio Status", 3, DIRECTED, {&mute, &volume}},
    {CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS, "Give System Audio Mode Status", 2, DIRECTED,
     .reply = CEC_MSG_SYSTEM_AUDIO_MODE_STATUS},
    {CEC_MSG_SYSTEM_AUDIO_MODE_STATUS, "System Audio Mode Status", 3, DIRECTED, {&audio_mode}},
    {CEC_MSG_ROUTING_CHANGE, "Routing Change", 6, BROADCAST, {&old_path, &new_path}},
    {CEC_MSG_ROUTING_INFORMATION, "Routing Information", 4, BROADCAST, {&physical}},
    {CEC_MSG_ACTIVE_SOURCE, "Active Source", 4, BROADCAST, {&physical}},
    {CEC_MSG_GIVE_PHYSICAL_ADDR, "Give Physical Address", 2, DIRECTED,
     .reply = CEC_MSG_REPORT_PHYSICAL_ADDR},
    {CEC_MSG_REPORT_PHYSICAL_ADDR, "Report Physical Address", 5, BROADCAST, {&physical, &type}},
    {CEC_MSG_REQUEST_ACTIVE_SOURCE, "Request Active Source", 2, BROADCAST,
     .reply = CEC_MSG_ACTIVE_SOURCE},
    {CEC_MSG_SET_STREAM_PATH,
     "Set Stream Path",
     4,
     BROADCAST,
     {&physical},
     .reply = CEC_MSG_ACTIVE_SOURCE},
    {CEC_MSG_DEVICE_VENDOR_ID, "Device Vendor ID", 5, BROADCAST, {&vendor}},
    {CEC_MSG_VENDOR_COMMAND, "Vendor Command", 2, DIRECTED, {&data}},
    {CEC_MSG_VENDOR_REMOTE_BUTTON_DOWN, "Vendor Remote Button Down", 2, EITHER, {&data}},
    {CEC_MSG_VENDOR_REMOTE_BUTTON_UP, "Vendor Remote Button Up", 2, EITHER},
    {CEC_MSG_GIVE_DEVICE_VENDOR_ID, "Give Device Vendor ID", 2, DIRECTED,
     .reply = CEC_MSG_DEVICE_VENDOR_ID},
    {CEC_MSG_MENU_REQUEST,
     "Menu Request",
     3,
     DIRECTED,
     {&menu_request},
     .reply = CEC_MSG_MENU_STATUS},
    {CEC_MSG_MENU_STATUS, "Menu Status", 3, DIRECTED, {&menu_status}},
    {CEC_MSG_GIVE_DEVICE_POWER_STATUS, "Give Device Power Status", 2, DIRECTED,
     .reply = CEC_MSG_REPORT_POWER_STATUS},
    {CEC_MSG_REPORT_POWER_STATUS, "Report Power Status", 3, EITHER, {&power}},
    {CEC_MSG_GET_MENU_LANGUAGE, "Get Menu Language", 2, DIRECTED,
     .reply = CEC_MSG_SET_MENU_LANGUAGE},
    {CEC_MSG_SELECT_ANALOGUE_SERVICE, "Select Analogue Service", 6, DIRECTED, {ANALOGUE}},
    {CEC_MSG_SELECT_DIGITAL_SERVICE, "Select Digital Service", 9, DIRECTED, {&service}},
    {CEC_MSG_SET_DIGITAL_TIMER,
     "Set Digital Timer",
     16,
     DIRECTED,
     {TIMER, &service},
     .reply = CEC_MSG_TIMER_STATUS},
    {CEC_MSG_CLEAR_DIGITAL_TIMER,
     "Clear Digital Timer",
     16,
     DIRECTED,
     {TIMER, &service},
     .reply = CEC_MSG_TIMER_CLEARED_STATUS},
    {CEC_MSG_SET_AUDIO_RATE, "Set Audio Rate", 3, DIRECTED, {&rate}},
    {CEC_MSG_INACTIVE_SOURCE, "Inactive Source", 4, DIRECTED, {&physical}},
    {CEC_MSG_CEC_VERSION, "CEC Version", 3, DIRECTED, {&version}},
    {CEC_MSG_GET_CEC_VERSION, "Get CEC Version", 2, DIRECTED, .reply = CEC_MSG_CEC_VERSION},
    {CEC_MSG_VENDOR_COMMAND_WITH_ID, "Vendor Command With ID", 5, EITHER, {&vendor, &data}},
    {CEC_MSG_CLEAR_EXT_TIMER,
     "Clear External Timer",
     13,
     DIRECTED,
     {TIMER, EXTERNAL},
     .reply = CEC_MSG_TIMER_CLEARED_STATUS},
    {CEC_MSG_SET_EXT_TIMER,
     "Set External Timer",
     13,
     DIRECTED,
     {TIMER, EXTERNAL},
     .reply = CEC_MSG_TIMER_STATUS},
    {CEC_MSG_REPORT_SHORT_AUDIO_DESCRIPTOR,
     "Report Short Audio Descriptor",
     2,
     DIRECTED,
     {&descriptors}},
    {CEC_MSG_REQUEST_SHORT_AUDIO_DESCRIPTOR,
     "Request Short Audio Descriptor",
     2,
     DIRECTED,
     {&formats},
     .reply = CEC_MSG_REPORT_SHORT_AUDIO_DESCRIPTOR},
    {CEC_MSG_GIVE_FEATURES, "Give Features", 2, DIRECTED, .reply = CEC_MSG_REPORT_FEATURES},
    {CEC_MSG_REPORT_FEATURES,
     "Report Features",
     6,
     BROADCAST,
     {&version, &types, &profile, &features}},
    {CEC_MSG_REQUEST_CURRENT_LATENCY,
     "Request Current Latency",
     4,
     BROADCAST,
     {&physical},
     .reply = CEC_MSG_REPORT_CURRENT_LATENCY},
    {CEC_MSG_REPORT_CURRENT_LATENCY,
     "Report Current Latency",
     6,
     BROADCAST,
     {&physical, &video_latency, &low_latency, &compensation, &audio_delay}},
    {CEC_MSG_INITIATE_ARC, "Initiate ARC", 2, DIRECTED, .reply = CEC_MSG_REPORT_ARC_INITIATED},
    {CEC_MSG_REPORT_ARC_INITIATED, "Report ARC Initiated", 2, DIRECTED},
    {CEC_MSG_REPORT_ARC_TERMINATED, "Report ARC Terminated", 2, DIRECTED},
    {CEC_MSG_REQUEST_ARC_INITIATION, "Request ARC Initiation", 2, DIRECTED,
     .reply = CEC_MSG_INITIATE_ARC},
    {CEC_MSG_REQUEST_ARC_TERMINATION, "Request ARC Termination", 2, DIRECTED,
     .reply = CEC_MSG_TERMINATE_ARC},
    {CEC_MSG_TERMINATE_ARC, "Terminate ARC", 2, DIRECTED, .reply = CEC_MSG_REPORT_ARC_TERMINATED},
    {CEC_MSG_CDC_MESSAGE, "CDC Message", 5, BROADCAST, {&physical, &cdc_opcode, &data}},
    {CEC_MSG_ABORT, "Abort", 2, DIRECTED},
    {0},
};

const TdadCecOpcode *tdad_cec_opcode_find(uint8_t code)
{
    for (const TdadCecOpcode *entry = tdad_cec_opcodes; entry->name; entry++)
        if (entry->code == code)
            return entry;
    return NULL;
}

/* Record On is the one message whose length depends on its first operand. */
static uint8_t min_length(const TdadCecOpcode *entry, const TdadCecMessage *message)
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
    if (message->length < min_length(entry, message))
        return "too short";
    if (tdad_cec_is_broadcast(message))
        return entry->addressing == TDAD_CEC_DIRECTED ? "must not be broadcast" : NULL;
    return entry->addressing == TDAD_CEC_BROADCAST ? "must be broadcast" : NULL;
}
