/* Notices when the TV turns on, and keeps its menu language. */
#pragma once

#include "cec/device/cec-device.h"

typedef struct TdadCecTvWatch TdadCecTvWatch;

/* The watch listens to `device`, which must outlive it, and emits the device's "tv-on" signal. */
TdadCecTvWatch *tdad_cec_tv_watch_new(TdadCecDevice *device);
void tdad_cec_tv_watch_free(TdadCecTvWatch *self);

/* Starts or stops polling, to match the device's configuration. */
void tdad_cec_tv_watch_configure(TdadCecTvWatch *self);

/* Records that the TV has said, in a vendor-specific message, that it has turned on. */
void tdad_cec_tv_watch_note_on(TdadCecTvWatch *self);
