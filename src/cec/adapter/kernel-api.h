/* Pure functions for the rules and results of Linux's CEC API. */
#pragma once

#include "cec/adapter/adapter.h"

/*
 * Checks that a kernel adapter with room for `capacity` logical addresses would accept `request`.
 */
bool tdad_kernel_check_address_request(const TdadCecAddressRequest *request, uint32_t capacity,
                                       GError **error);

/* Builds the argument of CEC_ADAP_S_LOG_ADDRS for a request that has passed that check. */
struct cec_log_addrs tdad_kernel_log_addrs(const TdadCecAddressRequest *request,
                                           const TdadCecFeatures *features);

/* Returns the logical addresses of those requested types of which `grant` has none. */
uint16_t tdad_kernel_missing_addresses(const TdadCecAddressRequest *request,
                                       const TdadCecGrant *grant);

/*
 * Returns the addresses of other types that the box may borrow: those of the other kinds of source,
 * if it is a single source and `grant` has no address at all.
 */
uint16_t tdad_kernel_borrowable_addresses(const TdadCecAddressRequest *request,
                                          const TdadCecGrant *grant);

/* Converts the kernel's tx_status to a new error, or to NULL if the message was sent. */
GError *tdad_kernel_status_error(uint8_t status);

/* Returns a new error for `cause`, the errno with which CEC_TRANSMIT refused `message`. */
GError *tdad_kernel_refusal_error(int cause, const TdadCecMessage *message);
