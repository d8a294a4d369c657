/*
 * Key files as people save them, with errors that name the file, line, key and allowed values.
 *
 * There is no list of known keys. A key is known once a getter has asked for it, so ask for every
 * key every time, even one that will not be used.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct TdadKeyFile TdadKeyFile;
typedef struct TdadSection TdadSection;

TdadKeyFile *tdad_key_file_load(const char *path, GError **error);

/*
 * Parses `text`, which has "\n" line ends. Keys and values must be UTF-8, but comments need not be.
 * `origin` is the file's path, or another name to use in errors.
 */
TdadKeyFile *tdad_key_file_parse(const char *text, const char *origin, GError **error);
TdadKeyFile *tdad_key_file_ref(TdadKeyFile *file);
void tdad_key_file_unref(TdadKeyFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadKeyFile, tdad_key_file_unref)

/* The TdadSection of each group, in the file's order. They live as long as the file. */
const GPtrArray *tdad_key_file_sections(const TdadKeyFile *file);

/* "Device" and "hdmi0" for [Device hdmi0]. The name is "" where there is none. */
const char *tdad_section_kind(const TdadSection *section);
const char *tdad_section_name(const TdadSection *section);

/* The keys as written, for groups whose keys are data. Free the array alone, with g_free(). */
const char **tdad_section_keys(const TdadSection *section);

/*
 * Returns the value without the spaces and quotes around it, or NULL if the key is absent.
 * Typographic spaces, dashes and quotes in it become ASCII, unless it is an existing absolute path.
 */
const char *tdad_section_get_string(TdadSection *section, const char *key);

/* A path, with a relative one taken from the file's folder; NULL if absent or empty. */
char *tdad_section_get_path(TdadSection *section, const char *key);

/* The same for a path found by other means, such as an item of a list. */
char *tdad_section_resolve_path(const TdadSection *section, const char *path);

/* Items between commas or semicolons, or else between spaces; NULL if the key is absent. */
GStrv tdad_section_get_list(TdadSection *section, const char *key);

/*
 * Like tdad_section_get_list(), for file names, which keep their typographic punctuation. If the
 * whole value is the name of an existing file, it is one item even if it has spaces or commas.
 */
GStrv tdad_section_get_file_list(TdadSection *section, const char *key);

/* These leave *value as it is if the key is absent or empty, so set it to the default first. */
bool tdad_section_get_bool(TdadSection *section, const char *key, bool *value, GError **error);
bool tdad_section_get_int(TdadSection *section, const char *key, int32_t min, int32_t max,
                          int32_t *value, GError **error);

/* The index into the NULL-terminated `choices`. */
bool tdad_section_get_choice(TdadSection *section, const char *key, const char *const *choices,
                             int32_t *value, GError **error);

/* Sets "FILE:LINE: Key=value: " and the reason, and returns false. `key` may be absent or NULL. */
bool tdad_section_fail(const TdadSection *section, const char *key, GError **error,
                       const char *format, ...) G_GNUC_PRINTF(4, 5);

/* A sentence for each key that no getter asked for, with the nearest one that was. */
GStrv tdad_section_unknown_keys(const TdadSection *section);

/*
 * The keys asked for since the last call, with their values, as one string. Equal strings mean that
 * the reader in between saw the same settings.
 */
char *tdad_section_take_digest(TdadSection *section);
