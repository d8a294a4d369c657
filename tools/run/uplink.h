/* The connection to the daemon. It is made again whenever it is lost. */
#pragma once

#include <linux/cec.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    RUN_UPLINK_SOCKETS = 2
};

/* Reads tdad-run's options from the environment. Does nothing while connected to the daemon. */
void run_uplink_read_options(void);

/*
 * True if the program shares the daemon's logical address, which it does unless --own-address was
 * given.
 */
bool run_uplink_shares(void);
bool run_uplink_is_up(void);

/*
 * Waits until the daemon is connected. Returns 0, or prints the reason for the failure and returns
 * an errno value.
 */
int run_uplink_wait(void);

/* Prints a line on standard error, unless it is the same as the last one. */
void run_uplink_warn(const char *problem, const char *remedy);

/* These are for the library's thread. run_uplink_advance() connects if an attempt is due. */
void run_uplink_advance(void);
void run_uplink_prepare_poll(struct pollfd slots[RUN_UPLINK_SOCKETS]);
void run_uplink_read(const struct pollfd slots[RUN_UPLINK_SOCKETS]);
void run_uplink_stop(void);

/* These let any thread, not only the library's, poll for the daemon's events and read them. */
struct pollfd run_uplink_get_event_slot(void);
void run_uplink_read_events(void);

/* Connects again if the program has closed one of the sockets. */
void run_uplink_check(void);

/* Drops the connection, and connects again soon. */
void run_uplink_restart(const char *reason);

/*
 * Updates the subscription after a handle has changed its mode, because a handle in monitor mode
 * needs every message that the box sends or receives.
 */
void run_uplink_follow_modes(void);

/* Tells the daemon which logical address the program believes that it has. */
void run_uplink_join(uint8_t address);

/*
 * Asks the daemon for a logical address, and passes the result to run_address_finish_claim(). If
 * the claim replaces a poll that the program sent, `sequence` is that poll's sequence number;
 * otherwise it is 0.
 */
void run_uplink_claim(uint8_t address, uint32_t sequence);
void run_uplink_release(uint8_t address);

/* Asks the daemon to send a message, and passes the result to run_transmit_finish(). */
void run_uplink_transmit(const struct cec_msg *message);
