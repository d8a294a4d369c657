/*
 * Lets programs join the daemon's logical address, so that other devices see one device however
 * many programs run. The daemon answers every question. A joined program receives keys, broadcasts
 * and the replies to its own messages, translated to the addresses that it believes it has.
 */
#pragma once

#include "cec/device/cec-device.h"

/* How many connected clients may be joined at a time. */
#define TDAD_CEC_JOINED_MAX 128

/*
 * Signals:
 *   "received" (TdadPeer *, const TdadCecMessage *, int64_t usec)
 *        A message has arrived for this joined client, and has been translated for it.
 *   "changed" ()
 *        The number of joined clients may have changed.
 */
#define TDAD_TYPE_CEC_SHARING (tdad_cec_sharing_get_type())
G_DECLARE_FINAL_TYPE(TdadCecSharing, tdad_cec_sharing, TDAD, CEC_SHARING, GObject)

TdadCecSharing *tdad_cec_sharing_new(TdadCecDevice *device);

/* Ends every client's membership. Call it before tdad_cec_device_close(). */
void tdad_cec_sharing_close(TdadCecSharing *self);

/*
 * Joins `peer` until it leaves or disconnects, or changes the addresses of a joined peer. `logical`
 * and `physical` are the addresses that the program believes it has; 15 and CEC_PHYS_ADDR_INVALID
 * stand for the daemon's real ones.
 */
bool tdad_cec_sharing_join(TdadCecSharing *self, TdadPeer *peer, uint8_t logical, uint16_t physical,
                           GError **error);

/* Ends a membership. It fails with TDAD_ERROR_NOT_FOUND if `peer` has not joined. */
bool tdad_cec_sharing_leave(TdadCecSharing *self, TdadPeer *peer, GError **error);

/* Returns the number of joined clients that are connected. */
unsigned tdad_cec_sharing_count(TdadCecSharing *self);

/* Returns the current time, on the clock that the times of received messages come from. */
int64_t tdad_cec_sharing_now(TdadCecSharing *self);

/*
 * Translates a joined program's message and sends it in that client's turn. A message that would
 * repeat or contradict what the daemon says for the box succeeds without being sent.
 */
void tdad_cec_sharing_transmit_async(TdadCecSharing *self, TdadPeer *peer,
                                     const TdadCecMessage *message, GAsyncReadyCallback callback,
                                     gpointer data);
bool tdad_cec_sharing_transmit_finish(TdadCecSharing *self, GAsyncResult *result, GError **error);
