/*
 * The TDA9951's Standby service. Every entry into Standby goes through it, and it first makes sure
 * that something can wake the box again.
 */
#pragma once

#include "port/cec-path.h"
#include "standby/state.h"
#include "standby/trigger-store.h"

/*
 * Signal: "changed" () is emitted when the state, the triggers or the ability to wake may have
 * changed.
 */
#define TDAD_TYPE_STANDBY (tdad_standby_get_type())
G_DECLARE_FINAL_TYPE(TdadStandby, tdad_standby, TDAD, STANDBY, GObject)

/* Creates the service. `triggers` must already have been configured. */
TdadStandby *tdad_standby_new(const TdadContext *context, TdadChip *chip, TdadRtc *rtc,
                              TdadTriggerStore *triggers);

/*
 * Fails all pending operations. The chip keeps its triggers, and neither enters nor leaves Standby.
 */
void tdad_standby_close(TdadStandby *self);

/* These return parts of the service, which stay valid as long as the service does. */
TdadStandbyState *tdad_standby_get_state(TdadStandby *self);
TdadTriggerStore *tdad_standby_get_triggers(TdadStandby *self);

/* Returns true if a wake trigger is set that is known to work, even after the daemon has exited. */
bool tdad_standby_has_wake_trigger(TdadStandby *self);

/* Returns true if a trigger, an alarm or a timer could end a Standby that began now. */
bool tdad_standby_can_wake(TdadStandby *self);

/* Tells the service whether CEC messages reach the chip. If not, CEC triggers cannot wake it. */
void tdad_standby_set_cec_path(TdadStandby *self, TdadCecPath path);

/* The next four operations are all completed with tdad_standby_finish(). */

/* Arms the chip: writes the triggers, the next wake alarm and the wake timers to it. */
void tdad_standby_arm_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data);

/* Arms the chip and enters Standby. Fails with NoWakeSource if nothing could wake the box. */
void tdad_standby_enter_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data);

/*
 * Leaves Standby, and cancels every request to enter Standby for which the chip is still being
 * armed.
 */
void tdad_standby_leave_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data);

/*
 * Like tdad_trigger_store_set_async(), but also waits for one attempt to write the triggers to the
 * chip.
 */
void tdad_standby_set_triggers_async(TdadStandby *self, const char *const *wake,
                                     const char *const *standby, GAsyncReadyCallback callback,
                                     gpointer data);

bool tdad_standby_finish(TdadStandby *self, GAsyncResult *result, GError **error);

/*
 * A function that performs the last step of entering Standby, whether for a client, an alarm, a
 * timer or a trigger. When it is called, the chip is armed and the box can wake. `cause` is as in
 * Standby1.Changed. The function borrows `task`, and must return a boolean or an error on it, now
 * or later.
 */
typedef void (*TdadStandbyEntry)(gpointer data, const char *cause, GTask *task);

/*
 * Makes `entry` the last step of entering Standby, in place of setting the SBY bit. NULL restores
 * the default. While a function is set, the chip gets no standby triggers, and the daemon matches
 * them instead.
 */
void tdad_standby_set_entry(TdadStandby *self, TdadStandbyEntry entry, gpointer data);
