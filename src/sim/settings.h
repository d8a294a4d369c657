/* The simulator's named settings. Each model registers a table of its own. */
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

/* How many more times a fault occurs. As a setting it is "no", a number, or "yes" for always. */
typedef int32_t SimFault;
#define SIM_FAULT_ALWAYS (-1)

/* Returns true if the fault occurs this time, and counts it down. */
bool sim_fault_occurs(SimFault *fault);

/*
 * Describes one setting. The `model` that its functions get is the pointer that was given to
 * sim_settings_add(). A table of settings ends with an empty entry.
 */
typedef struct {
    const char *name;
    const char *help;
    /* The allowed values as shown to the user; for a choice, "first|second". */
    const char *values;
    SimSettingKind kind;
    size_t offset; /* the offset of the field within the model */
    int32_t min;
    int32_t max;
    void (*changed)(gpointer model); /* optional; called after the field's value has changed */

    /* A custom setting is read-only without `set`, and reads as "" without `get`. */
    bool (*set)(gpointer model, const char *value, GError **error);
    char *(*get)(gpointer model);
} SimSetting;

/* These macros fill in the fields of a SimSetting that follow the name and the help. */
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

/* Registers a table. The table and the model must stay valid as long as the settings are used. */
void sim_settings_add(SimSettings *settings, const SimSetting *table, gpointer model);

/*
 * These set and get a setting by name. Errors are TDAD_ERROR_INVALID_ARGUMENT, and suggest the
 * nearest name or list the allowed values.
 */
bool sim_settings_set(SimSettings *settings, const char *name, const char *value, GError **error);
char *sim_settings_get(SimSettings *settings, const char *name, GError **error);

/* Applies an assignment of the form "name=value". */
bool sim_settings_assign(SimSettings *settings, const char *assignment, GError **error);

/* Returns every SimSetting, sorted by name. */
GPtrArray *sim_settings_list(SimSettings *settings);

/* Sets `error` and returns false. A custom `set` function uses it to refuse a value. */
bool sim_setting_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
