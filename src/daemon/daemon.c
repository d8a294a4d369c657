/*
 * Starts, reloads and stops the devices, and opens the transports (D-Bus and the Varlink socket).
 */
#include "daemon/daemon.h"

#include <glib-unix.h>
#include <glib/gstdio.h>

#include "api/dbus/server.h"
#include "api/varlink/server.h"
#include "base/error.h"
#include "cec/adapter/adapter.h"
#include "chip/chip.h"
#include "daemon/config.h"
#include "daemon/notify.h"
#include "host/transitions.h"

/* How long the daemon waits for the chips' models to be detected before it serves clients. */
#define DETECTION_TIMEOUT (3 * TDAD_SEC)

/* How long the daemon waits for D-Bus before it reports readiness with the socket alone. */
#define BUS_TIMEOUT_MSEC 2000

struct TdadDaemon {
    const TdadOptions *options;
    TdadJournal *journal;
    TdadNotifier *notifier;
    TdadEnvironment environment;
    char *socket_dir;
    char *scratch_dir; /* a temporary state folder, for a simulation without --state-dir */
    GPtrArray *devices;
    char *why_empty;    /* why there is no device; NULL if there is one */
    char *reload_error; /* why the last reload was refused; NULL if it was not */
    TdadDbusServer *dbus;
    TdadVarlinkServer *varlink;
    TdadTimer *detection_timer;
    guint bus_timeout;
    bool reloading;    /* a thread is reading the configuration */
    bool reload_again; /* another SIGHUP has arrived meanwhile */
    GMainLoop *loop;
    GError *failure;
};

static void describe_device(GString *text, TdadDevice *device)
{
    const TdadParts *parts = tdad_device_get_parts(device);
    const TdadState state = tdad_cec_adapter_get_state(parts->adapter);

    g_string_append_printf(text, "%s%s: ", text->len ? "; " : "", parts->context.name);
    if (state == TDAD_STATE_READY && parts->chip)
        g_string_append_printf(text, "%s ", tdad_model_name(tdad_chip_get_model(parts->chip)));
    g_string_append(text, tdad_state_name(state));
    if (state == TDAD_STATE_UNREACHABLE)
        g_string_append_printf(text, " (%s)", tdad_cec_adapter_get_problem(parts->adapter));
}

static void update_status(TdadDaemon *self)
{
    g_autoptr(GString) text = g_string_new(self->why_empty);

    for (guint i = 0; i < self->devices->len; i++)
        describe_device(text, self->devices->pdata[i]);
    if (self->reload_error)
        g_string_append_printf(text, "; the last reload was refused: %s", self->reload_error);
    tdad_notifier_set_status(self->notifier, text->str);
}

/* Ends the main loop, after which tdad_daemon_run() returns a copy of `error`. */
static void fail(TdadDaemon *self, const GError *error)
{
    self->failure = g_error_copy(error);
    g_main_loop_quit(self->loop);
}

static void on_bus_timeout(gpointer data)
{
    TdadDaemon *self = data;

    self->bus_timeout = 0;
    g_warning(
        "the D-Bus daemon has not answered within %d s; serving only the socket until it does",
        BUS_TIMEOUT_MSEC / 1000);
    tdad_notifier_ready(self->notifier);
}

static void on_bus_started(TdadDaemon *self, const GError *error)
{
    const bool already_ready = self->varlink && !self->bus_timeout;

    g_clear_handle_id(&self->bus_timeout, g_source_remove);
    if (error && (!self->varlink || error->code == G_IO_ERROR_EXISTS)) {
        fail(self, error);
        return;
    }
    if (error)
        g_message("%s; serving only the socket for now", error->message);
    else if (already_ready)
        g_message("the D-Bus daemon has answered; serving D-Bus too");
    if (!already_ready)
        tdad_notifier_ready(self->notifier);
}

/* Opens the socket and begins to connect to D-Bus. */
static void begin_serving(gpointer data)
{
    TdadDaemon *self = data;
    const TdadOptions *options = self->options;
    g_autoptr(GError) no_socket = NULL;

    tdad_timer_stop(self->detection_timer);
    if (options->socket)
        self->varlink =
            tdad_varlink_server_new(self->environment.registry, options->socket, &no_socket);
    if (no_socket && (options->socket_given ||
                      (!options->session &&
                       g_error_matches(no_socket, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE)))) {
        fail(self, no_socket);
        return;
    }
    if (no_socket)
        g_warning("%s", no_socket->message);
    if (self->varlink)
        self->bus_timeout = g_timeout_add_once(BUS_TIMEOUT_MSEC, on_bus_timeout, self);
    self->dbus = tdad_dbus_server_new(self->environment.registry,
                                      options->session ? G_BUS_TYPE_SESSION : G_BUS_TYPE_SYSTEM);
    g_signal_connect_swapped(self->dbus, "started", G_CALLBACK(on_bus_started), self);
    tdad_dbus_server_start(self->dbus);
}

