/* Which GPIO lines a specification could mean, without requesting any. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct {
    char *chip; /* the path of its node */
    uint32_t offset;
} TdadLinePlace;

/*
 * An array of TdadLinePlace. A chip that `spec` gives by number or path is listed even if it is not
 * there. `cause` (or NULL) gets the errno that best explains an empty array.
 */
GArray *tdad_line_chips_find(const char *spec, int *cause);
