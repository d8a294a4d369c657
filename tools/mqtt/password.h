/* Reads the broker's password from a file. */
#pragma once

#include <glib.h>

/*
 * Returns the only line of the file that is not blank, without its line end. The file may be UTF-8,
 * UTF-16 or UTF-32. No error shows any of its content.
 */
char *mqtt_password_read(const char *path, GError **error);
