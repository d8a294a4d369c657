/* Turns the words of the command line into CtlArguments, and checks them. */
#pragma once

#include "tdactl/arguments.h"

/*
 * Parses the NULL-terminated words that follow "tdactl". `self` borrows them, and must be cleared
 * even after a failure. Parsing continues after the first error, so that a later --json still
 * applies to the error message.
 */
bool ctl_arguments_parse(CtlArguments *self, const char *const *words, GError **error);

/*
 * Checks that the line names a runnable command, that the number of arguments matches its usage,
 * and that all text is UTF-8. Sets a usage error if not.
 */
bool ctl_arguments_check(const CtlArguments *self, GError **error);
