/* The INT line, and whether it can be believed. */
#pragma once

#include "hw/line.h"

/* All zero stands for no line. */
typedef struct {
    TdadLine *line;
    bool active_high;
    uint8_t suspicion;
    bool dead;
} TdadInterrupt;

/* While it is not, the status register must be polled. */
bool tdad_interrupt_is_trusted(const TdadInterrupt *self);

/* False also where the line cannot be read. */
bool tdad_interrupt_is_active(TdadInterrupt *self);

/* An edge has agreed with the status register. */
void tdad_interrupt_note_agreement(TdadInterrupt *self);

/* The line has kept silent about a frame, or announced none. True if that makes it dead. */
bool tdad_interrupt_note_mismatch(TdadInterrupt *self);
