/* Bringing a TDA9951 out of Standby. No register does that; an alarm just ahead does. */
#include "chip/chip-private.h"

#include "base/error.h"

/* The chip's second may be about to end, and an alarm for a second that has passed never fires. */
#define ALARM_AHEAD 2
#define ALARM_PATIENCE ((ALARM_AHEAD + 1) * TDAD_SEC)
#define TIMER_PATIENCE (1250 * TDAD_MSEC)
#define LOOK_INTERVAL (50 * TDAD_MSEC)

enum {
    TRIES = 3
};

typedef struct TdadWake {
    TdadChip *chip;
    GPtrArray *tasks;
    TdadTimer *timer;
    int64_t time; /* the chip's */
    int64_t patience;
    int64_t deadline;
    unsigned tries;
    bool timer_tried;
} TdadWake;

static void begin(TdadWake *wake);

static void finish(TdadWake *wake, const GError *error)
{
    g_autoptr(GPtrArray) tasks = wake->tasks;
    TdadChip *chip = wake->chip;

    chip->wake = NULL;
    tdad_timer_free(wake->timer);
    g_free(wake);
    g_signal_emit_by_name(chip, "alarm-borrowed");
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

static void look(gpointer data)
{
    TdadWake *wake = data;
    TdadChip *chip = wake->chip;

    tdad_chip_check(chip);
    if (!tdad_chip_is_in_standby(chip))
        finish(wake, NULL);
    else if (chip->state == TDAD_STATE_UNREACHABLE)
        fail(wake, TDAD_ERROR_UNREACHABLE, chip->problem);
    else if (tdad_clock_now(chip->context.clock) < wake->deadline)
        tdad_timer_start(wake->timer, LOOK_INTERVAL);
    else
        begin(wake);
}

/*
 * That confirmations arrive in Standby is not documented, so a timeout does not end the attempt.
 * Nor does a refusal that the next try can get round.
 */
static bool went_through(TdadWake *wake, GAsyncResult *result)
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

    if (!went_through(wake, result))
        return;
    wake->deadline = tdad_clock_now(wake->chip->context.clock) + wake->patience;
    tdad_timer_start(wake->timer, LOOK_INTERVAL);
}

static void set_alarm(TdadWake *wake)
{
    const TdadFrame request = tdad_frame_rtc_alarm(wake->time + ALARM_AHEAD, TDAD_RTC_ACTIVE);

    wake->patience = ALARM_PATIENCE;
    tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_alarm_set, wake);
}

static void on_clock_set(GObject *chip, GAsyncResult *result, gpointer data)
{
    if (went_through(data, result))
        set_alarm(data);
}

static bool has_room_for_alarm(int64_t time)
{
    return time >= TDAD_RTC_TIME_MIN && time <= TDAD_RTC_TIME_MAX - ALARM_AHEAD;
}

static void set_clock(TdadWake *wake)
{
    const int64_t now = tdad_clock_wall(wake->chip->context.clock) / TDAD_SEC;
    TdadFrame request;

    wake->time = has_room_for_alarm(now) ? now : TDAD_RTC_TIME_MIN;
    wake->chip->clock_was_unset = true;
    request = tdad_frame_rtc_set(wake->time);
    tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_clock_set, wake);
}

/*
 * A clock that cannot be read may well be right. A timer wakes the chip without touching it, unless
 * it is unset, which the next try then assumes.
 */
static void set_timer(TdadWake *wake)
{
    const TdadFrame request = tdad_frame_rtc_timer(TDAD_RTC_TIMER_2, 1, TDAD_RTC_ACTIVE);

    wake->timer_tried = true;
    wake->patience = TIMER_PATIENCE;
    tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_alarm_set, wake);
}

static void on_clock_read(GObject *chip, GAsyncResult *result, gpointer data)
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
        set_clock(wake);
    else
        finish(wake, error);
}

static void begin(TdadWake *wake)
{
    const TdadFrame request = tdad_frame_rtc_read();

    if (tdad_chip_is_on_battery(wake->chip))
        fail(wake, TDAD_ERROR_ON_BATTERY,
             "the chip runs on its battery; restore mains power, or check its PSEN pin");
    else if (wake->tries++ == TRIES)
        fail(wake, TDAD_ERROR_TIMEOUT, "a wake alarm had no effect; check the chip's crystal");
    else
        tdad_chip_submit(wake->chip, TDAD_MAILBOX_QUEUE_SETUP, &request, NULL, on_clock_read, wake);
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
        .timer = tdad_timer_new(self->context.clock, look, self->wake),
    };
    g_ptr_array_add(self->wake->tasks, g_steal_pointer(&task));
    begin(self->wake);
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

/* A reset has taken the alarm that an attempt is waiting for. */
void tdad_chip_retry_waking(TdadChip *self)
{
    if (self->wake)
        self->wake->deadline = 0;
}

void tdad_chip_stop_waking(TdadChip *self)
{
    /* Where it waits for a request instead, the failure of that ends it. */
    if (self->wake && tdad_timer_is_running(self->wake->timer))
        fail(self->wake, TDAD_ERROR_UNREACHABLE, self->problem);
}
