/*
 * Fuzz targets for tdactl's times, durations, recordings and rules. Their error messages are not
 * checked for control characters, because tdactl escapes them when it prints them.
 */
#include "api/json.h"
#include "base/clock.h"
#include "base/weekly.h"
#include "scratch.h"
#include "target.h"
#include "tdactl/commands/recording.h"
#include "tdactl/filter-index.h"
#include "tdactl/rules/rule.h"
#include "tdactl/times.h"

/* Noon on the day before daylight saving time begins in the test's time zone. */
#define NOW INT64_C(1932548400)
#define ZONE "CET-1CEST,M3.5.0,M10.5.0/3"

static bool parse_duration(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *written = NULL;
    int64_t duration;
    int64_t again;
    const bool accepted = ctl_parse_duration(text, &duration, &error);

    g_assert_cmpint(accepted, ==, error == NULL);
    if (!accepted)
        return false;
    written = ctl_format_duration(duration);
    g_assert_true(ctl_parse_duration(written, &again, NULL));
    g_assert_cmpint(again, ==, duration - duration % TDAD_MSEC);
    return true;
}

static bool parse_time(const char *text, CtlDay day, GTimeZone *zone)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *written = NULL;
    int64_t time;
    const bool accepted = ctl_parse_time_at(text, day, NOW, zone, &time, &error);

    g_assert_cmpint(accepted, ==, error == NULL);
    if (!accepted)
        return false;
    /* With CTL_DAY_NEXT, only a date, a Unix time or "today" can give a time in the past. */
    if (day == CTL_DAY_NEXT && !strpbrk(text, "@yY") && strlen(text) < strlen("20310309"))
        g_assert_cmpint(time, >=, NOW);
    written = ctl_format_time(time);
    g_assert_nonnull(written);
    fuzz_check_text(written);
    return true;
}

static bool parse_weekly(const char *text)
{
    g_autofree char *days = NULL;
    g_autofree char *time_of_day = NULL;
    TdadWeekly weekly = {TDAD_DAYS_ALL, 0};
    TdadWeekly again;
    const bool is_days = tdad_days_parse(text, &weekly.days, NULL);
    const bool is_time = tdad_time_of_day_parse(text, &weekly.time_of_day, NULL);

    days = tdad_days_format(weekly.days);
    time_of_day = tdad_time_of_day_format(weekly.time_of_day);
    g_assert_true(tdad_days_parse(days, &again.days, NULL));
    g_assert_true(tdad_time_of_day_parse(time_of_day, &again.time_of_day, NULL));
    g_assert_true(again.days == weekly.days && again.time_of_day == weekly.time_of_day);
    return is_days || is_time;
}

bool fuzz_time(const uint8_t *data, size_t size)
{
    /* Created only once, because GLib computes a thousand years of transitions for a zone. */
    static GTimeZone *zone;
    g_autofree char *text = g_strndup((const char *)data, size);
    const bool is_duration = parse_duration(text);
    const bool is_weekly = parse_weekly(text);

    if (!zone)
        zone = g_time_zone_new_identifier(ZONE);
    return parse_time(text, size % 2 ? CTL_DAY_NEXT : CTL_DAY_TODAY, zone) || is_duration ||
           is_weekly;
}

static void check_event(const TdadEvent *event)
{
    g_autoptr(json_t) json = tdad_json_from_event(event);
    TdadEvent again;

    g_assert_true(tdad_json_to_event(json, &again, NULL));
    g_assert_true(again.kind == event->kind && again.interface == event->interface &&
                  again.signal == event->signal);
    g_assert_cmpvariant(again.values, event->values);
    g_variant_unref(again.values);
}

bool fuzz_recording(const uint8_t *data, size_t size)
{
    g_autofree char *path = fuzz_scratch_write("recording", data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(CtlRecording) recording = ctl_recording_load(path, &error);
    int64_t last = 0;

    g_assert_cmpint(recording != NULL, ==, error == NULL);
    for (unsigned i = 0; recording && i < recording->events->len; i++) {
        const CtlRecordedEvent *recorded = &g_array_index(recording->events, CtlRecordedEvent, i);

        g_assert_cmpint(recorded->at, >=, last);
        last = recorded->at;
        check_event(&recorded->event);
    }
    return recording != NULL;
}

bool fuzz_rules(const uint8_t *data, size_t size)
{
    g_autofree char *path = fuzz_scratch_write("rules.conf", data, size);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) rules = ctl_rules_load(path, notes, &error);
    g_autoptr(CtlFilterIndex) index = ctl_filter_index_new();
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();

    g_assert_cmpint(rules != NULL, ==, error == NULL);
    for (unsigned i = 0; rules && i < rules->len; i++) {
        const CtlRule *rule = rules->pdata[i];

        g_assert_true(rule->when || rule->during);
        if (rule->when)
            ctl_filter_index_add(index, rule->when, NULL);
        if (rule->during)
            g_assert_cmpint(ctl_window_at(rule->during, rule->zone ?: utc, NOW).next_check, >, NOW);
    }
    return rules != NULL;
}
