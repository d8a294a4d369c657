/*
 * Tracks the RTC's time from the chip's confirmations, each of which contains the current time, and
 * corrects the RTC when it is wrong or has lost its time.
 */
#include "rtc/calendar.h"

#include "base/error.h"
#include "base/signal.h"

/*
 * Two correct clocks can differ by this many seconds, because their seconds start at different
 * moments.
 */
#define TICK_SLACK 1

typedef enum {
    JOB_READ,
    JOB_SET,
    JOB_ARM,
} JobKind;

typedef struct {
    JobKind kind;
    TdadFrame request;
    bool writing;   /* the RTC has been read, and the job is setting it */
    int64_t offset; /* the wanted time minus tdad_clock_now(), in microseconds */
    int64_t written;
    TdadTimeSource source;
} Job;

struct _TdadCalendar {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadTimeSync *time_sync;
    GCancellable *closing;
    GQueue waiting; /* GTask: the jobs that wait until the chip has left Standby */
    TdadTimeSource source;
    unsigned generation;
    int64_t reading;
    int64_t read_at;
    bool reading_valid; /* `reading` plus the time since `read_at` is the correct time */
    bool lost;          /* the RTC has lost its time, which can be restored from `reading` */
    /*
     * The job whose write to the RTC timed out. It is valid only if its `writing` field is set. The
     * next reading shows whether the write worked.
     */
    Job unconfirmed;
};

G_DEFINE_FINAL_TYPE(TdadCalendar, tdad_calendar, G_TYPE_OBJECT)

static int64_t now(TdadCalendar *self)
{
    return tdad_clock_now(self->context.clock);
}

static int64_t estimate(TdadCalendar *self)
{
    return self->reading + (now(self) - self->read_at) / TDAD_SEC;
}

static void set_source(TdadCalendar *self, TdadTimeSource source)
{
    if (source == self->source)
        return;
    self->source = source;
    g_signal_emit_by_name(self, "changed");
}

static void take_reading(TdadCalendar *self, int64_t time)
{
    self->reading = time;
    self->read_at = now(self);
    self->reading_valid = true;
    self->lost = self->unconfirmed.writing = false;
}

static void note_loss(TdadCalendar *self, TdadTimeSource source)
{
    if (self->reading_valid && !self->lost) {
        tdad_counters_add(self->context.counters, "clockLosses", 1);
        g_warning("%s: the chip has lost its time; restoring it from the last reading",
                  self->context.name);
        self->lost = true;
    } else if (!self->reading_valid) {
        self->generation++;
        set_source(self, source);
    }
}

static void note_written(TdadCalendar *self, const Job *job)
{
    /* Restoring a lost time does not count as moving the RTC, even if it is off by a second. */
    const int64_t moved = self->reading_valid ? job->written - estimate(self) : 0;
    const int64_t shift = self->lost && ABS(moved) <= TICK_SLACK ? 0 : moved;

    tdad_chip_take_clock_was_unset(self->chip);
    take_reading(self, job->written);
    set_source(self, job->source);
    g_signal_emit_by_name(self, "set", (gint64)shift);
}

/*
 * True if the RTC reading `time` shows that the chip carried out a write that it never confirmed.
 */
static bool shows_unconfirmed_write(TdadCalendar *self, int64_t time)
{
    const int64_t distance = ABS(time - (now(self) + self->unconfirmed.offset) / TDAD_SEC);

    return self->unconfirmed.writing && distance <= 2 * TICK_SLACK &&
           (!self->reading_valid || distance < ABS(time - estimate(self)));
}

/*
 * Records the time in a confirmation. `confirmation` is NULL if the chip has reported that its RTC
 * is not set. Returns false if there is no valid time.
 */
