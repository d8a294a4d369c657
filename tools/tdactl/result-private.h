/* The tree that holds a result, shared by result.c, which builds it, and result-text.c. */
#pragma once

#include "tdactl/result.h"

typedef enum {
    CTL_NODE_FIELD,
    CTL_NODE_LINE,
    CTL_NODE_OBJECT,
    CTL_NODE_TABLE,
    CTL_NODE_LIST,
} CtlNodeKind;

struct CtlRecord {
    CtlNodeKind kind;
    char *key; /* the JSON key; NULL for a line or an element of an array */
    /* Escaped text: a field's value, a line, an item's title, or the message for an empty array. */
    char *text;
    json_t *json; /* a field's value */
    CtlStyle style;
    GPtrArray *children;
};
