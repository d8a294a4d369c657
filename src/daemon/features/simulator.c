/* The feature that replaces the real board with a simulated one under --simulate. */
#include "api/handlers/simulator.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    bool simulated;
    SimModel model;
    uint8_t address;
    bool interrupt_high;
    GStrv settings;
    SimBoard *board;
    TdadExport *export;
} Simulator;

static SimBoard *make_board(const Simulator *self, TdadClock *clock, GError **error)
{
    g_autoptr(SimBoard) board =
        sim_board_new(clock, self->model, self->address, self->interrupt_high);

    for (GStrv setting = self->settings; *setting; setting++) {
        if (!sim_settings_assign(sim_board_get_settings(board), *setting, error))
            return NULL;
    }
    return g_steal_pointer(&board);
}

/*
 * Returns the NAME=VALUE items of Simulate=. A list without commas is split at every space, so
 * items that were split around their equals sign are joined again.
 */
static GStrv read_assignments(TdadSection *section)
{
    g_auto(GStrv) items = tdad_section_get_list(section, "Simulate");
    g_autofree char *lines = items ? g_strjoinv("\n", items) : NULL;
    g_autoptr(GString) text = g_string_new(lines);

    g_string_replace(text, "\n=", "=", 0);
    g_string_replace(text, "=\n", "=", 0);
    return g_strsplit(text->str, "\n", -1);
}

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    Simulator *self = (Simulator *)feature;
    g_auto(TdadChipConfig) config = {0};
    /*
     * The settings are checked by applying them to a temporary board. That board has its own
     * TdadClock, as this may run in a thread.
     */
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(tdad_clock_wall(environment->clock));
    g_autoptr(SimBoard) trial = NULL;
    g_autoptr(GError) refusal = NULL;
    const char *adapter;

    self->settings = read_assignments(section);
    self->simulated = environment->simulate != TDAD_MODEL_UNKNOWN;
    if (!self->simulated)
        return true;
    adapter = tdad_section_get_string(section, "Adapter");
    if (adapter && *adapter)
        return tdad_section_fail(section, "Adapter", error,
                                 "only chips can be simulated; give a Bus instead");
    if (!tdad_chip_config_read(&config, section, error))
        return false;
    self->model = environment->simulate == TDAD_MODEL_TDA9950 ? SIM_TDA9950 : SIM_TDA9951;
    self->address = config.address;
    self->interrupt_high = config.interrupt_high;
    trial = make_board(self, clock, &refusal);
    return trial || tdad_section_fail(section, "Simulate", error, "%s", refusal->message);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    Simulator *self = (Simulator *)feature;

    if (!self->simulated)
        return;
    self->board = make_board(self, parts->context.clock, NULL);
    /* Continuing without the simulated board would drive real hardware, so this is fatal. */
    if (!self->board)
        g_error("%s: the simulator refuses settings that it accepted when they were read",
                parts->context.name);
    g_set_object(&parts->board, TDAD_BOARD(self->board));
    self->export =
        tdad_export_simulator(parts->environment->registry, parts->context.name, self->board);
}

static void clear(TdadFeature *feature)
{
    Simulator *self = (Simulator *)feature;

    g_clear_object(&self->export);
    g_clear_object(&self->board);
    g_strfreev(self->settings);
}

const TdadFeatureClass tdad_simulator_feature = {
    .size = sizeof(Simulator),
    .read = read_settings,
    .start = start,
    .clear = clear,
};
