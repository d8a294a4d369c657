/* The daemon as a whole: its devices, its D-Bus connection and its socket. */
#pragma once

#include "daemon/journal.h"
#include "daemon/options.h"

typedef struct TdadDaemon TdadDaemon;

/*
 * Reads the configuration, without opening any hardware or socket. `options` must outlive the
 * daemon.
 */
TdadDaemon *tdad_daemon_new(const TdadOptions *options, TdadJournal *journal, GError **error);
void tdad_daemon_free(TdadDaemon *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadDaemon, tdad_daemon_free)

/* Returns the names of the devices as a new string, separated by commas. */
char *tdad_daemon_list_devices(const TdadDaemon *self);

/*
 * Starts the devices and serves clients until SIGTERM or SIGINT. SIGHUP reloads the configuration.
 * Fails if neither transport can be opened, if the socket given with --socket cannot be opened, or
 * if another tdad is running.
 */
bool tdad_daemon_run(TdadDaemon *self, GError **error);
