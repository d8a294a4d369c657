/* The pseudo-terminal at the link. Each program gets a new one. */
#pragma once

#include <glib-object.h>
#include <stdbool.h>

/*
 * Signals:
 *   "input" (const uint8_t *bytes, guint length)
 *   "hangup" ()                   The program has closed it; the next can open the link.
 *   "broken" (const GError *)     There is no terminal any more.
 */
#define P8_TYPE_TERMINAL (p8_terminal_get_type())
G_DECLARE_FINAL_TYPE(P8Terminal, p8_terminal, P8, TERMINAL, GObject)

/* Those who may use `socket` may open it. */
P8Terminal *p8_terminal_new(const char *link, const char *socket, GError **error);

/* Follows a socket that has been made anew. */
void p8_terminal_update_access(P8Terminal *self);

/* Never waits: what a program that has stopped reading has no room for is lost. */
void p8_terminal_write(P8Terminal *self, const GByteArray *bytes);

/* Hangs up and removes the link. */
void p8_terminal_close(P8Terminal *self);
