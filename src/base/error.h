/* The project's GError domain, and the names that its codes have on D-Bus and the socket. */
#pragma once

#include <gio/gio.h>

#define TDAD_ERROR (tdad_error_quark())

typedef enum {
    TDAD_ERROR_FAILED,
    TDAD_ERROR_INVALID_ARGUMENT,
    TDAD_ERROR_INVALID_CONFIGURATION,
    TDAD_ERROR_NOT_SUPPORTED,
    TDAD_ERROR_NOT_CONFIGURED,
    TDAD_ERROR_NOT_FOUND,
    TDAD_ERROR_NO_SUCH_DEVICE,
    TDAD_ERROR_LIMIT_EXCEEDED,
    TDAD_ERROR_ALREADY_CLAIMED,
    TDAD_ERROR_CANCELLED,
    TDAD_ERROR_TIMEOUT,
    TDAD_ERROR_QUEUE_FULL,
    TDAD_ERROR_UNREACHABLE,
    TDAD_ERROR_STORAGE_FAILED,
    TDAD_ERROR_CHIP_BUSY,
    TDAD_ERROR_BAD_CONFIRMATION,
    TDAD_ERROR_CONSENT_REQUIRED,

    /* CEC errors that the daemon detects itself. */
    TDAD_ERROR_FEATURE_ABORTED,
    TDAD_ERROR_NO_LOGICAL_ADDRESS,
    TDAD_ERROR_NO_PHYSICAL_ADDRESS,
    TDAD_ERROR_ADDRESS_IN_USE,
    TDAD_ERROR_LINE_DOWN,
    TDAD_ERROR_REJECTED,
    TDAD_ERROR_NO_EFFECT,
    TDAD_ERROR_INVALID_EDID,

    /* Standby errors that the daemon detects itself. */
    TDAD_ERROR_NO_WAKE_SOURCE,
    TDAD_ERROR_ON_BATTERY,

    /* Errors that the chip reports as result codes. */
    TDAD_ERROR_CEC_OFF,
    TDAD_ERROR_BAD_REQUEST,
    TDAD_ERROR_LINE_BUSY,
    TDAD_ERROR_ARBITRATION_LOST,
    TDAD_ERROR_BIT_TIMING,
    TDAD_ERROR_NOT_ACKNOWLEDGED,
    TDAD_ERROR_DATA_NOT_ACKNOWLEDGED,
    TDAD_ERROR_CLOCK_NOT_SET,
    TDAD_ERROR_BAD_YEAR,
    TDAD_ERROR_BAD_MONTH,
    TDAD_ERROR_BAD_DAY,
    TDAD_ERROR_BAD_HOUR,
    TDAD_ERROR_BAD_MINUTE,
    TDAD_ERROR_BAD_SECOND,
    TDAD_ERROR_BAD_TRIGGER_SOURCE,
    TDAD_ERROR_DISPLAY_OFF,
    TDAD_ERROR_BAD_SERVICE_TYPE,
    TDAD_ERROR_BAD_GRID_COUNT,
    TDAD_ERROR_BAD_SEGMENT_COUNT,
    TDAD_ERROR_TOO_MANY_SEGMENTS,
    TDAD_ERROR_BAD_MUX_MODE,
    TDAD_ERROR_BAD_BLANKING_POLARITY,
    TDAD_ERROR_BAD_SEGMENT_OFFSET,
    TDAD_ERROR_DISPLAY_NOT_CONFIGURED,

    TDAD_ERROR_COUNT
} TdadError;

/*
 * Returns the error domain. The first call also registers every code with GDBus, as
 * org.tdad.Error.NAME.
 */
GQuark tdad_error_quark(void);

/* Returns the public name of a code, such as "NotAcknowledged". */
const char *tdad_error_code_name(TdadError code);

/* Returns the code with this public name, or TDAD_ERROR_FAILED if the name is unknown. */
TdadError tdad_error_code_from_name(const char *name);

/* Returns the code that clients see for an error, which may be from any domain. */
TdadError tdad_error_code(const GError *error);
