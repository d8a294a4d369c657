/* The simulated TV's power status, input selection and on-screen text. */
#include "sim/room/tv-private.h"

#define STRAY_ROUTING_DELAY TDAD_SEC

static void send_stray_routing(gpointer data)
{
    SimTv *tv = data;

    SIM_SAY(&tv->device, SIM_BROADCAST, CEC_MSG_ROUTING_CHANGE,
            SIM_WORD(tv->device.physical_address), SIM_WORD(tv->input));
}

static void route_after_standby(SimTv *tv)
{
    if (tv->routes_after_standby && tv->device.power == SIM_POWER_STANDBY)
        tdad_timer_start(tv->routing_timer, STRAY_ROUTING_DELAY);
}

static void obey_late(gpointer data)
{
    SimTv *tv = data;

    sim_device_set_power(&tv->device, tv->refused_power);
    route_after_standby(tv);
}

static void plan_to_obey(SimTv *tv, SimPower power)
{
    tv->refused_power = power;
    if (tv->obeys_after_refusal)
        tdad_timer_start(tv->obey_timer, tv->obeys_after_refusal * TDAD_MSEC);
}

static void power_on(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;

    if (!sim_fault_occurs(&tv->refuse_wake)) {
        sim_device_obey_wake(device, message);
        return;
    }
    sim_device_abort(device, message, CEC_OP_ABORT_UNRECOGNIZED_OP);
    plan_to_obey(tv, SIM_POWER_ON);
}

static void power_off(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;

    if (device->refuse_standby)
        plan_to_obey(tv, SIM_POWER_STANDBY);
    sim_device_obey_standby(device, message);
    route_after_standby(tv);
}

static void greet(SimDevice *device)
{
    SIM_SAY(device, SIM_BROADCAST, CEC_MSG_REPORT_PHYSICAL_ADDR, SIM_WORD(device->physical_address),
            CEC_OP_PRIM_DEVTYPE_TV);
    SIM_SAY(device, SIM_BROADCAST, CEC_MSG_DEVICE_VENDOR_ID, (uint8_t)(device->vendor >> 16),
            SIM_WORD(device->vendor));
    SIM_SAY(device, SIM_BROADCAST, CEC_MSG_REQUEST_ACTIVE_SOURCE);
}

static void on_power_changed(SimTv *tv)
{
    tv->wakes += tv->device.power == SIM_POWER_ON;
    tv->source = SIM_BROADCAST;
    tv->keys_stopped = false;
    if (tv->greets && tv->device.power == SIM_POWER_ON)
        greet(&tv->device);
    sim_tv_brand_follow_power(tv);
}

static void select_input(SimTv *tv, uint16_t input)
{
    if (tv->input != input) {
        tv->source = SIM_BROADCAST;
        tv->menu_active = false;
    }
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

    /* If several logical addresses share an input, keys go to the one that sent Active Source. */
    for (size_t i = 0; i < G_N_ELEMENTS(tv->addresses); i++) {
        if (tv->addresses[i] == sim_message_word(message, 2))
            tv->addresses[i] = CEC_PHYS_ADDR_INVALID;
    }
    learn_address(device, message);
    select_input(tv, sim_message_word(message, 2));
    tv->keys_stopped |= tv->source == sim_message_from(message);
    tv->source = sim_message_from(message);
    if (tv->wakes_with_source)
        sim_device_obey_wake(device, message);
}

static void drop_inactive_source(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;

    if (tv->input == sim_message_word(message, 2) && !tv->ignore_inactive_source)
        select_input(tv, device->physical_address);
}

static void claim_active_source(SimDevice *device, const SimMessage *message)
{
    if (device->power == SIM_POWER_ON && ((SimTv *)device)->input == device->physical_address)
        SIM_SAY(device, SIM_BROADCAST, CEC_MSG_ACTIVE_SOURCE, SIM_WORD(device->physical_address));
}

static void give_language(SimDevice *device, const SimMessage *message)
{
    const char *language = ((SimTv *)device)->language;

    SIM_SAY(device, SIM_BROADCAST, CEC_MSG_SET_MENU_LANGUAGE, (uint8_t)language[0],
            (uint8_t)language[1], (uint8_t)language[2]);
}

