/*
 * Asks the other CEC devices about themselves, one message at a time. An automatic scan uses the
 * line only when nothing else needs it.
 */
#pragma once

#include "cec/device/neighbours.h"
#include "cec/line/addresses.h"

/* How often a scan or an action checks whether address allocation has ended. */
#define TDAD_CEC_PENDING_CHECK (50 * TDAD_MSEC)

#define TDAD_TYPE_CEC_SCAN (tdad_cec_scan_get_type())
G_DECLARE_FINAL_TYPE(TdadCecScan, tdad_cec_scan, TDAD, CEC_SCAN, GObject)

/*
 * Creates the scanner, which only sends questions. The CEC device, which listens to the bus, stores
 * the answers in `neighbours`.
 */
TdadCecScan *tdad_cec_scan_new(TdadCecBus *bus, TdadCecAddresses *addresses,
                               TdadCecNeighbours *neighbours);

/* Fails the waiting calls, and stops scanning. */
void tdad_cec_scan_close(TdadCecScan *self);

/*
 * Turns automatic scanning on or off. An automatic scan covers all addresses after each address
 * allocation, and any device that newly appears.
 */
void tdad_cec_scan_set_automatic(TdadCecScan *self, bool automatic);

/*
 * Asks every device all questions. Calls that are made during such a scan share it. A call is
 * cancelled when its `peer` leaves.
 */
void tdad_cec_scan_run_async(TdadCecScan *self, TdadPeer *peer, GAsyncReadyCallback callback,
                             gpointer data);
bool tdad_cec_scan_run_finish(TdadCecScan *self, GAsyncResult *result, GError **error);
