/* Examines a chip and its wiring directly, when no daemon owns the chip. */
#pragma once

#include "chip/config.h"
#include "hw/board.h"
#include "tdactl/doctor/findings.h"

typedef struct {
    TdadChipConfig chip;
    bool any_address;  /* no address was given, so use the first that answers */
    bool any_polarity; /* no polarity of INT was given, so either is accepted */
} CtlTarget;

typedef enum {
    CTL_PROBE_DONE,
    CTL_PROBE_OWNED, /* a daemon owns the chip, so it was not examined */
} CtlProbeResult;

/*
 * Examines the chip and adds the results to `findings`. It changes none of the chip's settings. It
 * sends a request for the time, whose answer identifies the model and makes the chip raise INT. If
 * the chip's CEC interface is already on, it also polls the CEC line. While it waits, it iterates
 * the default main context.
 */
CtlProbeResult ctl_probe(TdadBoard *board, TdadClock *clock, const CtlTarget *target,
                         CtlFindings *findings);

/*
 * Finds the chip on its bus and opens it. On failure it returns NULL, and either sets *owned
 * because a daemon owns the chip, or adds the reason to `findings`.
 */
TdadI2c *ctl_probe_locate(TdadBoard *board, const CtlTarget *target, CtlFindings *findings,
                          bool *owned);

/* Returns this machine's I2C buses as text like "/dev/i2c-0, /dev/i2c-1", or "" if it has none. */
char *ctl_probe_list_buses(void);
