/* For tests of src/sim: a simulated chip with no driver, whose registers the test works in hex. */
#pragma once

#include "support/board.h"
#include "support/loop.h"

typedef struct {
    TdadClock *clock;
    SimBoard *board;
    SimChip *chip;
    TdadI2c *i2c;
} TestBench;

/* As it powers up, at 34h, with INT active low. Freeing it requires that no violation is left. */
TestBench *test_bench_new(SimModel model);
void test_bench_free(TestBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestBench, test_bench_free)

/* Out of Standby, with every interface and ENABLE_ERROR on, as logical address 4. */
TestBench *test_bench_new_running(SimModel model);

/* Takes "name=value name=value". */
void test_bench_set(TestBench *bench, const char *assignments);
void test_bench_has(TestBench *bench, const char *name, const char *value);
void test_bench_wait(TestBench *bench, int64_t duration);

/* One transfer each. The first byte written is the address pointer. */
void test_bench_write(TestBench *bench, const char *bytes);
void test_bench_reads(TestBench *bench, uint8_t reg, const char *bytes);

/* Empties the mailbox, which must hold these frames, with spaces between them, and no others. */
void test_bench_frames(TestBench *bench, const char *frames);

/* Writes a request, and waits until BUSY has cleared; then the same as above. */
void test_bench_request(TestBench *bench, const char *request, const char *frames);

/* Sends as another device, and lets a second pass. */
void test_bench_hear(TestBench *bench, const char *message);

/* There must be one violation, which has these words and is then forgotten. */
void test_bench_violated(TestBench *bench, const char *words);
