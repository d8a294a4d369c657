/* The text of each Varlink interface, which data/varlink generates from the XML. */
#pragma once

typedef struct {
    const char *name;
    const char *text;
} TdadVarlinkDescription;

/* Ends with an empty entry. */
extern const TdadVarlinkDescription tdad_varlink_descriptions[];
