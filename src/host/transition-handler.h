/* What one device does about the host's suspend, resume and power-off. */
#pragma once

#include "daemon/features/feature.h"
#include "host/config.h"

#define TDAD_TYPE_TRANSITION_HANDLER (tdad_transition_handler_get_type())
G_DECLARE_FINAL_TYPE(TdadTransitionHandler, tdad_transition_handler, TDAD, TRANSITION_HANDLER,
                     GObject)

/* `parts` is used until it is closed, and may gain those of a TDA9951 meanwhile. */
TdadTransitionHandler *tdad_transition_handler_new(TdadParts *parts, const TdadHostConfig *config);
void tdad_transition_handler_configure(TdadTransitionHandler *self, const TdadHostConfig *config);

/* The parts must be closed in the same turn of the main loop. */
void tdad_transition_handler_close(TdadTransitionHandler *self);
