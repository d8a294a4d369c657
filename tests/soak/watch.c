/*
 * Checks the promises that must hold at all times: on keys, Standby, error reports and the chip's
 * rules.
 */
#include "soak.h"

#include "api/schema.h"
#include "chip/fault.h"

/* The daemon gives up on a standby alarm that it cannot act on within this time. */
#define ENTRY_LIMIT (15 * TDAD_SEC)

static void note_key(Soak *soak, const char *source, const char *name, const char *state)
{
    g_autofree char *key = g_strconcat(source, " ", name, NULL);
    const bool pressed = g_str_equal(state, "pressed");

    if (pressed == g_hash_table_contains(soak->keys_down, key))
        soak_fail(soak, "keys", "%s is %s, but was %s", key, state, pressed ? "down" : "up");
    soak->key_presses += pressed;
    if (pressed)
        g_hash_table_add(soak->keys_down, g_steal_pointer(&key));
    else if (g_str_equal(state, "released"))
        g_hash_table_remove(soak->keys_down, key);
}

static void on_key(Soak *soak, GVariant *values)
{
    const char *source;
    const char *name;
    const char *state;

    g_variant_get(values, "(&s&s&st)", &source, &name, &state, NULL);
    note_key(soak, source, name, state);
}

static void on_panel_key(Soak *soak, GVariant *values)
{
    char name[sizeof "255"];
    gboolean pressed;
    uint8_t key;

    g_variant_get(values, "(ybt)", &key, &pressed, NULL);
    g_snprintf(name, sizeof name, "%u", key);
    note_key(soak, "contact", name, pressed ? "pressed" : "released");
}

static unsigned count_errors(Soak *soak, const char *kind)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(soak->chip_errors, kind));
}

static void on_chip_error(Soak *soak, GVariant *values)
{
    char *kind;

    g_variant_get(values, "(s)", &kind);
    soak->chip_error_count++;
    g_hash_table_insert(soak->chip_errors, kind, GUINT_TO_POINTER(count_errors(soak, kind) + 1));
}

static void on_message(Soak *soak, GVariant *values)
{
    g_autoptr(GVariant) message = g_variant_get_child_value(values, 0);

    soak_note_received(soak, message);
}

static void on_alarm(Soak *soak, GVariant *values)
{
    const char *name;
    gint64 time;
    gboolean late;

    g_variant_get(values, "(&sxb)", &name, &time, &late);
    if (!late && g_str_has_prefix(name, "standby"))
        soak->standby_allowed = soak_now(soak) + ENTRY_LIMIT;
    soak_note_alarm(soak, name, time);
}

static void on_standby_changed(Soak *soak, GVariant *values)
{
    gboolean active;

    g_variant_get(values, "(b&s)", &active, NULL);
    if (!active && !soak_is_asleep(soak))
        soak->may_sleep = false;
}

static void on_event(Soak *soak, const TdadEvent *event)
{
    static const struct {
        const char *signal;
        void (*handle)(Soak *soak, GVariant *values);
    } handlers[] = {
        {"Key", on_key},
        {"KeyChanged", on_panel_key},
        {"ChipError", on_chip_error},
        {"MessageReceived", on_message},
        {"AlarmFired", on_alarm},
        {"Changed", on_standby_changed},
    };
    const char *name = event->signal ? event->signal->name : event->interface->name;

    soak_digest(soak, name, event->values);
    for (size_t i = 0; i < G_N_ELEMENTS(handlers); i++)
        if (g_str_equal(handlers[i].signal, name))
            handlers[i].handle(soak, event->values);
}

static GLogWriterOutput on_log(GLogLevelFlags level, const GLogField *fields, gsize count,
                               gpointer data)
{
    Soak *soak = data;
    const char *message = "";

    for (size_t i = 0; i < count; i++)
        if (g_str_equal(fields[i].key, "MESSAGE"))
            message = fields[i].value;
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL))
        soak_fail(soak, "crash", "%s", message);
    if (!(level & G_LOG_LEVEL_DEBUG))
        soak_trace(soak, "log: %s", message);
    if (level & G_LOG_LEVEL_WARNING && strstr(message, "INT line") && ++soak->line_warnings > 1)
        soak_fail(soak, "interrupt", "a second warning: %s", message);
    return G_LOG_WRITER_HANDLED;
}

void soak_watch_daemon(Soak *soak)
{
    g_log_set_writer_func(on_log, soak, NULL);
    g_signal_connect_swapped(soak->environment.registry, "event", G_CALLBACK(on_event), soak);
}

/* The pin itself is watched, since it is what cuts a host's power. */
static void on_standby_pin(Soak *soak)
{
    soak_trace(soak, "SBY is %s", soak_is_asleep(soak) ? "high" : "low");
    if (!soak_is_asleep(soak))
        return;
    soak->was_asleep = true;
    if (soak->injecting)
        return;
    if (!soak->entering && soak_now(soak) > soak->standby_allowed)
        soak_fail(soak, "standby", "the chip has entered Standby, and nobody asked for that");
    soak->may_sleep = true;
}

void soak_watch_board(Soak *soak)
{
    soak->line_warnings = 0;
    soak->may_sleep = false;
    soak->was_asleep = soak_is_asleep(soak);
    g_hash_table_remove_all(soak->chip_errors);
    g_signal_connect_swapped(sim_chip_get_standby_pin(sim_board_get_chip(soak->board)), "changed",
                             G_CALLBACK(on_standby_pin), soak);
}

/*
 * After an injected confirmation the daemon is right to send its next request, so that violation is
 * accepted.
 */
void soak_check_violations(Soak *soak)
{
    SimLog *log = sim_board_get_violations(soak->board);
    g_auto(GStrv) lines = sim_log_count(log) ? sim_log_lines(log) : NULL;

    for (char **line = lines; line && *line; line++)
        if (!soak->fake_confirmation ||
            !(strstr(*line, "request while BUSY") || strstr(*line, "second request")))
            soak_fail(soak, "rules", "%s", *line);
    sim_log_clear(log);
}

void soak_check_keys(Soak *soak)
{
    g_autoptr(GList) keys = g_hash_table_get_keys(soak->keys_down);

    if (keys)
        soak_fail(soak, "keys", "%s is still down", (const char *)keys->data);
}

void soak_check_reports(Soak *soak)
{
    for (TdadFault fault = 0; fault < TDAD_FAULT_COUNT; fault++) {
        const TdadFaultInfo *info = tdad_fault_info(fault);

        if (soak_counter(soak, info->counter) != count_errors(soak, info->kind))
            soak_fail(soak, "losses", "%s differs from the %u ChipError signals of its kind",
                      info->counter, count_errors(soak, info->kind));
    }
}
