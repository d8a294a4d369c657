/* The data structures that the parser (keyfile.c) shares with the getters (section.c). */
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
    GPtrArray *asked;   /* every key that a getter has asked for, present or not */
    GString *digest;
};

/* Finds an entry by tdad_text_same_name(), without marking it as known. Returns NULL if absent. */
TdadEntry *tdad_section_find(const TdadSection *section, const char *key);

/* Returns a copy of `text` without the white space around it and without enclosing quotes. */
char *tdad_key_file_unquote(const char *text);
