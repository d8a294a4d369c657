/* Finds the GPIO lines that match a name from the configuration, without requesting them. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct {
    char *chip; /* the path of the GPIO chip's device node */
    uint32_t offset;
} TdadLinePlace;

/*
 * Returns an array of TdadLinePlace with each line that matches `spec`. A GPIO chip that `spec`
 * gives by number or path is listed even if it does not exist. If `cause` is not NULL, it receives
 * the errno that best explains an empty result.
 */
GArray *tdad_line_chips_find(const char *spec, int *cause);
