/* The state of TdadCecAddresses, shared by addresses.c and the address-*.c files. */
#pragma once

#include "cec/line/addresses.h"

struct _TdadCecAddresses {
    GObject parent;
    TdadCecBus *bus;
    TdadCecAddressConfig config;
    uint16_t edid_physical; /* the physical address from the EDID */
    bool edid_expected;

    /*
     * Used by addresses.c. Each array has a logical address for each configured type, or 15 for
     * none. `held` are the current addresses, and `preferred` the ones to try first.
     */
    uint8_t held[TDAD_CEC_TYPES_MAX];
    uint8_t preferred[TDAD_CEC_TYPES_MAX];
    struct TdadCecAllocation *allocation; /* the allocation in progress, or NULL */
    TdadTimer *retry;
    TdadState bus_state;
    bool pending;       /* allocation has not finished, so the bus is paused */
    bool retry_when_up; /* retry the allocation when the line is no longer down */
    bool warned;
    /* the last allocation polled every candidate, so a type with no address has none free */
    bool all_polled;

    /*
     * Used by address-fallback.c. This timer runs while the box uses a fallback address, which
     * belongs to another device type.
     */
    TdadTimer *fallback_check;

    /* Used by address-claims.c. A claimant is recorded as soon as it asks, before the poll. */
    TdadPeer *claimants[CEC_LOG_ADDR_BROADCAST];
    unsigned claim_serials[CEC_LOG_ADDR_BROADCAST]; /* counts the claims made for each address */
    uint16_t claimed;
    /* The GTask of each claim that waits for the adapter to allocate its address. */
    GQueue awaiting_grant;

    /* Used by address-grants.c. */
    TdadCecAdapter *allocator; /* the adapter if it allocates addresses itself, or NULL */
    TdadCecGrant grant;        /* the result of the adapter's last completed allocation */
};

/* Tells the bus which logical addresses to acknowledge, and emits "changed". */
void tdad_cec_addresses_apply(TdadCecAddresses *self);

/* Records whether allocation is unfinished, and pauses or resumes the bus to match. */
void tdad_cec_addresses_set_pending(TdadCecAddresses *self, bool pending);

/*
 * Returns the physical address from the configuration or the EDID. An adapter that allocates
 * addresses itself may use a different one.
 */
uint16_t tdad_cec_addresses_get_wanted_physical(const TdadCecAddresses *self);

/*
 * Returns the mask of the next addresses to try for the configured type at `index`, once its own
 * and those in `excluded` have been ruled out. It is 0 if there are no more.
 */
uint16_t tdad_cec_addresses_get_fallbacks(TdadCecAddresses *self, size_t index, uint16_t excluded);

/* Starts `fallback_check` if the box uses a fallback address. */
void tdad_cec_addresses_watch_fallback(TdadCecAddresses *self);

/* The callback of `fallback_check`. Allocates again if an address of the right type is free. */
void tdad_cec_addresses_check_fallback(gpointer addresses);

/* Ends the claims whose address the adapter did not allocate, and completes the waiting ones. */
void tdad_cec_addresses_review_claims(TdadCecAddresses *self);

/* Asks the adapter to allocate addresses for the configured types and the clients' claims. */
bool tdad_cec_addresses_send_request(TdadCecAddresses *self, GError **error);

/*
 * Calls tdad_cec_addresses_send_request(), and then adopts whatever addresses the adapter has
 * allocated.
 */
void tdad_cec_addresses_sync_with_adapter(TdadCecAddresses *self);
