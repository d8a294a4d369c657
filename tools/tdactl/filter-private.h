/* The parts of an event filter, which filter.c shares with the index of many filters. */
#pragma once

#include "tdactl/filter-values.h"
#include "tdactl/filter.h"

typedef struct {
    char *field;
    CtlWanted value;
    bool negated;
} Condition;

struct CtlFilter {
    GPtrArray *names;
    GPtrArray *conditions;
};

enum {
    CTL_ANY_OPCODE = -1
};

/* Receives one type of event. `signal` is NULL for a change of the interface's properties. */
typedef void (*CtlEventTypeFunc)(const GDBusInterfaceInfo *interface, const GDBusSignalInfo *signal,
                                 int opcode, gpointer data);

/* Calls `add` for each type of event that one of the filter's EVENT words could match. */
void ctl_filter_list_types(const CtlFilter *filter, CtlEventTypeFunc add, gpointer data);
