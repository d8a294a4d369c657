/* Pure functions for the rules and results of Linux's CEC API. */
#pragma once

#include "cec/adapter/adapter.h"

/*
 * Checks that a kernel adapter with room for `capacity` logical addresses would accept `request`.
 */
bool tdad_kernel_check_address_request(const TdadCecAddressRequest *request, uint32_t capacity,
                                       GError **error);

/*
 * Builds the argument of CEC_ADAP_S_LOG_ADDRS. The request must have passed
 * tdad_kernel_check_address_request().
 */
struct cec_log_addrs tdad_kernel_log_addrs(const TdadCecAddressRequest *request,
                                           const TdadCecFeatures *features);

/*
 * Returns a mask of the possible logical addresses of each requested device type that has no
 * address in `grant`.
 */
uint16_t tdad_kernel_missing_addresses(const TdadCecAddressRequest *request,
                                       const TdadCecGrant *grant);

/*
 * Returns the logical addresses that the box may use in place of its own. If the box is a single
 * source device and `grant` has no address, these are the addresses of the other types of source
 * device.
 */
uint16_t tdad_kernel_borrowable_addresses(const TdadCecAddressRequest *request,
                                          const TdadCecGrant *grant);

/* Converts the kernel's tx_status to a new error, or to NULL if the message was sent. */
GError *tdad_kernel_status_error(uint8_t status);

/* Returns a new error for `cause`, the errno with which CEC_TRANSMIT refused `message`. */
GError *tdad_kernel_refusal_error(int cause, const TdadCecMessage *message);
