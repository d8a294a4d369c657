/*
 * Drives the enable pins of a TPD12S015A and a PCA9527, in the order and with the delays that their
 * data sheets require.
 */
#pragma once

#include "base/clock.h"
#include "hw/board.h"
#include "port/config.h"

typedef enum {
    TDAD_PORT_OFF,
    TDAD_PORT_HOTPLUG, /* 5 V and hot plug work, but CEC and DDC do not */
    TDAD_PORT_ON,
} TdadPortMode;

typedef struct TdadOutputs TdadOutputs;

/*
 * Called from the main loop when the pins have settled, or with the reason why one cannot be set.
 * After a failure the pin is tried again every few seconds, and this is called after each attempt.
 */
typedef void (*TdadOutputsFunc)(gpointer data, const GError *failure);

/* Creates the driver. No line is requested before the first tdad_outputs_switch(). */
TdadOutputs *tdad_outputs_new(TdadClock *clock, TdadBoard *board, TdadPortConfig *config,
                              TdadOutputsFunc done, gpointer data);

/* Releases the GPIO lines without changing their levels. */
void tdad_outputs_free(TdadOutputs *outputs);

/*
 * Starts setting the pins for `mode`, replacing any switch that is under way. CEC and DDC must stay
 * idle until `done` is called.
 */
void tdad_outputs_switch(TdadOutputs *outputs, TdadPortMode mode);
