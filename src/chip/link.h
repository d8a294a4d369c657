/*
 * The I2C connection to one chip. After a failed transfer the link is "down", and refuses all
 * transfers until a probe succeeds.
 */
#pragma once

#include "base/context.h"
#include "chip/config.h"
#include "chip/frame.h"
#include "chip/part.h"
#include "hw/board.h"

/* Signal: "failed" () is emitted when a transfer fails, which takes the link down. */
#define TDAD_TYPE_LINK (tdad_link_get_type())
G_DECLARE_FINAL_TYPE(TdadLink, tdad_link, TDAD, LINK, GObject)

/* Creates a link that is down. The bus is opened by the first probe. */
TdadLink *tdad_link_new(const TdadContext *context, TdadBoard *board, const TdadChipConfig *config);

/* Takes the link down and closes the bus. */
void tdad_link_close(TdadLink *self);

/* Takes the link down without emitting "failed", and keeps the bus open. */
void tdad_link_suspend(TdadLink *self);

/* Returns true if transfers are allowed. */
bool tdad_link_is_up(TdadLink *self);

/*
 * These read or write consecutive registers. Both fail at once while the link is down, so a hung
 * bus stalls the main loop only once.
 */
bool tdad_link_read(TdadLink *self, TdadRegister reg, uint8_t *data, size_t length);
bool tdad_link_write(TdadLink *self, TdadRegister reg, const uint8_t *data, size_t length);

typedef enum {
    TDAD_LINK_READ_FAILED,
    TDAD_LINK_READ_DONE,      /* the frame's count is 0 if the chip had none */
    TDAD_LINK_READ_BAD_COUNT, /* the chip had no frame, or one with an impossible count */
} TdadLinkRead;

/* Reads one frame, which removes it from the chip. Call it only if INT or CSR shows a frame. */
TdadLinkRead tdad_link_read_frame(TdadLink *self, TdadFrame *frame);

/* Returns true if the last probe could open the chip's address, so that nobody else owns it. */
bool tdad_link_could_open(TdadLink *self);

/* Returns true if the last probe reached the bus, and none of the chip's addresses answered. */
bool tdad_link_is_silent(TdadLink *self);

/*
 * Opens the bus if necessary, and reads the registers without blocking the main loop. If that
 * succeeds, the link is up, and the result says what kind of part has answered.
 */
void tdad_link_probe_async(TdadLink *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer data);
TdadPart tdad_link_probe_finish(TdadLink *self, GAsyncResult *result, TdadRegisters *registers,
                                GError **error);
