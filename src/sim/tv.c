/* The TV: its power, its input, the text on its screen and its remote. */
#include "sim/tv.h"

#include "base/error.h"

#define KEY_REPEAT_TIME (400 * TDAD_MSEC)

struct SimTv {
    SimDevice device;
    uint16_t input;
    uint16_t announced_input;
    uint16_t addresses[SIM_BROADCAST]; /* the physical address of each logical one, as heard */
    char *osd_string;
    int32_t last_key;
    int32_t wakes;

    TdadTimer *key_timer; /* runs while a key of the remote is held */
    uint8_t key;
    uint8_t key_target;
    int64_t release_time;
};

static void power_on(SimDevice *device, const SimMessage *message)
{
    sim_device_set_power(device, SIM_POWER_ON);
}

static void power_off(SimDevice *device, const SimMessage *message)
{
    sim_device_set_power(device, SIM_POWER_STANDBY);
}

static void count_wake(SimTv *tv)
{
    tv->wakes += tv->device.power == SIM_POWER_ON;
}

static void select_input(SimTv *tv, uint16_t input)
{
    tv->input = input;
    tv->announced_input = input;
}

static void learn_address(SimDevice *device, const SimMessage *message)
{
    if (sim_message_from(message) != CEC_LOG_ADDR_UNREGISTERED)
        ((SimTv *)device)->addresses[sim_message_from(message)] = sim_message_word(message, 2);
}

static void follow_active_source(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;

    /* Of several logical addresses behind one input, the one that spoke gets the keys. */
    for (size_t i = 0; i < G_N_ELEMENTS(tv->addresses); i++) {
        if (tv->addresses[i] == sim_message_word(message, 2))
            tv->addresses[i] = CEC_PHYS_ADDR_INVALID;
    }
    learn_address(device, message);
    select_input(tv, sim_message_word(message, 2));
}

static void drop_inactive_source(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;

    if (tv->input == sim_message_word(message, 2))
        select_input(tv, device->physical_address);
}

static void claim_active_source(SimDevice *device, const SimMessage *message)
{
    if (device->power == SIM_POWER_ON && ((SimTv *)device)->input == device->physical_address)
        SIM_SAY(device, SIM_BROADCAST, CEC_MSG_ACTIVE_SOURCE, SIM_WORD(device->physical_address));
}

static void give_language(SimDevice *device, const SimMessage *message)
{
    SIM_SAY(device, SIM_BROADCAST, CEC_MSG_SET_MENU_LANGUAGE, 'e', 'n', 'g');
}

static void show_string(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;

    if (device->power != SIM_POWER_ON) {
        sim_device_abort(device, message, CEC_OP_ABORT_INCORRECT_MODE);
        return;
    }
    g_free(tv->osd_string);
    tv->osd_string = message->bytes[2] == CEC_OP_DISP_CTL_CLEAR
                         ? NULL
                         : g_utf8_make_valid((const char *)message->bytes + 3, message->length - 3);
}

static void take_key(SimDevice *device, const SimMessage *message)
{
    ((SimTv *)device)->last_key = message->bytes[2];
    sim_device_take_power_key(device, message->bytes[2]);
}

static const SimHandler handlers[] = {
    {CEC_MSG_IMAGE_VIEW_ON, 2, SIM_DIRECTED, power_on},
    {CEC_MSG_TEXT_VIEW_ON, 2, SIM_DIRECTED, power_on},
    {CEC_MSG_STANDBY, 2, SIM_EITHER, power_off},
    {CEC_MSG_REPORT_PHYSICAL_ADDR, 5, SIM_BROADCASTED, learn_address},
    {CEC_MSG_ACTIVE_SOURCE, 4, SIM_BROADCASTED, follow_active_source},
    {CEC_MSG_INACTIVE_SOURCE, 4, SIM_DIRECTED, drop_inactive_source},
    {CEC_MSG_REQUEST_ACTIVE_SOURCE, 2, SIM_BROADCASTED, claim_active_source},
    {CEC_MSG_GET_MENU_LANGUAGE, 2, SIM_DIRECTED, give_language},
    {CEC_MSG_SET_OSD_STRING, 3, SIM_DIRECTED, show_string},
    {CEC_MSG_USER_CONTROL_PRESSED, 3, SIM_DIRECTED, take_key},
    {CEC_MSG_MENU_STATUS, 2, SIM_EITHER},
    {CEC_MSG_DECK_STATUS, 2, SIM_EITHER},
    {CEC_MSG_REPORT_AUDIO_STATUS, 2, SIM_EITHER},
    {CEC_MSG_SET_SYSTEM_AUDIO_MODE, 2, SIM_EITHER},
    {CEC_MSG_SYSTEM_AUDIO_MODE_STATUS, 2, SIM_EITHER},
    {0},
};

void sim_tv_note_sent(SimTv *tv, const SimMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    if (sim_message_to(message) != SIM_BROADCAST)
        return;
    if (opcode == CEC_MSG_ROUTING_CHANGE && message->length >= 6)
        select_input(tv, sim_message_word(message, 4));
    else if ((opcode == CEC_MSG_SET_STREAM_PATH || opcode == CEC_MSG_ACTIVE_SOURCE) &&
             message->length >= 4)
        select_input(tv, sim_message_word(message, 2));
    else if (opcode == CEC_MSG_STANDBY && message->length >= 2)
        sim_device_set_power(&tv->device, SIM_POWER_STANDBY);
}

