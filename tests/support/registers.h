/* For tests of the simulator: the test is the chip's host, and uses its registers in hex. */
#pragma once

#include "support/fixture.h"

/* A chip out of Standby, with every interface and ENABLE_ERROR on, at logical address 4. */
TestFixture *test_registers_start(SimModel model);

/* One I2C transfer each. The first byte written is the address pointer. */
void test_registers_write(TestFixture *fixture, const char *bytes);
void test_registers_assert(TestFixture *fixture, uint8_t reg, const char *bytes);

/* Empties the mailbox, which must hold exactly these frames, with spaces between them. */
void test_registers_assert_frames(TestFixture *fixture, const char *frames);

/* Writes a request, waits until BUSY has cleared, and then checks the mailbox in the same way. */
void test_registers_request(TestFixture *fixture, const char *request, const char *frames);
