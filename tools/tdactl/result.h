/* A command's result, built once and shown either as aligned text or as one JSON object. */
#pragma once

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * A node of a result, which owns its children. Each field has a camelCase key, which is its name in
 * JSON. Its label in text is derived from the key: "physicalAddress" becomes "Physical address".
 * Control characters in all text are escaped.
 */
typedef struct CtlRecord CtlRecord;

typedef enum {
    CTL_STYLE_PLAIN,
    CTL_STYLE_BOLD,
    CTL_STYLE_FAINT,
    CTL_STYLE_GOOD,
    CTL_STYLE_WARNING,
    CTL_STYLE_BAD,
    CTL_STYLE_ACCENT,
} CtlStyle;

CtlRecord *ctl_record_new(void);
void ctl_record_free(CtlRecord *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlRecord, ctl_record_free)

/*
 * Adds a field whose value is `json` in JSON and the formatted string in text. Takes ownership of
 * `json`.
 */
void ctl_put(CtlRecord *record, const char *key, json_t *json, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/*
 * These add a field of a simple type. A NULL string is null in JSON. NULL and "" are "-" in text.
 */
void ctl_put_string(CtlRecord *record, const char *key, const char *value);
void ctl_put_int(CtlRecord *record, const char *key, int64_t value);
void ctl_put_bool(CtlRecord *record, const char *key, bool value);

/* Adds a time, which is shown as Unix seconds in JSON and as local time in text. */
void ctl_put_time(CtlRecord *record, const char *key, int64_t time);

/*
 * Adds any value of the API. In JSON it has the same form as on the socket. In text a map becomes a
 * section, an aa{sv} becomes a table, and other values are formatted by ctl_format_value().
 */
void ctl_put_variant(CtlRecord *record, const char *key, GVariant *value);

/*
 * Adds a field for each entry of a map of properties (a{s*}). A name such as "State" becomes the
 * key "state". An empty property whose name ends in "Problem" is left out of the text.
 */
void ctl_put_all(CtlRecord *record, GVariant *map);

/* Like ctl_put_all(), but skips the property `name`. */
void ctl_put_all_but(CtlRecord *record, GVariant *map, const char *name);

/* Adds a field that appears only in JSON. Takes ownership of `json`. */
void ctl_put_json(CtlRecord *record, const char *key, json_t *json);

/* Adds a line that appears only in text. */
void ctl_put_line(CtlRecord *record, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets the style of the field or line that was last added to `record`. */
void ctl_style(CtlRecord *record, CtlStyle style);

/* Adds a nested object and returns it. In text it is indented under its label. */
CtlRecord *ctl_section(CtlRecord *record, const char *key);

/*
 * Adds an array of objects that is shown as a table, and returns it. If it gets no rows, the text
 * shows `empty` instead, or nothing if that is NULL.
 */
CtlRecord *ctl_table(CtlRecord *record, const char *key, const char *empty);

/* Adds a row to a table, and returns it. */
CtlRecord *ctl_row(CtlRecord *table);

/* Like ctl_table(), but the text shows each object as a block of fields under its title. */
CtlRecord *ctl_list(CtlRecord *record, const char *key, const char *empty);

/* Adds an object to a list, and returns it. The title appears only in text. */
CtlRecord *ctl_item(CtlRecord *list, const char *title);

/* Returns true if nothing has been added to the record. */
bool ctl_record_is_empty(const CtlRecord *record);

/* These convert the record for output. The caller owns what they return. */
json_t *ctl_record_to_json(const CtlRecord *record);
char *ctl_record_to_text(const CtlRecord *record, bool colour);

/* Appends `text` to `out`. If `colour` is true, the style's escape sequences surround it. */
void ctl_append_styled(GString *out, bool colour, CtlStyle style, const char *text);