static void release_key(SimTv *tv)
{
    tdad_timer_stop(tv->key_timer);
    SIM_SAY(&tv->device, tv->key_target, CEC_MSG_USER_CONTROL_RELEASED);
}

static void send_key(SimTv *tv)
{
    const int64_t now = tdad_clock_now(sim_wire_get_clock(tv->device.wire));

    SIM_SAY(&tv->device, tv->key_target, CEC_MSG_USER_CONTROL_PRESSED, tv->key);
    tdad_timer_start_at(tv->key_timer, MIN(now + KEY_REPEAT_TIME, tv->release_time));
}

static void on_key_timer(gpointer data)
{
    SimTv *tv = data;

    if (tdad_clock_now(sim_wire_get_clock(tv->device.wire)) < tv->release_time)
        send_key(tv);
    else
        release_key(tv);
}

bool sim_tv_press_key(SimTv *tv, uint8_t code, int64_t hold, GError **error)
{
    uint8_t target = 1;

    if (!tv->device.present || tv->device.power != SIM_POWER_ON) {
        g_set_error(
            error, TDAD_ERROR, TDAD_ERROR_NO_EFFECT,
            "the simulated TV is off or absent, so it forwards no keys; set tv.power to on");
        return false;
    }
    while (target < SIM_BROADCAST && tv->addresses[target] != tv->input)
        target++;
    if (target == SIM_BROADCAST) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_EFFECT,
                    "the simulated TV knows of no device on its input; take the input, or set "
                    "tv.input to the box's physical address");
        return false;
    }
    if (tdad_timer_is_running(tv->key_timer))
        release_key(tv);
    tv->key = code;
    tv->key_target = target;
    tv->release_time = tdad_clock_now(sim_wire_get_clock(tv->device.wire)) + hold;
    send_key(tv);
    return true;
}

static void on_input_changed(gpointer model)
{
    SimTv *tv = model;

    if (tv->device.power == SIM_POWER_ON) {
        SIM_SAY(&tv->device, SIM_BROADCAST, CEC_MSG_ROUTING_CHANGE, SIM_WORD(tv->announced_input),
                SIM_WORD(tv->input));
        SIM_SAY(&tv->device, SIM_BROADCAST,
                tv->input == tv->device.physical_address ? CEC_MSG_ACTIVE_SOURCE
                                                         : CEC_MSG_SET_STREAM_PATH,
                SIM_WORD(tv->input));
    }
    tv->announced_input = tv->input;
}

static char *get_osd_string(gpointer model)
{
    return g_strdup(((const SimTv *)model)->osd_string ?: "");
}

static char *get_last_key(gpointer model)
{
    const SimTv *tv = model;

    return tv->last_key < 0 ? g_strdup("none") : g_strdup_printf("0x%02x", tv->last_key);
}

void sim_tv_add_settings(SimTv *tv, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"tv.present", "The TV is on the wire", SIM_FLAG(SimTv, device.present),
         .changed = sim_device_presence_changed},
        {"tv.power", "Its power state", SIM_CHOICE(SimTv, device.power, "on|standby"),
         .changed = sim_device_power_changed},
        {"tv.wakes", "How often it has come out of standby", SIM_NUMBER(SimTv, wakes, 0, 1000000)},
        {"tv.input", "What it shows, 0.0.0.0 being its tuner; while on, it announces a change",
         SIM_ADDRESS(SimTv, input), .changed = on_input_changed},
        {"tv.vendor", "Its vendor ID", SIM_NUMBER(SimTv, device.vendor, 0, 0xffffff)},
        {"tv.version", "Its CEC version: 4 is 1.3a, 5 is 1.4, 6 is 2.0",
         SIM_NUMBER(SimTv, device.version, 4, 6)},
        {"tv.reply-delay", "Milliseconds before it answers",
         SIM_NUMBER(SimTv, device.reply_delay, 0, 60000)},
        {"tv.osd-string", "The text that it was told to show", SIM_READ_ONLY(get_osd_string)},
        {"tv.last-key", "The last key that it was sent", SIM_READ_ONLY(get_last_key)},
        {0},
    };

    sim_settings_add(settings, table, tv);
}

SimTv *sim_tv_new(SimWire *wire)
{
    static const SimDeviceClass class = {CEC_LOG_ADDR_TV, CEC_OP_PRIM_DEVTYPE_TV, "TV", handlers};
    SimTv *tv = g_new0(SimTv, 1);

    sim_device_init(&tv->device, &class, wire);
    for (size_t i = 0; i < G_N_ELEMENTS(tv->addresses); i++)
        tv->addresses[i] = CEC_PHYS_ADDR_INVALID;
    tv->last_key = -1;
    g_signal_connect_swapped(tv->device.awake, "changed", G_CALLBACK(count_wake), tv);
    tv->key_timer = tdad_timer_new(sim_wire_get_clock(wire), on_key_timer, tv);
    return tv;
}

void sim_tv_free(SimTv *tv)
{
    g_signal_handlers_disconnect_by_data(tv->device.awake, tv);
    tdad_timer_free(tv->key_timer);
    sim_device_clear(&tv->device);
    g_free(tv->osd_string);
    g_free(tv);
}

SimDevice *sim_tv_get_device(SimTv *tv)
{
    return &tv->device;
}