static bool set_language(gpointer model, const char *value, GError **error)
{
    SimTv *tv = model;

    if (strlen(value) != 3 || strspn(value, G_CSET_a_2_z) != 3)
        return sim_setting_refuse(error, "give three small letters, such as eng");
    g_strlcpy(tv->language, value, sizeof tv->language);
    if (tv->device.power == SIM_POWER_ON)
        give_language(&tv->device, NULL);
    return true;
}

static char *get_language(gpointer model)
{
    return g_strdup(((const SimTv *)model)->language);
}

static void learn_menu_status(SimDevice *device, const SimMessage *message)
{
    ((SimTv *)device)->menu_active = message->bytes[2] == CEC_OP_MENU_STATE_ACTIVATED;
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

static bool lacks_power_key(const SimTv *tv, uint8_t code)
{
    if (code == CEC_OP_UI_CMD_POWER)
        return tv->power_keys == SIM_POWER_KEYS_NONE;
    return code >= CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION && code <= CEC_OP_UI_CMD_POWER_ON_FUNCTION &&
           tv->power_keys != SIM_POWER_KEYS_ALL;
}

static void take_key(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;

    tv->last_key = message->bytes[2];
    if (sim_fault_occurs(&tv->refuse_keys) || lacks_power_key(tv, message->bytes[2])) {
        sim_device_abort(device, message, CEC_OP_ABORT_REFUSED);
        return;
    }
    sim_device_take_power_key(device, message->bytes[2]);
    tv->keys_stopped |=
        tv->last_key == CEC_OP_UI_CMD_POWER || tv->last_key == CEC_OP_UI_CMD_POWER_ON_FUNCTION;
}

/*
 * Intercepts the messages that the TV is configured to ignore or refuse, so that they do not reach
 * their handlers.
 */
static bool intercept(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;
    const uint8_t opcode = message->bytes[1];

    if (tv->silent_in_standby && device->power == SIM_POWER_STANDBY &&
        opcode != CEC_MSG_IMAGE_VIEW_ON && opcode != CEC_MSG_TEXT_VIEW_ON)
        return true;
    if (opcode == CEC_MSG_GIVE_DEVICE_POWER_STATUS && sim_fault_occurs(&tv->ignore_power_query))
        return true;
    if (opcode == CEC_MSG_GIVE_DEVICE_POWER_STATUS && sim_fault_occurs(&tv->refuse_power_query)) {
        sim_device_abort(device, message, CEC_OP_ABORT_INCORRECT_MODE);
        return true;
    }
    return sim_tv_brand_intercept(device, message);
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
    {CEC_MSG_MENU_STATUS, 3, SIM_DIRECTED, learn_menu_status},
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
        if (tv->toggles_source)
            sim_tv_press_key(tv, CEC_OP_UI_CMD_POWER, 0, NULL);
    }
    tv->source = SIM_BROADCAST;
    tv->menu_active = false;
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
    {"tv.name", "Its OSD name, with %NN for any byte", "TEXT", .set = sim_device_set_name,
     .get = sim_device_get_name},
    {"tv.brand", "Whose vendor ID and private messages it has",
     SIM_CHOICE(SimTv, brand, "generic|lg|samsung|panasonic|philips|toshiba"),
     .changed = sim_tv_brand_changed},
    {"tv.wake-time", "Milliseconds for which it reports \"to-on\" after being woken",
     SIM_NUMBER(SimTv, device.wake_time, 0, 600000)},
    {"tv.language", "Its menu language; while on, it announces a change", "LANGUAGE",
     .set = set_language, .get = get_language},
    {"tv.greets",
     "On starting, it broadcasts its address and vendor and asks for the active source",
     SIM_FLAG(SimTv, greets)},
    {0},
};

