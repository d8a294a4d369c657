/* The names that users type for the API's interfaces and members, and for CEC messages. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/*
 * Returns true if `word` names the interface. Cec1 also matches "cec", "org.tdad.Cec" and
 * "org.tdad.Cec1".
 */
bool ctl_names_interface(const char *word, const GDBusInterfaceInfo *interface);

/*
 * Returns true if `word` names the member. Cec1.TakeInput also matches "cec.TakeInput", "TakeInput"
 * and "take-input".
 */
bool ctl_names_member(const char *word, const GDBusInterfaceInfo *interface, const char *member);

/* Returns the member's qualified name, such as "Cec1.TakeInput". */
char *ctl_member_name(const GDBusInterfaceInfo *interface, const char *member);

/* Adds the name of every CEC message, such as "active-source", for shell completion. */
void ctl_add_message_names(GStrvBuilder *words);

/* The length of a NULL-terminated array in GDBus introspection data. The array may be NULL. */
#define CTL_COUNT(list) ((list) ? g_strv_length((GStrv)(list)) : 0)
