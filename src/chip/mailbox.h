/* Requests to the chip: one outstanding across all services, each written once. */
#pragma once

#include "chip/reader.h"

typedef enum {
    TDAD_MAILBOX_QUEUE_SETUP, /* served first, and even while the others are held */
    TDAD_MAILBOX_QUEUE_CEC,   /* the rest take turns, in this order */
    TDAD_MAILBOX_QUEUE_DISPLAY,
    TDAD_MAILBOX_QUEUE_PANEL,
    TDAD_MAILBOX_QUEUE_COUNT
} TdadMailboxQueue;

/* Signal: "fault" (TdadFault). */
#define TDAD_TYPE_MAILBOX (tdad_mailbox_get_type())
G_DECLARE_FINAL_TYPE(TdadMailbox, tdad_mailbox, TDAD, MAILBOX, GObject)

/* It starts held. */
TdadMailbox *tdad_mailbox_new(const TdadContext *context, TdadLink *link, TdadReader *reader);

/* Takes `task`, and returns on it the confirmation, a TdadFrame to be freed, whatever its result.
 */
void tdad_mailbox_submit(TdadMailbox *self, TdadMailboxQueue lane, const TdadFrame *request,
                         GTask *task);

/* Either way, sending resumes where the link has come up again. */
void tdad_mailbox_set_held(TdadMailbox *self, bool held);

/* Fails the outstanding request, whose confirmation can no longer come. */
void tdad_mailbox_abandon(TdadMailbox *self, const GError *error);

/* The same for every request. */
void tdad_mailbox_fail_all(TdadMailbox *self, const GError *error);
