/* Which events a command line asks for. */
#pragma once

#include "api/event.h"
#include "tdactl/ctl.h"

#define CTL_FILTER_HELP                                                                            \
    "An EVENT is an interface (cec), a signal (Key, Clock1.AlarmFired), a property that changes "  \
    "(State), or a CEC message (active-source). With several, any will do.\n"                      \
    "FIELD=VALUE and FIELD!=VALUE test a signal's argument or a property; a CEC message also has " \
    "from, to, opcode and its operands. Every field must fit, and one that is given twice may "    \
    "have either value. Letter case does not matter, and * stands for any text."

typedef struct CtlFilter CtlFilter;

/* From the command's arguments. It refuses what no event could fit; with none, all fit. */
CtlFilter *ctl_filter_new(const char *const *words, GError **error);
void ctl_filter_free(CtlFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlFilter, ctl_filter_free)

bool ctl_filter_accepts(const CtlFilter *filter, const TdadEvent *event);

/* Whether it asks for values that properties of the interface may have already. */
bool ctl_filter_tests_properties(const CtlFilter *filter, GDBusInterfaceInfo *interface);

/* A CtlCommand's `complete`. */
void ctl_filter_complete(Ctl *ctl, unsigned index, GStrvBuilder *words);
