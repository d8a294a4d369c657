/* Passes the daemon's events and properties on to the parts of the adapter. Values are JSON. */
#pragma once

#include <stdint.h>

void run_events_handle(const char *event);
void run_events_handle_properties(const char *properties);

/* The daemon has dropped `count` events, because the process was stopped. */
void run_events_handle_loss(uint32_t count);
