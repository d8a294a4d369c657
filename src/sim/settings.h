/* The simulator's knobs by name. Each model adds a table of its own. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    SIM_SETTING_CUSTOM,  /* `set` and `get` do the work */
    SIM_SETTING_FLAG,    /* a bool */
    SIM_SETTING_CHOICE,  /* an enum: the index into `values` */
    SIM_SETTING_NUMBER,  /* an int32_t */
    SIM_SETTING_FAULT,   /* a SimFault */
    SIM_SETTING_ADDRESS, /* a physical address in a uint16_t */
} SimSettingKind;

/* How many more times something goes wrong: "no", a number, or "yes" for every time. */
typedef int32_t SimFault;
#define SIM_FAULT_ALWAYS (-1)

/* Whether it goes wrong this time, which is counted off. */
bool sim_fault_strikes(SimFault *fault);

/* `model` is what was given to sim_settings_add(). A table ends with an empty entry. */
typedef struct {
    const char *name;
    const char *help;
    const char *values; /* for people, and for a choice "first|second" */
    SimSettingKind kind;
    size_t offset; /* of the field in the model */
    int32_t min;
    int32_t max;
    void (*changed)(gpointer model); /* optional: after the field has been given another value */

    /* A custom setting is read-only without `set`, and reads as "" without `get`. */
    bool (*set)(gpointer model, const char *value, GError **error);
    char *(*get)(gpointer model);
} SimSetting;

/* What follows the name and the help in a table's entry. */
#define SIM_FLAG(type, field) "yes|no", SIM_SETTING_FLAG, offsetof(type, field)
#define SIM_CHOICE(type, field, values) values, SIM_SETTING_CHOICE, offsetof(type, field)
#define SIM_FAULT(type, field) "yes|no|COUNT", SIM_SETTING_FAULT, offsetof(type, field)
#define SIM_ADDRESS(type, field) "A.B.C.D", SIM_SETTING_ADDRESS, offsetof(type, field)
#define SIM_NUMBER(type, field, min, max)                                                          \
    G_STRINGIFY(min) ".." G_STRINGIFY(max), SIM_SETTING_NUMBER, offsetof(type, field), min, max
#define SIM_READ_ONLY(getter) "read-only", .get = getter

typedef struct SimSettings SimSettings;

SimSettings *sim_settings_new(void);
void sim_settings_free(SimSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SimSettings, sim_settings_free)

/* The table and the model must last as long as the settings are used. */
void sim_settings_add(SimSettings *settings, const SimSetting *table, gpointer model);

/* Errors are TDAD_ERROR_INVALID_ARGUMENT, and give the nearest name or the values allowed. */
bool sim_settings_set(SimSettings *settings, const char *name, const char *value, GError **error);
char *sim_settings_get(SimSettings *settings, const char *name, GError **error);

/* Takes "name=value". */
bool sim_settings_assign(SimSettings *settings, const char *assignment, GError **error);

/* Every SimSetting, sorted by name. */
GPtrArray *sim_settings_list(SimSettings *settings);

/* For a custom `set`: refuses a value with a reason, and returns false. */
bool sim_setting_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
