/* Connects to the daemon, picks the device and follows its CEC events. */
#include "uplink.h"

#include "base/error.h"
#include "base/signal.h"
#include "client/client.h"

#define RECONNECT_DELAY (500 * TDAD_MSEC)
#define INTERFACE "org.tdad.Cec1"

struct _P8Uplink {
    GObject parent;
    char *socket;
    char *device;
    TdadClient *client; /* NULL while there is no connection */
    bool connecting;    /* `client` exists, but is not ready for calls yet */
    TdadTimer *retry;
    uint16_t physical;
    uint16_t own;
    uint16_t claimed;
    TdadCecMessage sending; /* the message of the current Transmit call, or empty */
    /* The last message sent. Its echo is recognised by having the same timestamp. */
    TdadCecMessage echo;
    uint64_t echo_usec;
};

G_DEFINE_FINAL_TYPE(P8Uplink, p8_uplink, G_TYPE_OBJECT)

const char *p8_uplink_get_socket(P8Uplink *self)
{
    return self->socket;
}

const char *p8_uplink_get_device(P8Uplink *self)
{
    return self->device;
}

bool p8_uplink_is_connected(P8Uplink *self)
{
    return self->client && !self->connecting;
}

bool p8_uplink_is_connecting(P8Uplink *self)
{
    return self->connecting;
}

uint16_t p8_uplink_get_physical(P8Uplink *self)
{
    return self->physical;
}

uint16_t p8_uplink_get_own(P8Uplink *self)
{
    return self->own;
}

uint16_t p8_uplink_get_claimed(P8Uplink *self)
{
    return self->claimed;
}

static void disconnect(P8Uplink *self)
{
    if (self->client)
        g_signal_handlers_disconnect_by_data(self->client, self);
    g_clear_object(&self->client);
}

/*
 * Drops the connection and schedules a new one. After lost events or a stopped device, that is the
 * only way to be sure which claims the daemon holds for this process.
 */
static void drop_connection(P8Uplink *self, const char *reason)
{
    disconnect(self);
    if (self->connecting)
        return;
    g_message("%s: %s; connecting again", self->device, reason);
    tdad_timer_start(self->retry, RECONNECT_DELAY);
    g_signal_emit_by_name(self, "lost");
}

static void on_closed(P8Uplink *self, const GError *error)
{
    drop_connection(self, "the daemon has gone");
}

static void on_missed(P8Uplink *self, guint64 count)
{
    drop_connection(self, "events were lost, as the bridge did not read them in time");
}

/* Stores a list of logical addresses as a mask. Returns false if `properties` lacks the list. */
static bool read_addresses(GVariant *properties, const char *name, uint16_t *mask)
{
    g_autoptr(GVariantIter) list = NULL;

    if (!g_variant_lookup(properties, name, "ay", &list))
        return false;
    *mask = 0;
    for (uint8_t address; g_variant_iter_next(list, "y", &address);)
        *mask |= (uint16_t)(1U << (address & CEC_LOG_ADDR_BROADCAST));
    return true;
}

static void read_properties(P8Uplink *self, GVariant *properties)
{
    const uint16_t before = self->physical;

    read_addresses(properties, "LogicalAddresses", &self->own);
    g_variant_lookup(properties, "PhysicalAddress", "q", &self->physical);
    if (self->physical != before)
        g_signal_emit_by_name(self, "moved");
    if (read_addresses(properties, "ClaimedAddresses", &self->claimed))
        g_signal_emit_by_name(self, "claims", (guint)self->claimed);
}

/*
 * Handles MessageSent or MessageReceived. In both, the message is the first value and the timestamp
 * is the last.
 */
static void read_message(P8Uplink *self, GVariant *values, bool sent)
{
    g_autoptr(GVariant) bytes = g_variant_get_child_value(values, 0);
    TdadCecMessage message = {0};
    uint64_t usec;

    g_variant_get_child(values, g_variant_n_children(values) - 1, "t", &usec);
    if (!tdad_cec_message_from_variant(&message, bytes, NULL))
        return;
    if (sent && tdad_cec_message_equal(&message, &self->sending)) {
        self->echo = message;
        self->echo_usec = usec;
        g_signal_emit_by_name(self, "sent");
    }
    if (!sent && !(usec == self->echo_usec && tdad_cec_message_equal(&message, &self->echo)))
        g_signal_emit_by_name(self, "received", &message);
}

static void on_event(P8Uplink *self, const TdadEvent *event)
{
    if (g_strcmp0(event->device, self->device) != 0 ||
        !g_str_equal(event->interface->name, INTERFACE))
        return;
    if (event->kind == TDAD_EVENT_REMOVED)
        drop_connection(self, "the daemon has stopped the device");
    else if (event->kind != TDAD_EVENT_SIGNAL)
        read_properties(self, event->values);
    else if (g_str_equal(event->signal->name, "MessageSent"))
        read_message(self, event->values, true);
    else if (g_str_equal(event->signal->name, "MessageReceived"))
        read_message(self, event->values, false);
}

