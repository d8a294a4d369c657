/*
 * Implements TdadClock as a sorted list of timers behind one GSource, and advances the clock for
 * tests and the simulator.
 */
#include "base/clock.h"

#include <time.h>

struct _TdadClock {
    GObject parent;
    bool manual;
    int64_t offset;      /* added to the system's clocks; for a manual clock, the time itself */
    int64_t suspended;   /* simulated suspend time, which the monotonic time leaves out */
    int64_t wall_origin; /* a manual clock's Unix time when `offset` is 0 */
    GSequence *timers;   /* TdadTimer, earliest first */
    uint64_t serial;
    GSource *source;
    GQueue advances; /* pending advances: GTask with the target time as data, earliest first */
    /* The idle source that carries out the pending advances, or 0. */
    guint stepper;
    unsigned threads;
};

struct TdadTimer {
    TdadClock *clock;
    TdadTimerFunc callback;
    gpointer data;
    int64_t deadline;
    int64_t slack;
    uint64_t serial;
    GSequenceIter *place;
};

G_DEFINE_FINAL_TYPE(TdadClock, tdad_clock, G_TYPE_OBJECT)

int64_t tdad_clock_now(TdadClock *self)
{
    return self->offset + (self->manual ? 0 : g_get_monotonic_time());
}

int64_t tdad_clock_since_boot(TdadClock *self)
{
    struct timespec time = {0};

    if (!self->manual)
        clock_gettime(CLOCK_BOOTTIME, &time);
    return self->offset + self->suspended + time.tv_sec * TDAD_SEC + time.tv_nsec / 1000;
}

int64_t tdad_clock_wall(TdadClock *self)
{
    return self->offset + self->suspended + (self->manual ? self->wall_origin : g_get_real_time());
}

static TdadTimer *first_timer(TdadClock *self)
{
    GSequenceIter *first = g_sequence_get_begin_iter(self->timers);

    return g_sequence_iter_is_end(first) ? NULL : g_sequence_get(first);
}

static void rearm(TdadClock *self)
{
    const TdadTimer *first = first_timer(self);
    int64_t ready = -1;

    if (first && first->deadline <= tdad_clock_now(self))
        ready = 0;
    else if (first && !self->manual)
        ready = first->deadline - self->offset;
    g_source_set_ready_time(self->source, ready);
}

static gboolean fire_due_timers(gpointer data)
{
    g_autoptr(TdadClock) self = g_object_ref(data);
    const int64_t now = tdad_clock_now(self);
    const uint64_t newest = self->serial;
    TdadTimer *timer;

    /*
     * A timer that a callback starts waits for the next iteration of the main loop, so that timers
     * cannot starve the loop's other event sources.
     */
    while ((timer = first_timer(self)) && timer->deadline - timer->slack <= now &&
           timer->serial <= newest) {
        g_sequence_remove(g_steal_pointer(&timer->place));
        timer->callback(timer->data);
    }
    rearm(self);
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

void tdad_clock_jump(TdadClock *self, int64_t duration)
{
    self->offset += MAX(duration, 0);
    rearm(self);
}

void tdad_clock_suspend(TdadClock *self, int64_t duration)
{
    self->suspended += duration;
}

static int64_t advance_target(GTask *task)
{
    return *(const int64_t *)g_task_get_task_data(task);
}

/* Moves the clock to the next timer's deadline, or completes the first pending advance. */
static gboolean step(gpointer data)
{
    g_autoptr(TdadClock) self = g_object_ref(data);
    GTask *task = g_queue_peek_head(&self->advances);
    const TdadTimer *first = first_timer(self);

    if (!task || self->threads > 0) {
        self->stepper = 0;
        return G_SOURCE_REMOVE;
    }
    if (first && first->deadline <= advance_target(task)) {
        tdad_clock_jump(self, first->deadline - tdad_clock_now(self));
        return G_SOURCE_CONTINUE;
    }
    tdad_clock_jump(self, advance_target(task) - tdad_clock_now(self));
    g_queue_pop_head(&self->advances);
    g_task_return_boolean(task, TRUE);
    g_object_unref(task);
    return G_SOURCE_CONTINUE;
}

static void resume_stepping(TdadClock *self)
{
    if (!self->stepper && !g_queue_is_empty(&self->advances))
        self->stepper = g_idle_add_full(G_PRIORITY_LOW, step, self, NULL);
}

static gint compare_advances(gconstpointer a, gconstpointer b, gpointer unused)
{
    return advance_target(G_TASK(a)) <= advance_target(G_TASK(b)) ? -1 : 1;
}

void tdad_clock_advance_async(TdadClock *self, int64_t duration, GAsyncReadyCallback callback,
                              gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);
    const int64_t target = tdad_clock_now(self) + duration;

    g_task_set_task_data(task, g_memdup2(&target, sizeof target), g_free);
    g_queue_insert_sorted(&self->advances, task, compare_advances, NULL);
    resume_stepping(self);
}

