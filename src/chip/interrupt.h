/* The GPIO line on the chip's INT pin, and a record of whether it has been reliable. */
#pragma once

#include "hw/line.h"

/* A zeroed structure means that there is no INT line. */
typedef struct {
    TdadLine *line;
    bool active_high;
    /* mismatches in a row or, if `dead`, correct edges needed to trust it again */
    uint8_t distrust;
    bool dead; /* the line has been wrong too often */
} TdadInterrupt;

/* Returns true if the line can be relied on. Otherwise the status register must be polled. */
bool tdad_interrupt_is_trusted(const TdadInterrupt *self);

/* Returns true if the line is at its active level, and false if it is not or cannot be read. */
bool tdad_interrupt_is_active(TdadInterrupt *self);

/* Records that an edge on the line agreed with the status register. */
void tdad_interrupt_note_agreement(TdadInterrupt *self);

/*
 * Records that the line failed to announce a frame, or announced one that was not there. Returns
 * true if this mismatch is the one that marks the line as dead.
 */
bool tdad_interrupt_note_mismatch(TdadInterrupt *self);
