/* Runs the self-test on a simulated board and simulated time, with a simulated person. */
#pragma once

#include "support/board.h"
#include "support/loop.h"
#include "tdactl/selftest/selftest.h"

#define HARNESS_NAMED "timers remote display standby triggers battery reset-tda9951"

typedef struct {
    TdadClock *clock;
    SimBoard *board;
    GCancellable *cancellable;
    bool without_line;
    GString *told;
    char *instruction; /* what the person was last told */
    unsigned step;     /* how many times the person has acted on it */
    TdadTimer *hand;
    json_t *report;
    GError *error;
} Harness;

static inline char *harness_get(const Harness *self, const char *name)
{
    return sim_board_get(self->board, name, NULL);
}

static inline bool harness_is(const Harness *self, const char *name, const char *wanted)
{
    g_autofree char *value = harness_get(self, name);

    return g_strcmp0(value, wanted) == 0;
}

/* Follows the last instruction, in steps of 114 ms. */
static inline void harness_act(gpointer data)
{
    Harness *self = data;
    SimChip *chip = sim_board_get_chip(self->board);
    const char *key = strstr(self->instruction, "panel key ");
    const unsigned step = self->step++;

    if (key)
        sim_chip_set_key(chip, (uint8_t)(key[strlen("panel key ")] - '0'), step < 5);
    else if (strstr(self->instruction, "Hold a key") ||
             (strstr(self->instruction, "RC5 TV remote") && step == 0))
        sim_chip_receive_infrared(chip, &(SimInfraredFrame){.command = 16});
    else if (strstr(self->instruction, "twice more") && step < 2)
        sim_chip_receive_infrared(chip, &(SimInfraredFrame){.command = 16, .toggle = step == 0});
    else if (g_str_has_prefix(self->instruction, "Take the chip's mains"))
        test_board_set(self->board, "chip.power=battery");
    else if (g_str_has_prefix(self->instruction, "Give the chip its mains"))
        test_board_set(self->board, "chip.power=mains");
    if (step < 12)
        tdad_timer_start(self->hand, 114 * TDAD_MSEC);
}

static inline void harness_tell(gpointer data, const char *text)
{
    Harness *self = data;

    g_string_append_printf(self->told, "%s\n", text);
    g_free(self->instruction);
    self->instruction = g_strdup(text);
    self->step = 0;
    tdad_timer_start(self->hand, 500 * TDAD_MSEC);
}

static inline CtlAnswer harness_ask(gpointer data, const char *question)
{
    return harness_is(data, "display.bytes", strstr(question, "eighth") ? "80" : "01")
               ? CTL_ANSWER_YES
               : CTL_ANSWER_NO;
}

static inline Harness *harness_new(SimModel model, const char *settings)
{
    Harness *self = g_new0(Harness, 1);

    self->clock = tdad_clock_new_manual(INT64_C(1930807800) * TDAD_SEC);
    self->board = sim_board_new(self->clock, model, 0x34, false);
    self->cancellable = g_cancellable_new();
    self->told = g_string_new(NULL);
    self->hand = tdad_timer_new(self->clock, harness_act, self);
    test_board_set(self->board, "i2c.log-limit=0");
    test_board_set(self->board, settings);
    return self;
}

static inline void harness_free(Harness *self)
{
    tdad_timer_free(self->hand);
    json_decref(self->report);
    g_clear_error(&self->error);
    g_free(self->instruction);
    g_string_free(self->told, TRUE);
    g_object_unref(self->cancellable);
    g_object_unref(self->board);
    g_object_unref(self->clock);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Harness, harness_free)

/* Runs the tests in `names`, which are separated by spaces, and stores the JSON report. */
static inline void harness_run(Harness *self, const char *names)
{
    g_autoptr(GAsyncResult) advanced = NULL;
    g_autoptr(CtlRecord) record = ctl_record_new();
    g_auto(GStrv) list = g_strsplit(names, " ", -1);
    char bus[] = "simulated";
    char line[] = "INT";
    const CtlTarget target = {{bus, 0x34, .interrupt_line = self->without_line ? NULL : line}};
    const CtlOperator person = {harness_tell, harness_ask, self, self->cancellable};

    /* A run that needs longer than this hangs, and the test times out. */
    tdad_clock_advance_async(self->clock, 600 * TDAD_SEC, test_store_result, &advanced);

    g_autoptr(CtlSelftestReport) report = ctl_selftest_run(
        TDAD_BOARD(self->board), self->clock, &target, (const char **)list, &person, &self->error);

    TEST_WAIT_UNTIL(g_atomic_pointer_get(&advanced));
    if (!report)
        return;
    ctl_selftest_report_put(report, record);
    json_decref(self->report);
    self->report = ctl_record_to_json(record);
    if (g_test_verbose()) {
        g_autofree char *text = ctl_record_to_text(record, false);

        g_printerr("%s", text);
    }
}

/* Returns a field, such as "verdict", of the named reading in the report. */
static inline const char *harness_reading(const Harness *self, const char *name, const char *field)
{
    const json_t *readings = json_object_get(self->report, "readings");

    for (size_t i = 0; i < json_array_size(readings); i++) {
        const json_t *reading = json_array_get(readings, i);

        if (g_str_equal(json_string_value(json_object_get(reading, "name")), name))
            return json_string_value(json_object_get(reading, field));
    }
    g_assert_not_reached();
}

/* Describes everything that the default tests must leave as it is, with the RTC as an offset. */
static inline char *harness_describe_state(const Harness *self)
{
    static const char *const names[] = {"chip.registers", "chip.standby",   "rtc.alarm",
                                        "rtc.timer1",     "rtc.timer2",     "standby.tables",
                                        "display.bytes",  "display.stored", "display.configuration",
                                        "tv.power",       "tv.input",       "amp.power"};
    GString *text = g_string_new(NULL);
    g_autofree char *time = harness_get(self, "rtc.time");

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *value = harness_get(self, names[i]);

        g_string_append_printf(text, "%s=%s ", names[i], value ? value : "");
    }
    if (time && g_ascii_isdigit(*time))
        g_string_append_printf(text, "offset=%" G_GINT64_FORMAT,
                               g_ascii_strtoll(time, NULL, 10) -
                                   tdad_clock_wall(self->clock) / TDAD_SEC);
    return g_string_free(text, FALSE);
}

/* Moves time to `offset` into the next second, so that two states are taken at the same phase. */
static inline void harness_align(const Harness *self, int64_t offset)
{
    test_clock_advance(self->clock, TDAD_SEC - tdad_clock_wall(self->clock) % TDAD_SEC + offset);
}

static inline void harness_assert_no_violation(const Harness *self)
{
    test_log_is(sim_board_get_violations(self->board), "");
}
