/* The kernel's rules for struct cec_log_addrs, on an adapter with one logical address. */
#pragma once

#include <linux/cec.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What an adapter reports while it is not configured. */
#define RUN_NO_CONFIGURATION                                                                       \
    {                                                                                              \
        .log_addr = {CEC_LOG_ADDR_INVALID, CEC_LOG_ADDR_INVALID, CEC_LOG_ADDR_INVALID,             \
                     CEC_LOG_ADDR_INVALID},                                                        \
        .cec_version = CEC_OP_CEC_VERSION_2_0, .vendor_id = CEC_VENDOR_ID_NONE,                    \
    }

/* Makes a configuration of the device type that `address` has, or of a playback device for 15. */
void run_configuration_init(struct cec_log_addrs *self, uint8_t address, const char *name);

/*
 * Returns false if the kernel would refuse the configuration. Otherwise clears the configuration's
 * unused fields and output fields.
 */
bool run_configuration_check(struct cec_log_addrs *self);

/* Returns a mask of the logical addresses that suit the configuration's device type. */
uint16_t run_configuration_candidates(const struct cec_log_addrs *self, uint16_t physical);

/*
 * Returns the combined length in bytes of the RC profile and the device features, or 0 if either
 * list is not terminated.
 */
size_t run_configuration_feature_length(const struct cec_log_addrs *self);
