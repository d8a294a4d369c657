/* One GPIO line, in electrical levels: what "active" means is its user's business. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * Signal: "edge" (int64_t usec), from the main loop, after an input has changed either way. Several
 * changes may come as one, so read the level. It is also emitted once if the line vanishes, after
 * which reading fails.
 */
#define TDAD_TYPE_LINE (tdad_line_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadLine, tdad_line, TDAD, LINE, GObject)

struct _TdadLineClass {
    GObjectClass parent;
    bool (*get)(TdadLine *self, bool *high, GError **error);
    bool (*set)(TdadLine *self, bool high, GError **error);
};

bool tdad_line_get(TdadLine *self, bool *high, GError **error);
bool tdad_line_set(TdadLine *self, bool high, GError **error);

/* For implementations. */
void tdad_line_emit_edge(TdadLine *self, int64_t usec);
