/* Keymaps in ir-keytable's TOML format (rc_keymap(5)), read and written. */
#pragma once

#include "input/keymap.h"

/*
 * Adds the codes in `text` to `keymap`, over any that it has. A file for a protocol that the chip
 * cannot decode is TDAD_ERROR_NOT_SUPPORTED. Codes that their protocol has no room for, which some
 * of ir-keytable's own files hold, are left out and told in one sentence on `notes`.
 */
bool tdad_keymap_parse(TdadKeymap *keymap, const char *text, const char *origin, GPtrArray *notes,
                       GError **error);
bool tdad_keymap_load(TdadKeymap *keymap, const char *path, GPtrArray *notes, GError **error);

/* The same for a name such as "hauppauge": from ir-keytable's folders, or else built in. */
bool tdad_keymap_load_named(TdadKeymap *keymap, const char *name, GPtrArray *notes, GError **error);

/* A whole file, for a remote called `name`. */
char *tdad_keymap_format(const TdadKeymap *keymap, const char *name);
