/*
 * Uses one socket connection to join the daemon's logical address, subscribe to events and
 * transmit. It does not wait for replies to its calls.
 */
#include "shared-link.h"

#include "api/varlink/message.h"
#include "base/signal.h"
#include "cec/protocol/translation.h"
#include "client/socket-link.h"

#define RETRY_DELAY (2 * TDAD_SEC)

struct _P8SharedLink {
    GObject parent;
    P8Uplink *uplink;
    TdadSocketLink *link; /* NULL while there is no connection */
    TdadTimer *retry;
    bool joined;
    bool transmitting;
    bool warned;       /* a failure has been logged since the program joined */
    uint8_t address;   /* the logical address that the program believes it has */
    uint16_t physical; /* from the program's last Report Physical Address; used to rejoin */
};

G_DEFINE_FINAL_TYPE(P8SharedLink, p8_shared_link, G_TYPE_OBJECT)

bool p8_shared_link_is_joined(P8SharedLink *self)
{
    return self->joined;
}

/* Sends a call, and takes over `parameters`. `flag` is "oneway", "more" or NULL. */
static void send_call(P8SharedLink *self, const char *method, const char *flag, json_t *parameters)
{
    json_t *call = json_pack("{ss so}", "method", method, "parameters", parameters);

    json_object_set_new(parameters, "device", json_string(p8_uplink_get_device(self->uplink)));
    if (flag)
        json_object_set_new(call, flag, json_true());
    /* Replies are not matched to calls here, so remove the link's record of this call at once. */
    tdad_socket_link_send(self->link, call, NULL);
    tdad_socket_link_pop(self->link);
}

static void send_join(P8SharedLink *self, const char *flag)
{
    send_call(self, "org.tdad.Cec.JoinAddress", flag,
              json_pack("{si si}", "address", self->address, "physicalAddress", self->physical));
}

static void end_transmission(P8SharedLink *self, const GError *error)
{
    if (!self->transmitting)
        return;
    self->transmitting = false;
    g_signal_emit_by_name(self, "result", error);
}

static void disconnect(P8SharedLink *self)
{
    g_autoptr(GError) error =
        g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CLOSED, "the shared address was left");

    g_clear_pointer(&self->link, tdad_socket_link_close);
    end_transmission(self, error);
}

static void retry_later(P8SharedLink *self, const char *reason)
{
    if (!self->warned)
        g_warning("%s: the program cannot share the daemon's address for now: %s",
                  p8_uplink_get_device(self->uplink), reason);
    self->warned = true;
    tdad_timer_start(self->retry, RETRY_DELAY);
    disconnect(self);
}

static void read_event(P8SharedLink *self, const TdadEvent *event)
{
    g_autoptr(GVariant) first = g_variant_get_child_value(event->values, 0);
    g_autoptr(GError) error = NULL;
    TdadCecMessage message;
    const char *result;

    if (g_str_equal(event->signal->name, "JoinedMessageReceived")) {
        if (tdad_cec_message_from_variant(&message, first, NULL))
            g_signal_emit_by_name(self, "received", &message);
        return;
    }
    g_variant_get_child(event->values, 1, "&s", &result);
    if (!g_str_equal(result, "ok"))
        error = g_error_new_literal(TDAD_ERROR, (gint)tdad_error_code_from_name(result), result);
    end_transmission(self, error);
}

static void on_message(gpointer data, TdadSocketLink *link, json_t *message, const GError *error)
{
    g_autoptr(P8SharedLink) self = g_object_ref(data);
    g_autoptr(GError) refusal = message ? tdad_varlink_reply_get_error(message) : NULL;
    json_t *results = json_object_get(message, "parameters");
    json_t *json = json_object_get(results, "event");
    TdadEvent event;

    if (error || refusal) {
        retry_later(self, error ? error->message : refusal->message);
    } else if (json_object_get(results, "missed")) {
        retry_later(self, "events were lost, as the bridge did not read them in time");
    } else if (json && tdad_json_to_event(json, &event, NULL)) {
        if (event.signal)
            read_event(self, &event);
        g_variant_unref(event.values);
    }
}

static void connect_if_joined(gpointer data)
{
    P8SharedLink *self = data;
    g_autoptr(GError) error = NULL;

    if (!self->joined || self->link || !p8_uplink_is_connected(self->uplink))
        return;
    self->link =
        tdad_socket_link_open(p8_uplink_get_socket(self->uplink), on_message, self, &error);
    if (!self->link) {
        retry_later(self, error->message);
        return;
    }
    send_join(self, NULL);
    send_call(self, "org.tdad.Events.Subscribe", "more",
              json_pack("{s[ss]}", "names", "Cec.JoinedMessageReceived", "Cec.JoinedMessageSent"));
}

void p8_shared_link_join(P8SharedLink *self, uint8_t address)
{
    if (self->joined && self->address == address)
        return;
    self->joined = true;
    self->address = address;
    if (address != CEC_LOG_ADDR_UNREGISTERED)
        g_message("%s: the program can have no logical address of its own, so it shares the "
                  "daemon's and sees it as address %u",
                  p8_uplink_get_device(self->uplink), address);
    if (self->link)
        send_join(self, "oneway");
    else
        connect_if_joined(self);
}

void p8_shared_link_leave(P8SharedLink *self)
{
    self->joined = self->warned = false;
    self->physical = CEC_PHYS_ADDR_INVALID;
    tdad_timer_stop(self->retry);
    disconnect(self);
}

bool p8_shared_link_transmit(P8SharedLink *self, const TdadCecMessage *message)
{
    g_autoptr(GVariant) bytes = g_variant_ref_sink(tdad_cec_message_to_variant(message));

    if (!self->link)
        return false;
    if (tdad_cec_is_address_report(message))
        self->physical = tdad_cec_physical_at(message, 2);
    self->transmitting = true;
    send_call(self, "org.tdad.Cec.TransmitJoined", "oneway",
              json_pack("{so si}", "message", tdad_json_from_variant(bytes), "id", 0));
    return true;
}

static void finalize(GObject *object)
{
    P8SharedLink *self = P8_SHARED_LINK(object);

    g_clear_pointer(&self->link, tdad_socket_link_close);
    tdad_timer_free(self->retry);
    g_object_unref(self->uplink);
    G_OBJECT_CLASS(p8_shared_link_parent_class)->finalize(object);
}

static void p8_shared_link_class_init(P8SharedLinkClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "received", 1, G_TYPE_POINTER);
    TDAD_SIGNAL_NEW(class, "result", 1, G_TYPE_POINTER);
}

static void p8_shared_link_init(P8SharedLink *self)
{
    self->physical = CEC_PHYS_ADDR_INVALID;
}

P8SharedLink *p8_shared_link_new(TdadClock *clock, P8Uplink *uplink)
{
    P8SharedLink *self = g_object_new(P8_TYPE_SHARED_LINK, NULL);

    self->uplink = g_object_ref(uplink);
    self->retry = tdad_timer_new(clock, connect_if_joined, self);
    /* When the daemon restarts a device, it forgets the joined clients as well as the claims. */
    TDAD_LISTEN(uplink, "lost", disconnect, self);
    TDAD_LISTEN(uplink, "restored", connect_if_joined, self);
    return self;
}
