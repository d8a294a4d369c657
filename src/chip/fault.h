/* The ways in which a chip fails or misbehaves. */
#pragma once

typedef enum {
    TDAD_FAULT_WATCHDOG_RESET,
    TDAD_FAULT_MESSAGE_TOO_LONG,
    TDAD_FAULT_OVERRUN,
    TDAD_FAULT_UNKNOWN_ERROR,
    TDAD_FAULT_SETTINGS_LOST,
    TDAD_FAULT_MALFORMED_FRAME,
    TDAD_FAULT_STRAY_CONFIRMATION,
    TDAD_FAULT_CONFIRMATION_TIMEOUT,
    TDAD_FAULT_STUCK_BUSY,
    TDAD_FAULT_TRANSFER_FAILED,
    TDAD_FAULT_INTERRUPT_DEAD,
    TDAD_FAULT_COUNT
} TdadFault;

typedef struct {
    const char *kind;    /* the fault's name in the API's ChipError signal */
    const char *counter; /* the name of the counter that it increments */
    const char *advice;  /* the message for the log */
} TdadFaultInfo;

/* Returns the names and the log message of a fault. */
const TdadFaultInfo *tdad_fault_info(TdadFault fault);
