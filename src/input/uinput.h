/* A virtual keyboard that passes a device's key events to the kernel's input layer. */
#pragma once

#include <linux/input-event-codes.h>

#include "base/context.h"
#include "input/input.h"

typedef struct {
    unsigned sources; /* bit N is set if keys from TdadKeySource N are passed on */
    /*
     * The BTN_ codes that the keyboard supports, in addition to all KEY_ codes. If it supported
     * every BTN_ code, udev would classify it as a mouse, a tablet or a joystick.
     */
    bool buttons[KEY_CNT];
    bool desktop_names; /* keys are replaced as tdad_desktop_key() says */
    bool no_power_keys; /* keys on which logind acts are left out */
} TdadUinputConfig;

#define TDAD_TYPE_UINPUT (tdad_uinput_get_type())
G_DECLARE_FINAL_TYPE(TdadUinput, tdad_uinput, TDAD, UINPUT, GObject)

/* Creates the keyboard. If /dev/uinput cannot be used, it warns once and retries every 5 s. */
TdadUinput *tdad_uinput_new(const TdadContext *context, TdadInput *input,
                            const TdadUinputConfig *config);

/* Adds `code` to the supported buttons if it is a BTN_ code. Other codes are always supported. */
void tdad_uinput_config_add(TdadUinputConfig *config, uint16_t code);

/* True if both configurations are the same. */
bool tdad_uinput_config_equal(const TdadUinputConfig *a, const TdadUinputConfig *b);
