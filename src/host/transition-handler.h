/* Handles the host's suspend, resume and power-off for one device. */
#pragma once

#include "host/config.h"
#include "host/parts.h"

#define TDAD_TYPE_TRANSITION_HANDLER (tdad_transition_handler_get_type())
G_DECLARE_FINAL_TYPE(TdadTransitionHandler, tdad_transition_handler, TDAD, TRANSITION_HANDLER,
                     GObject)

/* Creates a handler. `parts` is copied, and its services must exist until the handler is closed. */
TdadTransitionHandler *tdad_transition_handler_new(const TdadHostParts *parts,
                                                   const TdadHostConfig *config);

/* Applies the settings of a reloaded configuration. */
void tdad_transition_handler_configure(TdadTransitionHandler *self, const TdadHostConfig *config);

/*
 * Adds the services of a chip that has turned out to be a TDA9951. Call it before the chip's first
 * "restore" signal, so that the chip is never given a trigger that would cut the host's power.
 * Later calls do nothing.
 */
void tdad_transition_handler_add_standby(TdadTransitionHandler *self, TdadRtc *rtc,
                                         TdadStandby *standby);

/* Stops using the device's services, which must be closed in the same main loop iteration. */
void tdad_transition_handler_close(TdadTransitionHandler *self);
