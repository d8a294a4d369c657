/* What every harness in the test's own process does to its simulated board. */
#pragma once

#include "chip/chip.h"
#include "sim/board.h"

/* Takes "name=value name=value". */
void test_board_set(SimBoard *board, const char *assignments);
void test_board_has(SimBoard *board, const char *name, const char *value);

/* Other devices send messages such as "04:44:00 04:45". Time does not pass. */
void test_board_send(SimBoard *board, const char *messages);

/* The requests in the I2C log that match a glob pattern, as "03:04:00 03:06:01". It is cleared. */
char *test_board_take_requests(SimBoard *board, const char *pattern);

/* Requires that no violation is left, and drops the board. */
void test_board_release(SimBoard *board);

/* A log must hold exactly this text, and is then cleared. */
void test_log_is(SimLog *log, const char *text);

/* A configuration of one device, hdmi0, with these lines after its Bus=; and that device's group.
 */
TdadKeyFile *test_config_new(const char *settings);
TdadSection *test_config_device(TdadKeyFile *config);

/* The chip layer on the board, as that device's keys describe it. */
TdadChip *test_chip_new(const TdadContext *context, SimBoard *board, TdadKeyFile *config);
