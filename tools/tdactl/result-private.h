/* The tree behind a result, shared by the code that builds it and the code that lays it out. */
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
    char *key;    /* NULL where JSON has no name for it */
    char *text;   /* escaped: a value, a line, a title, or what stands for an empty array */
    json_t *json; /* a field's value */
    CtlStyle style;
    GPtrArray *children;
};
