/*
 * Builds Linux's tda9950 driver with a module parameter for the number of logical addresses that an
 * adapter holds. With a limit of 1 it stands in for the adapter of a Raspberry Pi.
 */
#include <linux/module.h>
#include <media/cec.h>

static unsigned int addresses = CEC_MAX_LOG_ADDRS;
module_param(addresses, uint, 0644);
MODULE_PARM_DESC(addresses, "How many logical addresses the next adapter holds, from 1 to 4");

/* The driver uses this macro only as the limit that it passes to cec_allocate_adapter(). */
#undef CEC_MAX_LOG_ADDRS
#define CEC_MAX_LOG_ADDRS addresses

#include "tda9950.c"
