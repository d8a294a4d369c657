/* A lircd-compatible socket, which sends a device's key events to LIRC programs. */
#pragma once

#include "base/context.h"
#include "input/input.h"

#define TDAD_LIRCD_CLIENTS_MAX 64

/*
 * The counter lircdClientsDropped counts clients that were disconnected because they stopped
 * reading. lircdClientsRefused counts connections that could not be accepted.
 */
#define TDAD_TYPE_LIRCD (tdad_lircd_get_type())
G_DECLARE_FINAL_TYPE(TdadLircd, tdad_lircd, TDAD, LIRCD, GObject)

/* Listens on `path`. No keys are sent until tdad_lircd_configure() has been called. */
TdadLircd *tdad_lircd_new(const TdadContext *context, TdadInput *input, const char *path,
                          GError **error);

/*
 * Sets the remote's name that is reported with each key, and the key sources (CEC, infrared, front
 * panel) whose events are sent. Bit N of `sources` stands for TdadKeySource N.
 */
void tdad_lircd_configure(TdadLircd *self, const char *remote, unsigned sources);
