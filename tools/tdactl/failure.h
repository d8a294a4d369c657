/* Defines tdactl's own errors, and maps every error to an exit status and a name for JSON. */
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

/* Every exit status with its description. The list ends with an entry whose summary is NULL. */
extern const CtlExitInfo ctl_exits[];

GQuark ctl_error_quark(void);

/* Sets a TDAD_ERROR with that code, and returns false. */
bool ctl_fail(GError **error, TdadError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Sets CTL_ERROR_USAGE, and returns false. It is printed with a pointer to the command's help. */
bool ctl_fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/*
 * Returns the message "there is no KIND 'word'". It goes on to suggest the most similar of the
 * NULL-terminated `known` words, or to list them all if there are few.
 */
char *ctl_describe_unknown(const char *kind, const char *word, const char *const *known);

/* Sets a usage error with the message of ctl_describe_unknown(), and returns false. */
bool ctl_fail_unknown(GError **error, const char *kind, const char *word, const char *const *known);

/* Returns the exit status for an error of any domain. */
CtlExit ctl_error_exit(const GError *error);

/* Returns the error's name for JSON output, such as "NotAcknowledged" or "NoDaemon". */
const char *ctl_error_name(const GError *error);
