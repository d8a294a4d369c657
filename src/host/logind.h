/*
 * A client of systemd-logind. It holds delay locks on suspend and shutdown, reports when either
 * begins, and can ask logind to suspend or power off the host.
 */
#pragma once

#include "base/clock.h"

typedef enum {
    TDAD_TRANSITION_NONE,
    TDAD_TRANSITION_SLEEP,
    TDAD_TRANSITION_POWER_OFF,
    TDAD_TRANSITION_SHUTDOWN, /* a reboot, a halt, or a shutdown of unknown kind */
    TDAD_TRANSITION_EXIT,     /* the daemon is stopping; logind never announces this */
} TdadTransition;

/*
 * Signal: "announced" (TdadTransition), when a transition (a suspend or shutdown) begins, and with
 * TDAD_TRANSITION_NONE when it has ended or been cancelled. The delay locks are taken whenever
 * logind appears on the bus, and again after each transition.
 */
#define TDAD_TYPE_LOGIND (tdad_logind_get_type())
G_DECLARE_FINAL_TYPE(TdadLogind, tdad_logind, TDAD, LOGIND, GObject)

/*
 * Begins to connect to `bus`. With G_BUS_TYPE_NONE it connects to nothing, and every request fails.
 */
TdadLogind *tdad_logind_new(TdadClock *clock, GBusType bus);

/* Releases the locks, cancels pending requests and disconnects. */
void tdad_logind_close(TdadLogind *self);

/* Releases the delay locks, so that the announced transition can proceed. */
void tdad_logind_unlock(TdadLogind *self);

/*
 * These ask logind to suspend or power off the host, and finish once it has accepted the request.
 */
void tdad_logind_suspend_async(TdadLogind *self, GAsyncReadyCallback callback, gpointer data);
void tdad_logind_power_off_async(TdadLogind *self, GAsyncReadyCallback callback, gpointer data);

/*
 * Asks systemd whether it has a job to power off. The result is true if so, and false without an
 * error if not. systemd gets that job only after the delay locks are released, so this is useful
 * only while the daemon is being stopped.
 */
void tdad_logind_is_powering_off_async(TdadLogind *self, GAsyncReadyCallback callback,
                                       gpointer data);

/* Returns the result of any of the three requests above. */
bool tdad_logind_finish(TdadLogind *self, GAsyncResult *result, GError **error);
