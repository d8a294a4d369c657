/* The simulated hardware behind the test kernel module. */
#include "rig.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>

#include "actions.h"
#include "bus.h"
#include "lines.h"

#define RELAY_PATH "/dev/" RIG_DEVICE_NAME
#define TV_CHIP_PREFIX "tv-chip:"

struct Rig {
    int relay;
    unsigned watch;
    SimBoard *board;
    SimChip *tv_chip;
    SimSettings *tv_chip_settings;
    RigBus *buses[RIG_BUS_END];
    RigLines *lines;
};

static gboolean on_request(int relay, GIOCondition condition, gpointer data)
{
    Rig *rig = data;
    struct rig_request request;

    /* There may be no request, because the kernel withdraws one that has waited too long. */
    if (read(relay, &request, sizeof request) != sizeof request)
        return G_SOURCE_CONTINUE;
    request.error = 0;
    if (request.kind == RIG_TRANSFER)
        rig_bus_transfer(rig->buses[request.target], &request);
    else
        rig_lines_drive(rig->lines, &request);
    if (write(relay, &request, sizeof request) != sizeof request)
        g_warning("the kernel took no answer: %s", g_strerror(errno));
    return G_SOURCE_CONTINUE;
}

static char *get_violations(gpointer model)
{
    return sim_log_text(sim_board_get_violations(((Rig *)model)->board));
}

static char *get_driver_violations(gpointer model)
{
    return sim_log_text(sim_chip_get_violations(((Rig *)model)->tv_chip));
}

static char *get_wire_log(gpointer model)
{
    return sim_log_text(sim_board_get_wire_log(((Rig *)model)->board));
}

static bool clear(gpointer model, const char *value, GError **error)
{
    Rig *rig = model;

    if (g_str_equal(value, "violations")) {
        sim_log_clear(sim_board_get_violations(rig->board));
        return true;
    }
    if (!g_str_equal(value, "logs"))
        return sim_setting_refuse(error, "only logs and violations can be cleared");
    sim_log_clear(sim_board_get_wire_log(rig->board));
    for (size_t i = RIG_BUS_BOX; i < RIG_BUS_END; i++)
        rig_bus_clear_counts(rig->buses[i]);
    return true;
}

static void add_settings(Rig *rig)
{
    static const SimSetting table[] = {
        {"violations", "The rules broken on the box", SIM_READ_ONLY(get_violations)},
        {"tv-bus.violations", "Those on the second chip", SIM_READ_ONLY(get_driver_violations)},
        {"wire.log", "A line for each attempt at a frame", SIM_READ_ONLY(get_wire_log)},
        {"clear", "Forgets logs with their counts, or violations", "logs|violations", .set = clear},
        {0},
    };
    SimSettings *settings = sim_board_get_settings(rig->board);

    sim_settings_add(settings, table, rig);
    for (size_t i = RIG_BUS_BOX; i < RIG_BUS_END; i++)
        rig_bus_add_settings(rig->buses[i], settings);
    rig_lines_add_settings(rig->lines, settings);
    rig_actions_add_settings(rig->board, settings);
    rig->tv_chip_settings = sim_settings_new();
    sim_chip_add_settings(rig->tv_chip, rig->tv_chip_settings);
    /* Linux's driver reads one frame for each edge. */
    if (!sim_settings_set(rig->tv_chip_settings, "chip.interrupt-pulses", "yes", NULL))
        g_assert_not_reached();
}

Rig *rig_new(SimModel model, bool interrupt_high, GError **error)
{
    g_autoptr(TdadClock) clock = tdad_clock_new();
    const int relay = open(RELAY_PATH, O_RDWR | O_CLOEXEC);
    Rig *rig = NULL;

    if (relay < 0) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                    RELAY_PATH ": %s; one simulator at a time can run, in a guest of tests/vm/run",
                    g_strerror(errno));
        return NULL;
    }
    rig = g_new0(Rig, 1);
    rig->relay = relay;
    rig->board = sim_board_new(clock, model, RIG_CHIP_ADDRESS, interrupt_high);
    rig->tv_chip = sim_chip_new(sim_board_get_wire(rig->board), SIM_TDA9950, false);
    rig->buses[RIG_BUS_BOX] = rig_bus_new_box(rig->board);
    rig->buses[RIG_BUS_DDC] = rig_bus_new_ddc(rig->board);
    rig->buses[RIG_BUS_TV] = rig_bus_new_tv(rig->tv_chip);
    rig->lines = rig_lines_new(relay, rig->board, rig->tv_chip);
    rig->watch = g_unix_fd_add(relay, G_IO_IN, on_request, rig);
    add_settings(rig);
    return rig;
}

void rig_free(Rig *rig)
{
    g_source_remove(rig->watch);
    rig_lines_free(rig->lines);
    for (size_t i = RIG_BUS_BOX; i < RIG_BUS_END; i++)
        rig_bus_free(rig->buses[i]);
    sim_settings_free(rig->tv_chip_settings);
    g_object_unref(rig->tv_chip);
    g_object_unref(rig->board);
    close(rig->relay);
    g_free(rig);
}

static void describe(SimSettings *settings, GString *output)
{
    g_autoptr(GPtrArray) list = sim_settings_list(settings);

    for (size_t i = 0; i < list->len; i++) {
        const SimSetting *setting = list->pdata[i];

        g_string_append_printf(output, "%s (%s): %s\n", setting->name, setting->values,
                               setting->help);
    }
}

bool rig_run_command(Rig *rig, const char *command, GString *output, GError **error)
{
    SimSettings *settings = sim_board_get_settings(rig->board);
    g_autofree char *value = NULL;

    if (g_str_has_prefix(command, TV_CHIP_PREFIX)) {
        settings = rig->tv_chip_settings;
        command += strlen(TV_CHIP_PREFIX);
    }
    if (g_str_equal(command, "list")) {
        describe(settings, output);
        return true;
    }
    if (strchr(command, '='))
        return sim_settings_assign(settings, command, error);
    value = sim_settings_get(settings, command, error);
    if (value && *value)
        g_string_append_printf(output, "%s%s", value, g_str_has_suffix(value, "\n") ? "" : "\n");
    return value != NULL;
}
