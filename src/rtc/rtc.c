/*
 * Runs updates, and decides when one is needed. An update reads the RTC, fires the alarms and
 * timers that are due, and programs the next ones into the chip.
 */
#include "rtc/rtc.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"
#include "base/zone.h"
#include "rtc/arming.h"
#include "rtc/repeat.h"

#define RETRY_DELAY (2 * TDAD_SEC)

/*
 * The chip's crystal and the host's drift apart. For a deadline that is further away than this, the
 * RTC is therefore read again before the deadline.
 */
#define SINGLE_WAIT_MAX (60 * TDAD_SEC)

/* In Standby, the daemon waits this long after a `wake` deadline for the chip to wake by itself. */
#define WAKE_GRACE (2 * TDAD_SEC)

enum {
    /*
     * When the chip is about to enter Standby, a wake is programmed at least this many seconds
     * ahead. The RTC's next second may start at any moment, so only the second after it is sure to
     * be a full second away.
     */
    SLEEP_LEAD_SECONDS = 2,
    REQUESTS_PER_UPDATE = 16,
};

struct _TdadRtc {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadCalendar *calendar;
    TdadScheduleStore *store;
    TdadAlarmDispatch *dispatch;
    TdadArming arming;
    TdadTimer *next_update;
    GFileMonitor *zone_monitor; /* NULL until an alarm follows the system's time zone */
    GQueue waiting;             /* GTask: the callers that wait for the next update */
    GQueue in_progress;         /* GTask: the callers that wait for the running update */
    bool running;
    bool update_again;
    bool sleep_wanted;
    bool for_sleep;
    unsigned requests;
    TdadArmed *slot; /* the alarm or timer that the pending request programs */
    int64_t sent_at; /* the RTC time at which that request was built */
    bool on_battery;
    bool failing;
    bool closed;
};

G_DEFINE_FINAL_TYPE(TdadRtc, tdad_rtc, G_TYPE_OBJECT)

/*
 * Sets the timer for the next update. A timer is needed because the chip sends no indication for
 * `standby` deadlines or while it is in Standby, and because an indication can be lost. In Standby,
 * the chip is read only if it has failed to wake on time.
 */
static void schedule_update(TdadRtc *self)
{
    const TdadSchedule *schedule = tdad_schedule_store_get(self->store);
    const bool asleep = tdad_chip_is_in_standby(self->chip);
    const int64_t time = asleep ? tdad_schedule_next_wake(schedule) : tdad_schedule_next(schedule);
    const int64_t delay =
        tdad_calendar_when(self->calendar, time) - tdad_clock_now(self->context.clock);
    const bool unavailable = tdad_chip_get_state(self->chip) == TDAD_STATE_UNREACHABLE ||
                             tdad_chip_is_on_battery(self->chip);

    if (self->failing && !unavailable)
        tdad_timer_start(self->next_update, RETRY_DELAY);
    else if (unavailable || !time || tdad_calendar_get_source(self->calendar) == TDAD_TIME_UNSET)
        tdad_timer_stop(self->next_update);
    else if (asleep)
        tdad_timer_start(self->next_update, MAX(delay, 0) + WAKE_GRACE);
    else
        tdad_timer_start(self->next_update,
                         delay > SINGLE_WAIT_MAX ? delay - delay / 16 : MAX(delay, 0));
}

static void start_update(TdadRtc *self);

static void finish_update(TdadRtc *self, const GError *error)
{
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CLOCK_NOT_SET) &&
        tdad_calendar_get_source(self->calendar) == TDAD_TIME_UNSET)
        error = NULL;
    if (error && !self->failing && tdad_chip_get_state(self->chip) == TDAD_STATE_READY &&
        !tdad_chip_is_on_battery(self->chip))
        g_warning("%s: alarms and timers may not be armed, and will be tried again: %s",
                  self->context.name, error->message);
    self->failing = error != NULL;
    schedule_update(self);
    g_signal_emit_by_name(self, "changed");
    tdad_tasks_complete_all(&self->in_progress, error);
    self->running = false;
    if (self->update_again)
        start_update(self);
}

static void on_confirmed(GObject *calendar, GAsyncResult *result, gpointer data);

static void on_zone_changed(TdadRtc *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
    /* Other file monitor events can arrive while the time zone file is only half written. */
    if (event != G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT && event != G_FILE_MONITOR_EVENT_DELETED)
        return;
    tdad_repeat_note_zone_change(tdad_schedule_store_get(self->store));
    if (tdad_chip_get_state(self->chip) == TDAD_STATE_READY)
        start_update(self);
}

static void watch_zone_if_needed(TdadRtc *self)
{
    if (self->zone_monitor || !tdad_repeat_uses_system_zone(tdad_schedule_store_get(self->store)))
        return;
    self->zone_monitor = tdad_zone_monitor_new();
    if (self->zone_monitor)
        TDAD_LISTEN(self->zone_monitor, "changed", on_zone_changed, self);
}

