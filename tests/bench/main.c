/* Runs the measurements named on the command line. tools/bench sets up the bus and PATH for it. */
#include <glib.h>

#include "rows.h"

static const struct {
    const char *name;
    void (*run)(void);
} rows[] = {
    {"socket", bench_socket_latency},
    {"dbus", bench_dbus_latency},
    {"preload", bench_preload_latency},
    {"throughput", bench_throughput},
    {"one-shot", bench_one_shot},
    {"frames", bench_frames},
    {"rules", bench_rules},
    {"fan-out", bench_fan_out},
    {"rest", bench_rest},
    {"memory", bench_memory},
};

int main(int argc, char **argv)
{
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        if (g_strv_contains((const char *const *)argv + 1, rows[i].name))
            rows[i].run();
    return EXIT_SUCCESS;
}
