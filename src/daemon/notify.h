/*
 * Sends the daemon's state to systemd with sd_notify(). Without a service manager, these functions
 * do nothing.
 */
#pragma once

#include <glib.h>

typedef struct TdadNotifier TdadNotifier;

/*
 * Creates a notifier. If systemd's watchdog is enabled, the notifier sends keep-alive messages for
 * as long as the default main context runs.
 */
TdadNotifier *tdad_notifier_new(void);
void tdad_notifier_free(TdadNotifier *self);

/* Sets the line that `systemctl status` shows. It is sent only if it has changed. */
void tdad_notifier_set_status(TdadNotifier *self, const char *status);

/* Reports that the daemon has started and clients can connect. */
void tdad_notifier_ready(TdadNotifier *self);

/*
 * These report the beginning and end of a reload. They do nothing before the daemon is ready,
 * because the end of a reload would otherwise be taken for the end of start-up.
 */
void tdad_notifier_begin_reload(TdadNotifier *self);
void tdad_notifier_end_reload(TdadNotifier *self);

/* Reports that the daemon is stopping, and clears the status line. */
void tdad_notifier_stopping(TdadNotifier *self);

/* Sets the status line to the reason why the daemon is about to exit. */
void tdad_notify_failure(const char *reason);
