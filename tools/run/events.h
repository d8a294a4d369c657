/*
 * Passes the daemon's events and properties, which are JSON text, to the other modules of the
 * virtual adapter.
 */
#pragma once

#include <stdint.h>

void run_events_handle(const char *event);
void run_events_handle_properties(const char *properties);

/*
 * Handles the daemon's report that it has dropped `count` events, which happens if this process
 * does not read them, as after SIGSTOP.
 */
void run_events_handle_loss(uint32_t count);
