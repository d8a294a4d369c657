/* The pseudo-terminal that programs open through the link. Each program gets a new one. */
#pragma once

#include <glib-object.h>
#include <stdbool.h>

/*
 * Signals:
 *   "input" (const uint8_t *bytes, guint length)
 *                                 The program has written these bytes.
 *   "hangup" ()                   The program has closed the terminal, and a new one is ready.
 *   "broken" (const GError *)     A new terminal could not be created, so none is available.
 */
#define P8_TYPE_TERMINAL (p8_terminal_get_type())
G_DECLARE_FINAL_TYPE(P8Terminal, p8_terminal, P8, TERMINAL, GObject)

/* Creates a terminal and a symbolic link to it at `link`. Whoever may use `socket` may open it. */
P8Terminal *p8_terminal_new(const char *link, const char *socket, GError **error);

/* Copies the socket's permissions again, for when the daemon has recreated its socket. */
void p8_terminal_update_access(P8Terminal *self);

/* Writes to the program without blocking. If the terminal's buffer is full, the bytes are lost. */
void p8_terminal_write(P8Terminal *self, const GByteArray *bytes);

/* Closes the terminal and removes the link. */
void p8_terminal_close(P8Terminal *self);
