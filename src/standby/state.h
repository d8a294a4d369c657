/* Reports whether the chip is in Standby and on battery, and the cause of each transition. */
#pragma once

#include "rtc/rtc.h"

/*
 * Signals:
 *   "transition" (gboolean active, const char *cause)
 *       The chip has entered or left Standby.
 *   "changed" ()
 *       The Standby state or the power source may have changed.
 *
 * The object also ends Standby if the chip has missed a wake alarm or timer.
 */
#define TDAD_TYPE_STANDBY_STATE (tdad_standby_state_get_type())
G_DECLARE_FINAL_TYPE(TdadStandbyState, tdad_standby_state, TDAD, STANDBY_STATE, GObject)

TdadStandbyState *tdad_standby_state_new(const TdadContext *context, TdadChip *chip, TdadRtc *rtc);

bool tdad_standby_state_is_in_standby(TdadStandbyState *self);
bool tdad_standby_state_is_on_battery(TdadStandbyState *self);

/* Sets the SBY bit, without checking that anything can wake the box. */
bool tdad_standby_state_enter(TdadStandbyState *self, const char *cause, GError **error);

/* Leaves Standby. Completes when the chip is awake and holds the next wake alarm again. */
void tdad_standby_state_leave_async(TdadStandbyState *self, const char *cause,
                                    GAsyncReadyCallback callback, gpointer data);
bool tdad_standby_state_leave_finish(TdadStandbyState *self, GAsyncResult *result, GError **error);
