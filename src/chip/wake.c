/*
 * Takes a TDA9951 out of Standby. No register bit does that, so the driver sets a wake alarm a
 * moment ahead and waits for it to fire.
 */
#include "chip/chip-private.h"

#include "base/error.h"

/*
 * The alarm is set two seconds ahead. The RTC's current second may be about to end, and an alarm
 * for a second that has passed never fires.
 */
#define ALARM_AHEAD 2
#define ALARM_TIMEOUT ((ALARM_AHEAD + 1) * TDAD_SEC)
#define TIMER_TIMEOUT (1250 * TDAD_MSEC)
#define POLL_INTERVAL (50 * TDAD_MSEC)

enum {
    TRIES = 3
};

typedef struct TdadWake {
    TdadChip *chip;
    GPtrArray *tasks;
    TdadTimer *timer;
    int64_t time;    /* the RTC's time, in Unix seconds */
    int64_t timeout; /* how long to wait for the alarm or timer that was set */
    int64_t deadline;
    unsigned tries;
    bool timer_tried;
} TdadWake;

static void start_try(TdadWake *wake);

static void finish(TdadWake *wake, const GError *error)
{
    g_autoptr(GPtrArray) tasks = wake->tasks;
    TdadChip *chip = wake->chip;

    chip->wake = NULL;
    tdad_timer_free(wake->timer);
    g_free(wake);
    g_signal_emit_by_name(chip, "alarm-overwritten");
    for (guint i = 0; i < tasks->len; i++) {
        if (error)
            g_task_return_error(tasks->pdata[i], g_error_copy(error));
        else
            g_task_return_boolean(tasks->pdata[i], TRUE);
    }
}

static void fail(TdadWake *wake, TdadError code, const char *reason)
{
    g_autoptr(GError) error = g_error_new_literal(TDAD_ERROR, code, reason);

    finish(wake, error);
}

static void poll_standby(gpointer data)
{
    TdadWake *wake = data;
    TdadChip *chip = wake->chip;

    tdad_chip_check(chip);
    if (!tdad_chip_is_in_standby(chip))
        finish(wake, NULL);
    else if (chip->state == TDAD_STATE_UNREACHABLE)
        fail(wake, TDAD_ERROR_UNREACHABLE, chip->problem);
    else if (tdad_clock_now(chip->context.clock) < wake->deadline)
        tdad_timer_start(wake->timer, POLL_INTERVAL);
    else
        start_try(wake);
}

/*
 * Returns true if the attempt can go on after this request, and otherwise ends the attempt with the
 * error. A timeout is tolerated, because the chip may not confirm requests in Standby. Error
 * results that the next try can avoid are tolerated too.
 */
static bool can_continue(TdadWake *wake, GAsyncResult *result)
{
    g_autoptr(GError) error = NULL;

    if (tdad_chip_request_finish(wake->chip, result, NULL, &error) ||
        g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT) ||
        g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CLOCK_NOT_SET) ||
        g_error_matches(error, TDAD_ERROR, TDAD_ERROR_BAD_DAY))
        return true;
    finish(wake, error);
    return false;
}

static void on_alarm_set(GObject *chip, GAsyncResult *result, gpointer data)
{
    TdadWake *wake = data;

    if (!can_continue(wake, result))
        return;
    wake->deadline = tdad_clock_now(wake->chip->context.clock) + wake->timeout;
    tdad_timer_start(wake->timer, POLL_INTERVAL);
}

static void set_alarm(TdadWake *wake)
{
    const TdadFrame request = tdad_frame_rtc_alarm(wake->time + ALARM_AHEAD, TDAD_RTC_ACTIVE);

    wake->timeout = ALARM_TIMEOUT;
    tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_alarm_set, wake);
}

static void on_rtc_set(GObject *chip, GAsyncResult *result, gpointer data)
{
    if (can_continue(data, result))
        set_alarm(data);
}

static bool has_room_for_alarm(int64_t time)
{
    return time >= TDAD_RTC_TIME_MIN && time <= TDAD_RTC_TIME_MAX - ALARM_AHEAD;
}

static void set_rtc(TdadWake *wake)
{
    const int64_t now = tdad_clock_wall(wake->chip->context.clock) / TDAD_SEC;
    TdadFrame request;

    wake->time = has_room_for_alarm(now) ? now : TDAD_RTC_TIME_MIN;
    wake->chip->clock_was_unset = true;
    request = tdad_frame_rtc_set(wake->time);
    tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_rtc_set, wake);
}

/*
 * Wakes the chip with a timer, for when the RTC could not be read. The RTC's time may well be
 * right, and a timer leaves it unchanged. If this has no effect, the next try assumes that the RTC
 * is unset.
 */
static void set_timer(TdadWake *wake)
{
    const TdadFrame request = tdad_frame_rtc_timer(TDAD_RTC_TIMER_2, 1, TDAD_RTC_ACTIVE);

    wake->timer_tried = true;
    wake->timeout = TIMER_TIMEOUT;
    tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_alarm_set, wake);
}

static void on_rtc_read(GObject *chip, GAsyncResult *result, gpointer data)
{
    TdadWake *wake = data;
    g_autoptr(GError) error = NULL;
    TdadFrame answer;

    if (tdad_chip_request_finish(wake->chip, result, &answer, &error) &&
        tdad_frame_read_time(&answer, &wake->time) && has_room_for_alarm(wake->time))
        set_alarm(wake);
    else if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT) && !wake->timer_tried)
        set_timer(wake);
    else if (!error || g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CLOCK_NOT_SET) ||
             g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT))
        set_rtc(wake);
    else
        finish(wake, error);
}

static void start_try(TdadWake *wake)
{
    const TdadFrame request = tdad_frame_rtc_read();

    if (tdad_chip_is_on_battery(wake->chip))
        fail(wake, TDAD_ERROR_ON_BATTERY,
             "the chip runs on its battery; restore mains power, or check its PSEN pin");
    else if (wake->tries++ == TRIES)
        fail(wake, TDAD_ERROR_TIMEOUT, "a wake alarm had no effect; check the chip's crystal");
    else
        tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_rtc_read, wake);
}

void tdad_chip_leave_standby_async(TdadChip *self, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);

    if (self->wake) {
        g_ptr_array_add(self->wake->tasks, g_steal_pointer(&task));
        return;
    }
    if (!tdad_chip_is_in_standby(self)) {
        g_task_return_boolean(task, TRUE);
        return;
    }
    self->wake = g_new(TdadWake, 1);
    *self->wake = (TdadWake){
        .chip = self,
        .tasks = g_ptr_array_new_with_free_func(g_object_unref),
        .timer = tdad_timer_new(self->context.clock, poll_standby, self->wake),
    };
    g_ptr_array_add(self->wake->tasks, g_steal_pointer(&task));
    start_try(self->wake);
}

bool tdad_chip_leave_standby_finish(TdadChip *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

bool tdad_chip_is_leaving_standby(TdadChip *self)
{
    return self->wake != NULL;
}

bool tdad_chip_take_clock_was_unset(TdadChip *self)
{
    const bool was_unset = self->clock_was_unset;

    self->clock_was_unset = false;
    return was_unset;
}

void tdad_chip_retry_waking(TdadChip *self)
{
    if (self->wake)
        self->wake->deadline = 0;
}

void tdad_chip_stop_waking(TdadChip *self)
{
    /*
     * If the attempt is waiting for a request and not for its timer, that request's failure ends
     * it.
     */
    if (self->wake && tdad_timer_is_running(self->wake->timer))
        fail(self->wake, TDAD_ERROR_UNREACHABLE, self->problem);
}
