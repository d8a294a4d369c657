/* Shows the self-test's report as text and as JSON. */
#include "tdactl/selftest/report.h"

#include "build-config.h"

static const struct {
    const char *name;
    const char *key;
    CtlStyle style;
} outcomes[] = {
    [CTL_NOT_TESTED] = {"not tested", "notTested", CTL_STYLE_FAINT},
    [CTL_CONFIRMED] = {"confirmed", "confirmed", CTL_STYLE_GOOD},
    [CTL_CONTRADICTED] = {"contradicted", "contradicted", CTL_STYLE_WARNING},
};

CtlSelftestReport *ctl_selftest_report_new(void)
{
    CtlSelftestReport *report = g_new0(CtlSelftestReport, 1);

    report->switches = json_object();
    report->timings = json_object();
    report->changes = g_ptr_array_new_with_free_func(g_free);
    return report;
}

void ctl_selftest_report_free(CtlSelftestReport *report)
{
    for (size_t i = 0; i < READING_COUNT; i++)
        g_free(report->results[i].evidence);
    json_decref(report->switches);
    json_decref(report->timings);
    g_ptr_array_unref(report->changes);
    g_free(report);
}

static void put_readings(const CtlSelftestReport *report, CtlRecord *record)
{
    json_t *list = json_array();

    for (size_t i = 0; i < READING_COUNT; i++) {
        const CtlReading *reading = &ctl_readings[i];
        const CtlReadingResult *result = &report->results[i];
        g_autoptr(CtlRecord) fields = ctl_record_new();

        ctl_put_string(fields, "name", reading->name);
        ctl_put_string(fields, "reading", reading->statement);
        ctl_put_string(fields, "test", reading->test);
        ctl_put_string(fields, "verdict", outcomes[result->outcome].name);
        ctl_put_string(fields, "evidence", result->evidence);
        ctl_put_string(fields, "advice", result->advice);
        json_array_append_new(list, ctl_record_to_json(fields));
        ctl_put_line(record, "%-13s %s", outcomes[result->outcome].name, reading->statement);
        ctl_style(record, outcomes[result->outcome].style);
        ctl_put_line(record, "%-15s %s", "", result->evidence);
        if (result->advice)
            ctl_put_line(record, "%-15s -> %s", "", result->advice);
    }
    ctl_put_json(record, "readings", list);
}

static void put_timings(const CtlSelftestReport *report, CtlRecord *record)
{
    CtlRecord *section = ctl_section(record, "timings");
    const char *key;
    json_t *value;

    json_object_foreach(report->timings, key, value)
        ctl_put(section, key, json_incref(value), "%g", json_number_value(value));
}

static void put_switches(const CtlSelftestReport *report, CtlRecord *record)
{
    g_autoptr(GString) text = g_string_new(NULL);
    json_t *unmeasured = json_array();

    g_string_printf(text, "chip.version=0x%02x", report->version);
    for (size_t i = 0; i < READING_COUNT; i++) {
        for (const char *const *name = ctl_readings[i].switches; *name; name++) {
            const char *value = json_string_value(json_object_get(report->switches, *name));

            if (value)
                g_string_append_printf(text, ", %s=%s", *name, value);
            else
                json_array_append_new(unmeasured, json_string(*name));
        }
    }
    ctl_put_json(record, "simulate", json_string(text->str));
    ctl_put_json(record, "settingsNotTested", unmeasured);
}

static void put_summary(const CtlSelftestReport *report, CtlRecord *record)
{
    unsigned counts[G_N_ELEMENTS(outcomes)] = {0};
    json_t *changes = json_array();

    for (size_t i = 0; i < READING_COUNT; i++)
        counts[report->results[i].outcome]++;
    for (size_t i = 0; i < G_N_ELEMENTS(outcomes); i++)
        ctl_put_json(record, outcomes[i].key, json_integer(counts[i]));
    ctl_put_line(record, "%s", "");
    ctl_put_line(record, "%u confirmed, %u contradicted, %u not tested.", counts[CTL_CONFIRMED],
                 counts[CTL_CONTRADICTED], counts[CTL_NOT_TESTED]);
    for (unsigned i = 0; i < report->changes->len; i++) {
        json_array_append_new(changes, json_string(report->changes->pdata[i]));
        ctl_put_line(record, "Not put back: %s.", (const char *)report->changes->pdata[i]);
        ctl_style(record, CTL_STYLE_WARNING);
    }
    if (report->changes->len == 0)
        ctl_put_line(record, "The chip's settings are as they were found.");
    ctl_put_json(record, "notPutBack", changes);
}

void ctl_selftest_report_put(const CtlSelftestReport *report, CtlRecord *record)
{
    const bool known = report->model != TDAD_MODEL_UNKNOWN;
    g_autofree char *model = g_ascii_strdown(tdad_model_name(report->model), -1);

    ctl_put_json(record, "version", json_string(TDAD_VERSION));
    ctl_put_json(record, "model", known ? json_string(model) : json_null());
    ctl_put_json(record, "firmware",
                 json_sprintf("%u.%u", report->version >> 4, report->version & 0x0f));
    ctl_put_json(record, "foundInStandby", json_boolean(report->found_in_standby));
    ctl_put_line(record, "%s with firmware %u.%u%s",
                 known ? tdad_model_name(report->model) : "An unidentified chip",
                 report->version >> 4, report->version & 0x0f,
                 report->found_in_standby ? ", found in Standby" : "");
    ctl_style(record, CTL_STYLE_BOLD);
    put_readings(report, record);
    put_timings(report, record);
    put_switches(report, record);
    put_summary(report, record);
}
