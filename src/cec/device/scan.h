/* Asks the other devices who they are, one frame at a time and only when the line is not needed. */
#pragma once

#include "cec/device/neighbours.h"
#include "cec/line/addresses.h"

/* How often a scan or an action looks whether the allocation of addresses has ended. */
#define TDAD_CEC_PENDING_CHECK (50 * TDAD_MSEC)

#define TDAD_TYPE_CEC_SCAN (tdad_cec_scan_get_type())
G_DECLARE_FINAL_TYPE(TdadCecScan, tdad_cec_scan, TDAD, CEC_SCAN, GObject)

/* It only asks. Whoever listens to the bus puts the answers into `neighbours`. */
TdadCecScan *tdad_cec_scan_new(TdadCecBus *bus, TdadCecAddresses *addresses,
                               TdadCecNeighbours *neighbours);

/* Fails the calls that wait, and asks no more. */
void tdad_cec_scan_close(TdadCecScan *self);

/* Whether it scans by itself: everyone after each announcement, and a device that appears. */
void tdad_cec_scan_set_automatic(TdadCecScan *self, bool automatic);

/* Asks everyone everything. Calls that come while one is out share its scan. A call is cancelled
 * when its `peer` leaves. */
void tdad_cec_scan_run_async(TdadCecScan *self, TdadPeer *peer, GAsyncReadyCallback callback,
                             gpointer data);
bool tdad_cec_scan_run_finish(TdadCecScan *self, GAsyncResult *result, GError **error);
