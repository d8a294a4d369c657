/*
 * Talks to logind on a private D-Bus connection, and copes with restarts of logind and of the bus.
 */
#include "host/logind.h"

#include <gio/gunixfdlist.h>

#include "api/dbus/connection.h"
#include "api/dbus/watch.h"
#include "base/error.h"
#include "base/signal.h"

#define LOGIND_NAME "org.freedesktop.login1"
#define LOGIND_PATH "/org/freedesktop/login1"
#define LOGIND_MANAGER "org.freedesktop.login1.Manager"

enum {
    /*
     * How many times to try to reconnect after losing the bus, at intervals that double from 1 s.
     * After that, only a request starts another attempt.
     */
    RECONNECTIONS = 8,
    /* This is below the 25 s after which D-Bus clients that wait for the result give up. */
    CALL_TIMEOUT_MSEC = 15000,
    /* The daemon is stopping when it lists systemd's jobs, and must be gone within 2 s. */
    LIST_JOBS_TIMEOUT_MSEC = 1000,
};

typedef struct {
    const char *what;
    GUnixFDList *fds;
    TdadLogind *owner; /* each pending Inhibit call holds a reference to it */
} Lock;

struct _TdadLogind {
    GObject parent;
    GBusType bus;
    GCancellable *closing;
    GDBusConnection *connection;
    bool connecting;
    TdadTimer *retry;
    unsigned tries_left;
    TdadDbusWatch *watch;
    Lock locks[2];
    bool locks_wanted;
    TdadTransition announced;
};

G_DEFINE_FINAL_TYPE(TdadLogind, tdad_logind, G_TYPE_OBJECT)

static bool is_closed(const TdadLogind *self)
{
    return g_cancellable_is_cancelled(self->closing);
}

/*
 * Strips the D-Bus error name from `error`, and returns advice to show with it. The advice is
 * `usual`, unless another suspend or shutdown is in progress.
 */
static const char *strip_error_and_advise(GError *error, const char *usual)
{
    g_autofree char *name = g_dbus_error_get_remote_error(error);

    g_dbus_error_strip_remote_error(error);
    return g_strcmp0(name, LOGIND_NAME ".OperationInProgress") == 0
               ? "a suspend or shutdown is under way already"
               : usual;
}

static void on_locked(GObject *connection, GAsyncResult *result, gpointer data)
{
    Lock *lock = data;
    g_autoptr(TdadLogind) self = lock->owner;
    g_autoptr(GUnixFDList) fds = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply = g_dbus_connection_call_with_unix_fd_list_finish(
        G_DBUS_CONNECTION(connection), &fds, result, &error);
    const char *remedy;

    if (!self->locks_wanted)
        return;
    if (reply) {
        g_set_object(&lock->fds, fds);
        return;
    }
    remedy = strip_error_and_advise(error, "see that polkit and tdad's rule for it are installed");
    g_warning("%s will not wait for the chip and the TV, as logind gives no delay lock: %s; %s",
              lock->what, error->message, remedy);
}

/*
 * Asks logind for the delay locks. Sleep and shutdown get a lock each, because older versions of
 * logind check a combined lock against the permission for the lid switch. The calls have no
 * timeout, so that a logind that has stalled still gives the locks when it continues.
 */
static void take_locks(TdadLogind *self)
{
    self->locks_wanted = true;
    for (size_t i = 0; self->connection && i < G_N_ELEMENTS(self->locks); i++) {
        Lock *lock = &self->locks[i];

        lock->owner = g_object_ref(self);
        g_dbus_connection_call_with_unix_fd_list(
            self->connection, LOGIND_NAME, LOGIND_PATH, LOGIND_MANAGER, "Inhibit",
            g_variant_new("(ssss)", lock->what, "tdad", "Preparing the CEC chip and the TV",
                          "delay"),
            G_VARIANT_TYPE("(h)"), G_DBUS_CALL_FLAGS_NO_AUTO_START, G_MAXINT, NULL, self->closing,
            on_locked, lock);
    }
}

void tdad_logind_unlock(TdadLogind *self)
{
    self->locks_wanted = false;
    for (size_t i = 0; i < G_N_ELEMENTS(self->locks); i++)
        g_clear_object(&self->locks[i].fds);
}

static void announce(TdadLogind *self, TdadTransition transition)
{
    if (transition == self->announced)
        return;
    self->announced = transition;
    g_signal_emit_by_name(self, "announced", (guint)transition);
}

