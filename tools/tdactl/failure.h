/* tdactl's own errors, and the exit status and JSON name of any error. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

#define CTL_ERROR (ctl_error_quark())

typedef enum {
    CTL_ERROR_USAGE,
    CTL_ERROR_NO_DAEMON,
    CTL_ERROR_NOT_ALLOWED,
    CTL_ERROR_PROBLEMS_FOUND,
    CTL_ERROR_INTERRUPTED,
} CtlError;

typedef enum {
    CTL_EXIT_OK = 0,
    CTL_EXIT_FAILED = 1,
    CTL_EXIT_USAGE = 2,
    CTL_EXIT_NO_DAEMON = 3,
    CTL_EXIT_NOT_ALLOWED = 4,
    CTL_EXIT_NOT_FOUND = 5,
    CTL_EXIT_CHIP = 6,
    CTL_EXIT_NOT_ACKNOWLEDGED = 7,
    CTL_EXIT_TIMEOUT = 8,
    CTL_EXIT_REFUSED = 9,
    CTL_EXIT_BUSY = 10,
    CTL_EXIT_NOT_READY = 11,
    CTL_EXIT_PROBLEMS_FOUND = 12,
    CTL_EXIT_INTERRUPTED = 130,
} CtlExit;

typedef struct {
    CtlExit status;
    const char *summary;
} CtlExitInfo;

/* Every exit status; the last entry has no summary. */
extern const CtlExitInfo ctl_exits[];

GQuark ctl_error_quark(void);

/* Each sets the error and returns false. A usage error also points to the command's help. */
bool ctl_fail(GError **error, TdadError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool ctl_fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* "there is no KIND 'word'", with the nearest of the NULL-terminated `known`, or all if few. */
char *ctl_describe_unknown(const char *kind, const char *word, const char *const *known);
bool ctl_fail_unknown(GError **error, const char *kind, const char *word, const char *const *known);

CtlExit ctl_error_exit(const GError *error);

/* "NotAcknowledged" or "NoDaemon", for example. */
const char *ctl_error_name(const GError *error);
