/* Detects the other programs in systemd's shutdown folder, which run in parallel with this one. */
#pragma once

#include <stdbool.h>

/* Returns true if this process's parent has another running child, or may still start one. */
bool shutdown_has_siblings(void);