static void reset_and_take_locks(TdadLogind *self)
{
    announce(self, TDAD_TRANSITION_NONE);
    take_locks(self);
}

/*
 * Returns the kind of shutdown. logind sends "poweroff", but some versions of its manual say
 * "power-off", so both are accepted.
 */
static TdadTransition read_metadata(GVariant *arguments)
{
    g_autoptr(GVariant) metadata = g_variant_get_child_value(arguments, 1);
    const char *type = "";

    g_variant_lookup(metadata, "type", "&s", &type);
    return g_str_equal(type, "poweroff") || g_str_equal(type, "power-off")
               ? TDAD_TRANSITION_POWER_OFF
               : TDAD_TRANSITION_SHUTDOWN;
}

/*
 * Handles logind's signals. Since systemd 255, a shutdown is announced twice: first by
 * PrepareForShutdownWithMetadata, which says whether it is a power-off, and then by
 * PrepareForShutdown, which does not. The second signal must not overwrite what the first one said.
 */
static void on_signal(gpointer data, const char *path, const char *interface, const char *member,
                      GVariant *arguments)
{
    TdadLogind *self = data;
    const bool plain = g_variant_is_of_type(arguments, G_VARIANT_TYPE("(b)"));
    TdadTransition transition;
    gboolean begins;

    if (plain && g_str_equal(member, "PrepareForSleep"))
        transition = TDAD_TRANSITION_SLEEP;
    else if (plain && g_str_equal(member, "PrepareForShutdown"))
        transition = self->announced == TDAD_TRANSITION_POWER_OFF ? TDAD_TRANSITION_POWER_OFF
                                                                  : TDAD_TRANSITION_SHUTDOWN;
    else if (g_variant_is_of_type(arguments, G_VARIANT_TYPE("(ba{sv})")) &&
             g_str_equal(member, "PrepareForShutdownWithMetadata"))
        transition = read_metadata(arguments);
    else
        return;
    g_variant_get_child(arguments, 0, "b", &begins);
    if (begins)
        announce(self, transition);
    else if (plain)
        reset_and_take_locks(self);
}

/*
 * Called when logind has gone. A suspend is treated as over, since nothing would report its end. A
 * shutdown goes on, since logind exits as part of it.
 */
static void handle_logind_gone(TdadLogind *self)
{
    tdad_logind_unlock(self);
    if (self->announced == TDAD_TRANSITION_SLEEP && !is_closed(self))
        announce(self, TDAD_TRANSITION_NONE);
}

static void on_owner(gpointer self, const char *name, const char *owner)
{
    handle_logind_gone(self);
    if (owner)
        reset_and_take_locks(self);
}

static void disconnect(TdadLogind *self)
{
    if (!self->connection)
        return;
    g_signal_handlers_disconnect_by_data(self->connection, self);
    g_clear_pointer(&self->watch, tdad_dbus_watch_free);
    handle_logind_gone(self);
    tdad_dbus_close_now(self->connection);
    g_clear_object(&self->connection);
}

static void retry_later(TdadLogind *self)
{
    if (self->tries_left)
        tdad_timer_start(self->retry, TDAD_SEC << (RECONNECTIONS - self->tries_left--));
}

static void on_closed(TdadLogind *self)
{
    disconnect(self);
    self->tries_left = RECONNECTIONS;
    retry_later(self);
}

static void on_connected(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadLogind) self = data;
    g_autoptr(GDBusConnection) connection = g_dbus_connection_new_for_address_finish(result, NULL);

    self->connecting = false;
    if (is_closed(self))
        return;
    /* If the connection has closed already, its "closed" signal may have been missed. */
    if (!connection || g_dbus_connection_is_closed(connection)) {
        retry_later(self);
        return;
    }
    self->connection = g_object_ref(connection);
    TDAD_LISTEN(connection, "closed", on_closed, self);
    self->watch = tdad_dbus_watch_new(connection, LOGIND_NAME, on_owner, self);
    tdad_dbus_watch_listen(self->watch, LOGIND_MANAGER, on_signal);
}

static void connect_to_bus(gpointer data)
{
    TdadLogind *self = data;
    g_autofree char *address = NULL;

    if (self->bus == G_BUS_TYPE_NONE || self->connection || self->connecting || is_closed(self))
        return;
    address = g_dbus_address_get_for_bus_sync(self->bus, NULL, NULL);
    self->connecting = address != NULL;
    if (address)
        tdad_dbus_connect_async(address, self->closing, on_connected, g_object_ref(self));
}

