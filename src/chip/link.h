/*
 * The I2C connection to one chip. After a failed transfer the link is "down", and refuses all
 * transfers until a probe succeeds.
 */
#pragma once

#include "base/context.h"
#include "chip/config.h"
#include "chip/registers.h"
#include "hw/board.h"

/* The registers below CDR, indexed by address. Reading them does not consume a frame. */
typedef struct {
    uint8_t at[TDAD_REG_CDR];
    /* The second byte of a probe's read from 00h. These chips return CSR again. */
    uint8_t after_csr;
} TdadRegisters;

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
 * Read or write consecutive registers. Both fail at once while the link is down, so a hung bus
 * stalls the main loop only once.
 */
bool tdad_link_read(TdadLink *self, TdadRegister reg, uint8_t *data, size_t length);
bool tdad_link_write(TdadLink *self, TdadRegister reg, const uint8_t *data, size_t length);

/*
 * Opens the bus if necessary, and reads the registers without blocking the main loop. If that
 * succeeds, the link is up.
 */
void tdad_link_probe_async(TdadLink *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer data);
bool tdad_link_probe_finish(TdadLink *self, GAsyncResult *result, TdadRegisters *registers,
                            GError **error);
