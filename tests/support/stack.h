/* For tests of src/chip and the CEC bus: those layers alone, on a simulated board, in process. */
#pragma once

#include "base/error.h"
#include "cec/line/addresses.h"
#include "support/board.h"
#include "support/loop.h"

typedef struct {
    TdadContext context;
    TdadKeyFile *file;
    SimBoard *board;
    TdadChip *chip;
    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    GString *events; /* faults by kind, and indications in hex, each followed by a space */
} TestStack;

/*
 * `settings` are lines of the configuration, after Bus=. `simulation` is "name=value name=value".
 * Nothing has run yet. Freeing it requires that the simulator has counted no violation.
 */
TestStack *test_stack_new(SimModel model, const char *settings, const char *simulation);
void test_stack_free(TestStack *stack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestStack, test_stack_free)

void test_stack_add_cec(TestStack *stack);

/* With INT wired, ready, holding address 4, and with empty logs. */
TestStack *test_stack_new_ready(SimModel model);

/* Closes the chip, and makes a new one on the same board, as a restarted daemon does. */
void test_stack_restart(TestStack *stack);

void test_stack_set(TestStack *stack, const char *simulation);
void test_stack_has(TestStack *stack, const char *name, const char *value);
void test_stack_pass(TestStack *stack, int64_t duration);
void test_stack_clear_logs(TestStack *stack);

/* Lets time pass until *result, which test_store_result() fills, is there. */
void test_stack_await(TestStack *stack, GAsyncResult *const *result);

/* Sends as another device, given in hex. Time does not pass. */
void test_stack_hear(TestStack *stack, const char *message);

/* These compare with a glob pattern, and then forget. Lines of the logs end with "\n". */
void test_stack_events(TestStack *stack, const char *pattern);
void test_stack_wire(TestStack *stack, const char *pattern);
void test_stack_i2c(TestStack *stack, const char *pattern);

TdadCecMessage test_message(const char *hex);
