/* The round (read the clock, ring, arm the chip), and everything that calls for one. */
#include "rtc/rtc.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"
#include "rtc/arming.h"

#define RETRY_DELAY (2 * TDAD_SEC)

/* From further off, a deadline is approached in steps, as the two crystals drift apart. */
#define NEAR_ENOUGH (60 * TDAD_SEC)

/* How long after its time a wake may still be on its way. */
#define WAKE_GRACE (2 * TDAD_SEC)

enum {
    /* The next second may begin at any moment; the one after it is a whole second away. */
    SLEEP_LEAD_SECONDS = 2,
    REQUESTS_PER_ROUND = 16,
};

struct _TdadRtc {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadCalendar *calendar;
    TdadScheduleStore *store;
    TdadAlarmDispatch *dispatch;
    TdadArming arming;
    TdadTimer *next_round;
    GQueue waiting; /* GTask, for the next round */
    GQueue served;  /* by this one */
    bool running;
    bool again;
    bool sleep_wanted;
    bool for_sleep;
    unsigned requests;
    TdadArmed *slot; /* that the outstanding request is for */
    int64_t sent_at; /* on the chip's clock */
    bool on_battery;
    bool failing;
    bool closed;
};

G_DEFINE_FINAL_TYPE(TdadRtc, tdad_rtc, G_TYPE_OBJECT)

/*
 * The chip announces neither `standby` deadlines nor anything in Standby, and an indication can be
 * lost. In Standby it is left alone unless a wake fails to come.
 */
static void plan_round(TdadRtc *self)
{
    const TdadSchedule *schedule = tdad_schedule_store_get(self->store);
    const bool asleep = tdad_chip_is_in_standby(self->chip);
    const int64_t time = asleep ? tdad_schedule_next_wake(schedule) : tdad_schedule_next(schedule);
    const int64_t delay =
        tdad_calendar_when(self->calendar, time) - tdad_clock_now(self->context.clock);
    const bool away = tdad_chip_get_state(self->chip) == TDAD_STATE_UNREACHABLE ||
                      tdad_chip_is_on_battery(self->chip);

    if (self->failing && !away)
        tdad_timer_start(self->next_round, RETRY_DELAY);
    else if (away || !time || tdad_calendar_get_source(self->calendar) == TDAD_TIME_UNSET)
        tdad_timer_stop(self->next_round);
    else if (asleep)
        tdad_timer_start(self->next_round, MAX(delay, 0) + WAKE_GRACE);
    else
        tdad_timer_start(self->next_round,
                         delay > NEAR_ENOUGH ? delay - delay / 16 : MAX(delay, 0));
}

static void start_round(TdadRtc *self);

static void end_round(TdadRtc *self, const GError *error)
{
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CLOCK_NOT_SET) &&
        tdad_calendar_get_source(self->calendar) == TDAD_TIME_UNSET)
        error = NULL;
    if (error && !self->failing && tdad_chip_get_state(self->chip) == TDAD_STATE_READY &&
        !tdad_chip_is_on_battery(self->chip))
        g_warning("%s: alarms and timers may not be armed, and will be tried again: %s",
                  self->context.name, error->message);
    self->failing = error != NULL;
    plan_round(self);
    g_signal_emit_by_name(self, "changed");
    tdad_tasks_complete_all(&self->served, error);
    self->running = false;
    if (self->again)
        start_round(self);
}

static void on_confirmed(GObject *calendar, GAsyncResult *result, gpointer data);

static void ring_and_arm(TdadRtc *self)
{
    const int64_t now = tdad_calendar_get_reading(self->calendar);
    g_autoptr(GError) error = NULL;
    TdadFrame request;

    tdad_alarm_dispatch_fire_due(self->dispatch, tdad_chip_is_in_standby(self->chip));
    if (self->for_sleep || self->arming.not_before > now + SLEEP_LEAD_SECONDS)
        self->arming.not_before = now + SLEEP_LEAD_SECONDS;
    self->sent_at = now;
    if (!tdad_arming_next(&self->arming, tdad_schedule_store_get(self->store), now, &request,
                          &self->slot)) {
        end_round(self, NULL);
    } else if (++self->requests <= REQUESTS_PER_ROUND) {
        tdad_calendar_arm_async(self->calendar, &request, on_confirmed, g_object_ref(self));
    } else {
        self->slot->known = false;
        g_set_error(&error, TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                    "the chip confirms too slowly for its timers to be set to the second");
        end_round(self, error);
    }
}