static bool record_confirmation(TdadCalendar *self, const TdadFrame *confirmation, GError **error)
{
    int64_t time = 0;
    bool jumped;

    if (tdad_chip_take_clock_was_unset(self->chip) || !confirmation)
        note_loss(self, confirmation ? TDAD_TIME_GUESSED : TDAD_TIME_UNSET);
    if (!confirmation || self->lost) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_CLOCK_NOT_SET,
                    "the chip's clock has not been set since it lost power; set it with "
                    "`tdactl clock set now`, or see FollowSystemClock");
        return false;
    }
    if (!tdad_frame_read_time(confirmation, &time)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_BAD_CONFIRMATION,
                    "the chip's clock returned an invalid date; try again, or set the clock");
        return false;
    }
    if (shows_unconfirmed_write(self, time)) {
        self->unconfirmed.written = time;
        note_written(self, &self->unconfirmed);
        return true;
    }
    jumped = self->reading_valid && ABS(time - estimate(self)) > 2 * TICK_SLACK;
    take_reading(self, time);
    if (self->source == TDAD_TIME_UNSET)
        set_source(self, TDAD_TIME_CHIP);
    if (jumped)
        g_signal_emit_by_name(self, "jumped");
    return true;
}

/*
 * Decides whether a job that has just read the RTC must set it, and to which time. Returns true if
 * it must.
 */
static bool choose_time(TdadCalendar *self, Job *job, bool readable)
{
    int64_t system;

    if (job->kind != JOB_READ)
        return job->kind == JOB_SET;
    if (tdad_time_sync_get_time(self->time_sync, &system)) {
        job->offset = system - now(self);
        job->source = TDAD_TIME_SYSTEM;
        if (!readable || ABS(system / TDAD_SEC - self->reading) > TICK_SLACK)
            return true;
        set_source(self, TDAD_TIME_SYSTEM);
        return false;
    }
    /* The reading has whole seconds only, so assume that it was taken in the middle of one. */
    job->offset = self->reading * TDAD_SEC + TDAD_SEC / 2 - self->read_at;
    job->source = self->source;
    return self->lost;
}

static void submit(TdadCalendar *self, GTask *task);

static void on_confirmed(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadCalendar *self = g_task_get_source_object(task);
    Job *job = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;
    TdadFrame confirmation;
    const bool confirmed = tdad_chip_request_finish(TDAD_CHIP(chip), result, &confirmation, &error);

    if (g_task_return_error_if_cancelled(task))
        return;
    if (job->writing && confirmed) {
        /* Use the time in the confirmation, which is later if the request had to wait. */
        tdad_frame_read_time(&confirmation, &job->written);
        note_written(self, job);
    } else if (job->writing && g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT)) {
        self->unconfirmed = *job;
        g_signal_emit_by_name(self, "jumped");
    } else if (!job->writing &&
               (confirmed || g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CLOCK_NOT_SET))) {
        g_clear_error(&error);
        job->writing = choose_time(
            self, job, record_confirmation(self, confirmed ? &confirmation : NULL, &error));
        if (job->writing) {
            submit(self, g_steal_pointer(&task));
            return;
        }
    }
    if (error)
        g_task_return_error(task, g_steal_pointer(&error));
    else
        g_task_return_boolean(task, TRUE);
}

static void send_request(TdadCalendar *self, GTask *task)
{
    Job *job = g_task_get_task_data(task);

    if (g_task_return_error_if_cancelled(task)) {
        g_object_unref(task);
        return;
    }
    if (job->writing) {
        job->written =
            CLAMP((now(self) + job->offset) / TDAD_SEC, TDAD_RTC_TIME_MIN, TDAD_RTC_TIME_MAX);
        job->request = tdad_frame_rtc_set(job->written);
    }
    tdad_chip_request_async(self->chip, &job->request, self->closing, on_confirmed, task);
}

static void send_waiting(TdadCalendar *self)
{
    while (!g_queue_is_empty(&self->waiting) &&
           (g_cancellable_is_cancelled(self->closing) || !tdad_chip_is_leaving_standby(self->chip)))
        send_request(self, g_queue_pop_head(&self->waiting));
}

