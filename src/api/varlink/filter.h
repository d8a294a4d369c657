/* Which events one subscriber wants. */
#pragma once

#include "api/json.h"

typedef struct TdadVarlinkFilter TdadVarlinkFilter;

/*
 * From the parameters of org.tdad.Events.Subscribe, each of which may be NULL. On failure
 * `culprit` names the one at fault.
 */
TdadVarlinkFilter *tdad_varlink_filter_new(const char *device, json_t *names, json_t *values,
                                           const char **culprit, GError **error);
void tdad_varlink_filter_free(TdadVarlinkFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadVarlinkFilter, tdad_varlink_filter_free)

bool tdad_varlink_filter_matches(const TdadVarlinkFilter *filter, const TdadEvent *event);
