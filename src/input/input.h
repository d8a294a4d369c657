/* Merges a device's key events from CEC, infrared and the front panel into one stream. */
#pragma once

#include <glib-object.h>
#include <stdint.h>

typedef enum {
    TDAD_KEY_SOURCE_CEC,
    TDAD_KEY_SOURCE_INFRARED,
    TDAD_KEY_SOURCE_PANEL,
} TdadKeySource;

/* These have the same numbers as the values of an evdev key event. */
typedef enum {
    TDAD_KEY_RELEASED,
    TDAD_KEY_PRESSED,
    TDAD_KEY_REPEATED,
} TdadKeyState;

typedef struct {
    TdadKeySource source;
    uint16_t code; /* KEY_UP and the like, from <linux/input-event-codes.h> */
    TdadKeyState state;
    int64_t usec;
} TdadKeyEvent;

/* Emits the signal "key" (const TdadKeyEvent *) for each event. */
#define TDAD_TYPE_INPUT (tdad_input_get_type())
G_DECLARE_FINAL_TYPE(TdadInput, tdad_input, TDAD, INPUT, GObject)

TdadInput *tdad_input_new(void);

/* Emits `event` to all listeners. The caller must follow every press with a release. */
void tdad_input_emit(TdadInput *self, const TdadKeyEvent *event);

/* Returns the name that clients see: "cec", "infrared" or "panel". */
const char *tdad_key_source_name(TdadKeySource source);

/* Returns the name that clients see: "released", "pressed" or "repeated". */
const char *tdad_key_state_name(TdadKeyState state);
