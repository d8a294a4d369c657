/* Matches the chip's indications against the standby triggers that the daemon handles itself. */
#pragma once

#include "chip/chip.h"
#include "standby/triggers.h"

/*
 * Signal: "triggered" () is emitted once a trigger's key has been released. If Standby began while
 * the key was still held, its next repeat could wake the box again.
 */
#define TDAD_TYPE_TRIGGER_WATCH (tdad_trigger_watch_get_type())
G_DECLARE_FINAL_TYPE(TdadTriggerWatch, tdad_trigger_watch, TDAD, TRIGGER_WATCH, GObject)

TdadTriggerWatch *tdad_trigger_watch_new(TdadClock *clock, TdadChip *chip);
void tdad_trigger_watch_set(TdadTriggerWatch *self, const TdadTriggerList *triggers);

/*
 * Ignores a key press that is under way or begins within a second: it may be the one that woke the
 * box, or have been queued in the chip while the host was off. The chip's "restore" and
 * "power-changed" signals have the same effect.
 */
void tdad_trigger_watch_ignore_current_press(TdadTriggerWatch *self);
