/* What the daemon tells the service manager. Without one, all of it does nothing. */
#pragma once

#include <glib.h>

typedef struct TdadNotifier TdadNotifier;

/* Feeds the watchdog, if there is one, for as long as the default main context turns. */
TdadNotifier *tdad_notifier_new(void);
void tdad_notifier_free(TdadNotifier *self);

/* One line for `systemctl status`. It is sent only if it has changed. */
void tdad_notifier_set_status(TdadNotifier *self, const char *status);

/* Clients can connect. */
void tdad_notifier_ready(TdadNotifier *self);

/* These two say nothing before the daemon is ready, so a reload cannot end the start early. */
void tdad_notifier_begin_reload(TdadNotifier *self);
void tdad_notifier_end_reload(TdadNotifier *self);

void tdad_notifier_stopping(TdadNotifier *self);

/* Leaves the reason for an exit as the last status. */
void tdad_notify_failure(const char *reason);
