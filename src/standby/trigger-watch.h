/* Matches, among the chip's indications, the standby triggers that the chip is not given. */
#pragma once

#include "chip/chip.h"
#include "standby/triggers.h"

/*
 * Signal: "triggered" (), once the key has been let go. Were it still held, its next repeat could
 * wake the box again.
 */
#define TDAD_TYPE_TRIGGER_WATCH (tdad_trigger_watch_get_type())
G_DECLARE_FINAL_TYPE(TdadTriggerWatch, tdad_trigger_watch, TDAD, TRIGGER_WATCH, GObject)

TdadTriggerWatch *tdad_trigger_watch_new(TdadClock *clock, TdadChip *chip);
void tdad_trigger_watch_set(TdadTriggerWatch *self, const TdadTriggerList *triggers);

/*
 * Ignores a press that is under way or begins within a moment: it may be the one that woke the box,
 * or have waited in the chip while the host was off. "restore" and "power-changed" do this too.
 */
void tdad_trigger_watch_ignore_current_press(TdadTriggerWatch *self);
