/* Keeps score of the INT line. One mistake may be a race with an edge; three in a row are not. */
#include "chip/interrupt.h"

enum {
    MISTAKES_UNTIL_DEAD = 3,
    EDGES_UNTIL_REVIVED = 16,
};

bool tdad_interrupt_is_trusted(const TdadInterrupt *self)
{
    return self->line && self->suspicion == 0;
}

bool tdad_interrupt_is_active(TdadInterrupt *self)
{
    bool high;

    /* Any read of the chip may find it reset, which takes the line away. */
    if (!self->line)
        return false;
    if (tdad_line_get(self->line, &high, NULL))
        return high == self->active_high;
    self->suspicion = MAX(self->suspicion, 1);
    return false;
}

void tdad_interrupt_note_agreement(TdadInterrupt *self)
{
    self->suspicion = self->dead ? self->suspicion - 1 : 0;
    self->dead = self->suspicion > 0;
}

bool tdad_interrupt_note_mismatch(TdadInterrupt *self)
{
    const bool was_dead = self->dead;

    if (!self->line || (!was_dead && ++self->suspicion < MISTAKES_UNTIL_DEAD))
        return false;
    self->dead = true;
    self->suspicion = EDGES_UNTIL_REVIVED;
    return !was_dead;
}
