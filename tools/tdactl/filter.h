/* The event filter that `monitor` and `wait` build from their arguments. */
#pragma once

#include "api/event.h"
#include "tdactl/ctl.h"

#define CTL_FILTER_HELP                                                                            \
    "An EVENT is an interface (cec), a signal (Key, Clock1.AlarmFired), a property whose changes " \
    "you want (State), or a CEC message (active-source). If you give several, an event may match " \
    "any of them.\n"                                                                               \
    "FIELD=VALUE and FIELD!=VALUE test a signal's argument or a property. A CEC message also has " \
    "the fields from, to and opcode, and one for each operand. Every field must match; if you "    \
    "give a field twice, either value matches. Letter case is ignored, and * matches any text. A " \
    "key may have its Linux, CEC or everyday name. A value that can never match is refused."

typedef struct CtlFilter CtlFilter;

/*
 * Builds a filter from NULL-terminated EVENT and FIELD=VALUE words. Fails if no event could ever
 * match them. With no words, every event matches.
 */
CtlFilter *ctl_filter_new(const char *const *words, GError **error);
void ctl_filter_free(CtlFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlFilter, ctl_filter_free)

/* Returns true if the event matches the filter. */
bool ctl_filter_accepts(const CtlFilter *filter, const TdadEvent *event);

/*
 * Returns true if the filter has conditions that all test properties of the interface. The current
 * values of those properties may then match already, without any event.
 */
bool ctl_filter_tests_properties(const CtlFilter *filter, GDBusInterfaceInfo *interface);

/* Adds the names of all events for shell completion. Use it as a CtlCommand's `complete`. */
void ctl_filter_complete(Ctl *ctl, unsigned index, GStrvBuilder *words);
