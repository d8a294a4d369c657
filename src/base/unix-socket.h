/* The way to a Unix stream socket by its path. */
#pragma once

#include <stdbool.h>
#include <sys/un.h>

/* False, with errno set, for a path that is empty or too long. */
bool tdad_unix_address(struct sockaddr_un *address, const char *path);

/* A connection that does not block, or -1 with errno set. It waits `seconds` at most. */
int tdad_unix_connect(const char *path, unsigned seconds);
