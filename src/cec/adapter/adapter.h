/* What the CEC layer needs of hardware: send a frame, acknowledge addresses, hear frames. */
#pragma once

#include <gio/gio.h>

#include "base/state.h"
#include "cec/protocol/message.h"

/* For an adapter that allocates logical addresses itself, as Linux's do: what the box wants. */
typedef struct {
    uint16_t physical; /* CEC_PHYS_ADDR_INVALID leaves it to the adapter */
    uint8_t count;
    uint8_t types[CEC_LOG_ADDR_BROADCAST]; /* CEC_OP_PRIM_DEVTYPE_* */
} TdadCecAddressRequest;

/* And what it has got. The adapter announces the addresses itself. */
typedef struct {
    bool pending;
    uint16_t physical;
    uint16_t addresses;
} TdadCecGrant;

/*
 * Signals:
 *   "received" (const TdadCecMessage *, int64_t usec)
 *   "changed" ()    The state or the grant has changed.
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

    /* An adapter has either the first of these, or the other two. */
    void (*set_addresses)(TdadCecAdapter *self, uint16_t mask);
    bool (*wish)(TdadCecAdapter *self, const TdadCecAddressRequest *wish, GError **error);
    TdadCecGrant (*get_grant)(TdadCecAdapter *self);
};

TdadState tdad_cec_adapter_get_state(TdadCecAdapter *self);
const char *tdad_cec_adapter_get_problem(TdadCecAdapter *self);
void tdad_cec_adapter_transmit_async(TdadCecAdapter *self, const TdadCecMessage *message,
                                     GAsyncReadyCallback callback, gpointer data);
bool tdad_cec_adapter_transmit_finish(TdadCecAdapter *self, GAsyncResult *result, GError **error);

/* Bit 0 is address 0. */
void tdad_cec_adapter_set_addresses(TdadCecAdapter *self, uint16_t mask);

bool tdad_cec_adapter_allocates(TdadCecAdapter *self);

/* Emits nothing before it returns. A wish that is refused, or is the last one, changes nothing. */
bool tdad_cec_adapter_request_addresses(TdadCecAdapter *self, const TdadCecAddressRequest *wish,
                                        GError **error);
TdadCecGrant tdad_cec_adapter_get_grant(TdadCecAdapter *self);

/* For implementations. */
void tdad_cec_adapter_emit_received(TdadCecAdapter *self, const TdadCecMessage *message,
                                    int64_t usec);
