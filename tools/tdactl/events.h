/* Events as tdactl shows them. */
#pragma once

#include "api/event.h"
#include "cec/protocol/message.h"
#include "tdactl/ctl.h"

/* A signal's argument or a changed property, by its exact name; NULL if there is none. */
GVariant *ctl_event_value(const TdadEvent *event, const char *name);

/* Whether the event carries a CEC message. */
bool ctl_event_message(const TdadEvent *event, TdadCecMessage *message);

/* An object of hex, from, to, opcode, name, operands and fault. */
json_t *ctl_message_to_json(const TdadCecMessage *message);

/* As on the socket, and with `decoded` for a CEC message. */
json_t *ctl_event_to_json(const TdadEvent *event);

/* When it happened, in g_get_monotonic_time(); now, if it does not say. */
int64_t ctl_event_time(const TdadEvent *event);

/* Prints the event and its time as one line of text or JSON. */
void ctl_print_event(Ctl *ctl, const TdadEvent *event);
