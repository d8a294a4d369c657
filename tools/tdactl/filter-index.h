/* Finds which of many filters accept an event, without trying each of them. */
#pragma once

#include "tdactl/filter.h"

typedef struct CtlFilterIndex CtlFilterIndex;

CtlFilterIndex *ctl_filter_index_new(void);
void ctl_filter_index_free(CtlFilterIndex *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlFilterIndex, ctl_filter_index_free)

/*
 * Adds a filter, which must outlive the index. ctl_filter_index_find() returns `owner` when the
 * filter matches.
 */
void ctl_filter_index_add(CtlFilterIndex *index, const CtlFilter *filter, gpointer owner);

/*
 * Returns the owners of the filters that accept the event, in the order in which they were added.
 */
GPtrArray *ctl_filter_index_find(CtlFilterIndex *index, const TdadEvent *event);

/* Returns how often the index has had to try a filter on an event. */
uint64_t ctl_filter_index_count_tries(const CtlFilterIndex *index);