static void fire_and_arm(TdadRtc *self)
{
    const int64_t now = tdad_calendar_get_reading(self->calendar);
    g_autoptr(GError) error = NULL;
    TdadFrame request;

    watch_zone_if_needed(self);
    tdad_alarm_dispatch_fire_due(self->dispatch, tdad_chip_is_in_standby(self->chip));
    if (self->for_sleep || self->arming.not_before > now + SLEEP_LEAD_SECONDS)
        self->arming.not_before = now + SLEEP_LEAD_SECONDS;
    self->sent_at = now;
    if (!tdad_arming_next(&self->arming, tdad_schedule_store_get(self->store), now, &request,
                          &self->slot)) {
        finish_update(self, NULL);
    } else if (++self->requests <= REQUESTS_PER_UPDATE) {
        tdad_calendar_arm_async(self->calendar, &request, on_confirmed, g_object_ref(self));
    } else {
        self->slot->known = false;
        g_set_error(&error, TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                    "the chip confirms too slowly for its timers to be set to the second");
        finish_update(self, error);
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
        /*
         * While the chip runs on its battery, a `wake` alarm cannot wake the box. The daemon
         * therefore leaves all due alarms pending, and fires them in the update that starts when
         * mains power returns.
         */
        g_set_error(&error, TDAD_ERROR, TDAD_ERROR_ON_BATTERY,
                    "the chip runs on its battery, where no alarm fires; restore mains power");
        finish_update(self, error);
    } else if (confirmed) {
        fire_and_arm(self);
    } else if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_BAD_DAY) && !self->arming.alarm_only) {
        /*
         * The data sheet says that a timer can be as short as one second, but its Table 27 allows
         * no fewer than 1 day. This chip follows the table, so use the alarm for the timers too.
         */
        self->arming.alarm_only = true;
        self->slot = NULL;
        tdad_calendar_read_async(self->calendar, on_confirmed, g_object_ref(self));
    } else {
        finish_update(self, error);
    }
}

static void start_update(TdadRtc *self)
{
    self->update_again = self->running;
    if (self->running || self->closed)
        return;
    self->running = true;
    self->in_progress = self->waiting;
    g_queue_init(&self->waiting);
    self->for_sleep = self->sleep_wanted;
    self->sleep_wanted = false;
    self->requests = 0;
    self->slot = NULL;
    tdad_timer_stop(self->next_update);
    tdad_calendar_read_async(self->calendar, on_confirmed, g_object_ref(self));
}

static void cancel_tasks(TdadRtc *self)
{
    g_autoptr(GError) error =
        g_error_new_literal(TDAD_ERROR, TDAD_ERROR_CANCELLED, "the device is being shut down");

    tdad_tasks_complete_all(&self->in_progress, error);
    tdad_tasks_complete_all(&self->waiting, error);
}

void tdad_rtc_sync_async(TdadRtc *self, bool for_sleep, GAsyncReadyCallback callback, gpointer data)
{
    g_queue_push_tail(&self->waiting, g_task_new(self, NULL, callback, data));
    self->sleep_wanted |= for_sleep;
    start_update(self);
    if (self->closed)
        cancel_tasks(self);
}

bool tdad_rtc_sync_finish(TdadRtc *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

/*
 * Checks the chip's status before the update. Entering Standby raises no interrupt, and an alarm
 * that fires in Standby counts as late.
 */
static void on_update_due(gpointer data)
{
    TdadRtc *self = data;

    tdad_chip_check(self->chip);
    start_update(self);
}

/* Marks the chip's alarm and timers as unknown, and any deadline that has passed as late. */
static void invalidate_arming(TdadRtc *self)
{
    self->arming = (TdadArming){.alarm_only = self->arming.alarm_only};
    tdad_alarm_dispatch_note_gap(self->dispatch);
}

static void rearm_all(TdadRtc *self)
{
    invalidate_arming(self);
    start_update(self);
}

static void on_clock_set(TdadRtc *self, gint64 seconds)
{
    tdad_schedule_store_shift_timers(self->store, seconds);
    rearm_all(self);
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

static void on_check_needed(TdadRtc *self, gboolean stepped)
{
    if (stepped) {
        invalidate_arming(self);
        tdad_chip_check(self->chip);
        g_signal_emit_by_name(self, "stepped");
    }
    if (tdad_chip_get_state(self->chip) == TDAD_STATE_READY && !tdad_chip_is_in_standby(self->chip))
        start_update(self);
}

/*
 * Any RTC indication starts an update, which finds the due deadlines from the time. The
 * indication's contents are not used, because the data sheet's Table 29 is garbled.
 */
static void on_indication(TdadRtc *self, const TdadFrame *frame)
{
    if (frame->selector == TDAD_RTC_DATA_IND)
        start_update(self);
}

static void on_alarm_overwritten(TdadRtc *self)
{
    self->arming.alarm.known = false;
    if (tdad_chip_get_state(self->chip) == TDAD_STATE_READY)
        start_update(self);
}

/*
 * If a confirmation is missing while the chip leaves Standby, that procedure also overwrites timer
 * 2, which must then be programmed again.
 */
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
        rearm_all(self);
    else if (!tdad_chip_is_in_standby(self->chip))
        start_update(self);
    else
        schedule_update(self);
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
    tdad_timer_stop(self->next_update);
    tdad_calendar_close(self->calendar);
    tdad_schedule_store_close(self->store);
    cancel_tasks(self);
}

static void finalize(GObject *object)
{
    TdadRtc *self = TDAD_RTC(object);

    tdad_timer_free(self->next_update);
    g_clear_object(&self->zone_monitor);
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
    self->next_update = tdad_timer_new(context->clock, on_update_due, self);
    TDAD_LISTEN(chip, "restore", rearm_all, self);
    TDAD_LISTEN(chip, "indication", on_indication, self);
    TDAD_LISTEN(chip, "alarm-overwritten", on_alarm_overwritten, self);
    TDAD_LISTEN(chip, "fault", on_fault, self);
    TDAD_LISTEN(chip, "power-changed", on_power_changed, self);
    TDAD_LISTEN(time_sync, "check-needed", on_check_needed, self);
    TDAD_LISTEN(self->calendar, "set", on_clock_set, self);
    TDAD_LISTEN(self->calendar, "jumped", rearm_all, self);
    TDAD_LISTEN(self->calendar, "changed", on_source_changed, self);
    TDAD_LISTEN(self->store, "changed", on_store_changed, self);
    return self;
}
