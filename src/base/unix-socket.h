/* Connects to a Unix stream socket by its path. */
#pragma once

#include <stdbool.h>
#include <sys/un.h>

/* Fills in the address for `path`. Returns false and sets errno if it is empty or too long. */
bool tdad_unix_address(struct sockaddr_un *address, const char *path);

/*
 * Connects to `path`, and waits at most `seconds` for room in the listener's queue. Returns a
 * non-blocking descriptor, or -1 with errno set.
 */
int tdad_unix_connect(const char *path, unsigned seconds);