static void on_confirmed(GObject *calendar, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadRtc) self = data;
    g_autoptr(GError) error = NULL;
    const bool confirmed = tdad_calendar_finish(TDAD_CALENDAR(calendar), result, &error);
    const bool ticked = tdad_calendar_get_reading(self->calendar) != self->sent_at;

    if (self->closed)
        return;
    if (self->slot && (!confirmed || (ticked && self->slot->time)))
        self->slot->known = false;
    if (confirmed && tdad_chip_is_on_battery(self->chip)) {
        /* A wake that was rung now could not be acted on. The return of mains starts a round. */
        g_set_error(&error, TDAD_ERROR, TDAD_ERROR_ON_BATTERY,
                    "the chip runs on its battery, where no alarm fires; restore mains power");
        end_round(self, error);
    } else if (confirmed) {
        ring_and_arm(self);
    } else if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_BAD_DAY) && !self->arming.alarm_only) {
        /* Table 27 gives days from 1, though a timer is said to start at one second. */
        self->arming.alarm_only = true;
        self->slot = NULL;
        tdad_calendar_read_async(self->calendar, on_confirmed, g_object_ref(self));
    } else {
        end_round(self, error);
    }
}

static void start_round(TdadRtc *self)
{
    self->again = self->running;
    if (self->running || self->closed)
        return;
    self->running = true;
    self->served = self->waiting;
    g_queue_init(&self->waiting);
    self->for_sleep = self->sleep_wanted;
    self->sleep_wanted = false;
    self->requests = 0;
    self->slot = NULL;
    tdad_timer_stop(self->next_round);
    tdad_calendar_read_async(self->calendar, on_confirmed, g_object_ref(self));
}

static void cancel_tasks(TdadRtc *self)
{
    g_autoptr(GError) error =
        g_error_new_literal(TDAD_ERROR, TDAD_ERROR_CANCELLED, "the device is being shut down");

    tdad_tasks_complete_all(&self->served, error);
    tdad_tasks_complete_all(&self->waiting, error);
}

void tdad_rtc_sync_async(TdadRtc *self, bool for_sleep, GAsyncReadyCallback callback, gpointer data)
{
    g_queue_push_tail(&self->waiting, g_task_new(self, NULL, callback, data));
    self->sleep_wanted |= for_sleep;
    start_round(self);
    if (self->closed)
        cancel_tasks(self);
}

