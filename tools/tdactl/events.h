/* Reads the values of events, and prints events as text or JSON. */
#pragma once

#include "api/event.h"
#include "cec/protocol/message.h"
#include "tdactl/ctl.h"

/*
 * Returns the signal argument or changed property with exactly that name, or NULL if the event has
 * none. The caller unrefs it.
 */
GVariant *ctl_event_value(const TdadEvent *event, const char *name);

/* Copies the event's CEC message to `message`. Returns false if the event has none. */
bool ctl_event_message(const TdadEvent *event, TdadCecMessage *message);

/*
 * Returns an a{sv} of the event's fields: a signal's arguments, with the addresses, opcode and
 * operands of a CEC message, or else the changed properties. The caller unrefs it.
 */
GVariant *ctl_event_fields(const TdadEvent *event);

/* Describes the event in one escaped line, without its time and device. */
char *ctl_event_describe(const TdadEvent *event, bool colour);

/*
 * Decodes a message into an object with the keys hex, from, to, opcode, name, operands and fault.
 */
json_t *ctl_message_to_json(const TdadCecMessage *message);

/*
 * Returns the event in the JSON form that the socket uses, adding `decoded` if it has a CEC
 * message.
 */
json_t *ctl_event_to_json(const TdadEvent *event);

/*
 * Returns when the event happened, as a value of g_get_monotonic_time(). For an event without a
 * timestamp, it returns the current time.
 */
int64_t ctl_event_time(const TdadEvent *event);

/* Prints the event and its time as one line of text or JSON. */
void ctl_print_event(Ctl *ctl, const TdadEvent *event);
