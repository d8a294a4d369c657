/*
 * Fuzz target for the daemon's configuration file. Every feature reads it, but no device is
 * started.
 */
#include "daemon/config.h"

#include "scratch.h"
#include "target.h"

static bool load(const char *path, TdadModel simulate)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    const TdadEnvironment environment = {.clock = clock,
                                         .registry = registry,
                                         .state_dir = fuzz_scratch_folder(),
                                         .socket_dir = ".",
                                         .simulate = simulate};
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) devices = tdad_config_load(path, &environment, &error);

    if (!fuzz_check_outcome(devices, error))
        return false;
    g_assert_cmpuint(devices->len, >, 0);
    for (unsigned i = 0; i < devices->len; i++) {
        g_autofree char *object = g_strconcat("/", tdad_device_get_name(devices->pdata[i]), NULL);

        g_assert_true(g_variant_is_object_path(object));
        g_assert_true(strrchr(object, '/') == object && object[1]);
    }
    return true;
}

bool fuzz_config(const uint8_t *data, size_t size)
{
    g_autofree char *path = fuzz_scratch_write("tdad.conf", data, size);

    /* Building a simulated board is slow, so simulate only if the input has the Simulate key. */
    return load(path, memmem(data, size, "Simulate", 8) ? TDAD_MODEL_TDA9951 : TDAD_MODEL_UNKNOWN);
}
