/* For tests of infrared, panel keys and the display: a simulated TDA9951, ready and in process. */
#pragma once

#include "input/input.h"
#include "support/board.h"
#include "support/loop.h"

typedef struct {
    TdadContext context;
    SimBoard *board;
    TdadChip *chip;
    TdadInput *input;
    GString *keys;
    int64_t origin; /* of the times in `keys` */
} TestPanel;

/* Any violation fails the test. Warnings do not, as faults are what the tests are about. */
TestPanel *test_panel_new(void);
void test_panel_free(TestPanel *panel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestPanel, test_panel_free)

void test_panel_pass(TestPanel *panel, int64_t duration);
void test_panel_set(TestPanel *panel, const char *name, const char *value);
void test_panel_assert_setting(TestPanel *panel, const char *name, const char *expected);

/* The frames written since the last call, in hex, with a space between them. */
char *test_panel_take_requests(TestPanel *panel);

/* Lets a second pass, and compares those frames with a glob pattern. */
void test_panel_assert_requests(TestPanel *panel, const char *pattern);

/*
 * Lets `duration` pass, and compares the keys since the last call with a glob pattern. They read
 * "+UP@0 =UP@342 -UP@602" for pressed, repeated and released, with milliseconds since that call.
 */
void test_panel_assert_keys(TestPanel *panel, int64_t duration, const char *pattern);
