/*
 * Makes the TV show the box, over D-Bus, through a proxy that gdbus-codegen writes. Build:
 *
 *   gdbus-codegen --interface-prefix org.tdad. --c-namespace Tdad --c-generate-autocleanup all \
 *       --generate-c-code tdad-cec /usr/share/dbus-1/interfaces/org.tdad.Cec1.xml
 *   cc -o take-input take-input.c tdad-cec.c $(pkg-config --cflags --libs gio-unix-2.0)
 *
 * Usage: take-input [--session]   The device is $TDAD_DEVICE, or else hdmi0.
 */
#include "tdad-cec.h"

/* An action waits for the TV, which can take longer than the 25 s that D-Bus allows by default. */
#define TIMEOUT_MSEC 60000

static gboolean take_input(GBusType bus, const char *device, GError **error)
{
    g_autofree char *path = g_strconcat("/org/tdad/", device, NULL);
    g_autoptr(TdadCec1) cec = NULL;
    g_autofree char *status = NULL;

    if (!g_variant_is_object_path(path)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, "no device can be called '%s'",
                    device);
        return FALSE;
    }
    cec = tdad_cec1_proxy_new_for_bus_sync(bus, G_DBUS_PROXY_FLAGS_NONE, "org.tdad", path, NULL,
                                           error);
    if (!cec)
        return FALSE;
    g_dbus_proxy_set_default_timeout(G_DBUS_PROXY(cec), TIMEOUT_MSEC);
    if (!tdad_cec1_call_take_input_sync(cec, NULL, error) ||
        !tdad_cec1_call_query_power_sync(cec, 0, &status, NULL, error))
        return FALSE;
    g_print("The TV is %s, and shows %s\n", status, tdad_cec1_get_osd_name(cec));
    return TRUE;
}

int main(int argc, char **argv)
{
    const gboolean session = argc > 1 && g_str_equal(argv[1], "--session");
    const char *device = g_getenv("TDAD_DEVICE");
    g_autoptr(GError) error = NULL;

    if (take_input(session ? G_BUS_TYPE_SESSION : G_BUS_TYPE_SYSTEM,
                   device && *device ? device : "hdmi0", &error))
        return 0;
    g_dbus_error_strip_remote_error(error);
    g_printerr("take-input: %s\n", error->message);
    return 1;
}
