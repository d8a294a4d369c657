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

/* Returns false if the kernel would refuse it. Otherwise clears its unused and output fields. */
bool run_configuration_check(struct cec_log_addrs *self);

/* Returns a bit for each logical address that suits it. */
uint16_t run_configuration_candidates(const struct cec_log_addrs *self, uint16_t physical);

/* The number of bytes of RC profile and device features, or 0 if they do not end. */
size_t run_configuration_feature_length(const struct cec_log_addrs *self);
