/* A keymap: the table that maps infrared scancodes to Linux key codes. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Identifies one button of a remote. The toggle bit is not part of it. */
typedef struct {
    bool rc6;
    uint8_t address;
    uint8_t command;
} TdadScancode;

typedef struct TdadKeymap TdadKeymap;

TdadKeymap *tdad_keymap_new(void);
TdadKeymap *tdad_keymap_ref(TdadKeymap *keymap);
void tdad_keymap_unref(TdadKeymap *keymap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadKeymap, tdad_keymap_unref)

/* Maps `scancode` to `key`, replacing any earlier mapping. KEY_RESERVED disables the button. */
void tdad_keymap_set(TdadKeymap *keymap, TdadScancode scancode, uint16_t key);

/* Returns the key for `scancode`, or KEY_RESERVED (0) if it is not mapped. */
uint16_t tdad_keymap_lookup(const TdadKeymap *keymap, TdadScancode scancode);

/* Returns a sorted array of every TdadScancode that is mapped to `key`. It may be empty. */
GArray *tdad_keymap_find(const TdadKeymap *keymap, uint16_t key);

/* Returns a sorted array of every TdadScancode that is mapped to a key. */
GArray *tdad_keymap_list(const TdadKeymap *keymap);

/*
 * Like tdad_keymap_list(), but includes the scancodes that are set to KEY_RESERVED. A keymap file
 * must keep those entries, because they disable buttons of keymaps that were loaded before it.
 */
GArray *tdad_keymap_list_with_reserved(const TdadKeymap *keymap);

/*
 * True if the protocol can carry the scancode. RC5 has addresses up to 31 and commands up to 127.
 */
bool tdad_scancode_is_possible(TdadScancode scancode);
bool tdad_scancode_equal(TdadScancode a, TdadScancode b);

/* Returns the name of the scancode's protocol: "rc5" or "rc6". */
const char *tdad_scancode_protocol(TdadScancode scancode);
