/*
 * Tells all devices about the host's transitions (suspend, shutdown, and the daemon's own exit),
 * and delays each transition briefly so that they can prepare for it.
 */
#pragma once

#include "base/peer.h"
#include "host/logind.h"

/*
 * Signals:
 *   "prepare" (TdadTransition)    A transition is about to begin. A handler can delay it with
 *                                 tdad_host_transitions_hold().
 *   "return" (TdadTransition)     The host has resumed, or the transition has been cancelled.
 */
#define TDAD_TYPE_HOST_TRANSITIONS (tdad_host_transitions_get_type())
G_DECLARE_FINAL_TYPE(TdadHostTransitions, tdad_host_transitions, TDAD, HOST_TRANSITIONS, GObject)

/*
 * Connects to logind and removes old wake notes, the files that tell tdad-shutdown that a chip can
 * wake the box. Call it before the devices start. `session` is true if the daemon serves the
 * session bus. A simulation never affects the real host: it uses logind only on the session bus,
 * and only if `session` is true, and it writes its wake notes to `socket_dir`, which may be NULL.
 */
TdadHostTransitions *tdad_host_transitions_new(TdadClock *clock, bool simulated, bool session,
                                               const char *socket_dir);

/*
 * Lets the devices prepare for the daemon's exit, running the main loop for at most 3 s. Call it
 * before the devices are stopped.
 */
void tdad_host_transitions_stop(TdadHostTransitions *self);

/*
 * Delays the transition until the returned peer is passed to tdad_host_transitions_release(), or
 * until 3 s have passed. Call it only from a "prepare" handler. Make CEC requests on behalf of that
 * peer: the peer leaves when the time is up, which cancels its requests.
 */
TdadPeer *tdad_host_transitions_hold(TdadHostTransitions *self);
void tdad_host_transitions_release(TdadHostTransitions *self, TdadPeer *peer);

/* Returns the transition in progress, or TDAD_TRANSITION_NONE. */
TdadTransition tdad_host_transitions_get_transition(TdadHostTransitions *self);

/* Returns the shared connection to logind, without adding a reference. */
TdadLogind *tdad_host_transitions_get_logind(TdadHostTransitions *self);

/* Returns the path for a device's wake note, which the caller frees, or NULL if there is none. */
char *tdad_host_transitions_note_path(TdadHostTransitions *self, const char *device);

/*
 * Records that the TV is expected to turn off. For the next 15 s, the TV turning off does not
 * suspend the host.
 */
void tdad_host_transitions_expect_tv_off(TdadHostTransitions *self);

/*
 * Returns true if the host should suspend because the TV has turned off. If several devices ask
 * about the same event, only the first gets true.
 */
bool tdad_host_transitions_claim_suspend(TdadHostTransitions *self);
