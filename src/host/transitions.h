/* The host's suspend and shutdown, which all devices share, and the time that they get before. */
#pragma once

#include "base/peer.h"
#include "host/logind.h"

/*
 * Signals:
 *   "prepare" (TdadTransition)    One is about to begin. tdad_host_transitions_hold() delays it.
 *   "return" (TdadTransition)     It is over, or has been called off.
 */
#define TDAD_TYPE_HOST_TRANSITIONS (tdad_host_transitions_get_type())
G_DECLARE_FINAL_TYPE(TdadHostTransitions, tdad_host_transitions, TDAD, HOST_TRANSITIONS, GObject)

/*
 * For a daemon that is about to start its devices; `session` says which bus it serves, and
 * `socket_dir` may be NULL. A simulation is kept away from the real host: it looks for logind only
 * on the session bus, and only if it serves that.
 */
TdadHostTransitions *tdad_host_transitions_new(TdadClock *clock, bool simulated, bool session,
                                               const char *socket_dir);

/* Before the devices are stopped. Runs the main loop while they prepare, for 3 s at most. */
void tdad_host_transitions_stop(TdadHostTransitions *self);

/*
 * Only during "prepare". The result is to be given back. It is the peer on whose behalf the work is
 * done, and leaves when time is up.
 */
TdadPeer *tdad_host_transitions_hold(TdadHostTransitions *self);
void tdad_host_transitions_release(TdadHostTransitions *self, TdadPeer *errand);

/* The transition that is under way. */
TdadTransition tdad_host_transitions_get_transition(TdadHostTransitions *self);
TdadLogind *tdad_host_transitions_get_logind(TdadHostTransitions *self);

/* Where a device's wake note belongs; NULL if there is no such place. */
char *tdad_host_transitions_note_path(TdadHostTransitions *self, const char *device);

/* For the next while, a TV that turns off is no reason to suspend. */
void tdad_host_transitions_expect_tv_off(TdadHostTransitions *self);

/* Whether a TV that has just turned off is one. It says so once, however many devices ask. */
bool tdad_host_transitions_claim_suspend(TdadHostTransitions *self);
