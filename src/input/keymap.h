/* Which key each infrared code stands for, as ir-keytable's TOML files say it. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* One button of a remote, whatever its toggle bit. */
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

/* Replaces what the code stood for. KEY_RESERVED takes it out. */
void tdad_keymap_set(TdadKeymap *keymap, TdadScancode scancode, uint16_t key);

/* KEY_RESERVED (0) for a code that stands for nothing. */
uint16_t tdad_keymap_lookup(const TdadKeymap *keymap, TdadScancode scancode);

/* The TdadScancode of every button that stands for `key`, in order; perhaps none. */
GArray *tdad_keymap_find(const TdadKeymap *keymap, uint16_t key);

/* Every TdadScancode that stands for a key, in order. */
GArray *tdad_keymap_list(const TdadKeymap *keymap);

/* The same with those that were taken out, which a file must go on saying to earlier files. */
GArray *tdad_keymap_list_with_reserved(const TdadKeymap *keymap);

/* Whether the protocol has room for the code: RC5 has addresses to 31 and commands to 127. */
bool tdad_scancode_is_possible(TdadScancode scancode);
bool tdad_scancode_equal(TdadScancode a, TdadScancode b);

/* "rc5" or "rc6". */
const char *tdad_scancode_protocol(TdadScancode scancode);
