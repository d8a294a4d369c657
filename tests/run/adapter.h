/* Steps for tests that link the library's sources, and so have the virtual /dev/cec0 themselves. */
#pragma once

#include <errno.h>
#include <linux/cec.h>

#include "support/daemon.h"

#define FOLLOWER (CEC_MODE_INITIATOR | CEC_MODE_FOLLOWER)

#define ASSERT_FAILS(call, code)                                                                   \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const int error_ = (call) == -1 ? errno : 0;                                               \
        g_assert_cmpstr(g_strerror(error_), ==, g_strerror(code));                                 \
    }                                                                                              \
    G_STMT_END

typedef struct {
    TestDaemon *daemon;
    int fd; /* a follower that is configured as a playback device, with no event pending */
} Adapter;

/* `address` is "shared" or "own". */
void adapter_set_up(Adapter *self, gconstpointer address);
void adapter_tear_down(Adapter *self, gconstpointer unused);

#define ADAPTER_TEST(path, address, function)                                                      \
    g_test_add(path, Adapter, address, adapter_set_up, function, adapter_tear_down)

int adapter_open(uint32_t mode);
int adapter_set_mode(int fd, uint32_t mode);
void adapter_set_blocking(int fd, bool blocking);

/* Clears the configuration, and sets `addresses`. NULL configures a playback device. */
void adapter_configure(int fd, struct cec_log_addrs *addresses);
struct cec_log_addrs adapter_playback(void);
uint8_t adapter_address(int fd);

/* `hex` is a frame such as "40:8f". */
struct cec_msg adapter_message(const char *hex);

/* Sends the frame, which must be acknowledged. */
void adapter_send(int fd, const char *hex);

/* The next message in the handle's queue must be this frame. */
struct cec_msg adapter_expect(int fd, const char *hex);

/* The events that poll() reports at once. */
int adapter_poll(int fd, short events);
