/* The parts of the CEC device's routing state that code outside the device reads and changes. */
#pragma once

#include "cec/device/cec-device.h"

/* Builds a message from the box's source address whose operand is the box's physical address. */
TdadCecMessage tdad_cec_routing_message(TdadCecDevice *self, uint8_t to, uint8_t opcode);

/* Records which physical address the TV shows, and whether the box is the active source. */
void tdad_cec_routing_set_path(TdadCecDevice *self, uint16_t path, bool active);

/* Records that the TV has obeyed Standby, so that its last routing messages are not answered. */
void tdad_cec_routing_confirm_standby(TdadCecDevice *self);

/*
 * Acts as if the TV had selected the box's input: sets the box's power status to on, and sends
 * Active Source.
 */
void tdad_cec_routing_accept_choice(TdadCecDevice *self);

/*
 * Records that a client has asked for the TV's input. For the next minute, the box sends Active
 * Source when the TV asks for the active source or when the box gets a logical address.
 */
void tdad_cec_routing_request_input(TdadCecDevice *self);

/* Undoes tdad_cec_routing_request_input(). */
void tdad_cec_routing_cancel_input_request(TdadCecDevice *self);

/* When the box last sent Active Source, by tdad_clock_since_boot(); 0 if it never has. */
int64_t tdad_cec_routing_get_announced_at(TdadCecDevice *self);

/* True while an Active Source message from this CEC device is queued or being sent. */
bool tdad_cec_routing_is_announcing(TdadCecDevice *self);
