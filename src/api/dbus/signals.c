/* Turns events into D-Bus signals, and limits how many wait for a bus that has stopped reading. */
#include "api/dbus/signals.h"

#include <inttypes.h>

#include "api/dbus/names.h"

#define RESUME_CHECK_MSEC 100

/*
 * Records that clients have missed a property change, or the addition or removal, of one interface
 * of a device.
 */
typedef struct {
    char *device;
    GDBusInterfaceInfo *interface;
    bool known_to_clients; /* the interface existed before the first dropped event */
    bool added_or_removed;
} Stale;

struct TdadDbusSignals {
    TdadRegistry *registry;
    GDBusConnection *connection;
    guint filter;
    /* the serial of the last message that GDBus began to write; owned by the filter */
    gint *written_serial;
    guint resume_check; /* a timeout's ID while events are dropped, or else 0 */
    uint64_t dropped;
    GArray *stale;
};

/* GDBus calls this in its own thread, just before it writes each outgoing message. */
static GDBusMessage *note_serial(GDBusConnection *connection, GDBusMessage *message,
                                 gboolean incoming, gpointer written_serial)
{
    if (!incoming)
        g_atomic_int_set((gint *)written_serial, (gint)g_dbus_message_get_serial(message));
    return message;
}

/*
 * Returns how many messages are waiting to be written. This is calculated from serial numbers, so
 * it includes replies and calls as well as signals.
 */
static int32_t get_backlog(const TdadDbusSignals *self)
{
    return (int32_t)(g_dbus_connection_get_last_serial(self->connection) -
                     (uint32_t)g_atomic_int_get(self->written_serial));
}

static void emit(TdadDbusSignals *self, const char *path, const char *interface, const char *signal,
                 GVariant *arguments)
{
    g_dbus_connection_emit_signal(self->connection, NULL, path, interface, signal, arguments, NULL);
}

static void emit_event(TdadDbusSignals *self, const TdadEvent *event)
{
    g_autofree char *path = g_strconcat(TDAD_DEVICE_PATH, event->device, NULL);
    const char *name = event->interface->name;

    switch (event->kind) {
    case TDAD_EVENT_SIGNAL:
        g_dbus_connection_emit_signal(
            self->connection, event->recipient ? tdad_peer_get_name(event->recipient) : NULL, path,
            name, event->signal->name, event->values, NULL);
        break;
    case TDAD_EVENT_PROPERTIES:
        emit(self, path, TDAD_DBUS_PROPERTIES, "PropertiesChanged",
             g_variant_new("(s@a{sv}as)", name, event->values, NULL));
        break;
    case TDAD_EVENT_ADDED:
        emit(self, TDAD_ROOT_PATH, TDAD_DBUS_MANAGER, "InterfacesAdded",
             g_variant_new_parsed("(%o, {%s: %@a{sv}})", path, name, event->values));
        break;
    case TDAD_EVENT_REMOVED:
        emit(self, TDAD_ROOT_PATH, TDAD_DBUS_MANAGER, "InterfacesRemoved",
             g_variant_new_parsed("(%o, [%s])", path, name));
        break;
    }
}

static void announce_current_state(TdadDbusSignals *self, const Stale *stale)
{
    g_autoptr(GVariant) values =
        tdad_registry_get_properties(self->registry, stale->device, stale->interface, NULL);
    TdadEvent event = {TDAD_EVENT_REMOVED, stale->device, stale->interface, NULL, values};

    if (stale->added_or_removed && stale->known_to_clients)
        emit_event(self, &event);
    event.kind = stale->added_or_removed ? TDAD_EVENT_ADDED : TDAD_EVENT_PROPERTIES;
    if (values)
        emit_event(self, &event);
}

void tdad_dbus_signals_try_resume(TdadDbusSignals *self)
{
    if (!self->resume_check || get_backlog(self) > TDAD_DBUS_MAX_BACKLOG / 2)
        return;
    g_clear_handle_id(&self->resume_check, g_source_remove);
    for (guint i = 0; i < self->stale->len; i++)
        announce_current_state(self, &g_array_index(self->stale, Stale, i));
    g_array_set_size(self->stale, 0);
    g_message("the D-Bus daemon is reading again; its clients have missed %" PRIu64 " signals",
              self->dropped);
    self->dropped = 0;
}

static gboolean on_resume_check(gpointer self)
{
    tdad_dbus_signals_try_resume(self);
    return G_SOURCE_CONTINUE;
}

static void mark_stale(TdadDbusSignals *self, const TdadEvent *event)
{
    Stale fresh = {
        .interface = event->interface,
        .known_to_clients = event->kind != TDAD_EVENT_ADDED,
        .added_or_removed = event->kind != TDAD_EVENT_PROPERTIES,
    };

    for (guint i = 0; i < self->stale->len; i++) {
        Stale *stale = &g_array_index(self->stale, Stale, i);

        if (stale->interface == event->interface && g_str_equal(stale->device, event->device)) {
            stale->added_or_removed |= fresh.added_or_removed;
            return;
        }
    }
    fresh.device = g_strdup(event->device);
    g_array_append_val(self->stale, fresh);
}

void tdad_dbus_signals_send(TdadDbusSignals *self, const TdadEvent *event)
{
    /* Skip a signal whose one recipient has disconnected or is on the socket. Only a D-Bus peer has
     * a unique bus name as its name. */
    if (event->recipient && (!tdad_peer_is_connected(event->recipient) ||
                             !g_dbus_is_unique_name(tdad_peer_get_name(event->recipient))))
        return;
    if (!self->resume_check && get_backlog(self) < TDAD_DBUS_MAX_BACKLOG) {
        emit_event(self, event);
        return;
    }
    if (!self->resume_check) {
        g_warning("the D-Bus daemon has left %d messages unread; dropping signals until it "
                  "catches up",
                  TDAD_DBUS_MAX_BACKLOG);
        self->resume_check = g_timeout_add(RESUME_CHECK_MSEC, on_resume_check, self);
    }
    self->dropped++;
    if (event->kind != TDAD_EVENT_SIGNAL)
        mark_stale(self, event);
}

static void clear_stale(gpointer stale)
{
    g_free(((Stale *)stale)->device);
}

TdadDbusSignals *tdad_dbus_signals_new(TdadRegistry *registry, GDBusConnection *connection)
{
    TdadDbusSignals *self = g_new0(TdadDbusSignals, 1);

    self->registry = registry;
    self->connection = connection;
    self->written_serial = g_new0(gint, 1);
    self->filter =
        g_dbus_connection_add_filter(connection, note_serial, self->written_serial, g_free);
    self->stale = g_array_new(FALSE, FALSE, sizeof(Stale));
    g_array_set_clear_func(self->stale, clear_stale);
    return self;
}

void tdad_dbus_signals_free(TdadDbusSignals *self)
{
    g_dbus_connection_remove_filter(self->connection, self->filter);
    g_clear_handle_id(&self->resume_check, g_source_remove);
    g_array_unref(self->stale);
    g_free(self);
}
