/* A virtual keyboard that carries a stream of keys to the kernel's input layer. */
#pragma once

#include <linux/input-event-codes.h>

#include "base/context.h"
#include "input/input.h"

typedef struct {
    unsigned sources; /* bit N for TdadKeySource N */
    /*
     * The BTN_ codes to offer beside every KEY_ code. With all of them, udev would take the
     * keyboard for a mouse, a tablet or a joystick.
     */
    bool buttons[KEY_CNT];
} TdadUinputConfig;

#define TDAD_TYPE_UINPUT (tdad_uinput_get_type())
G_DECLARE_FINAL_TYPE(TdadUinput, tdad_uinput, TDAD, UINPUT, GObject)

/* If /dev/uinput cannot be used, warns once and keeps trying. */
TdadUinput *tdad_uinput_new(const TdadContext *context, TdadInput *input,
                            const TdadUinputConfig *config);

/* Makes the keyboard carry `code`, if it is a button. */
void tdad_uinput_config_add(TdadUinputConfig *config, uint16_t code);
bool tdad_uinput_config_equal(const TdadUinputConfig *a, const TdadUinputConfig *b);
