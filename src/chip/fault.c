/* The name, counter and log message of each fault. */
#include "chip/fault.h"

static const TdadFaultInfo faults[TDAD_FAULT_COUNT] = {
    [TDAD_FAULT_WATCHDOG_RESET] = {"watchdog-reset", "watchdogResets",
                                   "the chip's watchdog has reset it; setting it up again"},
    [TDAD_FAULT_MESSAGE_TOO_LONG] = {"message-too-long", "overlongMessages",
                                     "another device sent a CEC message that was too long"},
    [TDAD_FAULT_OVERRUN] = {"overrun", "overruns",
                            "the chip has dropped a CEC message, as it was not read in time"},
    [TDAD_FAULT_UNKNOWN_ERROR] = {"unknown-error", "unknownErrors",
                                  "the chip reports an error code that is not in its data sheet"},
    [TDAD_FAULT_SETTINGS_LOST] = {"settings-lost", "settingsLosses",
                                  "the chip has lost its settings, through a reset or a dip in its "
                                  "supply; setting it up again"},
    [TDAD_FAULT_MALFORMED_FRAME] = {"malformed-frame", "malformedFrames",
                                    "the chip sent a malformed frame; check the I2C wiring"},
    [TDAD_FAULT_STRAY_CONFIRMATION] = {"stray-confirmation", "strayConfirmations",
                                       "the chip sent a confirmation that matches no request"},
    [TDAD_FAULT_CONFIRMATION_TIMEOUT] = {"confirmation-timeout", "confirmationTimeouts",
                                         "the chip did not confirm a request"},
    [TDAD_FAULT_STUCK_BUSY] = {"stuck-busy", "busyTimeouts",
                               "the chip stays busy; if this lasts, switch its power off and on"},
    [TDAD_FAULT_TRANSFER_FAILED] = {"transfer-failed", "failedTransfers",
                                    "an I2C transfer failed; if this repeats, check the wiring"},
    [TDAD_FAULT_INTERRUPT_DEAD] = {"interrupt-dead", "interruptFailures",
                                   "the INT line does not follow the chip, so the chip is polled "
                                   "instead; check InterruptLine= and InterruptActive="},
};

const TdadFaultInfo *tdad_fault_info(TdadFault fault)
{
    return &faults[fault];
}
