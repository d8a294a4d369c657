/* Sets the pseudo-terminal's permissions, so that only users of the daemon's socket can open it. */
#pragma once

#include <stdbool.h>

/*
 * Sets the group of `terminal` to that of `socket`, and grants access to that group and to others
 * only if they can reach and write the socket. If that cannot be determined, only the current user
 * gets access. Returns false and sets errno on failure.
 */
bool p8_access_copy(const char *socket, const char *terminal);
