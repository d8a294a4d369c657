/*
 * The box as a CEC device. It answers messages sent to the daemon's own addresses, and tracks which
 * input the TV shows.
 */
#pragma once

#include "cec/device/config.h"
#include "cec/device/neighbours.h"
#include "cec/device/opcode-claims.h"
#include "cec/device/scan.h"
#include "cec/line/addresses.h"
#include "input/input.h"

/* The status that the box reports to other devices, and what it knows of the routing. */
typedef struct {
    char name[TDAD_CEC_NAME_MAX + 1];
    uint8_t power; /* CEC_OP_POWER_STATUS_*, which is unrelated to the TDA9951's Standby */
    uint8_t deck;  /* CEC_OP_DECK_INFO_* */
    bool menu_active;
    char menu_language[4]; /* the TV's, as an ISO 639-2 code; empty if unknown */
    bool active_source;
    uint16_t active_path; /* the physical address that the TV shows, or CEC_PHYS_ADDR_INVALID */
} TdadCecStatus;

/*
 * Signals:
 *   "changed" ()
 *        The status, the vendor ID, the quirks, a claim, a fact or a device's entry has changed.
 *   "power-requested" (gboolean on, guint initiator)
 *        A device has asked the box to go to standby, or to wake while it is not on.
 *   "tv-on" ()
 *        The TV reports that it is on, after it was off or has sent the messages that a TV sends at
 * start-up. "tv-off" (gboolean was_active_source) The TV has said that it is turning off, or
 * reports standby after it was on. The box's own Standby message can be the cause. There is no
 * signal for a TV that was never seen on. "audio-requested" (guint volume, gboolean muted) A device
 * or a client has asked the box, as an amplifier, for this audio status. "conflict" (const char
 * *kind, guint address) The device at `address` has the box's "logical" or "physical" address.
 *   "observed" (const TdadCecMessage *)
 *        A well-formed message with an opcode has come from an address that is not the daemon's.
 *   "sent" (const TdadCecMessage *)
 *        The daemon or a client has sent a well-formed message with an opcode, without error.
 */
#define TDAD_TYPE_CEC_DEVICE (tdad_cec_device_get_type())
G_DECLARE_FINAL_TYPE(TdadCecDevice, tdad_cec_device, TDAD, CEC_DEVICE, GObject)

/*
 * These create the device, and apply a new configuration to it. Both take over the contents of
 * `config`. An OSD name that a client has set is kept unless the configured name changes.
 */
TdadCecDevice *tdad_cec_device_new(TdadCecBus *bus, TdadCecAddresses *addresses, TdadInput *input,
                                   TdadCecDeviceConfig *config);
void tdad_cec_device_configure(TdadCecDevice *self, TdadCecDeviceConfig *config);

/*
 * Releases any held key, and stops sending and answering messages. Call it before the last unref.
 */
void tdad_cec_device_close(TdadCecDevice *self);

/* These return the parts of the device, without adding a reference. */
const TdadCecStatus *tdad_cec_device_get_status(TdadCecDevice *self);
TdadCecAddresses *tdad_cec_device_get_addresses(TdadCecDevice *self);
TdadCecClaims *tdad_cec_device_get_claims(TdadCecDevice *self);
TdadCecFacts *tdad_cec_device_get_facts(TdadCecDevice *self);
TdadCecNeighbours *tdad_cec_device_get_neighbours(TdadCecDevice *self);
TdadCecScan *tdad_cec_device_get_scan(TdadCecDevice *self);

/* True if the daemon itself answers for `address`. Clients' claimed addresses do not count. */
bool tdad_cec_device_owns(TdadCecDevice *self, uint8_t address);

/*
 * Returns the first of the daemon's addresses that can be a video source, or else the primary one.
 */
uint8_t tdad_cec_device_get_source_address(TdadCecDevice *self);

/* Sends a message ahead of clients' messages, if the daemon holds its initiator address. */
void tdad_cec_device_send(TdadCecDevice *self, const TdadCecMessage *message);

/* Describes one of the daemon's own addresses as other devices see it. */
TdadCecNeighbour tdad_cec_device_describe(TdadCecDevice *self, uint8_t address);

/*
 * Sets whether the daemon can receive CEC messages, which it cannot during the chip's Standby or
 * the host's suspend. When reception stops, the cached state of the other devices becomes stale,
 * and the TV is not polled until reception resumes.
 */
void tdad_cec_device_set_listening(TdadCecDevice *self, bool listening);

/*
 * Call it when a device has acknowledged Give Device Power Status and not replied. If this device
 * is known not to reply in standby, the function records its status as standby and returns true.
 */
bool tdad_cec_device_note_silence(TdadCecDevice *self, uint8_t address);

/* Returns the quirks that apply to the current TV, or NULL. */
const TdadCecQuirks *tdad_cec_device_get_quirks(TdadCecDevice *self);

/*
 * These change the box's status, and send the messages that CEC requires for the change. `peer` is
 * the client that asked, or NULL for the daemon. Setting the power status to standby also releases
 * the TV's input.
 */
bool tdad_cec_device_set_name(TdadCecDevice *self, TdadPeer *peer, const char *name,
                              GError **error);
void tdad_cec_device_set_power(TdadCecDevice *self, TdadPeer *peer, uint8_t power);
void tdad_cec_device_set_menu_active(TdadCecDevice *self, TdadPeer *peer, bool active);

/*
 * Sets the deck status and reports it to the devices that have asked for reports. While `peer`
 * stays connected, Play and Deck Control messages do not change the deck status.
 */
void tdad_cec_device_set_deck(TdadCecDevice *self, TdadPeer *peer, uint8_t deck);
