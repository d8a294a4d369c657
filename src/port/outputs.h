/* The enable pins of a TPD12S015A and a PCA9527, moved in the data sheets' order and time. */
#pragma once

#include "base/clock.h"
#include "hw/board.h"
#include "port/config.h"

typedef enum {
    TDAD_PORT_OFF,
    TDAD_PORT_HOTPLUG, /* 5 V and hot plug alone */
    TDAD_PORT_ON,
} TdadPortMode;

typedef struct TdadOutputs TdadOutputs;

/*
 * Called from the main loop when the pins have settled, or with the reason why one cannot be set.
 * After a failure it tries again every few seconds, and calls again.
 */
typedef void (*TdadOutputsFunc)(gpointer data, const GError *failure);

/* Touches no pin yet. */
TdadOutputs *tdad_outputs_new(TdadClock *clock, TdadBoard *board, TdadPortConfig *config,
                              TdadOutputsFunc done, gpointer data);

/* Lets go of the pins without moving them. */
void tdad_outputs_free(TdadOutputs *outputs);

/* CEC and DDC must be idle from now until `done`. It may overtake an earlier call. */
void tdad_outputs_switch(TdadOutputs *outputs, TdadPortMode power);
