/* Finds the program that tdad-run is to start, and checks that a library can be preloaded in it. */
#pragma once

#include <limits.h>
#include <stdbool.h>

/* Searches $PATH as execvp() does. Returns false if there is no such executable file. */
bool run_program_find(const char *name, char path[PATH_MAX]);

/*
 * Returns NULL if the dynamic loader would load `library` into the program. Otherwise returns the
 * reason, such as "is statically linked". For a script, `path` is replaced with the path of its
 * interpreter.
 */
const char *run_program_check(char path[PATH_MAX], const char *library);
