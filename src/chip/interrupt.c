/*
 * Counts how often the INT line and the chip's registers disagree about whether a frame is waiting.
 * One mismatch can occur because the line changed between the two reads, but three in a row mean
 * that the line does not work.
 */
#include "chip/interrupt.h"

enum {
    MISMATCHES_UNTIL_DEAD = 3,
    EDGES_UNTIL_REVIVED = 16,
};

bool tdad_interrupt_is_trusted(const TdadInterrupt *self)
{
    return self->line && self->distrust == 0;
}

bool tdad_interrupt_is_active(TdadInterrupt *self)
{
    bool high;

    /* The INT line may have just been detached, if a read found that the chip had been reset. */
    if (!self->line)
        return false;
    if (tdad_line_get(self->line, &high, NULL))
        return high == self->active_high;
    self->distrust = MAX(self->distrust, 1);
    return false;
}

void tdad_interrupt_note_agreement(TdadInterrupt *self)
{
    self->distrust = self->dead ? self->distrust - 1 : 0;
    self->dead = self->distrust > 0;
}

bool tdad_interrupt_note_mismatch(TdadInterrupt *self)
{
    const bool was_dead = self->dead;

    if (!self->line || (!was_dead && ++self->distrust < MISMATCHES_UNTIL_DEAD))
        return false;
    self->dead = true;
    self->distrust = EDGES_UNTIL_REVIVED;
    return !was_dead;
}
