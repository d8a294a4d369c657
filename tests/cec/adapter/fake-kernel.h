/*
 * A stand-in for one Linux CEC adapter and the TV behind it. It replaces ioctl() in the test
 * program, and follows the rules of the kernel's CEC framework on a manual clock.
 */
#pragma once

#include <linux/cec.h>

#include "base/clock.h"

/* Any file that can be opened will do, since no ioctl reaches it. */
#define FAKE_KERNEL_PATH "/dev/null"

typedef struct {
    /* A test may change these. */
    struct cec_caps caps;
    struct cec_connector_info connector;
    uint16_t others; /* the logical addresses that other devices acknowledge */
    bool line_low;
    bool stalled; /* transmissions never end */
    bool tv_on;
    unsigned ignored_wakes;
    /* How long after Standby the TV drops hot plug, and after a wake raises it; -1 for never. */
    int64_t drop_delay;
    int64_t raise_delay;

    /* A test may read these. */
    TdadClock *clock; /* the timers below keep it alive */
    uint16_t physical;
    struct cec_log_addrs addresses;
    GString *wire; /* each frame that was sent, in hex and followed by a space */

    int fd;
    bool configuring;
    bool configured;
    bool event_waiting;
    uint32_t sequence;
    GQueue received; /* struct cec_msg */
    GQueue outgoing; /* struct cec_msg */
    uint16_t next_physical;
    TdadTimer *allocation;
    TdadTimer *transmission;
    TdadTimer *hotplug;
} FakeKernel;

/*
 * Creates an adapter like a Raspberry Pi's, at 1.0.0.0 on a TV that is on. One may exist at a time.
 */
FakeKernel *fake_kernel_new(TdadClock *clock);
void fake_kernel_free(FakeKernel *kernel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FakeKernel, fake_kernel_free)

/* Does what a display driver does when the EDID changes. CEC_PHYS_ADDR_INVALID drops hot plug. */
void fake_kernel_set_physical(FakeKernel *kernel, uint16_t physical);

/* Another device sends a message, which is given in hex. */
void fake_kernel_hear(FakeKernel *kernel, const char *hex);
