/* The TDA9951's Standby service: the one way in, which first makes sure of a way out. */
#pragma once

#include "port/cec-path.h"
#include "standby/state.h"
#include "standby/trigger-store.h"

/* Signal: "changed" (), when the state, the triggers or the means of waking may have. */
#define TDAD_TYPE_STANDBY (tdad_standby_get_type())
G_DECLARE_FINAL_TYPE(TdadStandby, tdad_standby, TDAD, STANDBY, GObject)

/* `triggers` has been configured. */
TdadStandby *tdad_standby_new(const TdadContext *context, TdadChip *chip, TdadRtc *rtc,
                              TdadTriggerStore *triggers);

/* Fails what is out. The chip keeps its triggers, and does not change its mode. */
void tdad_standby_close(TdadStandby *self);

/* The parts, which live as long as the service. */
TdadStandbyState *tdad_standby_get_state(TdadStandby *self);
TdadTriggerStore *tdad_standby_get_triggers(TdadStandby *self);

/* Returns true if a wake trigger is set that is known to work, even after the daemon has exited. */
bool tdad_standby_has_wake_trigger(TdadStandby *self);

/* Returns true if a trigger, an alarm or a timer could end a Standby that began now. */
bool tdad_standby_can_wake(TdadStandby *self);

/* Tells the service whether CEC messages reach the chip. If not, CEC triggers cannot wake it. */
void tdad_standby_set_cec_path(TdadStandby *self, TdadCecPath path);

/* The next four end in tdad_standby_finish(). */

/* Finishes when the chip holds the triggers, the next wake alarm and the wake timers. */
void tdad_standby_arm_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data);

/* Arms, refuses with NoWakeSource unless the box can wake, and then enters. */
void tdad_standby_enter_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data);

/* Also calls off every entry that is still arming. */
void tdad_standby_leave_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data);

/* As tdad_trigger_store_set_async(), but also waits for one try at writing them to the chip. */
void tdad_standby_set_triggers_async(TdadStandby *self, const char *const *wake,
                                     const char *const *standby, GAsyncReadyCallback callback,
                                     gpointer data);

bool tdad_standby_finish(TdadStandby *self, GAsyncResult *result, GError **error);

/*
 * The last step of every entry, be it for a client, an alarm, a timer or a trigger; by then the
 * chip is armed and the box can wake. `cause` is as in Standby1.Changed. The function borrows
 * `task`, and returns a boolean or an error on it, now or later.
 */
typedef void (*TdadStandbyEntry)(gpointer data, const char *cause, GTask *task);

/*
 * Replaces the setting of the SBY bit; NULL puts that back. While it is replaced, the chip is given
 * nothing that makes it enter Standby, and the daemon matches the standby triggers.
 */
void tdad_standby_set_entry(TdadStandby *self, TdadStandbyEntry entry, gpointer data);
