/* Recognises the lines of a keymap in ir-keytable's older form. */
#include "input/keymap-plain.h"

#include <string.h>

#include "base/punctuation.h"

#define SEPARATORS " \t=:,\"'"

/* Splits `line` into words, up to the first of the characters in `stops`. */
static GStrv split(const char *line, const char *stops)
{
    g_autofree char *valid = g_utf8_make_valid(line, -1);
    g_autofree char *plain = tdad_punctuation_fold(valid);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    char *rest = NULL;

    plain[strcspn(plain, stops)] = '\0';
    for (const char *word = strtok_r(plain, SEPARATORS, &rest); word;
         word = strtok_r(NULL, SEPARATORS, &rest))
        g_strv_builder_add(words, word);
    return g_strv_builder_end(words);
}

static bool is_word(const char *word, const char *wanted)
{
    return word && g_ascii_strcasecmp(word, wanted) == 0;
}

GStrv tdad_plain_keymap_protocols(const char *line)
{
    const char *hash = strchr(line, '#');
    g_auto(GStrv) words = split(hash ? hash + 1 : "", "#");
    char **rest = is_word(words[0], "table") && words[1] ? words + 2 : words;

    return is_word(rest[0], "type") && rest[1] ? g_strdupv(rest + 1) : NULL;
}

GStrv tdad_plain_keymap_words(const char *line)
{
    /*
     * `ir-keytable --read` prints "scancode 0x0510 = KEY_VOLUMEUP (0x73)" for each button, and ends
     * with a line about the enabled protocols.
     */
    g_auto(GStrv) words = split(line, "#;(");

    if (is_word(words[0], "enabled"))
        return g_new0(char *, 1);
    return g_strdupv(words + is_word(words[0], "scancode"));
}

bool tdad_plain_keymap_detect(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    bool has_heading = false;
    bool has_words = false;
    bool starts_with_scancode = false;

    for (char **line = lines; *line; line++) {
        g_auto(GStrv) protocols = tdad_plain_keymap_protocols(*line);
        g_auto(GStrv) words = tdad_plain_keymap_words(*line);

        if (words[0] && (words[0][0] == '[' || is_word(words[0], "protocols")))
            return false;
        has_heading |= protocols && !words[0];
        starts_with_scancode |= !has_words && words[0] && g_ascii_isdigit(words[0][0]);
        has_words |= words[0] != NULL;
    }
    return has_heading || starts_with_scancode;
}
