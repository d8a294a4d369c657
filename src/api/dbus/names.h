/* Where the daemon is found on D-Bus. */
#pragma once

#define TDAD_BUS_NAME "org.tdad"
#define TDAD_ROOT_PATH "/org/tdad"
#define TDAD_DEVICE_PATH TDAD_ROOT_PATH "/" /* and the device's name */

#define TDAD_DBUS_MANAGER "org.freedesktop.DBus.ObjectManager"
#define TDAD_DBUS_PROPERTIES "org.freedesktop.DBus.Properties"
