/* For tests of the CEC device and its handlers: all of src/cec on a simulated chip, in process. */
#pragma once

#include "api/registry.h"
#include "cec/actions/actions.h"
#include "support/board.h"

typedef struct {
    TdadContext context;
    SimBoard *board;
    TdadChip *chip;
    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadInput *input;
    TdadCecDevice *device;
    TdadCecActions *actions;
    TdadRegistry *registry;
    TdadExport *exports[2];
    TdadPeer *peer; /* who makes the calls */
    GString *said;
    GString *events;
} TestCec;

/*
 * `settings` are lines of [Device hdmi0]; PhysicalAddress=1.0.0.0 and AutoScan=no unless they say
 * otherwise. The TV is in standby. The first has let a second pass, and has nothing to assert.
 */
TestCec *test_cec_start(const char *settings);
TestCec *test_cec_new(const char *settings);

/* Started, with the TV on and showing the box for a while. */
TestCec *test_cec_start_shown(const char *settings);
void test_cec_free(TestCec *box);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestCec, test_cec_free)

void test_cec_pass(TestCec *box, int64_t duration);

/* The simulator's settings, as "tv.power=on amp.mute=no". */
void test_cec_set(TestCec *box, const char *assignments);
void test_cec_assert_sim(TestCec *box, const char *assignments);

/* Other devices send frames such as "04:44:00 04:45". Hearing then lets a second pass. */
void test_cec_inject(TestCec *box, const char *frames);
void test_cec_hear(TestCec *box, const char *frames);

/* A key of the TV's remote, and the second after its release. */
void test_cec_press(TestCec *box, uint8_t code, int64_t hold);

/*
 * Each matches a glob pattern with what has happened since it was last called: the frames that the
 * box tried to send, "40:04 40:8f", and the keys and signals, "+KEY_OK -KEY_OK TvTurnedOff(true)".
 * A repeat reads "=KEY_OK".
 */
void test_cec_assert_said(TestCec *box, const char *pattern);
void test_cec_assert_events(TestCec *box, const char *pattern);
unsigned test_cec_count_said(TestCec *box, const char *frame);
void test_cec_forget(TestCec *box);

/* Hearing, and then the box's whole answer. */
void test_cec_answers(TestCec *box, const char *frames, const char *pattern);

/*
 * Calls a method of Cec1, written as "Standby(0)". Its result reads "()", "('on',)" or "NoEffect:
 * the message". Beginning sets *result later; the others let time pass until there is one.
 */
void test_cec_begin(TestCec *box, const char *call, char **result);
void test_cec_await(TestCec *box, char **result, const char *pattern);
void test_cec_call(TestCec *box, const char *call, const char *pattern);
void test_cec_assert_property(TestCec *box, const char *name, const char *pattern);

/* The client disconnects, and another takes its place. */
void test_cec_replace_peer(TestCec *box);
