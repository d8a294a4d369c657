/* Starting a program as a child of the test, for the harnesses that run one. */
#pragma once

#include <gio/gio.h>

/* The absolute path of a program of the build, such as "src/tdad". */
char *test_program(const char *path);

/*
 * Returns a launcher whose children are killed when the test ends, abort on a critical message, and
 * print no debug messages.
 */
GSubprocessLauncher *test_launcher_new(GSubprocessFlags flags);

/* Starts test_program(path) with `line`, which is split as a shell would. */
GSubprocess *test_launch(GSubprocessLauncher *launcher, const char *path, const char *line);