/* Returns a task for a request. Without a connection, it fails the task and returns NULL. */
static GTask *begin_request(TdadLogind *self, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, self->closing, callback, data);

    if (self->connection)
        return g_steal_pointer(&task);
    connect_to_bus(self);
    if (self->bus == G_BUS_TYPE_NONE)
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                                "a simulated device does not suspend or power off the real host; "
                                "use --session, with a mock logind on the session bus");
    else
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_FAILED,
                                "the bus that logind is on cannot be reached; start D-Bus");
    return NULL;
}

static void on_request_done(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &error);
    const char *remedy;

    if (reply) {
        g_task_return_boolean(task, TRUE);
        return;
    }
    remedy = strip_error_and_advise(
        error, "see that it runs, that `systemd-inhibit --list` shows no block, and "
               "that polkit is installed");
    g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_FAILED,
                            "logind did not carry out %s: %s; %s", g_task_get_name(task),
                            error->message, remedy);
}

static void ask(TdadLogind *self, const char *method, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = begin_request(self, callback, data);

    if (!task)
        return;
    g_task_set_name(task, method);
    g_dbus_connection_call(self->connection, LOGIND_NAME, LOGIND_PATH, LOGIND_MANAGER, method,
                           g_variant_new("(b)", FALSE), NULL, G_DBUS_CALL_FLAGS_NONE,
                           CALL_TIMEOUT_MSEC, self->closing, on_request_done, task);
}

void tdad_logind_suspend_async(TdadLogind *self, GAsyncReadyCallback callback, gpointer data)
{
    ask(self, "Suspend", callback, data);
}

void tdad_logind_power_off_async(TdadLogind *self, GAsyncReadyCallback callback, gpointer data)
{
    ask(self, "PowerOff", callback, data);
}

static bool has_power_off_job(GVariant *reply)
{
    static const char *const other_shutdowns[] = {"reboot.target", "kexec.target",
                                                  "soft-reboot.target", "halt.target", NULL};
    g_autoptr(GVariantIter) jobs = NULL;
    const char *unit;
    const char *type;
    bool found = false;

    g_variant_get(reply, "(a(usssoo))", &jobs);
    while (g_variant_iter_next(jobs, "(u&s&s&s&o&o)", NULL, &unit, &type, NULL, NULL, NULL)) {
        if (!g_str_equal(type, "start"))
            continue;
        if (g_strv_contains(other_shutdowns, unit))
            return false;
        found |= g_str_equal(unit, "poweroff.target");
    }
    return found;
}

static void on_jobs_listed(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &error);

    if (reply) {
        g_task_return_boolean(task, has_power_off_job(reply));
        return;
    }
    g_dbus_error_strip_remote_error(error);
    g_task_return_error(task, error);
}

void tdad_logind_is_powering_off_async(TdadLogind *self, GAsyncReadyCallback callback,
                                       gpointer data)
{
    GTask *task = begin_request(self, callback, data);

    if (task)
        g_dbus_connection_call(self->connection, "org.freedesktop.systemd1",
                               "/org/freedesktop/systemd1", "org.freedesktop.systemd1.Manager",
                               "ListJobs", NULL, G_VARIANT_TYPE("(a(usssoo))"),
                               G_DBUS_CALL_FLAGS_NO_AUTO_START, LIST_JOBS_TIMEOUT_MSEC,
                               self->closing, on_jobs_listed, task);
}

bool tdad_logind_finish(TdadLogind *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void tdad_logind_close(TdadLogind *self)
{
    g_cancellable_cancel(self->closing);
    tdad_timer_stop(self->retry);
    disconnect(self);
}

static void finalize(GObject *object)
{
    TdadLogind *self = TDAD_LOGIND(object);

    tdad_logind_close(self);
    tdad_timer_free(self->retry);
    g_object_unref(self->closing);
    G_OBJECT_CLASS(tdad_logind_parent_class)->finalize(object);
}

static void tdad_logind_class_init(TdadLogindClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "announced", 1, G_TYPE_UINT);
}

static void tdad_logind_init(TdadLogind *self)
{
    self->closing = g_cancellable_new();
    self->locks[0].what = "sleep";
    self->locks[1].what = "shutdown";
}

TdadLogind *tdad_logind_new(TdadClock *clock, GBusType bus)
{
    TdadLogind *self = g_object_new(TDAD_TYPE_LOGIND, NULL);

    self->bus = bus;
    self->retry = tdad_timer_new(clock, connect_to_bus, self);
    connect_to_bus(self);
    return self;
}
