/* Recognises taps, double presses and holds in a device's stream of key events. */
#pragma once

#include "base/clock.h"
#include "base/keyfile.h"
#include "input/input.h"

typedef enum {
    TDAD_GESTURE_TAP,
    TDAD_GESTURE_DOUBLE,
    TDAD_GESTURE_HOLD,
} TdadGestureKind;

typedef struct {
    TdadKeySource source;
    uint16_t code;
    TdadGestureKind kind;
    int64_t usec; /* when the gesture was recognised */
} TdadGesture;

typedef struct {
    int32_t hold_msec;   /* how long a key must stay down to count as a hold */
    int32_t double_msec; /* the longest pause within a double press; 0 disables double presses */
} TdadGestureTimes;

/* Reads GestureHoldMsec and GestureDoubleMsec, or their defaults. */
bool tdad_gesture_times_read(TdadGestureTimes *times, TdadSection *section, GError **error);

/* Emits the signal "gesture" (const TdadGesture *). */
#define TDAD_TYPE_GESTURES (tdad_gestures_get_type())
G_DECLARE_FINAL_TYPE(TdadGestures, tdad_gestures, TDAD, GESTURES, GObject)

/*
 * Creates the recogniser. A gesture is emitted only after every listener of `input` has received
 * the key event that caused it.
 */
TdadGestures *tdad_gestures_new(TdadClock *clock, TdadInput *input, TdadGestureTimes times);

/* Changes the times. A wait that has begun keeps its length. */
void tdad_gestures_set_times(TdadGestures *self, TdadGestureTimes times);

/* Returns the name that clients see: "tap", "double" or "hold". */
const char *tdad_gesture_kind_name(TdadGestureKind kind);
