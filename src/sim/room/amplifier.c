/* The simulated amplifier's power status and system audio mode. */
#include "sim/room/amplifier-private.h"

/* Older versions of <linux/cec.h> lack this opcode. */
#define SET_AUDIO_VOLUME_LEVEL 0x73

bool sim_amplifier_supports(SimAmplifier *amplifier, SimSupport support, const SimMessage *message)
{
    if (support == SIM_SUPPORT_REFUSED)
        sim_device_abort(&amplifier->device, message, CEC_OP_ABORT_UNRECOGNIZED_OP);
    return support == SIM_SUPPORT_YES;
}

static void give_mode(SimDevice *device, const SimMessage *message)
{
    SimAmplifier *amplifier = (SimAmplifier *)device;

    if (sim_amplifier_supports(amplifier, amplifier->mode_status, message))
        SIM_REPLY(device, message, CEC_MSG_SYSTEM_AUDIO_MODE_STATUS, amplifier->system_audio);
}

static void announce_mode(gpointer model)
{
    SimAmplifier *amplifier = model;

    SIM_SAY(&amplifier->device, SIM_BROADCAST, CEC_MSG_SET_SYSTEM_AUDIO_MODE,
            amplifier->system_audio);
}

/* System Audio Mode Request turns the mode on if it has a physical address, and otherwise off. */
static void request_mode(SimDevice *device, const SimMessage *message)
{
    SimAmplifier *amplifier = (SimAmplifier *)device;

    if (!sim_amplifier_supports(amplifier, amplifier->mode_request, message))
        return;
    if (message->length >= 4)
        sim_device_set_power(device, SIM_POWER_ON);
    if (sim_fault_occurs(&amplifier->miss_mode_request))
        return;
    amplifier->system_audio = message->length >= 4;
    announce_mode(amplifier);
}

static void on_power_changed(SimAmplifier *amplifier)
{
    if (amplifier->device.power != SIM_POWER_STANDBY || !amplifier->system_audio)
        return;
    amplifier->system_audio = false;
    if (!amplifier->sleeps_quietly)
        announce_mode(amplifier);
}

/* Many amplifiers switch on when they receive Active Source. */
static void follow_source(SimDevice *device, const SimMessage *message)
{
    if (((SimAmplifier *)device)->wakes_with_source)
        sim_device_obey_wake(device, message);
}

static const SimHandler handlers[] = {
    {CEC_MSG_STANDBY, 2, SIM_EITHER, sim_device_obey_standby},
    {CEC_MSG_ACTIVE_SOURCE, 4, SIM_BROADCASTED, follow_source},
    {CEC_MSG_GIVE_AUDIO_STATUS, 2, SIM_DIRECTED, sim_volume_give_status},
    {CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS, 2, SIM_DIRECTED, give_mode},
    {CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST, 2, SIM_DIRECTED, request_mode},
    {CEC_MSG_USER_CONTROL_PRESSED, 3, SIM_DIRECTED, sim_volume_press},
    {CEC_MSG_USER_CONTROL_RELEASED, 2, SIM_DIRECTED, sim_volume_release},
    {SET_AUDIO_VOLUME_LEVEL, 3, SIM_DIRECTED, sim_volume_set_level},
    {0},
};

void sim_amplifier_add_settings(SimAmplifier *amplifier, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"amp.present", "The amplifier is on the wire", SIM_FLAG(SimAmplifier, device.present),
         .changed = sim_device_presence_changed},
        {"amp.power", "Its power state; in standby it ignores the volume keys",
         SIM_CHOICE(SimAmplifier, device.power, "on|standby"), .changed = sim_device_power_changed},
        {"amp.system-audio", "System audio mode is on; it announces a change",
         SIM_FLAG(SimAmplifier, system_audio), .changed = announce_mode},
        {"amp.mode-status", "It answers Give System Audio Mode Status",
         SIM_CHOICE(SimAmplifier, mode_status, SIM_SUPPORT_VALUES)},
        {"amp.mode-request", "It obeys System Audio Mode Request",
         SIM_CHOICE(SimAmplifier, mode_request, SIM_SUPPORT_VALUES)},
        {"amp.miss-mode-request", "System Audio Mode Request wakes it and does nothing else",
         SIM_FAULT(SimAmplifier, miss_mode_request)},
        {"amp.sleeps-quietly", "It leaves system audio mode for standby without saying so",
         SIM_FLAG(SimAmplifier, sleeps_quietly)},
        {"amp.physical-address", "Where it is plugged in",
         SIM_ADDRESS(SimAmplifier, device.physical_address)},
        {"amp.vendor", "Its vendor ID", SIM_NUMBER(SimAmplifier, device.vendor, 0, 0xffffff)},
        {"amp.name", "Its OSD name, with %NN for any byte", "TEXT", .set = sim_device_set_name,
         .get = sim_device_get_name},
        {"amp.wakes-with-source", "Active Source brings it out of standby",
         SIM_FLAG(SimAmplifier, wakes_with_source)},
        {"amp.reply-delay", "Milliseconds before it answers",
         SIM_NUMBER(SimAmplifier, device.reply_delay, 0, 60000)},
        {0},
    };

    sim_settings_add(settings, table, amplifier);
    sim_volume_add_settings(amplifier, settings);
}

SimAmplifier *sim_amplifier_new(SimWire *wire)
{
    static const SimDeviceClass class = {CEC_LOG_ADDR_AUDIOSYSTEM, CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM,
                                         "Amplifier", handlers};
    SimAmplifier *amplifier = g_new0(SimAmplifier, 1);

    sim_device_init(&amplifier->device, &class, wire);
    sim_device_set_power(&amplifier->device, SIM_POWER_ON);
    amplifier->device.physical_address = 0x3000;
    amplifier->system_audio = true;
    sim_volume_init(amplifier);
    g_signal_connect_swapped(amplifier->device.awake, "changed", G_CALLBACK(on_power_changed),
                             amplifier);
    return amplifier;
}

void sim_amplifier_free(SimAmplifier *amplifier)
{
    g_signal_handlers_disconnect_by_data(amplifier->device.awake, amplifier);
    sim_volume_clear(amplifier);
    sim_device_clear(&amplifier->device);
    g_free(amplifier);
}

SimDevice *sim_amplifier_get_device(SimAmplifier *amplifier)
{
    return &amplifier->device;
}
