/* Sends User Control Released for a client that leaves while it holds a key of another device. */
#pragma once

#include "cec/line/bus.h"

#define TDAD_TYPE_CEC_KEY_WATCH (tdad_cec_key_watch_get_type())
G_DECLARE_FINAL_TYPE(TdadCecKeyWatch, tdad_cec_key_watch, TDAD, CEC_KEY_WATCH, GObject)

TdadCecKeyWatch *tdad_cec_key_watch_new(TdadCecBus *bus);
