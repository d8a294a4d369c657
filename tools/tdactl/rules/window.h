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
 * Parses a list of ranges of hours, each preceded by its days. A range without days uses the days
 * of the previous range, or every day if it is the first. Days without any range mean whole days.
 */
CtlWindow *ctl_window_parse(const char *text, GError **error);
void ctl_window_free(CtlWindow *window);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlWindow, ctl_window_free)

/*
 * Returns the window's state at a given time. A range includes its start but not its end. A range
 * that crosses midnight belongs to the day on which it starts. At a daylight saving change, its
 * start and end behave as tdad_weekly_next() describes.
 */
CtlWindowState ctl_window_at(const CtlWindow *window, GTimeZone *zone, int64_t time);
