/* The value of During=: hours of the week, such as "mon-fri 08:00-18:00, sat 22:00-02:00". */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct CtlWindow CtlWindow;

/* All times are Unix seconds. */
typedef struct {
    bool open;
    int64_t opened;     /* when the current range of hours began, if the window is open */
    int64_t next_check; /* the next time at which a range begins or ends */
} CtlWindowState;

/*
 * Parses ranges of hours, each after its days. A range with no days has those of the range before
 * it, or else all. Days with no range at all are whole days.
 */
CtlWindow *ctl_window_parse(const char *text, GError **error);
void ctl_window_free(CtlWindow *window);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlWindow, ctl_window_free)

/*
 * A range includes its start but not its end, and the days are those on which it starts. When the
 * clocks change, its start and end behave as tdad_weekly_next() describes.
 */
CtlWindowState ctl_window_at(const CtlWindow *window, GTimeZone *zone, int64_t time);
