/* Gives access to the files from data/ that are compiled into the programs. */
#pragma once

#include <glib.h>

/*
 * Returns the text of a built-in file such as "dbus/org.tdad.Cec1.xml", or NULL if there is no such
 * file. The text must not be freed.
 */
const char *tdad_resource_text(const char *path);

/* Returns the sorted names of the built-in files in a folder such as "dbus". */
GStrv tdad_resource_list(const char *folder);
