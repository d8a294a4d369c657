/* A command's result, built once and shown either as aligned text or as one JSON object. */
#pragma once

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * A key is camelCase and is the JSON name; the text's label derives from it, as "Physical address"
 * from "physicalAddress". Control characters in any text are escaped. A record owns its children.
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

/* A field with a form of its own for each reader. It takes `json`. */
void ctl_put(CtlRecord *record, const char *key, json_t *json, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* NULL is null in JSON; it and "" are "-" in text. */
void ctl_put_string(CtlRecord *record, const char *key, const char *value);
void ctl_put_int(CtlRecord *record, const char *key, int64_t value);
void ctl_put_bool(CtlRecord *record, const char *key, bool value);

/* Unix seconds in JSON, and local time in text. */
void ctl_put_time(CtlRecord *record, const char *key, int64_t time);

/*
 * Any value of the API, in JSON as on the socket. In text a map is a section, an aa{sv} is a table,
 * and well-known keys (physicalAddress, message, time) have their usual form.
 */
void ctl_put_variant(CtlRecord *record, const char *key, GVariant *value);

/* Each entry of an a{s*}. A property's name, such as "State", becomes the key "state", and an empty
 * "Problem" is left out of the text. */
void ctl_put_all(CtlRecord *record, GVariant *map);
void ctl_put_all_but(CtlRecord *record, GVariant *map, const char *name);

/* For JSON alone; it takes `json`. */
void ctl_put_json(CtlRecord *record, const char *key, json_t *json);

/* A line for text alone. */
void ctl_say(CtlRecord *record, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Colours the text of what was last added. */
void ctl_style(CtlRecord *record, CtlStyle style);

/* A nested object, indented under its label. */
CtlRecord *ctl_section(CtlRecord *record, const char *key);

/* An array of objects, with a line for each row. With no rows the text is `empty`, unless NULL. */
CtlRecord *ctl_table(CtlRecord *record, const char *key, const char *empty);
CtlRecord *ctl_row(CtlRecord *table);

/* An array of objects, each indented under its title. */
CtlRecord *ctl_list(CtlRecord *record, const char *key, const char *empty);
CtlRecord *ctl_item(CtlRecord *list, const char *title);

bool ctl_record_is_empty(const CtlRecord *record);
json_t *ctl_record_to_json(const CtlRecord *record);
char *ctl_record_to_text(const CtlRecord *record, bool colour);

/* Appends `text`, between the style's escape sequences if `colour`. */
void ctl_append_styled(GString *out, bool colour, CtlStyle style, const char *text);
