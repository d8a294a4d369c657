/* Who may open the pseudo-terminal: nobody who could not use the daemon's socket. */
#pragma once

#include <stdbool.h>

/*
 * Gives the terminal the socket's group, and opens it to that group and to others as far as the
 * socket and its folders are. In doubt it is left to this user. False, with errno, on failure.
 */
bool p8_access_copy(const char *socket, const char *terminal);
