/*
 * Splits a keymap in ir-keytable's older form into words. That form has a heading such as
 * "# table sofa, type: RC5", and then a line such as "0x0510 KEY_VOLUMEUP" for each button.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* True if `text` is meant to be in this form, and not in TOML. */
bool tdad_plain_keymap_detect(const char *text);

/* Returns the protocols that `line` lists if it is the heading, and NULL otherwise. */
GStrv tdad_plain_keymap_protocols(const char *line);

/*
 * Returns the words of a button's line, which should be a scancode and a key. There are none for a
 * line that is empty or a comment.
 */
GStrv tdad_plain_keymap_words(const char *line);
