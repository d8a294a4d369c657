/* The other programs in systemd's shutdown folder, which it runs side by side with this one. */
#pragma once

#include <stdbool.h>

/* Whether another child of this process's parent is still running, or may be yet to start. */
bool shutdown_has_siblings(void);
