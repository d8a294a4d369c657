/* Keeps a TDA9951's wake note true, from the start of a shutdown until the chip has been closed. */
#pragma once

#include "standby/standby.h"

#define TDAD_TYPE_HANDOVER (tdad_handover_get_type())
G_DECLARE_FINAL_TYPE(TdadHandover, tdad_handover, TDAD, HANDOVER, GObject)

/* `path` may be NULL, where there is no place for the note. */
TdadHandover *tdad_handover_new(TdadChip *chip, TdadRtc *rtc, TdadStandby *standby,
                                const char *path);

/* Leaves the note where it is. Call it before the services of the chip are closed. */
void tdad_handover_close(TdadHandover *self);

/* The chip has just been armed. Fails, leaving no note, unless something will wake the box. */
bool tdad_handover_offer(TdadHandover *self, GError **error);

/* Removes the note until the next offer. */
void tdad_handover_withdraw(TdadHandover *self);

/* The same, where the box stays on after all, and so has no use for a wake that has passed. */
void tdad_handover_call_off(TdadHandover *self);
