/*
 * Manages the virtual adapter's physical address and its one logical address. By default the
 * program shares the daemon's logical address, and the daemon translates between that and the
 * address that the program sees. With --own-address, the address is claimed from the daemon.
 */
#pragma once

#include <linux/cec.h>
#include <stdbool.h>
#include <stdint.h>

/* What the daemon has said about the box. */
typedef struct {
    uint8_t primary; /* its logical address, or 15 */
    uint16_t others; /* a bit for each known address of another device */
    char name[15];
} RunBox;

RunBox *run_address_get_box(void);

uint16_t run_address_get_physical(void);
const struct cec_log_addrs *run_address_get_configuration(void);
bool run_address_is_configuring(void);
bool run_address_is_own(uint8_t address);

/* True if the daemon would accept a message from the adapter's address. */
bool run_address_can_send(void);

/* Implements CEC_ADAP_S_LOG_ADDRS, without waiting for the address. Returns 0 or an errno value. */
int run_address_configure(struct cec_log_addrs *wanted);

/*
 * Gives the adapter a default configuration that matches the box, unless the program has configured
 * it. A real adapter is usually left configured by an earlier program such as cec-ctl, and programs
 * such as cec-follower depend on that.
 */
void run_address_configure_by_default(void);

/*
 * True while the default configuration is in use. The program may replace that configuration
 * without clearing it first.
 */
bool run_address_is_default(void);

/*
 * Handles a poll from and to `address`, with which libCEC looks for a free address. Returns false
 * if the caller must send the poll like any other message.
 */
bool run_address_probe(uint8_t address, uint32_t sequence);

void run_address_advance(void);

/*
 * These functions handle events and replies from the daemon. run_address_keep_claims() forgets the
 * claims that are not in `mask`. `result` is "ok" or the name of an error.
 */
void run_address_set_physical(uint16_t physical);
void run_address_keep_claims(uint16_t mask);
void run_address_finish_claim(uint8_t address, uint32_t sequence, const char *result,
                              const char *problem);
void run_address_lose_link(void);
