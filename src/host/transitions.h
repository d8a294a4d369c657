/* The host's suspend and shutdown, which all devices share, and the time that they get before. */
#pragma once

#include "base/peer.h"
#include "host/logind.h"

/*
 * Signals:
 *   "prepare" (TdadTransition)    One is about to begin. tdad_host_power_hold() delays it.
 *   "return" (TdadTransition)     It is over, or has been called off.
 */
#define TDAD_TYPE_HOST_POWER (tdad_host_power_get_type())
G_DECLARE_FINAL_TYPE(TdadHostPower, tdad_host_power, TDAD, HOST_POWER, GObject)

/*
 * For a daemon that is about to start its devices; `session` says which bus it serves, and
 * `socket_dir` may be NULL. A simulation is kept away from the real host: it looks for logind only
 * on the session bus, and only if it serves that.
 */
TdadHostPower *tdad_host_power_new(TdadClock *clock, bool simulated, bool session,
                                   const char *socket_dir);

/* Before the devices are stopped. Runs the main loop while they prepare, for 3 s at most. */
void tdad_host_power_stop(TdadHostPower *self);

/*
 * Only during "prepare". The result is to be given back. It is the peer on whose behalf the work is
 * done, and leaves when time is up.
 */
TdadPeer *tdad_host_power_hold(TdadHostPower *self);
void tdad_host_power_release(TdadHostPower *self, TdadPeer *errand);

/* The transition that is under way. */
TdadTransition tdad_host_power_get_transition(TdadHostPower *self);
TdadLogind *tdad_host_power_get_logind(TdadHostPower *self);

/* Where a device's wake note belongs; NULL if there is no such place. */
char *tdad_host_power_note_path(TdadHostPower *self, const char *device);

/* For the next while, a TV that turns off is no reason to suspend. */
void tdad_host_power_expect_tv_off(TdadHostPower *self);

/* Whether a TV that has just turned off is one. It says so once, however many devices ask. */
bool tdad_host_power_claim_suspend(TdadHostPower *self);
