/* Chooses the tests, runs them in order with their warnings, and restores the chip's state. */
#include "tdactl/selftest/session.h"

#include "chip/part.h"
#include "tdactl/failure.h"

/* The time between the warnings and the first test, in which the user can press Ctrl-C. */
#define WARNING_TIME (5 * TDAD_SEC)

#define STOPS_EVENTS "stops the chip's alarm and timers, sets an unset RTC and ends Standby"
#define RAISES_SBY "raises SBY, which may cut this box's power, so force the supply on first"

typedef enum {
    NEEDS_NOTHING = 0,
    NEEDS_CONFIRMATIONS = 1 << 0,
    NEEDS_TDA9951 = 1 << 1,
    /* The test starts with a TDA9951 that is awake, with its RTC set and its alarm stopped. */
    NEEDS_RTC = 1 << 2 | NEEDS_TDA9951,
} Needs;

typedef struct {
    const char *name;
    const char *(*run)(Selftest *self);
    Needs needs;
    const char *activity;
    const char *warning; /* NULL for a test that runs by default */
} Test;

/* The test "timers" comes early, as it wakes the chip and sets the RTC for those that follow. */
static const Test tests[] = {
    {"model", selftest_model, NEEDS_NOTHING, "identifying the chip"},
    {"registers", selftest_registers, NEEDS_NOTHING, "reading settings back"},
    {"timers", selftest_timers, NEEDS_RTC, "trying the alarm and a timer", STOPS_EVENTS},
    {"timing", selftest_timing_test, NEEDS_CONFIRMATIONS, "timing BUSY and confirmations"},
    {"polling", selftest_polling, NEEDS_CONFIRMATIONS, "reading the status during CEC polls"},
    {"broadcast", selftest_broadcast, NEEDS_CONFIRMATIONS, "listening for an echo"},
    {"mailbox", selftest_mailbox, NEEDS_CONFIRMATIONS, "letting frames wait"},
    {"rtc", selftest_rtc, NEEDS_CONFIRMATIONS | NEEDS_TDA9951, "timing the RTC's second"},
    {"counted-reads", selftest_counted_reads, NEEDS_CONFIRMATIONS, "trying an SMBus block read"},
    {"reset", selftest_reset, NEEDS_NOTHING, "timing a reset, if this is a TDA9950"},
    {"remote", selftest_remote, NEEDS_RTC, "timing a held infrared key",
     "needs you to hold a remote's key. A key that is a Standby trigger raises SBY. "
     "It " STOPS_EVENTS},
    {"display", selftest_display, NEEDS_RTC, "trying the display",
     "needs you to look at the display. It uses up the display's one configuration per power-up, "
     "and lights one output without multiplexing and with blanking active high, so switch off the "
     "high voltage of a multiplexed display. It " STOPS_EVENTS},
    {"standby", selftest_standby, NEEDS_RTC, "entering and leaving Standby",
     RAISES_SBY ". It " STOPS_EVENTS},
    {"triggers", selftest_triggers, NEEDS_RTC, "trying Standby triggers",
     RAISES_SBY ". It needs you to press keys, empties the trigger tables, " STOPS_EVENTS},
    {"battery", selftest_battery, NEEDS_RTC, "trying the chip on its battery",
     RAISES_SBY ". It needs you to take the chip's mains power away, " STOPS_EVENTS},
    {"reset-tda9951", selftest_reset_tda9951, NEEDS_RTC, "resetting the TDA9951",
     RAISES_SBY ". It clears the trigger tables and the display, " STOPS_EVENTS},
};

GStrv ctl_selftest_list(void)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        g_strv_builder_add(names, tests[i].name);
    return g_strv_builder_end(names);
}

static bool is_chosen(const Test *test, const char *const *names)
{
    return test->run == selftest_model || g_strv_contains(names, test->name) ||
           (!test->warning && (!names[0] || g_strv_contains(names, "default")));
}

static void restore_registers(Selftest *self)
{
    /* Restore CCR last, so that the CEC interface is never on while ACKH and ACKL still hold a
     * test's logical addresses. */
    for (int reg = TDAD_REG_CCONR; reg >= TDAD_REG_CCR; reg--)
        if (self->written[reg])
            selftest_change(self, (TdadRegister)reg, 0, 0);
}

