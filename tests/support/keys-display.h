/* For tests of infrared, the panel keys and the display on the in-process fixture. */
#pragma once

#include "support/fixture.h"

/* The chip driver on a TDA9951, ready at one second past midnight UTC, with INT and SBY wired. */
TestFixture *test_panel_start(void);

/* Presses a key of an infrared remote for `frames` frames. */
void test_press_infrared(TestFixture *fixture, SimInfraredFrame frame, unsigned frames);

/* Presses a panel key for 100 ms, and lets another 100 ms pass. */
void test_press_panel_key(TestFixture *fixture, uint8_t key);

/*
 * Lets `duration` pass, and compares the keys since the last call with a glob pattern. They read
 * "+UP@0 =UP@342 -UP@602" for pressed, repeated and released, with milliseconds since that call.
 */
void test_assert_keys(TestFixture *fixture, int64_t duration, const char *pattern);

/*
 * Lets a second pass, and compares the requests written to the chip, in hex, with a glob pattern.
 */
void test_assert_requests(TestFixture *fixture, const char *pattern);
