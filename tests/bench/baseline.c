/*
 * The baselines: minimal programs that pass an interrupt on. `relay` writes to a socket, and
 * `emitter` emits a D-Bus signal.
 */
#include <gio/gio.h>
#include <poll.h>
#include <stdint.h>

#include "base/descriptor.h"
#include "trigger.h"

static int relay(void)
{
    static const char event[] =
        "{\"parameters\":{\"event\":{\"device\":\"hdmi0\",\"interface\":\"org.tdad.Cec\",\"kind\":"
        "\"signal\",\"name\":\"MessageReceived\",\"values\":{\"message\":[15,160,0,0,1,0],\"usec\":"
        "1234567890}}},\"continues\":true}";
    struct pollfd trigger = {BENCH_TRIGGER_FD, POLLIN};
    char byte;

    while (poll(&trigger, 1, -1) == 1 && read(BENCH_TRIGGER_FD, &byte, 1) == 1)
        if (write(BENCH_RELAY_FD, event, sizeof event) < 0)
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}

static gboolean emit(gint fd, GIOCondition condition, gpointer connection)
{
    static const uint8_t message[] = {BENCH_MESSAGE};
    char byte;

    if (read(fd, &byte, 1) != 1)
        exit(EXIT_SUCCESS);
    return g_dbus_connection_emit_signal(
        connection, NULL, "/org/tdad/hdmi0", "org.tdad.Cec1", "MessageReceived",
        g_variant_new("(@ayt)",
                      g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, message, sizeof message, 1),
                      (guint64)g_get_monotonic_time()),
        NULL);
}

static int emitter(void)
{
    g_autoptr(GDBusConnection) connection = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);

    g_bus_own_name_on_connection(connection, BENCH_BASELINE_NAME, G_BUS_NAME_OWNER_FLAGS_NONE, NULL,
                                 NULL, NULL, NULL);
    tdad_descriptor_watch(BENCH_TRIGGER_FD, G_IO_IN, emit, connection);
    g_main_loop_run(loop);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    return argc == 2 && g_str_equal(argv[1], "relay") ? relay() : emitter();
}
