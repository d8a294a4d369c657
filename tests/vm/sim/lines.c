/* Connects the simulated chips' pins to the lines of the guest's GPIO chip. */
#include "lines.h"

#include <errno.h>
#include <sys/ioctl.h>
#include <sys/statvfs.h>

typedef enum {
    WIRING_STRAIGHT,
    WIRING_INVERTED,
    WIRING_HIGH,
    WIRING_LOW,
} Wiring;

struct RigLines {
    int relay;
    SimBoard *board;
    SimPin *interrupt;
    SimPin *standby;
    SimPin *tv_interrupt;
    TdadLine *hotplug; /* NULL where the board has no such pin */
    TdadLine *outputs[RIG_LINE_COUNT];
    Wiring interrupt_wiring;
    const char *root_at_standby;
};

static const struct {
    enum rig_line line;
    TdadLineRole role;
} output_roles[] = {
    {RIG_LINE_CT_HPD, TDAD_LINE_CT_HPD},
    {RIG_LINE_LS_OE, TDAD_LINE_LS_OE},
    {RIG_LINE_EN, TDAD_LINE_EN},
};

static void set_level(const RigLines *lines, enum rig_line line, bool high)
{
    const struct rig_level level = {(uint8_t)line, high};

    if (ioctl(lines->relay, RIG_SET_LEVEL, &level) < 0)
        g_error("cannot set line %d of the rig: %s", line, g_strerror(errno));
}

static bool interrupt_level(const RigLines *lines)
{
    if (lines->interrupt_wiring == WIRING_HIGH || lines->interrupt_wiring == WIRING_LOW)
        return lines->interrupt_wiring == WIRING_HIGH;
    return sim_pin_is_high(lines->interrupt) != (lines->interrupt_wiring == WIRING_INVERTED);
}

static void update_inputs(RigLines *lines)
{
    bool plugged = false;

    if (lines->hotplug)
        tdad_line_get(lines->hotplug, &plugged, NULL);
    set_level(lines, RIG_LINE_INT, interrupt_level(lines));
    set_level(lines, RIG_LINE_SBY, sim_pin_is_high(lines->standby));
    set_level(lines, RIG_LINE_HPD, plugged);
    set_level(lines, RIG_LINE_TV_INT, sim_pin_is_high(lines->tv_interrupt));
}

/*
 * Records the state of the root file system when SBY rises, which on a real box would cut the
 * power.
 */
static void on_standby_changed(RigLines *lines)
{
    struct statvfs root;

    if (sim_pin_is_high(lines->standby) && statvfs("/", &root) == 0)
        lines->root_at_standby = root.f_flag & ST_RDONLY ? "read-only" : "writable";
    update_inputs(lines);
}

RigLines *rig_lines_new(int relay, SimBoard *board, SimChip *tv_chip)
{
    RigLines *lines = g_new0(RigLines, 1);
    const GCallback update = G_CALLBACK(update_inputs);

    lines->relay = relay;
    lines->board = board;
    lines->interrupt = sim_chip_get_interrupt_pin(sim_board_get_chip(board));
    lines->standby = sim_chip_get_standby_pin(sim_board_get_chip(board));
    lines->tv_interrupt = sim_chip_get_interrupt_pin(tv_chip);
    lines->hotplug =
        tdad_board_open_line(TDAD_BOARD(board), "rig", TDAD_LINE_HOTPLUG, TDAD_LINE_INPUT, NULL);
    lines->root_at_standby = "never";

    /*
     * Watch the pin and not the TdadLine, because only the pin reports the short gap in INT between
     * two frames. Linux's driver needs that edge.
     */
    g_signal_connect_swapped(lines->interrupt, "changed", update, lines);
    g_signal_connect_swapped(lines->tv_interrupt, "changed", update, lines);
    g_signal_connect_swapped(lines->standby, "changed", G_CALLBACK(on_standby_changed), lines);
    if (lines->hotplug)
        g_signal_connect_swapped(lines->hotplug, "edge", update, lines);
    set_level(lines, RIG_LINE_SPARE, true);
    update_inputs(lines);
    return lines;
}

void rig_lines_free(RigLines *lines)
{
    g_signal_handlers_disconnect_by_data(lines->interrupt, lines);
    g_signal_handlers_disconnect_by_data(lines->tv_interrupt, lines);
    g_signal_handlers_disconnect_by_data(lines->standby, lines);
    g_clear_object(&lines->hotplug);
    for (size_t i = 0; i < RIG_LINE_COUNT; i++)
        g_clear_object(&lines->outputs[i]);
    g_free(lines);
}

static void on_wiring_changed(gpointer model)
{
    update_inputs(model);
}

static char *get_root_at_standby(gpointer model)
{
    return g_strdup(((RigLines *)model)->root_at_standby);
}

void rig_lines_add_settings(RigLines *lines, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"int.wiring", "How INT reaches CEC_INT; high and low leave it unconnected",
         SIM_CHOICE(RigLines, interrupt_wiring, "straight|inverted|high|low"),
         .changed = on_wiring_changed},
        {"sby.root-was", "The root file system when SBY last rose: never, writable or read-only",
         SIM_READ_ONLY(get_root_at_standby)},
        {0},
    };

    sim_settings_add(settings, table, lines);
}

static void drive_pin(RigLines *lines, TdadLineRole role, const struct rig_request *request)
{
    TdadLine **output = &lines->outputs[request->target];
    const TdadLineMode mode = request->level ? TDAD_LINE_OUTPUT_HIGH : TDAD_LINE_OUTPUT_LOW;
    g_autoptr(GError) error = NULL;

    if (request->kind == RIG_RELEASE)
        g_clear_object(output);
    else if (*output)
        tdad_line_set(*output, request->level, &error);
    else
        *output = tdad_board_open_line(TDAD_BOARD(lines->board), "rig", role, mode, &error);
    if (error)
        g_message("line %u leads nowhere: %s", request->target, error->message);
}

void rig_lines_drive(RigLines *lines, const struct rig_request *request)
{
    for (size_t i = 0; i < G_N_ELEMENTS(output_roles); i++) {
        if (output_roles[i].line == request->target) {
            drive_pin(lines, output_roles[i].role, request);
            return;
        }
    }
    if (request->kind == RIG_DRIVE && request->target < RIG_LINE_SPARE)
        sim_log_add(sim_board_get_violations(lines->board),
                    "the host drove line %u, which another part drives", request->target);
}
