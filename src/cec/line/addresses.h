/*
 * The box's physical address and its logical addresses, which are allocated by polling, set in the
 * configuration, or claimed by clients.
 */
#pragma once

#include "base/keyfile.h"
#include "cec/line/bus.h"

/* The box can be each of these types once: tv, recording, tuner, playback, audio and processor. */
#define TDAD_CEC_TYPES_MAX 6

typedef struct {
    uint8_t count;
    uint8_t types[TDAD_CEC_TYPES_MAX]; /* CEC_OP_PRIM_DEVTYPE_*, the primary type first */
    bool fixed;
    bool backup_allowed; /* CEC 2.0 lets a source take 12 or 13 if its own addresses are taken */
    uint8_t logical[TDAD_CEC_TYPES_MAX]; /* each type's configured address, if `fixed` */
    uint16_t physical;                   /* CEC_PHYS_ADDR_INVALID for "auto" */
} TdadCecAddressConfig;

/* Reads the keys DeviceTypes, LogicalAddresses, PhysicalAddress and CecVersion. */
bool tdad_cec_address_config_read(TdadCecAddressConfig *config, TdadSection *section,
                                  GError **error);

/*
 * Signals:
 *   "changed" ()
 *        The physical address, a logical address or a claim may have changed.
 *   "announcing" ()
 *        The same as "announced", but emitted first, for messages that must precede the reports.
 *   "announced" ()
 *        Allocation has found at least one address, and Report Physical Address is being sent for
 *        each. This happens at start-up, after a change of physical address, and when the chip
 *        becomes reachable again.
 */
#define TDAD_TYPE_CEC_ADDRESSES (tdad_cec_addresses_get_type())
G_DECLARE_FINAL_TYPE(TdadCecAddresses, tdad_cec_addresses, TDAD, CEC_ADDRESSES, GObject)

/* Creates the object and starts to allocate addresses. */
TdadCecAddresses *tdad_cec_addresses_new(TdadCecBus *bus, const TdadCecAddressConfig *config);

/* Applies a new configuration, and allocates again if it differs from the old one. */
void tdad_cec_addresses_configure(TdadCecAddresses *self, const TdadCecAddressConfig *config);

/* These return the bus and the current configuration. */
TdadCecBus *tdad_cec_addresses_get_bus(TdadCecAddresses *self);
const TdadCecAddressConfig *tdad_cec_addresses_get_config(TdadCecAddresses *self);

/*
 * Returns the physical address, or CEC_PHYS_ADDR_INVALID while it is unknown. No logical address is
 * allocated until it is known.
 */
uint16_t tdad_cec_addresses_get_physical(TdadCecAddresses *self);

/* Sets the physical address found in the EDID. It is used only with PhysicalAddress=auto. */
void tdad_cec_addresses_offer_physical(TdadCecAddresses *self, uint16_t physical);

/*
 * Sets whether an EDID is being read. During the read, if there is no physical address yet,
 * clients' messages wait instead of being refused.
 */
void tdad_cec_addresses_expect_physical(TdadCecAddresses *self, bool expected);

/* Allocates the logical addresses again, trying the current ones first, and announces them. */
void tdad_cec_addresses_reallocate(TdadCecAddresses *self);

/* True while allocation is running, or is waiting for the chip to start or for an EDID. */
bool tdad_cec_addresses_is_pending(TdadCecAddresses *self);

/*
 * Returns the daemon's own logical addresses as a mask, in which bit N is address N. Addresses
 * claimed by clients are not included.
 */
uint16_t tdad_cec_addresses_get_own(TdadCecAddresses *self);

/* Returns the logical address of the configured type at `index`, or 15 if it has none. */
uint8_t tdad_cec_addresses_get_at(TdadCecAddresses *self, size_t index);

/* Returns the logical address of the first configured type that has one, or else 15. */
uint8_t tdad_cec_addresses_get_primary(TdadCecAddresses *self);

/*
 * If other devices hold all addresses of a configured type, returns a new text that says so and
 * what the box does instead. Otherwise returns NULL.
 */
char *tdad_cec_addresses_describe_problem(TdadCecAddresses *self);

/*
 * Returns the CEC_OP_PRIM_DEVTYPE_* of one of the daemon's own addresses. For a fallback address
 * that belongs to another device type, it returns that other type.
 */
uint8_t tdad_cec_addresses_get_type_of(TdadCecAddresses *self, uint8_t address);

/*
 * Polls `address` and, if it is free, makes the adapter acknowledge it on behalf of `peer`. The
 * claim lasts until the client releases it or disconnects.
 */
void tdad_cec_addresses_claim_async(TdadCecAddresses *self, TdadPeer *peer, uint8_t address,
                                    GAsyncReadyCallback callback, gpointer data);
bool tdad_cec_addresses_claim_finish(TdadCecAddresses *self, GAsyncResult *result, GError **error);

/* Ends a claim. It fails with TDAD_ERROR_NOT_FOUND if `peer` has not claimed the address. */
bool tdad_cec_addresses_release(TdadCecAddresses *self, TdadPeer *peer, uint8_t address,
                                GError **error);

/* Returns the addresses that clients have claimed, as a mask. */
uint16_t tdad_cec_addresses_get_claimed(TdadCecAddresses *self);
