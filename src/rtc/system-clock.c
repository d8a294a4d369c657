/*
 * The TdadSystemClock base class and its Linux implementation, which uses adjtimex() for the
 * synchronisation state and a timerfd to detect when the clock is set.
 */
#include "rtc/system-clock.h"

#include <errno.h>
#include <glib-unix.h>
#include <sys/timerfd.h>
#include <sys/timex.h>
#include <unistd.h>

#include "base/signal.h"

/* The kernel reports this maximum error until the clock is synchronised, and never a larger one. */
#define UNSYNCHRONISED_ERROR (16 * TDAD_SEC)

G_DEFINE_ABSTRACT_TYPE(TdadSystemClock, tdad_system_clock, G_TYPE_OBJECT)

static void tdad_system_clock_class_init(TdadSystemClockClass *class)
{
    TDAD_SIGNAL_NEW(class, "stepped", 0);
}

static void tdad_system_clock_init(TdadSystemClock *self)
{
}

int64_t tdad_system_clock_get_time(TdadSystemClock *self)
{
    return TDAD_SYSTEM_CLOCK_GET_CLASS(self)->get_time(self);
}

bool tdad_system_clock_is_synchronised(TdadSystemClock *self)
{
    return TDAD_SYSTEM_CLOCK_GET_CLASS(self)->is_synchronised(self);
}

G_DECLARE_FINAL_TYPE(TdadLinuxClock, tdad_linux_clock, TDAD, LINUX_CLOCK, TdadSystemClock)

struct _TdadLinuxClock {
    TdadSystemClock parent;
    TdadClock *clock;
    int fd;
    guint watch;
    bool warned;
};

G_DEFINE_FINAL_TYPE(TdadLinuxClock, tdad_linux_clock, TDAD_TYPE_SYSTEM_CLOCK)

bool tdad_linux_clock_query_synchronised(bool *synchronised, GError **error)
{
    struct timex state = {0};

    if (adjtimex(&state) < 0) {
        const int code = errno;

        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code),
                    "cannot tell whether the system clock is synchronised: adjtimex: %s",
                    g_strerror(code));
        return false;
    }
    /*
     * The STA_UNSYNC flag is not used, because chrony can leave it set on a synchronised clock to
     * stop the kernel from writing to the host's own RTC.
     */
    *synchronised = state.maxerror < UNSYNCHRONISED_ERROR;
    return true;
}

static bool is_synchronised(TdadSystemClock *clock)
{
    TdadLinuxClock *self = TDAD_LINUX_CLOCK(clock);
    g_autoptr(GError) error = NULL;
    bool synchronised = false;

    if (!tdad_linux_clock_query_synchronised(&synchronised, &error) && !self->warned) {
        g_warning("%s; allow that system call, or set FollowSystemClock to always or no",
                  error->message);
        self->warned = true;
    }
    return synchronised;
}

static int64_t get_time(TdadSystemClock *clock)
{
    return tdad_clock_wall(TDAD_LINUX_CLOCK(clock)->clock);
}

/*
 * Starts a timer that never expires. The kernel cancels it whenever the system clock is set, and
 * poll() then reports an event on the timerfd.
 */
static bool await_step(int fd)
{
    const struct itimerspec never = {
        .it_value.tv_sec = (time_t)(sizeof(time_t) > sizeof(int32_t) ? INT64_MAX : INT32_MAX),
    };

    return timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL) == 0 ||
           errno == ECANCELED;
}

static gboolean on_step(int fd, GIOCondition condition, gpointer self)
{
    uint64_t expirations;

    if (read(fd, &expirations, sizeof expirations) < 0 && errno == ECANCELED) {
        await_step(fd);
        g_signal_emit_by_name(self, "stepped");
    }
    return G_SOURCE_CONTINUE;
}

static void finalize(GObject *object)
{
    TdadLinuxClock *self = TDAD_LINUX_CLOCK(object);

    g_clear_handle_id(&self->watch, g_source_remove);
    if (self->fd >= 0)
        close(self->fd);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(tdad_linux_clock_parent_class)->finalize(object);
}

static void tdad_linux_clock_class_init(TdadLinuxClockClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SYSTEM_CLOCK_CLASS(class)->get_time = get_time;
    TDAD_SYSTEM_CLOCK_CLASS(class)->is_synchronised = is_synchronised;
}

static void tdad_linux_clock_init(TdadLinuxClock *self)
{
    self->fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
    if (self->fd >= 0 && await_step(self->fd))
        self->watch = g_unix_fd_add(self->fd, G_IO_IN, on_step, self);
    else
        g_message("changes to the system clock will be noticed late: timerfd: %s",
                  g_strerror(errno));
}

TdadSystemClock *tdad_linux_clock_new(TdadClock *clock)
{
    TdadLinuxClock *self = g_object_new(tdad_linux_clock_get_type(), NULL);

    self->clock = g_object_ref(clock);
    return TDAD_SYSTEM_CLOCK(self);
}