bool tdad_clock_advance_finish(TdadClock *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void on_thread_completed(TdadClock *self)
{
    self->threads--;
    resume_stepping(self);
}

void tdad_clock_run_in_thread(TdadClock *self, GTask *task, GTaskThreadFunc work)
{
    self->threads++;
    g_signal_connect_object(task, "notify::completed", G_CALLBACK(on_thread_completed), self,
                            G_CONNECT_SWAPPED);
    g_task_run_in_thread(task, work);
}

bool tdad_clock_has_threads(TdadClock *self)
{
    return self->threads > 0;
}

static void finalize(GObject *object)
{
    TdadClock *self = TDAD_CLOCK(object);

    g_clear_handle_id(&self->stepper, g_source_remove);
    g_source_destroy(self->source);
    g_source_unref(self->source);
    g_sequence_free(self->timers);
    G_OBJECT_CLASS(tdad_clock_parent_class)->finalize(object);
}

static void tdad_clock_class_init(TdadClockClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_clock_init(TdadClock *self)
{
    static GSourceFuncs functions = {.dispatch = dispatch};

    self->timers = g_sequence_new(NULL);
    self->source = g_source_new(&functions, sizeof(GSource));
    g_source_set_callback(self->source, fire_due_timers, self, NULL);
    g_source_attach(self->source, g_main_context_get_thread_default());
}

TdadClock *tdad_clock_new(void)
{
    return g_object_new(TDAD_TYPE_CLOCK, NULL);
}

TdadClock *tdad_clock_new_manual(int64_t wall)
{
    TdadClock *self = tdad_clock_new();

    self->manual = true;
    /*
     * Start well above 0, as CLOCK_MONOTONIC does, because callers use a time of 0 for "never". The
     * offset is also the time since boot, so keep it small enough to count as a recent boot.
     */
    self->offset = 200 * TDAD_SEC;
    self->wall_origin = wall - self->offset;
    return self;
}

TdadTimer *tdad_timer_new(TdadClock *clock, TdadTimerFunc callback, gpointer data)
{
    TdadTimer *timer = g_new(TdadTimer, 1);

    *timer = (TdadTimer){.clock = g_object_ref(clock), .callback = callback, .data = data};
    return timer;
}

void tdad_timer_free(TdadTimer *timer)
{
    if (!timer)
        return;
    tdad_timer_stop(timer);
    g_object_unref(timer->clock);
    g_free(timer);
}

static gint compare_timers(gconstpointer first, gconstpointer second, gpointer unused)
{
    const TdadTimer *a = first;
    const TdadTimer *b = second;

    if (a->deadline != b->deadline)
        return a->deadline < b->deadline ? -1 : 1;
    return a->serial < b->serial ? -1 : 1;
}

void tdad_timer_start_at(TdadTimer *timer, int64_t deadline)
{
    TdadClock *clock = timer->clock;

    g_clear_pointer(&timer->place, g_sequence_remove);
    timer->deadline = deadline;
    timer->slack = 0;
    timer->serial = ++clock->serial;
    timer->place = g_sequence_insert_sorted(clock->timers, timer, compare_timers, NULL);
    rearm(clock);
}

void tdad_timer_start(TdadTimer *timer, int64_t delay)
{
    tdad_timer_start_at(timer, tdad_clock_now(timer->clock) + delay);
}

void tdad_timer_start_loosely(TdadTimer *timer, int64_t delay, int64_t slack)
{
    tdad_timer_start(timer, delay);
    timer->slack = slack;
}

void tdad_timer_stop(TdadTimer *timer)
{
    if (!timer->place)
        return;
    g_sequence_remove(g_steal_pointer(&timer->place));
    rearm(timer->clock);
}

bool tdad_timer_is_running(const TdadTimer *timer)
{
    return timer->place != NULL;
}
