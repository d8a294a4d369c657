/* The interface to CEC hardware, which sends frames, receives them and acknowledges addresses. */
#pragma once

#include <gio/gio.h>

#include "base/state.h"
#include "cec/protocol/message.h"

/*
 * The addresses that the daemon asks of an adapter that allocates them itself, as the kernel does.
 */
typedef struct {
    uint16_t physical; /* CEC_PHYS_ADDR_INVALID lets the adapter find it */
    uint8_t count;
    uint8_t types[CEC_LOG_ADDR_BROADCAST]; /* one CEC_OP_PRIM_DEVTYPE_* for each address */
} TdadCecAddressRequest;

/*
 * The addresses that such an adapter has allocated, as a mask in which bit N is logical address N.
 * `pending` is true while it is still allocating. The adapter sends Report Physical Address itself.
 */
typedef struct {
    bool pending;
    uint16_t physical;
    uint16_t addresses;
    bool reports_features; /* the adapter sends Report Features too */
} TdadCecGrant;

/*
 * What the box says in Report Features. An adapter that announces the box itself needs to know it.
 * The arrays are indexed by CEC_OP_PRIM_DEVTYPE_*.
 */
typedef struct {
    uint8_t version;
    uint8_t all_types[CEC_OP_PRIM_DEVTYPE_PROCESSOR + 1];
    uint8_t remote_profile[CEC_OP_PRIM_DEVTYPE_PROCESSOR + 1];
    uint8_t device_features[CEC_OP_PRIM_DEVTYPE_PROCESSOR + 1];
} TdadCecFeatures;

/*
 * Signals:
 *   "received" (const TdadCecMessage *, int64_t usec)
 *        A message has been received from the CEC line, at that time.
 *   "changed" ()
 *        The adapter's state or its allocated addresses may have changed.
 */
#define TDAD_TYPE_CEC_ADAPTER (tdad_cec_adapter_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadCecAdapter, tdad_cec_adapter, TDAD, CEC_ADAPTER, GObject)

struct _TdadCecAdapterClass {
    GObjectClass parent;
    TdadState (*get_state)(TdadCecAdapter *self);
    const char *(*get_problem)(TdadCecAdapter *self); /* why the adapter is unreachable */
    /* Optional: says why the adapter cannot receive messages at present, or returns NULL. */
    const char *(*get_receive_problem)(TdadCecAdapter *self);
    /*
     * Sends one message, with any retries. It takes over `task`, and completes it with TRUE or a
     * TDAD_ERROR. It is not called again until then.
     */
    void (*transmit)(TdadCecAdapter *self, const TdadCecMessage *message, GTask *task);

    /*
     * An adapter that allocates its own logical addresses implements request_addresses,
     * get_grant and set_features. Any other adapter implements set_addresses.
     */
    void (*set_addresses)(TdadCecAdapter *self, uint16_t mask);
    bool (*request_addresses)(TdadCecAdapter *self, const TdadCecAddressRequest *request,
                              GError **error);
    TdadCecGrant (*get_grant)(TdadCecAdapter *self);
    void (*set_features)(TdadCecAdapter *self, const TdadCecFeatures *features);
};

/* These return the adapter's state and, while it is unreachable, the reason. */
TdadState tdad_cec_adapter_get_state(TdadCecAdapter *self);
const char *tdad_cec_adapter_get_problem(TdadCecAdapter *self);

/*
 * If the adapter is reachable but cannot receive messages, returns the reason and the remedy.
 * Otherwise returns NULL.
 */
const char *tdad_cec_adapter_get_receive_problem(TdadCecAdapter *self);

/*
 * Returns the error message of the last transmission if it failed because of the CEC line or the
 * adapter, and not because of the destination device. Otherwise returns NULL.
 */
const char *tdad_cec_adapter_get_line_fault(TdadCecAdapter *self);

/* Sends one message. Wait for its result before sending the next. */
void tdad_cec_adapter_transmit_async(TdadCecAdapter *self, const TdadCecMessage *message,
                                     GAsyncReadyCallback callback, gpointer data);
bool tdad_cec_adapter_transmit_finish(TdadCecAdapter *self, GAsyncResult *result, GError **error);

/*
 * Sets the logical addresses that the adapter acknowledges; bit N is address N. It does nothing on
 * an adapter that allocates addresses itself.
 */
void tdad_cec_adapter_set_addresses(TdadCecAdapter *self, uint16_t mask);

/*
 * True if the adapter allocates logical addresses itself. Only then may the next two functions be
 * called.
 */
bool tdad_cec_adapter_allocates(TdadCecAdapter *self);

/*
 * Asks the adapter to allocate these addresses. No signal is emitted during the call. A request
 * that is refused, or that equals the previous one, changes nothing.
 */
bool tdad_cec_adapter_request_addresses(TdadCecAdapter *self, const TdadCecAddressRequest *request,
                                        GError **error);

/* Returns the addresses that the adapter has allocated. */
TdadCecGrant tdad_cec_adapter_get_grant(TdadCecAdapter *self);

/*
 * Tells an adapter that allocates addresses what to announce. A change makes it allocate again. Any
 * other adapter ignores this.
 */
void tdad_cec_adapter_set_features(TdadCecAdapter *self, const TdadCecFeatures *features);

/*
 * Records the result of a transmission for tdad_cec_adapter_get_line_fault(). Implementations call
 * this for messages that they send by themselves. `error` is NULL on success.
 */
void tdad_cec_adapter_note_result(TdadCecAdapter *self, const GError *error);

/* Emits "received". Implementations call this for each message from the line. */
void tdad_cec_adapter_emit_received(TdadCecAdapter *self, const TdadCecMessage *message,
                                    int64_t usec);
