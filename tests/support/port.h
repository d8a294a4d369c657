/* Helpers for tests of the HDMI port, on a TestDaemon. */
#pragma once

#include "support/daemon.h"

/* A daemon with a TDA9950 that is ready, whether or not it has an address. */
TestDaemon *test_port_launch(const char *settings);

void test_port_wait_address(TestDaemon *daemon, uint16_t address);

/* A property of Port1, such as "Connected", must match a glob pattern now. */
void test_port_assert_property(TestDaemon *daemon, const char *name, const char *pattern);

/* How many lines of the wire log match a glob pattern. */
unsigned test_port_count_frames(TestDaemon *daemon, const char *pattern);

/*
 * Checks that the TV is in standby, and that nothing was sent that could wake it or switch its
 * input.
 */
void test_port_assert_tv_was_left_alone(TestDaemon *daemon);