static bool choose_device(P8Uplink *self, TdadClient *client, GError **error)
{
    g_autoptr(GVariant) devices = tdad_client_list_devices(client, error);
    g_autoptr(GString) names = g_string_new(NULL);
    GVariantIter iter;

    if (!devices)
        return false;
    if (g_variant_iter_init(&iter, devices) == 1) {
        g_variant_iter_next(&iter, "{sas}", &self->device, NULL);
        return true;
    }
    for (const char *name; g_variant_iter_next(&iter, "{&sas}", &name, NULL);)
        g_string_append_printf(names, " %s", name);
    if (names->len)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_SUCH_DEVICE,
                    "the daemon has several devices; give --device with one of:%s", names->str);
    else
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_SUCH_DEVICE,
                    "the daemon has no device; add one to its configuration");
    return false;
}

static bool connect_and_subscribe(P8Uplink *self, GError **error)
{
    g_autoptr(TdadClient) client = tdad_client_new_socket(self->socket, error);
    g_autoptr(GVariant) properties = NULL;

    if (!client || (!self->device && !choose_device(self, client, error)))
        return false;
    self->client = g_object_ref(client);
    TDAD_LISTEN(client, "event", on_event, self);
    TDAD_LISTEN(client, "missed", on_missed, self);
    TDAD_LISTEN(client, "closed", on_closed, self);
    if (!tdad_client_subscribe(client, error) ||
        !(properties = tdad_client_get_properties(client, self->device, "Cec1", error)))
        return false;
    if (!self->client) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_CLOSED, "the daemon is stopping; try again");
        return false;
    }
    read_properties(self, properties);
    return true;
}

static bool connect_now(P8Uplink *self, GError **error)
{
    self->connecting = true;
    if (!connect_and_subscribe(self, error))
        disconnect(self);
    self->connecting = false;
    return self->client != NULL;
}

static void reconnect(gpointer data)
{
    P8Uplink *self = data;
    g_autoptr(GError) error = NULL;

    if (connect_now(self, &error)) {
        g_message("%s: connected again", self->device);
        g_signal_emit_by_name(self, "restored");
    } else {
        g_debug("%s: %s", self->device, error->message);
        tdad_timer_start(self->retry, RECONNECT_DELAY);
    }
}

void p8_uplink_address_async(P8Uplink *self, const char *member, uint8_t address,
                             GAsyncReadyCallback callback, gpointer data)
{
    tdad_client_call_async(self->client, self->device, member, g_variant_new("(y)", address),
                           callback, data);
}

void p8_uplink_transmit_async(P8Uplink *self, const TdadCecMessage *message,
                              GAsyncReadyCallback callback, gpointer data)
{
    self->sending = *message;
    tdad_client_call_async(self->client, self->device, "Cec1.Transmit",
                           g_variant_new("(@ay)", tdad_cec_message_to_variant(message)), callback,
                           data);
}

bool p8_uplink_finish(P8Uplink *self, GObject *source, GAsyncResult *result, GError **error)
{
    g_autoptr(GVariant) answer = NULL;

    self->sending.length = 0;
    if (TDAD_CLIENT(source) != self->client) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_CLOSED, "the daemon has gone");
        return false;
    }
    answer = tdad_client_call_finish(self->client, result, error);
    return answer != NULL;
}

static void finalize(GObject *object)
{
    P8Uplink *self = P8_UPLINK(object);

    g_clear_object(&self->client);
    tdad_timer_free(self->retry);
    g_free(self->socket);
    g_free(self->device);
    G_OBJECT_CLASS(p8_uplink_parent_class)->finalize(object);
}

static void p8_uplink_class_init(P8UplinkClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "received", 1, G_TYPE_POINTER);
    TDAD_SIGNAL_NEW(class, "sent", 0);
    TDAD_SIGNAL_NEW(class, "lost", 0);
    TDAD_SIGNAL_NEW(class, "restored", 0);
    TDAD_SIGNAL_NEW(class, "moved", 0);
    TDAD_SIGNAL_NEW(class, "claims", 1, G_TYPE_UINT);
}

static void p8_uplink_init(P8Uplink *self)
{
    self->physical = CEC_PHYS_ADDR_INVALID;
}

P8Uplink *p8_uplink_new(TdadClock *clock, const char *socket, const char *device, GError **error)
{
    g_autoptr(P8Uplink) self = g_object_new(P8_TYPE_UPLINK, NULL);

    self->socket = g_strdup(socket);
    self->device = g_strdup(device);
    self->retry = tdad_timer_new(clock, reconnect, self);
    return connect_now(self, error) ? g_steal_pointer(&self) : NULL;
}
