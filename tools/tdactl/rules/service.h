/*
 * Runs `tdactl rules` as a service: handles signals, reloads the rules file and keeps a connection
 * to the daemon.
 */
#pragma once

#include "tdactl/rules/runner.h"

/* Reads a rules file into an array of CtlRule, and logs the warnings about it. */
GPtrArray *ctl_service_load(Ctl *ctl, const char *path, GError **error);

/*
 * Runs the rules of a file until SIGINT or SIGTERM. It waits for a daemon that is not running, and
 * fails only if the file is wrong at the start or the user may not use the daemon.
 */
bool ctl_service_run(const CtlRunnerSettings *settings, const char *path, GError **error);
