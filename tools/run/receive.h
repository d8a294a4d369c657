/* Delivers received messages, and gives the answers that the kernel's CEC core would give. */
#pragma once

#include <linux/cec.h>

/*
 * Handles a received message as the kernel would: gives it to the transmission that awaits it as a
 * reply, answers it, or queues it for the handles in follower mode.
 */
void run_receive(struct cec_msg *message);

/* Queues a sent or received message for the handles in monitor mode. */
void run_receive_for_monitors(const struct cec_msg *message);

/* Broadcasts what a device must broadcast when it has taken a logical address. */
void run_announce_address(void);