/*
 * The transports open once every device is detected, so that the interfaces of a TDA9951 already
 * exist for the call that activated the daemon.
 */
static void on_device_changed(TdadDaemon *self)
{
    update_status(self);
    if (!tdad_timer_is_running(self->detection_timer))
        return;
    for (guint i = 0; i < self->devices->len; i++)
        if (!tdad_device_is_detected(self->devices->pdata[i]))
            return;
    begin_serving(self);
}

static void start_device(TdadDaemon *self, TdadDevice *device)
{
    tdad_journal_add_device(self->journal, tdad_device_get_name(device));
    g_signal_connect_swapped(device, "changed", G_CALLBACK(on_device_changed), self);
    tdad_device_start(device);
}

static gboolean have_same_name(gconstpointer a, gconstpointer b)
{
    return g_str_equal(tdad_device_get_name(TDAD_DEVICE((gpointer)a)),
                       tdad_device_get_name(TDAD_DEVICE((gpointer)b)));
}

/*
 * Applies a reloaded configuration. A device that can take its new settings in place keeps running.
 * All other devices stop before any new one starts.
 */
static void replace_devices(TdadDaemon *self, GPtrArray *fresh)
{
    for (guint i = self->devices->len; i-- > 0;) {
        TdadDevice *device = self->devices->pdata[i];
        guint match;

        if (g_ptr_array_find_with_equal_func(fresh, device, have_same_name, &match) &&
            tdad_device_update(device, fresh->pdata[match]))
            g_ptr_array_remove_index(fresh, match);
        else
            g_ptr_array_remove_index(self->devices, i);
    }
    for (guint i = 0; i < fresh->len; i++) {
        g_ptr_array_add(self->devices, g_object_ref(fresh->pdata[i]));
        start_device(self, fresh->pdata[i]);
    }
}

/*
 * Takes ownership of the devices that tdad_config_load() has returned, and passes them on. With
 * --allow-empty, a configuration without devices becomes an empty array instead of an error.
 * `error` may not be NULL.
 */
static GPtrArray *accept_devices(TdadDaemon *self, GPtrArray *devices, GError **error)
{
    if (!devices && !(self->options->allow_empty &&
                      g_error_matches(*error, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED)))
        return NULL;
    g_free(self->why_empty);
    self->why_empty = devices ? NULL : g_strconcat((*error)->message, ", and reload", NULL);
    g_clear_error(error);
    return devices ? devices : g_ptr_array_new_with_free_func(g_object_unref);
}

static void warn_if_empty(const TdadDaemon *self)
{
    if (self->why_empty)
        g_warning("%s", self->why_empty);
}

/*
 * Reading the configuration touches only new objects, so it can wait for the disk in a thread. A
 * TdadClock that is created meanwhile attaches to this thread's private main context, where its
 * timers never fire.
 */
static void load_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *unused)
{
    const TdadDaemon *self = data;
    g_autoptr(GMainContext) context = g_main_context_new();
    GError *error = NULL;
    GPtrArray *devices;

    g_main_context_push_thread_default(context);
    devices = tdad_config_load(self->options->config, &self->environment, &error);
    g_main_context_pop_thread_default(context);
    if (devices)
        g_task_return_pointer(task, devices, (GDestroyNotify)g_ptr_array_unref);
    else
        g_task_return_error(task, error);
}

static void begin_reload(TdadDaemon *self);

static void on_config_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    TdadDaemon *self = data;
    g_autoptr(GError) error = NULL;
    GPtrArray *loaded = g_task_propagate_pointer(G_TASK(result), &error);
    g_autoptr(GPtrArray) fresh = accept_devices(self, loaded, &error);

    self->reloading = false;
    if (!g_main_loop_is_running(self->loop))
        return;
    g_clear_pointer(&self->reload_error, g_free);
    if (fresh) {
        replace_devices(self, fresh);
        warn_if_empty(self);
        g_message("the configuration has been reloaded");
    } else {
        self->reload_error = g_strdup(error->message);
        g_warning("%s; the old configuration stays in force", error->message);
    }
    update_status(self);
    tdad_notifier_end_reload(self->notifier);
    if (self->reload_again)
        begin_reload(self);
}

static void begin_reload(TdadDaemon *self)
{
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_config_loaded, self);

    self->reloading = true;
    self->reload_again = false;
    tdad_notifier_begin_reload(self->notifier);
    g_task_set_task_data(task, self, NULL);
    tdad_clock_run_in_thread(self->environment.clock, task, load_in_thread);
}

static gboolean on_reload(gpointer data)
{
    TdadDaemon *self = data;

    if (self->reloading)
        self->reload_again = true;
    else
        begin_reload(self);
    return G_SOURCE_CONTINUE;
}

static void log_signal(TdadRegistry *registry, const TdadEvent *event, gpointer unused)
{
    g_autofree char *values = event->signal ? g_variant_print(event->values, FALSE) : NULL;

    if (values)
        g_debug("%s: %s%s", event->device, event->signal->name, values);
}

