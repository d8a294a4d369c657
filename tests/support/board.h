/* Helpers for a simulated board in the test's own process, with or without the fixture. */
#pragma once

#include "base/keyfile.h"
#include "sim/board.h"

/* Takes "name=value name=value". */
void test_board_set(SimBoard *board, const char *assignments);

/*
 * Returns the requests in the I2C log that match a glob pattern, as "03:04:00 03:06:01", and clears
 * the log.
 */
char *test_board_take_requests(SimBoard *board, const char *pattern);

/* A log must hold exactly this text, and is then cleared. */
void test_log_is(SimLog *log, const char *text);

/*
 * Parses a configuration of one device, hdmi0, with these lines after its Bus= line. The second
 * function returns that device's section.
 */
TdadKeyFile *test_config_new(const char *settings);
TdadSection *test_config_device(TdadKeyFile *config);
