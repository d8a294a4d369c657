/* A client of logind: its delay locks, its announcements, and asking it to suspend or power off. */
#pragma once

#include "base/clock.h"

typedef enum {
    TDAD_TRANSITION_NONE,
    TDAD_TRANSITION_SLEEP,
    TDAD_TRANSITION_POWER_OFF,
    TDAD_TRANSITION_SHUTDOWN, /* of another kind, or of one that logind does not tell */
    TDAD_TRANSITION_EXIT,     /* of the daemon, for any reason; never announced by logind */
} TdadTransition;

/*
 * Signal: "announced" (TdadTransition), with NONE when the last is over or has been called off.
 * The locks are taken whenever logind appears, and again after each NONE.
 */
#define TDAD_TYPE_LOGIND (tdad_logind_get_type())
G_DECLARE_FINAL_TYPE(TdadLogind, tdad_logind, TDAD, LOGIND, GObject)

/* With G_BUS_TYPE_NONE it talks to nobody, and every request fails. */
TdadLogind *tdad_logind_new(TdadClock *clock, GBusType bus);

/* Drops the locks, and cancels the requests that are out. */
void tdad_logind_close(TdadLogind *self);

/* Lets the transition that has been announced go ahead. */
void tdad_logind_unlock(TdadLogind *self);

/* All three end in tdad_logind_finish(). The first two finish once logind has agreed. */
void tdad_logind_suspend_async(TdadLogind *self, GAsyncReadyCallback callback, gpointer data);
void tdad_logind_power_off_async(TdadLogind *self, GAsyncReadyCallback callback, gpointer data);

/*
 * Gives true if systemd is on its way to power-off, and false with no error if it is not. It gets
 * that job only once the delay locks are gone, so this is of use only when the daemon is stopped.
 */
void tdad_logind_is_powering_off_async(TdadLogind *self, GAsyncReadyCallback callback,
                                       gpointer data);

bool tdad_logind_finish(TdadLogind *self, GAsyncResult *result, GError **error);
