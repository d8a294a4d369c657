/* The simulated amplifier's power status, volume, mute and system audio mode. */
#include "sim/room/amplifier.h"

enum {
    LOUDEST = 100,
    STATUS_MUTED = 0x80
};

struct SimAmplifier {
    SimDevice device;
    int32_t volume;
    bool mute;
    bool system_audio;
    bool wakes_with_source;
};

static void give_audio_status(SimDevice *device, const SimMessage *message)
{
    const SimAmplifier *amplifier = (SimAmplifier *)device;

    SIM_REPLY(device, message, CEC_MSG_REPORT_AUDIO_STATUS,
              (uint8_t)(amplifier->volume | (amplifier->mute ? STATUS_MUTED : 0)));
}

static void give_mode(SimDevice *device, const SimMessage *message)
{
    SIM_REPLY(device, message, CEC_MSG_SYSTEM_AUDIO_MODE_STATUS,
              ((SimAmplifier *)device)->system_audio);
}

static void set_mode(SimAmplifier *amplifier, bool on)
{
    amplifier->system_audio = on;
    SIM_SAY(&amplifier->device, SIM_BROADCAST, CEC_MSG_SET_SYSTEM_AUDIO_MODE, on);
}

/* System Audio Mode Request turns the mode on if it has a physical address, and otherwise off. */
static void request_mode(SimDevice *device, const SimMessage *message)
{
    if (message->length >= 4)
        sim_device_set_power(device, SIM_POWER_ON);
    set_mode((SimAmplifier *)device, message->length >= 4);
}

static void on_power_changed(SimAmplifier *amplifier)
{
    if (amplifier->device.power == SIM_POWER_STANDBY && amplifier->system_audio)
        set_mode(amplifier, false);
}

/* Many amplifiers switch on when they receive Active Source. */
static void follow_source(SimDevice *device, const SimMessage *message)
{
    if (((SimAmplifier *)device)->wakes_with_source)
        sim_device_obey_wake(device, message);
}

static bool take_audio_key(SimAmplifier *amplifier, uint8_t code)
{
    if (code == CEC_OP_UI_CMD_VOLUME_UP || code == CEC_OP_UI_CMD_VOLUME_DOWN) {
        amplifier->volume += code == CEC_OP_UI_CMD_VOLUME_UP ? 1 : -1;
        amplifier->volume = CLAMP(amplifier->volume, 0, LOUDEST);
        amplifier->mute = false;
    } else if (code == CEC_OP_UI_CMD_MUTE) {
        amplifier->mute = !amplifier->mute;
    } else if (code == CEC_OP_UI_CMD_MUTE_FUNCTION ||
               code == CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION) {
        amplifier->mute = code == CEC_OP_UI_CMD_MUTE_FUNCTION;
    } else {
        return false;
    }
    return true;
}

static void take_key(SimDevice *device, const SimMessage *message)
{
    sim_device_take_power_key(device, message->bytes[2]);
    if (device->power == SIM_POWER_ON && take_audio_key((SimAmplifier *)device, message->bytes[2]))
        give_audio_status(device, message);
}

static const SimHandler handlers[] = {
    {CEC_MSG_STANDBY, 2, SIM_EITHER, sim_device_obey_standby},
    {CEC_MSG_ACTIVE_SOURCE, 4, SIM_BROADCASTED, follow_source},
    {CEC_MSG_GIVE_AUDIO_STATUS, 2, SIM_DIRECTED, give_audio_status},
    {CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS, 2, SIM_DIRECTED, give_mode},
    {CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST, 2, SIM_DIRECTED, request_mode},
    {CEC_MSG_USER_CONTROL_PRESSED, 3, SIM_DIRECTED, take_key},
    {0},
};

void sim_amplifier_add_settings(SimAmplifier *amplifier, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"amp.present", "The amplifier is on the wire", SIM_FLAG(SimAmplifier, device.present),
         .changed = sim_device_presence_changed},
        {"amp.power", "Its power state; in standby it ignores the volume keys",
         SIM_CHOICE(SimAmplifier, device.power, "on|standby"), .changed = sim_device_power_changed},
        {"amp.volume", "Its volume", SIM_NUMBER(SimAmplifier, volume, 0, 100)},
        {"amp.mute", "It is muted", SIM_FLAG(SimAmplifier, mute)},
        {"amp.system-audio", "System audio mode is on", SIM_FLAG(SimAmplifier, system_audio)},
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
}

SimAmplifier *sim_amplifier_new(SimWire *wire)
{
    static const SimDeviceClass class = {CEC_LOG_ADDR_AUDIOSYSTEM, CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM,
                                         "Amplifier", handlers};
    SimAmplifier *amplifier = g_new0(SimAmplifier, 1);

    sim_device_init(&amplifier->device, &class, wire);
    sim_device_set_power(&amplifier->device, SIM_POWER_ON);
    amplifier->device.physical_address = 0x3000;
    amplifier->volume = 30;
    g_signal_connect_swapped(amplifier->device.awake, "changed", G_CALLBACK(on_power_changed),
                             amplifier);
    return amplifier;
}

void sim_amplifier_free(SimAmplifier *amplifier)
{
    g_signal_handlers_disconnect_by_data(amplifier->device.awake, amplifier);
    sim_device_clear(&amplifier->device);
    g_free(amplifier);
}

SimDevice *sim_amplifier_get_device(SimAmplifier *amplifier)
{
    return &amplifier->device;
}
