/* What the key file's parser hands to its getters. */
#pragma once

#include "base/keyfile.h"

typedef struct {
    char *key;
    char *value;  /* as written, without its quotes */
    char *folded; /* the value with ASCII in place of typographic punctuation */
    unsigned line;
    bool asked;
} TdadEntry;

struct TdadSection {
    const char *origin;
    char *kind;
    char *name;
    unsigned line;
    GPtrArray *entries; /* TdadEntry */
    GPtrArray *asked;   /* every key that a getter has named */
    GString *digest;
};

TdadEntry *tdad_section_find(const TdadSection *section, const char *key);

/* A copy without the white space around it, and then without the quotes around it. */
char *tdad_key_file_unquote(const char *text);
