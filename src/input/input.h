/* A device's one stream of keys, from CEC, infrared and the panel. */
#pragma once

#include <glib-object.h>
#include <stdint.h>

typedef enum {
    TDAD_KEY_SOURCE_CEC,
    TDAD_KEY_SOURCE_INFRARED,
    TDAD_KEY_SOURCE_PANEL,
} TdadKeySource;

/* In the order of evdev's values. */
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

/* Signal: "key" (const TdadKeyEvent *). */
#define TDAD_TYPE_INPUT (tdad_input_get_type())
G_DECLARE_FINAL_TYPE(TdadInput, tdad_input, TDAD, INPUT, GObject)

TdadInput *tdad_input_new(void);

/* Each source sees to it that its presses are followed by releases. */
void tdad_input_emit(TdadInput *self, const TdadKeyEvent *event);

const char *tdad_key_source_name(TdadKeySource source);
const char *tdad_key_state_name(TdadKeyState state);
