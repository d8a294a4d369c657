/* Standby and the power source as clients see them, with the cause of each transition. */
#pragma once

#include "rtc/rtc.h"

/*
 * Signals:
 *   "transition" (gboolean active, const char *cause)
 *   "changed" ()    Standby or the power source may have.
 *
 * It also ends Standby where a wake alarm or timer has failed to.
 */
#define TDAD_TYPE_POWER_STATE (tdad_power_state_get_type())
G_DECLARE_FINAL_TYPE(TdadPowerState, tdad_power_state, TDAD, POWER_STATE, GObject)

TdadPowerState *tdad_power_state_new(const TdadContext *context, TdadChip *chip, TdadRtc *rtc);

bool tdad_power_state_is_in_standby(TdadPowerState *self);
bool tdad_power_state_is_on_battery(TdadPowerState *self);

/* Sets the SBY bit, with no question asked. */
bool tdad_power_state_enter(TdadPowerState *self, const char *cause, GError **error);

/* Finishes when the chip is awake and holds the next wake alarm again. */
void tdad_power_state_leave_async(TdadPowerState *self, const char *cause,
                                  GAsyncReadyCallback callback, gpointer data);
bool tdad_power_state_leave_finish(TdadPowerState *self, GAsyncResult *result, GError **error);
