/* Clients that wait for events and do nothing else, so that they add little to a measurement. */
#pragma once

#include <systemd/sd-bus.h>

/*
 * Connects to the daemon's socket, subscribes to MessageReceived or to `name`, and returns the
 * descriptor.
 */
int bench_subscribe(const char *path);
int bench_subscribe_to(const char *path, const char *name);

/* Waits for `count` NUL-terminated messages. */
void bench_read_events(int fd, size_t count);

/* A connection to the session bus that gets every MessageReceived. */
sd_bus *bench_watch_bus(void);
void bench_read_signals(sd_bus *bus, size_t count);
