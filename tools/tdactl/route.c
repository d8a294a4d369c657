/* Connects to the daemon, or explains why that is not possible. */
#include "tdactl/route.h"

#include <grp.h>
#include <sys/stat.h>

#include "build-config.h"
#include "tdactl/failure.h"

static char *user_socket(void)
{
    return g_build_filename(g_get_user_runtime_dir(), "tdad", "socket", NULL);
}

CtlRoute ctl_route_choose(const char *socket, bool session)
{
    const char *inherited = g_getenv("TDAD_SOCKET");

    if (socket)
        return (CtlRoute){g_strdup(socket), G_BUS_TYPE_NONE};
    if (session)
        return (CtlRoute){user_socket(), G_BUS_TYPE_SESSION};
    if (inherited && *inherited)
        return (CtlRoute){g_strdup(inherited), G_BUS_TYPE_NONE};
    return (CtlRoute){g_strdup(TDAD_SOCKET), G_BUS_TYPE_SYSTEM};
}

void ctl_route_clear(CtlRoute *route)
{
    g_clear_pointer(&route->socket, g_free);
}

static TdadClient *try_transport(const CtlRoute *route, bool by_socket, GVariant **devices,
                                 GError **error)
{
    g_autoptr(TdadClient) client = by_socket ? tdad_client_new_socket(route->socket, error)
                                             : tdad_client_new_dbus(route->bus, error);

    *devices = client ? tdad_client_list_devices(client, error) : NULL;
    return *devices ? g_steal_pointer(&client) : NULL;
}

static void fail_not_allowed(const CtlRoute *route, bool by_socket, GError **error)
{
    struct stat status;
    const struct group *owner =
        stat(route->socket, &status) == 0 && status.st_gid != 0 ? getgrgid(status.st_gid) : NULL;
    const char *group = owner ? owner->gr_name : "tdad";

    g_set_error(error, CTL_ERROR, CTL_ERROR_NOT_ALLOWED,
                "user %s may not talk to tdad %s %s; join its group with 'sudo usermod -aG %s %s' "
                "and log in again, or run tdactl as root",
                g_get_user_name(), by_socket ? "at" : "on", by_socket ? route->socket : "D-Bus",
                group, g_get_user_name());
}

static void fail_no_daemon(const CtlRoute *route, GError **error)
{
    g_autofree char *session_socket = user_socket();
    const char *bus = "";
    const char *advice = "check the path, or start the daemon with that --socket";

    if (route->bus == G_BUS_TYPE_SESSION) {
        bus = " or on the session bus";
        advice = "start it with 'tdad --session', adding --simulate to try it without a chip";
    } else if (route->bus == G_BUS_TYPE_SYSTEM) {
        bus = " or on the system bus";
        advice = g_file_test(session_socket, G_FILE_TEST_EXISTS)
                     ? "add --session to reach the daemon in your session"
                     : "start it with 'systemctl start tdad'; 'journalctl -u tdad' tells why it "
                       "stopped, and 'tdactl doctor' checks the board";
    }
    g_set_error(error, CTL_ERROR, CTL_ERROR_NO_DAEMON, "tdad is not running at %s%s; %s",
                route->socket, bus, advice);
}

TdadClient *ctl_route_connect(const CtlRoute *route, GVariant **devices, GError **error)
{
    /*
     * The socket is faster, so it normally comes first. With --session the bus comes first, because
     * it may be a private bus whose daemon is not the one behind the user's socket.
     */
    const bool socket_first = route->bus != G_BUS_TYPE_SESSION;
    const unsigned attempts = route->bus == G_BUS_TYPE_NONE ? 1 : 2;
    g_autoptr(GError) first_error = NULL;

    for (unsigned attempt = 0; attempt < attempts; attempt++) {
        const bool by_socket = socket_first == (attempt == 0);
        g_autoptr(GError) cause = NULL;
        TdadClient *client = try_transport(route, by_socket, devices, &cause);

        if (client)
            return client;
        if (first_error || g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
            continue;
        if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED))
            fail_not_allowed(route, by_socket, &first_error);
        else if (cause->domain == TDAD_ERROR)
            first_error = g_steal_pointer(&cause);
        else
            first_error = g_error_new_literal(CTL_ERROR, CTL_ERROR_NO_DAEMON, cause->message);
    }
    if (first_error)
        g_propagate_error(error, g_steal_pointer(&first_error));
    else
        fail_no_daemon(route, error);
    return NULL;
}
