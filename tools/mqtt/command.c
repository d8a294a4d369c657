/*
 * Defines the MQTT commands, and translates each into a call to the daemon. Some values, such as
 * the names of remote control keys, are left for the daemon to check.
 */
#include "command.h"

#include "base/clock.h"
#include "base/text.h"
#include "tdactl/times.h"

enum {
    HOLD_MAX_MSEC = 60000,
    VOLUME_MAX = 100,
};

typedef struct {
    const MqttCommand *command;
    const MqttConfig *config;
    const MqttDevice *device;
    const char *text;  /* the value as it was sent */
    const char *value; /* the same without the white space around it */
    int64_t now;
    MqttCall *call;
    GError **error;
} Translation;

struct MqttCommandType {
    const char *name;
    bool (*translate)(const Translation *job);
    const char *state;      /* names the state that the command sets, or NULL if it sets none */
    const char *alias;      /* another name for the member "value" */
    const char *options[5]; /* the members besides "value", "id" and "spread" */
};

static bool make_call(const Translation *job, const char *member, GVariant *arguments)
{
    *job->call = (MqttCall){member, arguments};
    return true;
}

static char *get_option(const Translation *job, const char *name, const char *fallback)
{
    return mqtt_payload_get_text(job->command->members, name, fallback);
}

static bool is_word(const char *text, const char *word)
{
    return g_ascii_strcasecmp(text, word) == 0;
}

static bool get_number(const Translation *job, const char *name, int min, int max, double *number)
{
    return mqtt_payload_get_number(job->command->members, name, min, max, number, job->error);
}

static bool get_switch(const Translation *job, bool *on)
{
    return mqtt_payload_parse_switch(job->value, "the value", on, job->error);
}

static bool set_power(const Translation *job, uint8_t address)
{
    bool on;

    return get_switch(job, &on) &&
           make_call(job, on ? "Cec1.Wake" : "Cec1.Standby", g_variant_new("(y)", address));
}

static bool tv_power(const Translation *job)
{
    return set_power(job, CEC_LOG_ADDR_TV);
}

static bool amp_power(const Translation *job)
{
    return set_power(job, CEC_LOG_ADDR_AUDIOSYSTEM);
}

static bool system_audio(const Translation *job)
{
    bool on;

    return get_switch(job, &on) && make_call(job, "Cec1.SetSystemAudio", g_variant_new("(b)", on));
}

static bool show_box(const Translation *job)
{
    bool on;

    return get_switch(job, &on) &&
           make_call(job, on ? "Cec1.TakeInput" : "Cec1.ReleaseInput", NULL);
}

/*
 * Finds a CEC device by its OSD name, or by the name of its logical address. A bare number is not
 * accepted, because it would be ambiguous.
 */
static bool find_input(const MqttDevice *device, const char *name, uint16_t *physical)
{
    uint8_t wanted = CEC_LOG_ADDR_BROADCAST;

    if (!g_ascii_isdigit(name[0]))
        tdad_cec_address_parse(name, &wanted, NULL);
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++) {
        g_autoptr(GVariant) record = mqtt_device_find(device, address);
        const char *osd_name = NULL;

        if (record)
            g_variant_lookup(record, "osdName", "&s", &osd_name);
        if (record && (address == wanted || (osd_name && tdad_text_same_name(osd_name, name))))
            return g_variant_lookup(record, "physicalAddress", "q", physical);
    }
    return false;
}

static bool input(const Translation *job)
{
    const char *value = job->value;
    uint16_t physical = 0;
    guint64 number;

    if (is_word(value, "box"))
        return make_call(job, "Cec1.TakeInput", NULL);
    if (g_ascii_strncasecmp(value, "hdmi", 4) == 0 &&
        g_ascii_string_to_unsigned(value + 4 + strspn(value + 4, " -"), 10, 1, 15, &number, NULL))
        physical = (uint16_t)(number << 12);
    else if (!is_word(value, "tv") &&
             !(strchr(value, '.') && tdad_cec_physical_parse(value, &physical, NULL)) &&
             !(*value && find_input(job->device, value, &physical)))
        return MQTT_REFUSE(
            job->error,
            "\"%.40s\" is not an input; give box, tv, hdmi1 to hdmi15, an address such "
            "as 3.1.0.0, or the name of a listed device",
            value);
    return make_call(job, "Cec1.SwitchInput", g_variant_new("(q)", physical));
}

