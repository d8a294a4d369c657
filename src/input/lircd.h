/* A socket on which LIRC programs get a device's keys. */
#pragma once

#include "base/context.h"
#include "input/input.h"

#define TDAD_LIRCD_CLIENTS_MAX 64

/*
 * Counters: lircdClientsDropped, for not reading, and lircdClientsRefused, for coming when there
 * was no room.
 */
#define TDAD_TYPE_LIRCD (tdad_lircd_get_type())
G_DECLARE_FINAL_TYPE(TdadLircd, tdad_lircd, TDAD, LIRCD, GObject)

/* It carries no keys until it has been configured. */
TdadLircd *tdad_lircd_new(const TdadContext *context, TdadInput *input, const char *path,
                          GError **error);

/* `remote` is the name that keys come under, and `sources` has a bit for each TdadKeySource. */
void tdad_lircd_configure(TdadLircd *self, const char *remote, unsigned sources);