static gboolean on_stop(gpointer loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_CONTINUE;
}

/*
 * Runs the main context until the worker threads have finished, and briefly after that, so that
 * cancelled calls get their replies.
 */
static void finish_pending_work(TdadDaemon *self)
{
    while (tdad_clock_has_threads(self->environment.clock))
        g_main_context_iteration(NULL, TRUE);
    for (unsigned turn = 0; turn < 100 && g_main_context_iteration(NULL, FALSE);)
        turn++;
}

bool tdad_daemon_run(TdadDaemon *self, GError **error)
{
    guint signals[] = {
        g_unix_signal_add(SIGHUP, on_reload, self),
        g_unix_signal_add(SIGTERM, on_stop, self->loop),
        g_unix_signal_add(SIGINT, on_stop, self->loop),
    };

    if (!self->environment.state_dir) {
        self->environment.state_dir = self->scratch_dir = g_dir_make_tmp("tdad-XXXXXX", error);
        if (!self->scratch_dir)
            return false;
    }
    self->environment.transitions = tdad_host_transitions_new(
        self->environment.clock, self->options->simulate != TDAD_MODEL_UNKNOWN,
        self->options->session, self->socket_dir);
    tdad_journal_begin_limiting(self->journal);
    warn_if_empty(self);
    tdad_timer_start(self->detection_timer, self->devices->len ? DETECTION_TIMEOUT : 0);
    for (guint i = 0; i < self->devices->len; i++)
        start_device(self, self->devices->pdata[i]);
    update_status(self);
    g_main_loop_run(self->loop);

    tdad_notifier_stopping(self->notifier);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_source_remove(signals[i]);
    signal(SIGHUP, SIG_IGN);
    tdad_timer_stop(self->detection_timer);
    g_clear_handle_id(&self->bus_timeout, g_source_remove);
    if (self->dbus)
        g_signal_handlers_disconnect_by_data(self->dbus, self);
    tdad_host_transitions_stop(self->environment.transitions);
    g_ptr_array_set_size(self->devices, 0);
    finish_pending_work(self);
    if (self->varlink)
        tdad_varlink_server_close(self->varlink);
    if (self->dbus)
        tdad_dbus_server_close(self->dbus);
    finish_pending_work(self);
    tdad_journal_end_limiting(self->journal);
    if (!self->failure)
        return true;
    g_propagate_error(error, g_steal_pointer(&self->failure));
    return false;
}

char *tdad_daemon_list_devices(const TdadDaemon *self)
{
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < self->devices->len; i++)
        g_string_append_printf(names, i ? ", %s" : "%s",
                               tdad_device_get_name(self->devices->pdata[i]));
    return g_string_free(names, FALSE);
}

static void remove_scratch_dir(const char *path)
{
    g_autoptr(GDir) dir = g_dir_open(path, 0, NULL);
    const char *name;

    while (dir && (name = g_dir_read_name(dir))) {
        g_autofree char *file = g_build_filename(path, name, NULL);

        g_remove(file);
    }
    g_rmdir(path);
}

void tdad_daemon_free(TdadDaemon *self)
{
    g_clear_pointer(&self->devices, g_ptr_array_unref);
    g_clear_object(&self->environment.transitions);
    g_clear_object(&self->varlink);
    g_clear_object(&self->dbus);
    if (self->scratch_dir)
        remove_scratch_dir(self->scratch_dir);
    tdad_timer_free(self->detection_timer);
    g_main_loop_unref(self->loop);
    g_object_unref(self->environment.registry);
    g_object_unref(self->environment.clock);
    tdad_notifier_free(self->notifier);
    g_free(self->why_empty);
    g_free(self->reload_error);
    g_free(self->scratch_dir);
    g_free(self->socket_dir);
    g_free(self);
}

TdadDaemon *tdad_daemon_new(const TdadOptions *options, TdadJournal *journal, GError **error)
{
    g_autoptr(TdadDaemon) self = g_new0(TdadDaemon, 1);

    self->options = options;
    self->journal = journal;
    self->notifier = tdad_notifier_new();
    self->socket_dir = options->socket ? g_path_get_dirname(options->socket) : NULL;
    self->environment = (TdadEnvironment){
        .clock = tdad_clock_new(),
        .registry = tdad_registry_new(),
        .state_dir = options->state_dir,
        .socket_dir = self->socket_dir,
        .simulate = options->simulate,
    };
    if (options->debug)
        g_signal_connect(self->environment.registry, "event", G_CALLBACK(log_signal), NULL);
    self->loop = g_main_loop_new(NULL, FALSE);
    self->detection_timer = tdad_timer_new(self->environment.clock, begin_serving, self);
    self->devices =
        accept_devices(self, tdad_config_load(options->config, &self->environment, error), error);
    return self->devices ? g_steal_pointer(&self) : NULL;
}