static void submit(TdadCalendar *self, GTask *task)
{
    g_queue_push_tail(&self->waiting, task);
    send_waiting(self);
}

static void start_job(TdadCalendar *self, const Job *job, GAsyncReadyCallback callback,
                      gpointer data)
{
    GTask *task = g_task_new(self, self->closing, callback, data);

    g_task_set_task_data(task, g_memdup2(job, sizeof *job), g_free);
    submit(self, task);
}

void tdad_calendar_read_async(TdadCalendar *self, GAsyncReadyCallback callback, gpointer data)
{
    start_job(self, &(Job){.kind = JOB_READ, .request = tdad_frame_rtc_read()}, callback, data);
}

/* The job reads the RTC before it sets it, to learn by how much the time moves. */
void tdad_calendar_set_async(TdadCalendar *self, int64_t time, GAsyncReadyCallback callback,
                             gpointer data)
{
    const Job job = {.kind = JOB_SET,
                     .request = tdad_frame_rtc_read(),
                     .offset = time * TDAD_SEC - now(self),
                     .source = TDAD_TIME_CLIENT};

    tdad_time_sync_pause(self->time_sync);
    start_job(self, &job, callback, data);
}

void tdad_calendar_arm_async(TdadCalendar *self, const TdadFrame *request,
                             GAsyncReadyCallback callback, gpointer data)
{
    start_job(self, &(Job){.kind = JOB_ARM, .request = *request}, callback, data);
}

bool tdad_calendar_finish(TdadCalendar *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

int64_t tdad_calendar_get_reading(TdadCalendar *self)
{
    return self->reading;
}

int64_t tdad_calendar_when(TdadCalendar *self, int64_t time)
{
    return self->read_at + (time - self->reading) * TDAD_SEC;
}

TdadTimeSource tdad_calendar_get_source(TdadCalendar *self)
{
    return self->source;
}

const char *tdad_time_source_name(TdadTimeSource source)
{
    static const char *const names[] = {"unset", "guessed", "chip", "client", "system"};

    return names[source];
}

unsigned tdad_calendar_get_generation(TdadCalendar *self)
{
    return self->generation;
}

/*
 * A step of the system clock may mean that the host has resumed. tdad_clock_now() does not advance
 * during a suspend, so the RTC's time cannot be calculated from the last reading after it.
 */
static void on_check_needed(TdadCalendar *self, gboolean stepped)
{
    if (stepped && !self->lost)
        self->reading_valid = false;
}

void tdad_calendar_close(TdadCalendar *self)
{
    g_cancellable_cancel(self->closing);
    send_waiting(self);
}

static void finalize(GObject *object)
{
    TdadCalendar *self = TDAD_CALENDAR(object);

    tdad_context_clear(&self->context);
    g_object_unref(self->chip);
    g_object_unref(self->time_sync);
    g_object_unref(self->closing);
    G_OBJECT_CLASS(tdad_calendar_parent_class)->finalize(object);
}

static void tdad_calendar_class_init(TdadCalendarClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "set", 1, G_TYPE_INT64);
    TDAD_SIGNAL_NEW(class, "jumped", 0);
}

static void tdad_calendar_init(TdadCalendar *self)
{
    self->closing = g_cancellable_new();
    self->generation = 1;
}

TdadCalendar *tdad_calendar_new(const TdadContext *context, TdadChip *chip, TdadTimeSync *time_sync,
                                bool guessed)
{
    TdadCalendar *self = g_object_new(TDAD_TYPE_CALENDAR, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->time_sync = g_object_ref(time_sync);
    self->source = guessed ? TDAD_TIME_GUESSED : TDAD_TIME_UNSET;
    tdad_counters_add(context->counters, "clockLosses", 0);
    TDAD_LISTEN(chip, "alarm-overwritten", send_waiting, self);
    TDAD_LISTEN(time_sync, "check-needed", on_check_needed, self);
    return self;
}
