/* The daemon's bus name and object paths, and the standard D-Bus interfaces that it implements. */
#pragma once

#define TDAD_BUS_NAME "org.tdad"
#define TDAD_ROOT_PATH "/org/tdad"
#define TDAD_DEVICE_PATH TDAD_ROOT_PATH "/" /* followed by the device's name */

#define TDAD_DBUS_MANAGER "org.freedesktop.DBus.ObjectManager"
#define TDAD_DBUS_PROPERTIES "org.freedesktop.DBus.Properties"
