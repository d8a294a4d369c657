/* The list of targets, and the checks that they share. */
#include "target.h"

#include "base/text.h"

const FuzzTarget fuzz_targets[] = {
    {"cec", fuzz_cec},
    {"cec-text", fuzz_cec_text},
    {"config", fuzz_config},
    {"edid", fuzz_edid},
    {"edid-dump", fuzz_edid_dump},
    {"frame", fuzz_frame},
    {"keymap", fuzz_keymap},
    {"layout", fuzz_layout},
    {"lircd", fuzz_lircd},
    {"mqtt-command", fuzz_mqtt_command},
    {"mqtt-config", fuzz_mqtt_config},
    {"pulse8", fuzz_pulse8},
    {"quirks", fuzz_quirks},
    {"recording", fuzz_recording},
    {"rules", fuzz_rules},
    {"run-json", fuzz_run_json},
    {"state", fuzz_state},
    {"time", fuzz_time},
    {"varlink", fuzz_varlink},
    {"wake-note", fuzz_wake_note},
    {0},
};

void fuzz_check_text(const char *text)
{
    bool safe = g_utf8_validate(text, -1, NULL);

    for (const char *at = text; safe && *at; at = g_utf8_next_char(at))
        safe = !g_unichar_iscntrl(g_utf8_get_char(at));
    if (!safe) {
        /* Print directly, because the log writer calls this function. */
        g_printerr("This text is not safe to show: %s\n", tdad_text_escape(text));
        g_abort();
    }
}

bool fuzz_check_outcome(bool accepted, const GError *error)
{
    if (accepted) {
        g_assert_no_error(error);
        return true;
    }
    g_assert_nonnull(error);
    g_assert_cmpstr(error->message, !=, "");
    fuzz_check_text(error->message);
    return false;
}

char *fuzz_decode(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    char *text = tdad_text_decode(data, size, "input", &error);

    if (fuzz_check_outcome(text, error)) {
        g_assert_true(g_utf8_validate(text, -1, NULL));
        g_assert_null(strchr(text, '\r'));
    }
    return text;
}

static GLogWriterOutput check_message(GLogLevelFlags level, const GLogField *fields, gsize count,
                                      gpointer unused)
{
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL)) {
        g_log_writer_standard_streams(level, fields, count, NULL);
        g_abort();
    }
    for (size_t i = 0; i < count; i++)
        if (g_str_equal(fields[i].key, "MESSAGE"))
            fuzz_check_text(fields[i].value);
    return G_LOG_WRITER_HANDLED;
}

void fuzz_watch_log(void)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    g_log_set_writer_func(check_message, NULL, NULL);
}
