/* The files under data/ that are built into the programs. */
#pragma once

#include <glib.h>

/* The text of a file such as "dbus/org.tdad.Cec1.xml", never to be freed; NULL if there is none. */
const char *tdad_resource_text(const char *path);

/* The names of the files in a folder such as "dbus", sorted. */
GStrv tdad_resource_list(const char *folder);
