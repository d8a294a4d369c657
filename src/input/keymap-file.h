/*
 * Reads and writes keymap files in ir-keytable's TOML format; see rc_keymap(5). It also reads that
 * program's older form, which is plain text.
 */
#pragma once

#include "input/keymap.h"

/*
 * Adds the scancodes in `text` to `keymap`, replacing earlier mappings of the same scancodes. On
 * failure `keymap` is unchanged. A protocol that the chip cannot decode gives
 * TDAD_ERROR_NOT_SUPPORTED.
 *
 * Unknown fields are skipped, and so are scancodes that are out of range for their protocol, which
 * some of ir-keytable's own files contain. A warning for each of the two kinds is appended to
 * `notes`, unless that is NULL.
 */
bool tdad_keymap_parse(TdadKeymap *keymap, const char *text, const char *origin, GPtrArray *notes,
                       GError **error);

/* Reads the file at `path`, and parses it with tdad_keymap_parse(). */
bool tdad_keymap_load(TdadKeymap *keymap, const char *path, GPtrArray *notes, GError **error);

/*
 * Loads a keymap by a name such as "hauppauge". It looks in ir-keytable's folders first, and then
 * among the built-in keymaps.
 */
bool tdad_keymap_load_named(TdadKeymap *keymap, const char *name, GPtrArray *notes, GError **error);

/* Returns the text of a keymap file for a remote called `name`. */
char *tdad_keymap_format(const TdadKeymap *keymap, const char *name);
