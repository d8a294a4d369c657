/* The interface to one GPIO line. It uses electrical levels; the caller decides which is active. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * Signal: "edge" (int64_t usec) is emitted from the main loop after an input has changed in either
 * direction. Several changes may be merged into one emission, so handlers must read the level. It
 * is also emitted once if the line disappears, after which reading fails.
 */
#define TDAD_TYPE_LINE (tdad_line_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadLine, tdad_line, TDAD, LINE, GObject)

struct _TdadLineClass {
    GObjectClass parent;
    bool (*get)(TdadLine *self, bool *high, GError **error);
    bool (*set)(TdadLine *self, bool high, GError **error);
};

/*
 * These read the line's level, and set the level of an output. They fail if the line has
 * disappeared.
 */
bool tdad_line_get(TdadLine *self, bool *high, GError **error);
bool tdad_line_set(TdadLine *self, bool high, GError **error);

/* Emits "edge". Only implementations of TdadLine call this. */
void tdad_line_emit_edge(TdadLine *self, int64_t usec);
