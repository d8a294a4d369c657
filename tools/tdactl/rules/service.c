/*
 * Passes the daemon's events to the rules. It reconnects after a restart of the daemon, and reloads
 * the rules file on SIGHUP.
 */
#include "tdactl/rules/service.h"

#include <glib-unix.h>

#include "tdactl/route.h"
#include "tdactl/rules/engine.h"

#define FIRST_RETRY (50 * TDAD_MSEC)
#define LONGEST_RETRY TDAD_SEC

typedef struct {
    Ctl *ctl;
    const char *path;
    CtlEngine *engine;
    GCancellable *stop;
    TdadTimer *retry_timer;
    int64_t retry_delay;
    char *last_problem; /* why the last attempt to connect failed, or NULL if it did not */
    bool closed;
    bool has_connected;
} Service;

GPtrArray *ctl_service_load(Ctl *ctl, const char *path, GError **error)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    GPtrArray *rules = ctl_rules_load(path, notes, error);

    for (unsigned i = 0; i < notes->len; i++)
        ctl_note(ctl, "tdactl: %s", (const char *)notes->pdata[i]);
    return rules;
}

static bool load(Service *service, const char *verb, GError **error)
{
    g_autoptr(GPtrArray) rules = ctl_service_load(service->ctl, service->path, error);

    if (!rules)
        return false;
    ctl_engine_set_rules(service->engine, rules);
    ctl_note(service->ctl, "%s %u rule%s from %s.", verb, rules->len, rules->len == 1 ? "" : "s",
             service->path);
    return true;
}

static gboolean on_hangup(gpointer data)
{
    Service *service = data;
    g_autoptr(GError) error = NULL;

    if (service->engine && !load(service, "Reloaded", &error))
        ctl_note(service->ctl, "tdactl: %s; the old rules stay", error->message);
    return G_SOURCE_CONTINUE;
}

static gboolean on_stop(gpointer data)
{
    g_cancellable_cancel(((Service *)data)->stop);
    return G_SOURCE_CONTINUE;
}

static void on_event(Service *service, const TdadEvent *event)
{
    ctl_engine_handle_event(service->engine, event);
}

static void on_missed(Service *service, guint64 count)
{
    ctl_note(service->ctl,
             "tdactl: missed %" G_GUINT64_FORMAT " events by not reading them in time", count);
}

static void on_closed(Service *service)
{
    service->closed = true;
}

static bool is_stopping(const Service *service)
{
    return g_cancellable_is_cancelled(service->stop);
}

/* Connects, and handles events until the connection closes or the service is told to stop. */
static bool follow_daemon(Service *service, GError **error)
{
    g_auto(CtlRoute) route =
        ctl_route_choose(ctl_option(service->ctl, "socket"), ctl_flag(service->ctl, "session"));
    g_autoptr(GVariant) devices = NULL;
    g_autoptr(TdadClient) client = ctl_route_connect(&route, &devices, error);

    if (!client)
        return false;
    service->closed = false;
    g_signal_connect_swapped(client, "event", G_CALLBACK(on_event), service);
    g_signal_connect_swapped(client, "missed", G_CALLBACK(on_missed), service);
    g_signal_connect_swapped(client, "closed", G_CALLBACK(on_closed), service);

    const bool subscribed = tdad_client_subscribe(client, error);

    if (subscribed) {
        service->has_connected = true;
        service->retry_delay = FIRST_RETRY;
        g_clear_pointer(&service->last_problem, g_free);
        ctl_note(service->ctl, "Listening to tdad.");
        ctl_engine_set_connected(service->engine, true);
        while (!service->closed && !is_stopping(service))
            g_main_context_iteration(NULL, TRUE);
        ctl_engine_set_connected(service->engine, false);
    }
    g_signal_handlers_disconnect_by_data(client, service);
    return subscribed;
}

static void do_nothing(gpointer unused)
{
}

static void wait_to_retry(Service *service, const char *problem)
{
    if (g_strcmp0(problem, service->last_problem) != 0)
        ctl_note(service->ctl, "tdactl: waiting for the daemon: %s", problem);
    g_free(service->last_problem);
    service->last_problem = g_strdup(problem);
    tdad_timer_start(service->retry_timer, service->retry_delay);
    service->retry_delay = MIN(2 * service->retry_delay, LONGEST_RETRY);
    while (tdad_timer_is_running(service->retry_timer) && !is_stopping(service))
        g_main_context_iteration(NULL, TRUE);
}

static bool serve(Service *service, GError **error)
{
    while (!is_stopping(service)) {
        g_autoptr(GError) cause = NULL;

        follow_daemon(service, &cause);
        if (!service->has_connected && g_error_matches(cause, CTL_ERROR, CTL_ERROR_NOT_ALLOWED)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
        if (!is_stopping(service))
            wait_to_retry(service, cause ? cause->message : "the connection has closed");
    }
    return true;
}

bool ctl_service_run(const CtlRunnerSettings *settings, const char *path, GError **error)
{
    g_autoptr(TdadSystemClock) system_clock = tdad_linux_clock_new(settings->clock);
    g_autoptr(GCancellable) stop = g_cancellable_new();
    g_autoptr(TdadTimer) retry_timer = tdad_timer_new(settings->clock, do_nothing, NULL);
    Service service = {settings->ctl, path,        ctl_engine_new(settings, system_clock),
                       stop,          retry_timer, FIRST_RETRY};
    const guint signals[] = {
        g_unix_signal_add(SIGHUP, on_hangup, &service),
        g_unix_signal_add(SIGINT, on_stop, &service),
        g_unix_signal_add(SIGTERM, on_stop, &service),
    };

    /* Calls to the daemon use the current GCancellable, so SIGINT or SIGTERM can end a call that
     * the daemon never answers. */
    g_cancellable_push_current(stop);

    const bool good = load(&service, "Loaded", error) && serve(&service, error);

    g_cancellable_pop_current(stop);
    g_clear_pointer(&service.engine, ctl_engine_free);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_source_remove(signals[i]);
    g_free(service.last_problem);
    return good;
}
