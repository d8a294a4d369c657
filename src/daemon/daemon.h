/* The running daemon: its devices and its two transports. */
#pragma once

#include "daemon/journal.h"
#include "daemon/options.h"

typedef struct TdadDaemon TdadDaemon;

/* Reads the configuration, and touches nothing. `options` must outlive the daemon. */
TdadDaemon *tdad_daemon_new(const TdadOptions *options, TdadJournal *journal, GError **error);
void tdad_daemon_free(TdadDaemon *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadDaemon, tdad_daemon_free)

/* The names of the devices, with commas between them. */
char *tdad_daemon_list_devices(const TdadDaemon *self);

/* Serves until SIGTERM or SIGINT; SIGHUP reloads. Fails where no client could reach it. */
bool tdad_daemon_run(TdadDaemon *self, GError **error);
