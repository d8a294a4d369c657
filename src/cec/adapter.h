/* What the CEC layer needs of hardware: send a frame, acknowledge addresses, hear frames. */
#pragma once

#include <gio/gio.h>

#include "base/state.h"
#include "cec/message.h"

/*
 * Signals:
 *   "received" (const TdadCecMessage *, int64_t usec)
 *   "changed" ()    The state has changed.
 */
#define TDAD_TYPE_CEC_ADAPTER (tdad_cec_adapter_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadCecAdapter, tdad_cec_adapter, TDAD, CEC_ADAPTER, GObject)

struct _TdadCecAdapterClass {
    GObjectClass parent;
    TdadState (*get_state)(TdadCecAdapter *self);
    const char *(*get_problem)(TdadCecAdapter *self); /* why it is unreachable */
    /* Returns TRUE or a TDAD_ERROR on `task`, which it takes. One at a time; it does the retries.
     */
    void (*transmit)(TdadCecAdapter *self, const TdadCecMessage *message, GTask *task);
    void (*set_addresses)(TdadCecAdapter *self, uint16_t mask);
};

TdadState tdad_cec_adapter_get_state(TdadCecAdapter *self);
const char *tdad_cec_adapter_get_problem(TdadCecAdapter *self);
void tdad_cec_adapter_transmit_async(TdadCecAdapter *self, const TdadCecMessage *message,
                                     GAsyncReadyCallback callback, gpointer data);
bool tdad_cec_adapter_transmit_finish(TdadCecAdapter *self, GAsyncResult *result, GError **error);

/* Bit 0 is address 0. */
void tdad_cec_adapter_set_addresses(TdadCecAdapter *self, uint16_t mask);
