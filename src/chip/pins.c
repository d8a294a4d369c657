/*
 * Opens the GPIO lines that are wired to the chip's INT and SBY pins. Without them, the driver
 * polls the chip.
 */
#include "chip/chip-private.h"

#include "base/signal.h"

static void set_interrupt_problem(TdadChip *self, const char *problem)
{
    if (g_str_equal(self->interrupt_problem, problem))
        return;
    g_free(self->interrupt_problem);
    self->interrupt_problem = g_strdup(problem);
    if (self->phase == TDAD_PHASE_RUNNING)
        g_signal_emit_by_name(self, "changed");
}

/* Opens `*line` unless it is already open and working. Returns true if this call opened it. */
static bool open_line(TdadChip *self, const char *spec, TdadLineRole role, TdadLine **line)
{
    g_autoptr(GError) error = NULL;
    bool level;

    if (!spec || (*line && tdad_line_get(*line, &level, NULL)))
        return false;
    g_clear_object(line);
    *line = tdad_board_open_line(self->board, spec, role, TDAD_LINE_INPUT, &error);
    if (*line)
        return true;
    if (!(self->lines_warned & 1U << role))
        g_warning("%s: %s; polling the chip meanwhile", self->context.name, error->message);
    self->lines_warned |= (uint8_t)(1U << role);
    if (role == TDAD_LINE_INTERRUPT)
        set_interrupt_problem(self, error->message);
    return false;
}

static void on_standby_edge(TdadChip *self)
{
    tdad_chip_check(self);
}

static void open_lines(TdadChip *self, bool attach)
{
    const TdadChipConfig *config = &self->config;

    if (self->model == TDAD_MODEL_TDA9951 &&
        open_line(self, config->standby_line, TDAD_LINE_STANDBY, &self->standby_line))
        TDAD_LISTEN(self->standby_line, "edge", on_standby_edge, self);
    if (open_line(self, config->interrupt_line, TDAD_LINE_INTERRUPT, &self->interrupt_line) ||
        attach)
        tdad_reader_set_line(self->reader, self->interrupt_line, config->interrupt_high);
    if (self->interrupt_line)
        set_interrupt_problem(self, tdad_reader_has_dead_line(self->reader)
                                        ? tdad_fault_info(TDAD_FAULT_INTERRUPT_DEAD)->advice
                                        : "");
}

void tdad_chip_attach_lines(TdadChip *self)
{
    open_lines(self, true);
}

void tdad_chip_reopen_lines(TdadChip *self)
{
    open_lines(self, false);
}
