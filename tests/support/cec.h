/* For tests of src/cec on the in-process fixture. */
#pragma once

#include "support/fixture.h"

/* The chip driver and the CEC bus, with INT and SBY wired, logical address 4 and empty records. */
TestFixture *test_cec_start_bus(SimModel model);

/*
 * The whole CEC device on a TDA9950, beside a TV in standby. `settings` are lines of [Device
 * hdmi0], with PhysicalAddress=1.0.0.0 and AutoScan=no as defaults. test_cec_new() lets no time
 * pass. test_cec_start() waits until the bus is idle and empties the records.
 * test_cec_start_shown() also turns the TV on and makes this device the active source.
 */
TestFixture *test_cec_new(const char *settings);
TestFixture *test_cec_start(const char *settings);
TestFixture *test_cec_start_shown(const char *settings);

TdadCecMessage test_cec_message(const char *hex);

/* Holds a key of the TV's remote for `hold`, and lets a second pass after its release. */
void test_cec_press(TestFixture *fixture, uint8_t code, int64_t hold);

/* Counts the frames in the `sent` record that match a glob pattern. */
unsigned test_cec_count_sent(TestFixture *fixture, const char *frame);

/* test_hear() with these frames, and then test_assert_sent() with the pattern. */
void test_cec_answers(TestFixture *fixture, const char *frames, const char *pattern);

/*
 * Calls a method of Cec1, written as "Standby(0)". Its result reads "()", "('on',)" or "NoEffect:
 * the message". test_cec_begin() returns at once and sets *result later. test_cec_await() lets time
 * pass until then and compares the result with a glob pattern. test_cec_call() does both.
 */
void test_cec_begin(TestFixture *fixture, const char *call, char **result);
void test_cec_await(TestFixture *fixture, char **result, const char *pattern);
void test_cec_call(TestFixture *fixture, const char *call, const char *pattern);
void test_cec_assert_property(TestFixture *fixture, const char *name, const char *pattern);

/* Disconnects the calling client and connects a new one. */
void test_cec_replace_peer(TestFixture *fixture);
