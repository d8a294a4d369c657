/* The API's interfaces and members, by the names that people type for them. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* Cec1 is also "cec", "org.tdad.Cec" and "org.tdad.Cec1". */
bool ctl_names_interface(const char *word, const GDBusInterfaceInfo *interface);

/* Cec1.TakeInput is also "cec.TakeInput", "TakeInput" and "take-input". */
bool ctl_names_member(const char *word, const GDBusInterfaceInfo *interface, const char *member);

/* "Cec1.TakeInput". */
char *ctl_member_name(const GDBusInterfaceInfo *interface, const char *member);

/* The length of one of GDBus's lists, which may be NULL. */
#define CTL_COUNT(list) ((list) ? g_strv_length((GStrv)(list)) : 0)
