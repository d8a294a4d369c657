/* The VALUE of a filter's FIELD=VALUE: what it matches, and whether it can match anything. */
#pragma once

#include <gio/gio.h>

#include "cec/protocol/key-words.h"
#include "cec/protocol/operand.h"

/* On a signal's argument or a property, this annotation lists all of its values. */
#define CTL_VALUES_ANNOTATION "org.tdad.Values"

/* A value as the user typed it. */
typedef struct {
    char *text;
    /*
     * The Linux key codes that the text can mean. ctl_wanted_fits_*() sets them if the field holds
     * a remote control key and the text names one.
     */
    TdadKeyMeanings linux_keys;
    const char *cec_key;
} CtlWanted;

/* Returns true if the value of the field called `field` matches, as it is shown or as a number. */
bool ctl_wanted_matches(const CtlWanted *wanted, const char *field, GVariant *value);

/* Returns true if `name`, the Linux name of a key that was pressed, is one of `linux_keys`. */
bool ctl_wanted_matches_key(const CtlWanted *wanted, const char *name, bool from_cec);

/*
 * These return true if some value of a field can match. If none can, they append a description of
 * the field's valid values to `hint`. The first function is for a signal's argument or a property
 * of `interface`.
 */
bool ctl_wanted_fits_member(CtlWanted *wanted, const GDBusInterfaceInfo *interface,
                            const char *field, const char *signature,
                            GDBusAnnotationInfo **annotations, GString *hint);
bool ctl_wanted_fits_operand(CtlWanted *wanted, const TdadCecOperand *operand, GString *hint);
