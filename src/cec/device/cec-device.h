/* The box as a CEC device: it answers for the daemon's own addresses, and follows the routing. */
#pragma once

#include "cec/device/config.h"
#include "cec/device/neighbours.h"
#include "cec/device/opcode-claims.h"
#include "cec/device/scan.h"
#include "cec/line/addresses.h"
#include "input/input.h"

/* What the box tells other devices, and what it knows of the routing. */
typedef struct {
    char name[TDAD_CEC_NAME_MAX + 1];
    uint8_t power; /* CEC_OP_POWER_STATUS_*; it has nothing to do with the TDA9951's Standby */
    uint8_t deck;  /* CEC_OP_DECK_INFO_* */
    bool menu_active;
    bool active_source;
    uint16_t active_path; /* the physical address that the TV shows, or CEC_PHYS_ADDR_INVALID */
} TdadCecStatus;

/*
 * Signals:
 *   "changed" ()    The status, the vendor ID, the quirks, a claim or a neighbour has changed.
 *   "power-requested" (gboolean on, guint initiator)
 *        A device asks the box to stand by, or to wake while it is not on.
 *   "tv-off" (gboolean was_active_source)
 *        The TV has said that it turns off, or reports standby after it was on. That may be the
 *        result of our own Standby. A TV that is merely found off gives no signal.
 *   "conflict" (const char *kind, guint address)
 *        The device at `address` has the box's "logical" or "physical" address.
 *   "observed" (const TdadCecMessage *)
 *        A well-formed message with an opcode has come from an address that is not the daemon's.
 *   "sent" (const TdadCecMessage *)
 *        The daemon or a client has sent a well-formed message with an opcode, without error.
 */
#define TDAD_TYPE_CEC_DEVICE (tdad_cec_device_get_type())
G_DECLARE_FINAL_TYPE(TdadCecDevice, tdad_cec_device, TDAD, CEC_DEVICE, GObject)

/* Both take over what `config` holds. A client's name stays unless the configured one changes. */
TdadCecDevice *tdad_cec_device_new(TdadCecBus *bus, TdadCecAddresses *addresses, TdadInput *input,
                                   TdadCecDeviceConfig *config);
void tdad_cec_device_configure(TdadCecDevice *self, TdadCecDeviceConfig *config);

/* Releases a held key and falls silent. Call it before the last unref. */
void tdad_cec_device_close(TdadCecDevice *self);

const TdadCecStatus *tdad_cec_device_get_status(TdadCecDevice *self);
TdadCecAddresses *tdad_cec_device_get_addresses(TdadCecDevice *self);
TdadCecClaims *tdad_cec_device_get_claims(TdadCecDevice *self);
TdadCecNeighbours *tdad_cec_device_get_neighbours(TdadCecDevice *self);
TdadCecScan *tdad_cec_device_get_scan(TdadCecDevice *self);

/* True if the daemon itself answers for `address`. Clients' claimed addresses do not count. */
bool tdad_cec_device_owns(TdadCecDevice *self, uint8_t address);

/* Returns the first of the daemon's addresses that can be a video source, or else its main one. */
uint8_t tdad_cec_device_get_source_address(TdadCecDevice *self);

/* Sends a message ahead of clients' messages, if the daemon holds its initiator address. */
void tdad_cec_device_send(TdadCecDevice *self, const TdadCecMessage *message);

/* One of the daemon's own addresses, as the other devices see it. */
TdadCecNeighbour tdad_cec_device_describe(TdadCecDevice *self, uint8_t address);

/* Those in force for the present TV, or NULL. */
const TdadCecQuirks *tdad_cec_device_get_quirks(TdadCecDevice *self);

/* Each tells the devices that CEC wants told. Standby also gives up the TV's input. */
bool tdad_cec_device_set_name(TdadCecDevice *self, TdadPeer *peer, const char *name,
                              GError **error);
void tdad_cec_device_set_power(TdadCecDevice *self, TdadPeer *peer, uint8_t power);
void tdad_cec_device_set_menu_active(TdadCecDevice *self, TdadPeer *peer, bool active);

/* While `peer` stays connected, the deck status no longer follows Play and Deck Control. */
void tdad_cec_device_set_deck(TdadCecDevice *self, TdadPeer *peer, uint8_t deck);
