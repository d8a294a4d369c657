/* What allocation and clients' claims share. */
#pragma once

#include "cec/line/addresses.h"

struct _TdadCecAddresses {
    GObject parent;
    TdadCecBus *bus;
    TdadCecAddressConfig config;
    uint16_t offered; /* the physical address from the EDID */
    bool offer_expected;

    /* addresses.c. Each array has an address for each configured type, 15 for none. */
    uint8_t held[TDAD_CEC_TYPES_MAX];
    uint8_t preferred[TDAD_CEC_TYPES_MAX];
    struct TdadCecAllocation *allocation; /* NULL unless polling */
    TdadTimer *retry;
    TdadState bus_state;
    bool pending; /* the bus is paused */
    bool blocked; /* a try is owed once the obstacle on the bus has gone */
    bool warned;

    /* address-claims.c */
    TdadPeer *claimants[CEC_LOG_ADDR_BROADCAST];    /* from the moment that they ask */
    unsigned claim_serials[CEC_LOG_ADDR_BROADCAST]; /* counts the claims made for each address */
    uint16_t claimed;
    GQueue ungranted; /* the GTask of each claim that waits for the adapter's grant */

    /* address-grants.c */
    TdadCecAdapter *allocator; /* the adapter, where it allocates; else NULL */
    TdadCecGrant grant;        /* the last one that was not pending */
};

/* Gives the bus the addresses to acknowledge, and emits "changed". */
void tdad_cec_addresses_apply(TdadCecAddresses *self);
void tdad_cec_addresses_set_pending(TdadCecAddresses *self, bool pending);

/* The physical address from the configuration or the EDID, which an allocator may overrule. */
uint16_t tdad_cec_addresses_get_wanted_physical(const TdadCecAddresses *self);

/* address-claims.c: ends the claims that the grant leaves out, and answers those that wait. */
void tdad_cec_addresses_review_claims(TdadCecAddresses *self);

/* address-grants.c: tells the allocator what is wanted now. */
bool tdad_cec_addresses_send_request(TdadCecAddresses *self, GError **error);

/* The same, and takes over what it has granted. */
void tdad_cec_addresses_follow(TdadCecAddresses *self);
