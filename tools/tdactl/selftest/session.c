/* Keeps the self-test's time, talks to the person who runs it, and records its results. */
#include "tdactl/selftest/session.h"

#define INTERRUPT_CHECK_INTERVAL (50 * TDAD_MSEC)

bool selftest_stopped(const Selftest *self)
{
    return self->failure ||
           (!self->restoring && g_cancellable_is_cancelled(self->person->cancellable));
}

void selftest_fail(Selftest *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (!self->failure)
        self->failure = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

int64_t selftest_now(const Selftest *self)
{
    return tdad_clock_now(self->clock);
}

static void on_pause_over(gpointer data)
{
    *(bool *)data = true;
}

void selftest_pause(const Selftest *self, int64_t duration)
{
    bool over = false;
    g_autoptr(TdadTimer) timer = tdad_timer_new(self->clock, on_pause_over, &over);

    tdad_timer_start(timer, MAX(duration, 0));
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

bool selftest_wait(const Selftest *self, int64_t duration)
{
    const int64_t deadline = selftest_now(self) + duration;

    while (!selftest_stopped(self) && selftest_now(self) < deadline)
        selftest_pause(self, MIN(deadline - selftest_now(self), INTERRUPT_CHECK_INTERVAL));
    return !selftest_stopped(self);
}

void selftest_tell(const Selftest *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    if (!selftest_stopped(self))
        self->person->tell(self->person->data, text);
}

void selftest_record(Selftest *self, CtlReadingId id, CtlOutcome outcome, const char *format, ...)
{
    CtlReadingResult *result = &self->report->results[id];
    va_list arguments;

    if (selftest_stopped(self) || outcome < result->outcome)
        return;
    g_free(result->evidence);
    va_start(arguments, format);
    result->evidence = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    result->outcome = outcome;
}

CtlOutcome selftest_outcome(bool holds)
{
    return holds ? CTL_CONFIRMED : CTL_CONTRADICTED;
}

void selftest_advise(Selftest *self, CtlReadingId id, const char *advice)
{
    if (self->report->results[id].outcome == CTL_CONTRADICTED)
        self->report->results[id].advice = advice;
}

void selftest_record_setting(Selftest *self, const char *name, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (!selftest_stopped(self))
        json_object_set_new(self->report->switches, name, json_vsprintf(format, arguments));
    va_end(arguments);
}

void selftest_record_flag(Selftest *self, const char *name, bool value)
{
    selftest_record_setting(self, name, "%s", value ? "yes" : "no");
}

void selftest_timing(Selftest *self, const char *name, int64_t duration)
{
    if (!selftest_stopped(self))
        json_object_set_new(self->report->timings, name,
                            json_integer((duration + TDAD_MSEC / 2) / TDAD_MSEC));
}

void selftest_note_change(Selftest *self, const char *text)
{
    if (!g_ptr_array_find_with_equal_func(self->report->changes, text, g_str_equal, NULL))
        g_ptr_array_add(self->report->changes, g_strdup(text));
}
