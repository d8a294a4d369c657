/* The box's physical address, and its logical ones: allocated, configured or claimed by clients. */
#pragma once

#include "base/keyfile.h"
#include "cec/line/bus.h"

/* One for each of tv, recording, tuner, playback, audio and processor. */
#define TDAD_CEC_TYPES_MAX 6

typedef struct {
    uint8_t count;
    uint8_t types[TDAD_CEC_TYPES_MAX]; /* CEC_OP_PRIM_DEVTYPE_*, the main one first */
    bool fixed;
    uint8_t logical[TDAD_CEC_TYPES_MAX]; /* if fixed: the address of each type */
    uint16_t physical;                   /* CEC_PHYS_ADDR_INVALID for "auto" */
} TdadCecAddressConfig;

/* Reads DeviceTypes, LogicalAddresses and PhysicalAddress. */
bool tdad_cec_address_config_read(TdadCecAddressConfig *config, TdadSection *section,
                                  GError **error);

/*
 * Signals:
 *   "changed" ()      The physical address, a logical one or a claim has changed.
 *   "announced" ()    Allocation has ended with an address, and Report Physical Address is queued
 *                     for each. It follows start-up, a new physical address and a chip's return.
 */
#define TDAD_TYPE_CEC_ADDRESSES (tdad_cec_addresses_get_type())
G_DECLARE_FINAL_TYPE(TdadCecAddresses, tdad_cec_addresses, TDAD, CEC_ADDRESSES, GObject)

TdadCecAddresses *tdad_cec_addresses_new(TdadCecBus *bus, const TdadCecAddressConfig *config);
void tdad_cec_addresses_configure(TdadCecAddresses *self, const TdadCecAddressConfig *config);
TdadCecBus *tdad_cec_addresses_get_bus(TdadCecAddresses *self);
const TdadCecAddressConfig *tdad_cec_addresses_get_config(TdadCecAddresses *self);

/* CEC_PHYS_ADDR_INVALID while unknown. No logical address is allocated without one. */
uint16_t tdad_cec_addresses_get_physical(TdadCecAddresses *self);

/* What the EDID says. It counts only with PhysicalAddress=auto. */
void tdad_cec_addresses_offer_physical(TdadCecAddresses *self, uint16_t physical);

/* While an EDID is being read, clients' messages wait for its address instead of being refused. */
void tdad_cec_addresses_expect_physical(TdadCecAddresses *self, bool expected);

/* Polls for the addresses again, trying the present ones first, and announces them. */
void tdad_cec_addresses_reallocate(TdadCecAddresses *self);

/* Whether allocation is under way, or waits for the chip to start. */
bool tdad_cec_addresses_is_pending(TdadCecAddresses *self);

/* The addresses that the daemon answers for, bit 0 for address 0. Claims are not among them. */
uint16_t tdad_cec_addresses_get_own(TdadCecAddresses *self);

/* The address of the configured type at `index`, or 15 if it has none. */
uint8_t tdad_cec_addresses_get_at(TdadCecAddresses *self, size_t index);

/* The first address that the daemon holds, or 15. */
uint8_t tdad_cec_addresses_get_primary(TdadCecAddresses *self);

/* The CEC_OP_PRIM_DEVTYPE_* of one of the daemon's own addresses. */
uint8_t tdad_cec_addresses_get_type_of(TdadCecAddresses *self, uint8_t address);

/* Polls `address` and, if it is free, acknowledges it for `peer` until released or it leaves. */
void tdad_cec_addresses_claim_async(TdadCecAddresses *self, TdadPeer *peer, uint8_t address,
                                    GAsyncReadyCallback callback, gpointer data);
bool tdad_cec_addresses_claim_finish(TdadCecAddresses *self, GAsyncResult *result, GError **error);
bool tdad_cec_addresses_release(TdadCecAddresses *self, TdadPeer *peer, uint8_t address,
                                GError **error);
uint16_t tdad_cec_addresses_get_claimed(TdadCecAddresses *self);
