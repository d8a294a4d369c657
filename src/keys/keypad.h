/* The TDA9951's ten panel keys. Reports presses and releases, and repeats a key that is held. */
#pragma once

#include "chip/chip.h"
#include "input/input.h"
#include "keys/keypad-config.h"

/*
 * Signals:
 *   "key-changed" (unsigned key, gboolean pressed, int64_t usec)
 *       A key was pressed or released. Keys count from 1.
 *   "changed" ()
 *       The settings may have changed.
 */
#define TDAD_TYPE_KEYPAD (tdad_keypad_get_type())
G_DECLARE_FINAL_TYPE(TdadKeypad, tdad_keypad, TDAD, KEYPAD, GObject)

TdadKeypad *tdad_keypad_new(const TdadContext *context, TdadChip *chip, TdadInput *input,
                            const TdadKeypadConfig *config);

/* Releases all held keys and cancels pending requests. Call it before the last unref. */
void tdad_keypad_close(TdadKeypad *self);

const TdadKeypadConfig *tdad_keypad_get_config(TdadKeypad *self);
void tdad_keypad_configure(TdadKeypad *self, const TdadKeypadConfig *config);

/* Asks the chip which keys are down now. Bit 0 is key 1. */
void tdad_keypad_query_async(TdadKeypad *self, GAsyncReadyCallback callback, gpointer data);
bool tdad_keypad_query_finish(TdadKeypad *self, GAsyncResult *result, uint16_t *keys,
                              GError **error);
