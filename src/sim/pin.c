/* Implements a simulated pin, and the TdadLine through which the host reads or drives it. */
#include "sim/pin.h"

#include "base/signal.h"

struct _SimPin {
    GObject parent;
    bool high;
    bool open;
};

#define SIM_TYPE_LINE (sim_line_get_type())
G_DECLARE_FINAL_TYPE(SimLine, sim_line, SIM, LINE, TdadLine)

struct _SimLine {
    TdadLine parent;
    SimPin *pin;
    TdadClock *clock;
    TdadTimer *edge; /* NULL for an output */
    int64_t edge_time;
};

G_DEFINE_FINAL_TYPE(SimPin, sim_pin, G_TYPE_OBJECT)
G_DEFINE_FINAL_TYPE(SimLine, sim_line, TDAD_TYPE_LINE)

static void sim_pin_class_init(SimPinClass *class)
{
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void sim_pin_init(SimPin *self)
{
}

SimPin *sim_pin_new(bool high)
{
    SimPin *self = g_object_new(SIM_TYPE_PIN, NULL);

    self->high = high;
    return self;
}

bool sim_pin_is_high(SimPin *self)
{
    return self->high;
}

void sim_pin_drive_silently(SimPin *self, bool high)
{
    self->high = high;
}

void sim_pin_drive(SimPin *self, bool high)
{
    if (self->high == high)
        return;
    self->high = high;
    g_signal_emit_by_name(self, "changed");
}

static bool line_get(TdadLine *line, bool *high, GError **error)
{
    *high = SIM_LINE(line)->pin->high;
    return true;
}

static bool line_set(TdadLine *line, bool high, GError **error)
{
    SimLine *self = SIM_LINE(line);

    if (self->edge) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED, "the line is an input");
        return false;
    }
    sim_pin_drive(self->pin, high);
    return true;
}

static void emit_edge(gpointer data)
{
    g_autoptr(SimLine) self = g_object_ref(data);

    tdad_line_emit_edge(TDAD_LINE(self), self->edge_time);
}

static void on_pin_changed(SimLine *self)
{
    self->edge_time = tdad_clock_now(self->clock);
    if (!tdad_timer_is_running(self->edge))
        tdad_timer_start(self->edge, 0);
}

static void line_finalize(GObject *object)
{
    SimLine *self = SIM_LINE(object);

    self->pin->open = false;
    tdad_timer_free(self->edge);
    g_object_unref(self->pin);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(sim_line_parent_class)->finalize(object);
}

static void sim_line_class_init(SimLineClass *class)
{
    G_OBJECT_CLASS(class)->finalize = line_finalize;
    TDAD_LINE_CLASS(class)->get = line_get;
    TDAD_LINE_CLASS(class)->set = line_set;
}

static void sim_line_init(SimLine *self)
{
}

TdadLine *sim_pin_open(SimPin *self, TdadClock *clock, TdadLineMode mode, GError **error)
{
    SimLine *line;

    if (self->open) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                    "the simulated line is in use; release it first");
        return NULL;
    }
    self->open = true;
    line = g_object_new(SIM_TYPE_LINE, NULL);
    line->pin = g_object_ref(self);
    line->clock = g_object_ref(clock);
    if (mode == TDAD_LINE_INPUT) {
        line->edge = tdad_timer_new(clock, emit_edge, line);
        TDAD_LISTEN(self, "changed", on_pin_changed, line);
    } else {
        sim_pin_drive(self, mode == TDAD_LINE_OUTPUT_HIGH);
    }
    return TDAD_LINE(line);
}