bool tdad_rtc_sync_finish(TdadRtc *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

/* Standby raises no interrupt, and decides whether an alarm is late. */
static void on_round_due(gpointer data)
{
    TdadRtc *self = data;

    tdad_chip_check(self->chip);
    start_round(self);
}

/* Nothing that the chip held can be counted on any more, nor was anyone watching the time. */
static void forget(TdadRtc *self)
{
    self->arming = (TdadArming){.alarm_only = self->arming.alarm_only};
    tdad_alarm_dispatch_note_gap(self->dispatch);
}

static void start_over(TdadRtc *self)
{
    forget(self);
    start_round(self);
}

static void on_clock_set(TdadRtc *self, gint64 seconds)
{
    tdad_schedule_store_shift_timers(self->store, seconds);
    start_over(self);
}

static void on_source_changed(TdadRtc *self)
{
    const TdadTimeSource source = tdad_calendar_get_source(self->calendar);
    TdadSchedule *schedule = tdad_schedule_store_get(self->store);

    if (source != TDAD_TIME_UNSET && schedule->clock_guessed != (source == TDAD_TIME_GUESSED)) {
        schedule->clock_guessed = source == TDAD_TIME_GUESSED;
        tdad_schedule_store_mark_changed(self->store);
    }
    g_signal_emit_by_name(self, "changed");
}

static void on_store_changed(TdadRtc *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void on_compare(TdadRtc *self, gboolean stepped)
{
    if (stepped) {
        forget(self);
        tdad_chip_check(self->chip);
        g_signal_emit_by_name(self, "stepped");
    }
    if (tdad_chip_get_state(self->chip) == TDAD_STATE_READY && !tdad_chip_is_in_standby(self->chip))
        start_round(self);
}

/* The clock tells what is due, so nothing rests on the garbled Table 29. */
static void on_indication(TdadRtc *self, const TdadFrame *frame)
{
    if (frame->selector == TDAD_RTC_DATA_IND)
        start_round(self);
}

static void on_alarm_borrowed(TdadRtc *self)
{
    self->arming.alarm.known = false;
    if (tdad_chip_get_state(self->chip) == TDAD_STATE_READY)
        start_round(self);
}

/* Where a confirmation fails to come, leaving Standby borrows timer 2 as well. */
static void on_fault(TdadRtc *self)
{
    if (tdad_chip_is_leaving_standby(self->chip))
        self->arming.timers[1].known = false;
}

static void on_power_changed(TdadRtc *self)
{
    const bool was_on_battery = self->on_battery;

    self->on_battery = tdad_chip_is_on_battery(self->chip);
    tdad_alarm_dispatch_note_gap(self->dispatch);
    if (self->closed || tdad_chip_get_state(self->chip) != TDAD_STATE_READY)
        return;
    if (was_on_battery && !self->on_battery)
        start_over(self);
    else if (!tdad_chip_is_in_standby(self->chip))
        start_round(self);
    else
        plan_round(self);
}

TdadCalendar *tdad_rtc_get_calendar(TdadRtc *self)
{
    return self->calendar;
}

TdadScheduleStore *tdad_rtc_get_store(TdadRtc *self)
{
    return self->store;
}

TdadAlarmDispatch *tdad_rtc_get_alarm_dispatch(TdadRtc *self)
{
    return self->dispatch;
}

void tdad_rtc_close(TdadRtc *self)
{
    self->closed = true;
    tdad_timer_stop(self->next_round);
    tdad_calendar_close(self->calendar);
    tdad_schedule_store_close(self->store);
    cancel_tasks(self);
}

static void finalize(GObject *object)
{
    TdadRtc *self = TDAD_RTC(object);

    tdad_timer_free(self->next_round);
    g_object_unref(self->dispatch);
    g_object_unref(self->calendar);
    g_object_unref(self->store);
    g_object_unref(self->chip);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_rtc_parent_class)->finalize(object);
}

static void tdad_rtc_class_init(TdadRtcClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "stepped", 0);
}

static void tdad_rtc_init(TdadRtc *self)
{
}

TdadRtc *tdad_rtc_new(const TdadContext *context, TdadChip *chip, TdadTimeSync *time_sync,
                      const char *state_dir)
{
    TdadRtc *self = g_object_new(TDAD_TYPE_RTC, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->on_battery = tdad_chip_is_on_battery(chip);
    self->store = tdad_schedule_store_new(context, state_dir);
    self->calendar = tdad_calendar_new(context, chip, time_sync,
                                       tdad_schedule_store_get(self->store)->clock_guessed);
    self->dispatch = tdad_alarm_dispatch_new(context, self->calendar, self->store);
    self->next_round = tdad_timer_new(context->clock, on_round_due, self);
    TDAD_LISTEN(chip, "restore", start_over, self);
    TDAD_LISTEN(chip, "indication", on_indication, self);
    TDAD_LISTEN(chip, "alarm-borrowed", on_alarm_borrowed, self);
    TDAD_LISTEN(chip, "fault", on_fault, self);
    TDAD_LISTEN(chip, "power-changed", on_power_changed, self);
    TDAD_LISTEN(time_sync, "compare", on_compare, self);
    TDAD_LISTEN(self->calendar, "set", on_clock_set, self);
    TDAD_LISTEN(self->calendar, "jumped", start_over, self);
    TDAD_LISTEN(self->calendar, "changed", on_source_changed, self);
    TDAD_LISTEN(self->store, "changed", on_store_changed, self);
    return self;
}
