/* The CEC device with its handlers, on a simulated chip and a clock that only the test moves. */
#pragma once

#include "api/registry.h"
#include "cec/device.h"
#include "chip/chip.h"
#include "sim/board.h"

typedef struct {
    TdadContext context;
    SimBoard *board;
    TdadChip *chip;
    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadInput *input;
    TdadCecDevice *device;
    TdadRegistry *registry;
    TdadExport *exports[2];
    TdadPeer *peer; /* who makes the calls */
    GString *said;
    GString *events;
} TestBox;

/*
 * `settings` are lines of [Device hdmi0]; PhysicalAddress=1.0.0.0 and AutoScan=no unless they say
 * otherwise. The TV is in standby. The first has let a second pass, and has nothing to assert.
 */
TestBox *test_box_start(const char *settings);
TestBox *test_box_new(const char *settings);

/* Started, with the TV on and showing the box for a while. */
TestBox *test_box_start_shown(const char *settings);
void test_box_free(TestBox *box);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestBox, test_box_free)

void test_box_pass(TestBox *box, int64_t duration);

/* The simulator's settings, as "tv.power=on amp.mute=no". */
void test_box_set(TestBox *box, const char *assignments);
void test_box_assert_sim(TestBox *box, const char *assignments);

/* Other devices send frames such as "04:44:00 04:45". Hearing then lets a second pass. */
void test_box_inject(TestBox *box, const char *frames);
void test_box_hear(TestBox *box, const char *frames);

/* A key of the TV's remote, and the second after its release. */
void test_box_press(TestBox *box, uint8_t code, int64_t hold);

/*
 * Each matches a glob pattern with what has happened since it was last called: the frames that the
 * box tried to send, "40:04 40:8f", and the keys and signals, "+KEY_OK -KEY_OK TvTurnedOff(true)".
 * A repeat reads "=KEY_OK".
 */
void test_box_assert_said(TestBox *box, const char *pattern);
void test_box_assert_events(TestBox *box, const char *pattern);
unsigned test_box_count_said(TestBox *box, const char *frame);
void test_box_forget(TestBox *box);

/* Hearing, and then the box's whole answer. */
void test_box_answers(TestBox *box, const char *frames, const char *pattern);

/*
 * Calls a method of Cec1, written as "Standby(0)". Its result reads "()", "('on',)" or "NoEffect:
 * the message". Beginning sets *result later; the others let time pass until there is one.
 */
void test_box_begin(TestBox *box, const char *call, char **result);
void test_box_await(TestBox *box, char **result, const char *pattern);
void test_box_call(TestBox *box, const char *call, const char *pattern);
void test_box_assert_property(TestBox *box, const char *name, const char *pattern);

/* The client disconnects, and another takes its place. */
void test_box_replace_peer(TestBox *box);
