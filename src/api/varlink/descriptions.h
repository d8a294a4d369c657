/*
 * The Varlink description of each interface. The build generates them from the XML, with the
 * scripts in data/varlink.
 */
#pragma once

typedef struct {
    const char *name;
    const char *text;
} TdadVarlinkDescription;

/* The array ends with an entry whose name is NULL. */
extern const TdadVarlinkDescription tdad_varlink_descriptions[];
