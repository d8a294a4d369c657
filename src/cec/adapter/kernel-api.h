/* The rules and results of Linux's CEC API, as pure functions. */
#pragma once

#include "cec/adapter/adapter.h"

/* Whether an adapter that can hold `capacity` addresses would take the wish. */
bool tdad_kernel_check_address_request(const TdadCecAddressRequest *wish, uint32_t capacity,
                                       GError **error);

/* The argument of CEC_ADAP_S_LOG_ADDRS for a wish that has passed that check. */
struct cec_log_addrs tdad_kernel_log_addrs(const TdadCecAddressRequest *wish);

/* NULL for a tx_status of success. */
GError *tdad_kernel_status_error(uint8_t status);

/* For the errno with which CEC_TRANSMIT has refused `message`. */
GError *tdad_kernel_refusal_error(int cause, const TdadCecMessage *message);