static bool volume(const Translation *job)
{
    const int direction = is_word(job->value, "up") - is_word(job->value, "down");
    double number = 1;

    if (direction)
        return get_number(job, "steps", 1, VOLUME_MAX, &number) &&
               make_call(job, "Cec1.ChangeVolume", g_variant_new("(i)", direction * (int)number));
    return mqtt_payload_parse_number(job->value, "a volume other than up or down", 0, VOLUME_MAX,
                                     &number, job->error) &&
           make_call(job, "Cec1.SetVolume", g_variant_new("(y)", (uint8_t)number));
}

static bool mute(const Translation *job)
{
    bool on;

    return get_switch(job, &on) && make_call(job, "Cec1.SetMute", g_variant_new("(b)", on));
}

static bool key(const Translation *job)
{
    g_autofree char *target = get_option(job, "to", "tv");
    double hold = 0;
    uint8_t address;

    return tdad_cec_address_parse(target, &address, job->error) &&
           get_number(job, "holdMsec", 0, HOLD_MAX_MSEC, &hold) &&
           make_call(job, "Cec1.SendKey",
                     g_variant_new("(ysu)", address, job->value, (uint32_t)hold));
}

static bool tv_text(const Translation *job)
{
    g_autofree char *option = get_option(job, "keep", "OFF");
    bool keep;

    return mqtt_payload_parse_switch(option, "keep", &keep, job->error) &&
           make_call(job, "Cec1.ShowOsdString", g_variant_new("(sb)", job->text, keep));
}

static bool display_text(const Translation *job)
{
    return make_call(job, "Display1.ShowText", g_variant_new("(s)", job->text));
}

static bool check_allowed(const Translation *job, bool allowed, const char *setting)
{
    return allowed ||
           mqtt_payload_fail(job->error, TDAD_ERROR_NOT_CONFIGURED,
                             "this command needs %s=yes in the bridge's configuration", setting);
}

static bool set_alarm(const Translation *job)
{
    g_autofree char *name = get_option(job, "name", "mqtt");
    g_autofree char *action = get_option(job, "action", "wake");
    g_autofree char *days = get_option(job, "repeat", NULL);
    g_autofree char *zone = get_option(job, "zone", "");
    g_autoptr(GTimeZone) local = g_time_zone_new_local();
    const bool is_number = *job->value && !job->value[strspn(job->value, G_CSET_DIGITS)];
    g_autofree char *when = g_strconcat(is_number ? "@" : "", job->value, NULL);
    int64_t time;

    if (!g_str_equal(action, "wake") && !g_str_equal(action, "standby"))
        return MQTT_REFUSE(job->error, "action must be wake or standby, not \"%.40s\"", action);
    if (g_str_equal(action, "standby") &&
        !check_allowed(job, job->config->allow_standby, "AllowStandby"))
        return false;
    if (days)
        return make_call(job, "Clock1.SetRepeatingAlarm",
                         g_variant_new("(sssss)", name, days, job->value, zone, action));
    if (*zone)
        return MQTT_REFUSE(job->error, "zone needs repeat; give a single time with its UTC offset");
    return ctl_parse_time_at(when, CTL_DAY_NEXT, job->now, local, &time, job->error) &&
           make_call(job, "Clock1.SetAlarm", g_variant_new("(sxs)", name, time, action));
}

static bool cancel_alarm(const Translation *job)
{
    return make_call(job, "Clock1.CancelAlarm", g_variant_new("(s)", job->text));
}

static bool standby(const Translation *job)
{
    bool on;

    return check_allowed(job, job->config->allow_standby, "AllowStandby") && get_switch(job, &on) &&
           make_call(job, on ? "Standby1.Enter" : "Standby1.Leave", NULL);
}

static bool frame(const Translation *job)
{
    g_autoptr(GByteArray) bytes = NULL;
    TdadCecMessage message;

    if (!check_allowed(job, job->config->allow_raw_frames, "AllowRawFrames"))
        return false;
    bytes = tdad_text_parse_hex(job->value, job->error);
    return bytes && tdad_cec_message_init(&message, bytes->data, bytes->len, job->error) &&
           make_call(job, "Cec1.Transmit",
                     g_variant_new("(@ay)", tdad_cec_message_to_variant(&message)));
}

static bool refresh(const Translation *job)
{
    return make_call(job, "Cec1.Scan", NULL);
}

