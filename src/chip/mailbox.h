/*
 * Queues requests and writes them to the chip's data registers (its "mailbox"). The chip takes one
 * request at a time, so the next is written only when the last is confirmed or has timed out. No
 * request is ever written twice.
 */
#pragma once

#include "chip/reader.h"

typedef enum {
    TDAD_MAILBOX_QUEUE_SETUP, /* served first, even while the other queues are paused */
    TDAD_MAILBOX_QUEUE_CEC,   /* this queue and the next two take turns */
    TDAD_MAILBOX_QUEUE_DISPLAY,
    TDAD_MAILBOX_QUEUE_PANEL, /* requests for the RTC, the triggers and the keys */
    TDAD_MAILBOX_QUEUE_COUNT
} TdadMailboxQueue;

/* Signal: "fault" (TdadFault) is emitted for a timeout, a stray confirmation or a stuck BUSY. */
#define TDAD_TYPE_MAILBOX (tdad_mailbox_get_type())
G_DECLARE_FINAL_TYPE(TdadMailbox, tdad_mailbox, TDAD, MAILBOX, GObject)

/* Creates a mailbox that is paused; see tdad_mailbox_set_paused(). */
TdadMailbox *tdad_mailbox_new(const TdadContext *context, TdadLink *link, TdadReader *reader);

/*
 * Queues `request` and takes ownership of `task`. The task returns the confirmation as a newly
 * allocated TdadFrame, whatever result code that holds.
 */
void tdad_mailbox_submit(TdadMailbox *self, TdadMailboxQueue queue, const TdadFrame *request,
                         GTask *task);

/*
 * Pauses or resumes all queues except the set-up queue. Any call also restarts sending if it had
 * stopped because the link was down.
 */
void tdad_mailbox_set_paused(TdadMailbox *self, bool paused);

/*
 * Fails the request that has been written to the chip. Call this when its confirmation can no
 * longer arrive.
 */
void tdad_mailbox_abandon(TdadMailbox *self, const GError *error);

/* Fails the request that has been written, and all queued requests. */
void tdad_mailbox_fail_all(TdadMailbox *self, const GError *error);
