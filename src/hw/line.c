/* The abstract TdadLine class, which passes each call on to its implementation. */
#include "hw/line.h"

#include "base/signal.h"

static guint edge_signal;

G_DEFINE_ABSTRACT_TYPE(TdadLine, tdad_line, G_TYPE_OBJECT)

static void tdad_line_class_init(TdadLineClass *class)
{
    edge_signal = tdad_signal_new_instant(G_TYPE_FROM_CLASS(class), "edge");
}

static void tdad_line_init(TdadLine *self)
{
}

bool tdad_line_get(TdadLine *self, bool *high, GError **error)
{
    return TDAD_LINE_GET_CLASS(self)->get(self, high, error);
}

bool tdad_line_set(TdadLine *self, bool high, GError **error)
{
    return TDAD_LINE_GET_CLASS(self)->set(self, high, error);
}

void tdad_line_emit_edge(TdadLine *self, int64_t usec)
{
    g_signal_emit(self, edge_signal, 0, usec);
}