static const MqttCommandType types[] = {
    {"tv/power", tv_power, "tv"},
    {"amp/power", amp_power, "amp"},
    {"amp/system-audio", system_audio, "system-audio"},
    {"input", input, "input"},
    {"input/box", show_box, "input"},
    {"volume", volume, "volume", NULL, {"steps"}},
    {"mute", mute, "mute"},
    {"key", key, NULL, "key", {"to", "holdMsec"}},
    {"tv/text", tv_text, "tv/text", "text", {"keep"}},
    {"display/text", display_text, "display/text", "text"},
    {"alarm", set_alarm, NULL, "time", {"name", "action", "repeat", "zone"}},
    {"alarm/cancel", cancel_alarm, NULL, "name"},
    {"standby", standby, "standby"},
    {"frame", frame},
    {"refresh", refresh},
};

static bool find_type(MqttCommand *self, const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(types) + 1] = {NULL};
    g_autofree char *list = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        names[i] = types[i].name;
        if (g_str_equal(name, types[i].name))
            self->type = &types[i];
    }
    if (self->type)
        return true;
    list = g_strjoinv(", ", (char **)names);
    return mqtt_payload_fail(error, TDAD_ERROR_NOT_FOUND,
                             "there is no command \"%.40s\"; choose from %s", name, list);
}

static bool check_members(const MqttCommand *self, GError **error)
{
    const MqttCommandType *type = self->type;
    const bool has_value = json_object_get(self->members, "value");
    const bool has_alias = type->alias && json_object_get(self->members, type->alias);

    if (!mqtt_payload_check_members(self->members, type->name, type->alias, type->options, error))
        return false;
    if (has_value && has_alias)
        return MQTT_REFUSE(error, "value and %s mean the same; give one of them", type->alias);
    return has_value || has_alias || type->translate == refresh ||
           MQTT_REFUSE(error, "the member \"value\" is missing");
}

bool mqtt_command_parse(MqttCommand *self, const char *name, const uint8_t *payload, size_t length,
                        GError **error)
{
    double spread = -1;

    *self = (MqttCommand){.members = mqtt_payload_parse(payload, length, error), .spread = -1};
    self->id = json_incref(json_object_get(self->members, "id"));
    if (!self->members || !find_type(self, name, error) || !check_members(self, error) ||
        !mqtt_payload_get_number(self->members, "spread", 0, MQTT_SPREAD_MAX_SEC, &spread, error))
        return false;
    if (spread >= 0)
        self->spread = (int64_t)(spread * TDAD_SEC);
    return true;
}

void mqtt_command_clear(MqttCommand *self)
{
    g_clear_pointer(&self->members, json_decref);
    g_clear_pointer(&self->id, json_decref);
}

static char *get_value(const MqttCommand *self)
{
    return mqtt_payload_get_text(self->members, "value", NULL)
               ?: mqtt_payload_get_text(self->members, self->type->alias ?: "value", "");
}

bool mqtt_command_translate(const MqttCommand *self, const MqttConfig *config,
                            const MqttDevice *device, int64_t now, MqttCall *call, GError **error)
{
    g_autofree char *text = get_value(self);
    g_autofree char *value = g_strstrip(g_strdup(text));
    g_autoptr(GError) cause = NULL;
    MqttCall made;

    if (!self->type->translate(
            &(Translation){self, config, device, text, value, now, &made, &cause}))
        return mqtt_payload_fail(error,
                                 cause->domain == TDAD_ERROR ? (TdadError)cause->code
                                                             : TDAD_ERROR_INVALID_ARGUMENT,
                                 "%.400s", cause->message);
    if (call)
        *call = made;
    else if (made.arguments)
        g_variant_unref(made.arguments);
    return true;
}

bool mqtt_command_needs_rtc(const MqttCommand *self)
{
    return self->type->translate == set_alarm && !json_object_get(self->members, "repeat");
}

bool mqtt_command_replaces(const MqttCommand *self, const MqttCommand *earlier)
{
    g_autofree char *value = g_strstrip(get_value(self));

    /* "up" and "down" add to earlier volume commands, so they do not replace them. */
    if (self->type->translate == volume && !g_ascii_isdigit(*value))
        return false;
    /*
     * Switching the input to the box turns the TV on, so "off" must cancel an earlier input
     * command.
     */
    if (self->type->translate == tv_power && g_strcmp0(earlier->type->state, "input") == 0) {
        bool on;

        return mqtt_payload_parse_switch(value, "the value", &on, NULL) && !on;
    }
    return self->type->state && g_strcmp0(self->type->state, earlier->type->state) == 0;
}

bool mqtt_command_is_refresh(const MqttCommand *self)
{
    return self->type && self->type->translate == refresh;
}
