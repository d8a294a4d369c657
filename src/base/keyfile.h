/*
 * Reads INI-style key files, such as the configuration. Errors name the file, the line, the key and
 * the allowed values.
 *
 * There is no list of known keys. A key counts as known once a getter has asked for it, and all
 * others are reported as unknown. A caller must therefore ask for all of its keys, even those whose
 * values it will not use.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct TdadKeyFile TdadKeyFile;
typedef struct TdadSection TdadSection;

/* Reads and parses a file of at most 256 KiB. */
TdadKeyFile *tdad_key_file_load(const char *path, GError **error);

/*
 * Parses `text`, which has "\n" line ends. Keys and values must be UTF-8, but comments need not be.
 * `origin` is the file's path, or another name to use in errors.
 */
TdadKeyFile *tdad_key_file_parse(const char *text, const char *origin, GError **error);
TdadKeyFile *tdad_key_file_ref(TdadKeyFile *file);
void tdad_key_file_unref(TdadKeyFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadKeyFile, tdad_key_file_unref)

/* Returns a TdadSection for each [Group], in the file's order. The file owns them. */
const GPtrArray *tdad_key_file_sections(const TdadKeyFile *file);

/* For [Device hdmi0], these return "Device" and "hdmi0". The name is "" if there is none. */
const char *tdad_section_kind(const TdadSection *section);
const char *tdad_section_name(const TdadSection *section);

/*
 * Returns the names of all keys in the group. This is for groups whose key names are chosen by the
 * user. Free the array with g_free(), but not the strings.
 */
const char **tdad_section_keys(const TdadSection *section);

/*
 * Returns the value without the spaces and quotes around it, or NULL if the key is absent.
 * Typographic spaces, dashes and quotes in the value become ASCII, unless the value is an existing
 * absolute path.
 */
const char *tdad_section_get_string(TdadSection *section, const char *key);

/*
 * Returns the value as a newly allocated path, or NULL if the key is absent or empty. A relative
 * path starts from the key file's folder.
 */
char *tdad_section_get_path(TdadSection *section, const char *key);

/* Resolves `path`, such as an item of a list, in the same way as tdad_section_get_path(). */
char *tdad_section_resolve_path(const TdadSection *section, const char *path);

/*
 * Splits the value at commas and semicolons, or at spaces if it has neither. Returns NULL if the
 * key is absent.
 */
GStrv tdad_section_get_list(TdadSection *section, const char *key);

/*
 * Like tdad_section_get_list(), for file names, which keep their typographic punctuation. If the
 * whole value is the name of an existing file, it is one item even if it has spaces or commas.
 */
GStrv tdad_section_get_file_list(TdadSection *section, const char *key);

/*
 * These parse a yes/no value and a whole number. If the key is absent or empty, they succeed and
 * leave *value unchanged, so set it to the default first.
 */
bool tdad_section_get_bool(TdadSection *section, const char *key, bool *value, GError **error);
bool tdad_section_get_int(TdadSection *section, const char *key, int32_t min, int32_t max,
                          int32_t *value, GError **error);

/*
 * Sets *value to the index of the value in the NULL-terminated `choices`. If the key is absent or
 * empty, it succeeds and leaves *value unchanged.
 */
bool tdad_section_get_choice(TdadSection *section, const char *key, const char *const *choices,
                             int32_t *value, GError **error);

/*
 * Sets `error` to "FILE:LINE: Key=value: " followed by the formatted reason, and returns false. If
 * `key` is NULL or not in the file, the error names the group's line instead.
 */
bool tdad_section_fail(const TdadSection *section, const char *key, GError **error,
                       const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Returns a warning for each key that no getter has asked for, with the most similar known key. */
GStrv tdad_section_unknown_keys(const TdadSection *section);

/* Fails at the first key that no getter has asked for, in a file where such a key is an error. */
bool tdad_section_check_keys(const TdadSection *section, GError **error);

/*
 * Returns one string with the keys and values that getters have read since this function was last
 * called. The daemon calls it after each feature has read its settings. If the string differs after
 * a reload, that feature's settings have changed.
 */
char *tdad_section_take_digest(TdadSection *section);