/*
 * Undoes a test's changes to the display, Standby, the alarm, the triggers and the RTC. The CEC
 * interface is switched on for that, because the chip may serve no request without it.
 */
static void undo_test(Selftest *self)
{
    if (self->display_lit)
        selftest_darken_display(self);
    self->display_lit = self->display_lit && self->failure;
    if (!self->standby_entered && !self->events_used && !self->rtc.moved)
        return;
    /* ACKL may still hold SELFTEST_MARK, which would make the chip acknowledge other devices'
     * logical addresses. */
    if (self->written[TDAD_REG_ACKL])
        selftest_change(self, TDAD_REG_ACKL, 0, 0);
    selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC, 0);
    /* Stop the alarm and timers first, so that an alarm cannot put the chip back into Standby. */
    if (self->events_used && !selftest_in_standby(self))
        selftest_stop_events(self);
    if (self->standby_entered && selftest_in_standby(self) && selftest_leave_standby(self))
        selftest_stop_events(self);
    if (self->triggers_used)
        selftest_empty_triggers(self);
    selftest_restore_rtc(self);
    if (!self->failure)
        self->standby_entered = self->events_used = self->triggers_used = false;
}

/*
 * Restores the chip's state after a test, even an interrupted one. It makes up to three attempts.
 */
static void restore(Selftest *self)
{
    char *failure = g_steal_pointer(&self->failure);

    self->restoring = true;
    for (unsigned tries = 0; tries < 3; tries++) {
        g_clear_pointer(&self->failure, g_free);
        undo_test(self);

        const bool undone = !self->failure;

        /* A chip whose mailbox is stuck can still have its registers restored. */
        g_clear_pointer(&self->failure, g_free);
        restore_registers(self);
        if (undone && !self->failure)
            break;
        selftest_pause(self, 500 * TDAD_MSEC);
    }
    if (self->failure)
        selftest_note_change(self, "the registers, because the chip stopped answering");
    if (self->rtc.moved)
        selftest_note_change(self, "the RTC may be wrong; check it with 'tdactl clock'");
    self->restoring = false;
    if (failure) {
        g_free(self->failure);
        self->failure = failure;
    }
}

static const char *attempt(Selftest *self, const Test *test)
{
    const bool takes_rtc = (test->needs & NEEDS_RTC) == NEEDS_RTC;

    if (test->needs & NEEDS_CONFIRMATIONS && !self->confirms)
        return self->report->found_in_standby
                   ? "the chip confirms nothing in Standby; the test 'timers' wakes it"
                   : "the chip confirms no request";
    if (test->needs != NEEDS_NOTHING)
        selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC, 0);

    const char *skip_reason = takes_rtc ? selftest_take_over_rtc(self) : NULL;

    if (skip_reason || selftest_stopped(self))
        return skip_reason;
    self->confirms = self->confirms || takes_rtc;
    return test->run(self);
}

/* Stores `reason` as the evidence for each of the test's readings that has no evidence yet. */
static void explain(Selftest *self, const Test *test, const char *reason)
{
    for (size_t i = 0; i < READING_COUNT; i++)
        if (!self->report->results[i].evidence && g_strcmp0(ctl_readings[i].test, test->name) == 0)
            self->report->results[i].evidence = g_strdup(reason);
}

static void run_test(Selftest *self, const Test *test, const char *const *names)
{
    g_autofree char *by_name = g_strdup_printf("run 'tdactl selftest %s'", test->name);
    const char *reason = NULL;

    if (test->needs & NEEDS_TDA9951 && self->report->model != TDAD_MODEL_TDA9951) {
        reason = "it needs a chip that has shown itself to be a TDA9951";
    } else if (!is_chosen(test, names)) {
        reason = by_name;
    } else {
        if (!selftest_stopped(self)) {
            selftest_tell(self, "%s: %s", test->name, test->activity);
            reason = attempt(self, test);
            restore(self);
        }
        if (selftest_stopped(self))
            reason = self->failure ? self->failure : "the self-test was interrupted";
    }
    explain(self, test, reason ? reason : "the chip's answers did not settle it");
}