static const SimSetting misbehaviours[] = {
    {"tv.refuse-wake", "It answers Image View On with Feature Abort",
     SIM_FAULT(SimTv, refuse_wake)},
    {"tv.obeys-after-refusal",
     "Milliseconds after which it obeys a refused wake or Standby; 0 is never",
     SIM_NUMBER(SimTv, obeys_after_refusal, 0, 60000)},
    {"tv.power-keys", "Which power keys it knows",
     SIM_CHOICE(SimTv, power_keys, "all|toggle|none")},
    {"tv.ignore-power-query", "It does not answer Give Device Power Status",
     SIM_FAULT(SimTv, ignore_power_query)},
    {"tv.refuse-power-query", "It answers Give Device Power Status with Feature Abort",
     SIM_FAULT(SimTv, refuse_power_query)},
    {"tv.silent-in-standby", "In standby it acknowledges messages and answers none",
     SIM_FLAG(SimTv, silent_in_standby)},
    {"tv.ignore-inactive-source", "It stays on an input whose device sends Inactive Source",
     SIM_FLAG(SimTv, ignore_inactive_source)},
    {"tv.needs-menu", "It forwards keys only after Menu Status from the chosen device",
     SIM_FLAG(SimTv, needs_menu)},
    {"tv.silent", "It acknowledges messages and does nothing else", SIM_FLAG(SimTv, device.silent)},
    {"tv.ignore-wake", "It acknowledges Image View On and sleeps on",
     SIM_FAULT(SimTv, device.ignore_wake)},
    {"tv.ignore-standby", "It acknowledges Standby and stays on",
     SIM_FAULT(SimTv, device.ignore_standby)},
    {"tv.refuse-standby", "It answers Standby with Feature Abort",
     SIM_FAULT(SimTv, device.refuse_standby)},
    {"tv.refuse-keys", "It answers a key with Feature Abort", SIM_FAULT(SimTv, refuse_keys)},
    {"tv.routes-after-standby", "It sends Routing Change 1 s after obeying Standby",
     SIM_FLAG(SimTv, routes_after_standby)},
    {"tv.wakes-with-source", "Active Source brings it out of standby",
     SIM_FLAG(SimTv, wakes_with_source)},
    {"tv.toggles-source", "It sends the power key to the device whose input is chosen",
     SIM_FLAG(SimTv, toggles_source)},
    {"tv.touchy", "A power key or a repeated Active Source stops its keys until standby",
     SIM_FLAG(SimTv, touchy)},
    {"tv.keys", "How it forwards its remote",
     SIM_CHOICE(SimTv, key_style, "normal|unrepeated|doubled|deck")},
    {0},
};

void sim_tv_add_settings(SimTv *tv, SimSettings *settings)
{
    sim_settings_add(settings, table, tv);
    sim_settings_add(settings, misbehaviours, tv);
}

SimTv *sim_tv_new(SimWire *wire)
{
    static const SimDeviceClass class = {CEC_LOG_ADDR_TV, CEC_OP_PRIM_DEVTYPE_TV, "TV", handlers,
                                         intercept};
    SimTv *tv = g_new0(SimTv, 1);

    sim_device_init(&tv->device, &class, wire);
    for (size_t i = 0; i < G_N_ELEMENTS(tv->addresses); i++)
        tv->addresses[i] = CEC_PHYS_ADDR_INVALID;
    tv->last_key = -1;
    g_strlcpy(tv->language, "eng", sizeof tv->language);
    tv->source = SIM_BROADCAST;
    g_signal_connect_swapped(tv->device.awake, "changed", G_CALLBACK(on_power_changed), tv);
    tv->key_timer = tdad_timer_new(sim_wire_get_clock(wire), sim_tv_remote_continue, tv);
    tv->routing_timer = tdad_timer_new(sim_wire_get_clock(wire), send_stray_routing, tv);
    tv->obey_timer = tdad_timer_new(sim_wire_get_clock(wire), obey_late, tv);
    return tv;
}

void sim_tv_free(SimTv *tv)
{
    g_signal_handlers_disconnect_by_data(tv->device.awake, tv);
    tdad_timer_free(tv->key_timer);
    tdad_timer_free(tv->routing_timer);
    tdad_timer_free(tv->obey_timer);
    sim_device_clear(&tv->device);
    g_free(tv->osd_string);
    g_free(tv);
}

SimDevice *sim_tv_get_device(SimTv *tv)
{
    return &tv->device;
}
