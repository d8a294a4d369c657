/* Examines a chip that no daemon owns, and its wiring. */
#pragma once

#include "chip/config.h"
#include "hw/board.h"
#include "tdactl/doctor/findings.h"

typedef struct {
    TdadChipConfig chip;
    bool any_address;  /* none was given, so take the first that answers */
    bool any_polarity; /* none was given, so only say which it is */
} CtlTarget;

typedef enum {
    CTL_PROBE_DONE,
    CTL_PROBE_OWNED, /* a daemon has the chip, which was left alone; nothing was found */
} CtlProbeResult;

/*
 * Writes to no register. The one thing that it sends is a request for the time, which tells the
 * models apart and raises INT. Waiting runs the default main context.
 */
CtlProbeResult ctl_probe(TdadBoard *board, TdadClock *clock, const CtlTarget *target,
                         CtlFindings *findings);

/* The open chip, or NULL with the reason in `findings`, or else with *owned set. */
TdadI2c *ctl_probe_locate(TdadBoard *board, const CtlTarget *target, CtlFindings *findings,
                          bool *owned);

/* "/dev/i2c-0, /dev/i2c-1", or "" if this machine has none. */
char *ctl_probe_list_buses(void);