static void warn(Selftest *self, const char *const *names)
{
    bool warned = false;

    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++) {
        if (tests[i].warning && is_chosen(&tests[i], names)) {
            selftest_tell(self, "Warning: the test '%s' %s.", tests[i].name, tests[i].warning);
            warned = true;
        }
    }
    if (warned) {
        selftest_tell(self, "Press Ctrl-C within 5 s to stop.");
        selftest_wait(self, WARNING_TIME);
    }
}

static void finish(Selftest *self)
{
    CtlSelftestReport *report = self->report;

    report->interrupted = g_cancellable_is_cancelled(self->person->cancellable);
    for (size_t i = 0; i < READING_COUNT; i++)
        if (!ctl_readings[i].test)
            report->results[i].evidence = g_strdup(ctl_readings[i].untestable_reason);
    if (report->model != TDAD_MODEL_TDA9951 || self->failure ||
        selftest_in_standby(self) == report->found_in_standby)
        return;
    selftest_note_change(self, report->found_in_standby
                                   ? "the chip has left Standby, and SBY was not raised again"
                                   : "the chip is in Standby; the daemon wakes it when it starts");
}

static TdadI2c *locate(TdadBoard *board, const CtlTarget *target, GError **error)
{
    g_autoptr(CtlFindings) findings = ctl_findings_new();
    bool owned;
    TdadI2c *i2c = ctl_probe_locate(board, target, findings, &owned);

    if (i2c)
        return i2c;
    for (unsigned i = 0; !owned && i < findings->len; i++) {
        const CtlFinding *finding = findings->pdata[i];

        if (finding->verdict == CTL_VERDICT_PROBLEM) {
            ctl_fail(error, TDAD_ERROR_UNREACHABLE, "%s%s%s", finding->message,
                     finding->remedy ? "; " : "", finding->remedy ? finding->remedy : "");
            return NULL;
        }
    }
    ctl_fail(error, TDAD_ERROR_ALREADY_CLAIMED,
             "a running tdad owns the chip, so it was left alone; stop it first with 'systemctl "
             "stop tdad.socket tdad'");
    return NULL;
}

/* Refuses a part that the daemon would refuse too. Unlike the doctor's search, this reads CER. */
static bool check_registers(TdadI2c *i2c, const CtlTarget *target, GError **error)
{
    g_autoptr(GError) cause = NULL;
    TdadRegisters found;

    if (target->chip.model != TDAD_MODEL_UNKNOWN ||
        tdad_part_examine(i2c, &found, &cause) == TDAD_PART_CHIP)
        return true;
    if (cause)
        return ctl_fail(error, TDAD_ERROR_UNREACHABLE, "%s", cause->message);
    return ctl_fail(error, TDAD_ERROR_UNREACHABLE,
                    "the part on %s does not look like a TDA9950 or TDA9951 (CER is %02Xh and CCR "
                    "is %02Xh), so it was left alone; check the bus and the address, or set Model= "
                    "in the configuration to test it anyway",
                    target->chip.bus, found.at[TDAD_REG_CER], found.at[TDAD_REG_CCR]);
}

static void on_edge(Selftest *self)
{
    self->edges++;
}

static void open_interrupt_line(Selftest *self, TdadBoard *board)
{
    g_autoptr(GError) error = NULL;

    if (!self->target->chip.interrupt_line)
        return;
    self->line = tdad_board_open_line(board, self->target->chip.interrupt_line, TDAD_LINE_INTERRUPT,
                                      TDAD_LINE_INPUT, &error);
    if (self->line)
        g_signal_connect_swapped(self->line, "edge", G_CALLBACK(on_edge), self);
    else
        selftest_tell(self, "Going on without INT: %s", error->message);
}

CtlSelftestReport *ctl_selftest_run(TdadBoard *board, TdadClock *clock, const CtlTarget *target,
                                    const char *const *names, const CtlOperator *person,
                                    GError **error)
{
    g_autoptr(TdadI2c) i2c = locate(board, target, error);

    if (!i2c || !check_registers(i2c, target, error))
        return NULL;

    Selftest self = {clock, i2c, target, person, ctl_selftest_report_new()};

    open_interrupt_line(&self, board);
    warn(&self, names);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        run_test(&self, &tests[i], names);
    finish(&self);
    if (self.line)
        g_signal_handlers_disconnect_by_data(self.line, &self);
    g_clear_object(&self.line);
    g_free(self.failure);
    return self.report;
}
