/* A filter that selects the events that one subscriber receives. */
#pragma once

#include "api/json.h"

typedef struct TdadVarlinkFilter TdadVarlinkFilter;

/*
 * Makes a filter from the parameters of org.tdad.Events.Subscribe, each of which may be NULL. On
 * failure, `bad_parameter` is set to the name of the parameter that is wrong.
 */
TdadVarlinkFilter *tdad_varlink_filter_new(const char *device, json_t *names, json_t *values,
                                           const char **bad_parameter, GError **error);
void tdad_varlink_filter_free(TdadVarlinkFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadVarlinkFilter, tdad_varlink_filter_free)

/* True if the subscriber should receive `event`. */
bool tdad_varlink_filter_matches(const TdadVarlinkFilter *filter, const TdadEvent *event);
