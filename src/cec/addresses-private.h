/* What allocation and clients' claims share. */
#pragma once

#include "cec/addresses.h"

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
    TdadPeer *claimants[CEC_LOG_ADDR_BROADCAST]; /* from the moment that they ask */
    uint16_t claimed;
};

/* Gives the bus the addresses to acknowledge, and emits "changed". */
void tdad_cec_addresses_apply(TdadCecAddresses *self);
