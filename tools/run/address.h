/*
 * The adapter's physical address and its one logical address. A shared address is only what the
 * program believes, and the daemon translates it. An own address is claimed from the daemon.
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

/* Does CEC_ADAP_S_LOG_ADDRS without waiting. Returns 0 or an errno value. */
int run_address_configure(struct cec_log_addrs *wanted);

/*
 * Configures the adapter like the box, unless the program has configured it. On a real adapter an
 * earlier program such as cec-ctl has done that, and cec-follower and others depend on it.
 */
void run_address_configure_by_default(void);

/* True until the program replaces that configuration, which it may do without clearing it first. */
bool run_address_is_default(void);

/*
 * Handles a poll from and to `address`, with which libCEC looks for a free address. Returns false
 * if it must be sent as any other message.
 */
bool run_address_probe(uint8_t address, uint32_t sequence);

void run_address_advance(void);

/* These take news from the daemon. `result` is "ok" or the name of an error. */
void run_address_set_physical(uint16_t physical);
void run_address_keep_claims(uint16_t mask);
void run_address_finish_claim(uint8_t address, uint32_t sequence, const char *result,
                              const char *problem);
void run_address_lose_link(void);
