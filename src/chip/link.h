/* The I2C path to one chip. After a failed transfer it stays down until a probe gets through. */
#pragma once

#include "base/context.h"
#include "chip/config.h"
#include "chip/registers.h"
#include "hw/board.h"

/* The registers that can be read without consuming a frame, by their address. */
typedef struct {
    uint8_t at[TDAD_REG_CDR];
    uint8_t after_csr; /* of a probe: what a read from 00h gives next, which should be CSR again */
} TdadRegisters;

/* Signal: "failed" (), when a transfer has taken the link down. */
#define TDAD_TYPE_LINK (tdad_link_get_type())
G_DECLARE_FINAL_TYPE(TdadLink, tdad_link, TDAD, LINK, GObject)

TdadLink *tdad_link_new(const TdadContext *context, TdadBoard *board, const TdadChipConfig *config);
void tdad_link_close(TdadLink *self);

/* Takes the link down, with no signal, and keeps the bus open. */
void tdad_link_suspend(TdadLink *self);
bool tdad_link_is_up(TdadLink *self);

/* These fail at once while the link is down, so a hung bus stalls the main loop only once. */
bool tdad_link_read(TdadLink *self, TdadRegister reg, uint8_t *data, size_t length);
bool tdad_link_write(TdadLink *self, TdadRegister reg, const uint8_t *data, size_t length);

/* Opens the bus if need be and reads the registers off the main loop. Success brings the link up.
 */
void tdad_link_probe_async(TdadLink *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer data);
bool tdad_link_probe_finish(TdadLink *self, GAsyncResult *result, TdadRegisters *registers,
                            GError **error);
