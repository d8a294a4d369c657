/*
 * A program looks for a free address by polling it from itself, and only then asks the adapter to
 * acknowledge it. That poll becomes ClaimAddress, so of two programs that want one address, just
 * one is told that it is free. Until the program confirms it, the address is only borrowed.
 */
#include "relay.h"

#include "base/error.h"
#include "base/signal.h"
#include "translation.h"

#define LOAN_TIME (5 * TDAD_SEC)
#define CLAIM_RETRY_DELAY (2 * TDAD_SEC)

struct _P8Relay {
    GObject parent;
    P8Uplink *uplink;
    GQueue orders;
    bool busy;       /* a call is out */
    bool for_order;  /* that call serves the first order */
    bool borrowing;  /* the first order's initiator has been asked for already */
    uint8_t address; /* of the claim that is out */

    /* A bit for each logical address. */
    uint16_t wanted;   /* the program's acknowledge mask */
    uint16_t borrowed; /* used by the program, but not in its mask */
    uint16_t held;     /* granted by the daemon */
    uint16_t resting;  /* wanted, but refused a moment ago */
    uint16_t reported; /* the log has told of the refusal */
    uint16_t unheard;  /* the TV must be told again where it is */
    TdadTimer *loan_timer;
    TdadTimer *retry_timer;

    P8Translation translation;
    TdadCecMessage reports[CEC_LOG_ADDR_BROADCAST]; /* the last of each address, untranslated */
};

G_DEFINE_FINAL_TYPE(P8Relay, p8_relay, G_TYPE_OBJECT)

static void advance(P8Relay *self);

static uint16_t bit(uint8_t address)
{
    return (uint16_t)(1U << address);
}

static uint8_t lowest(uint16_t addresses)
{
    return (uint8_t)g_bit_nth_lsf(addresses, -1);
}

static bool is_self_poll(const TdadCecMessage *message)
{
    return message->length == 1 && !tdad_cec_is_broadcast(message) &&
           tdad_cec_initiator(message) == tdad_cec_destination(message);
}

static const TdadCecMessage *first_message(P8Relay *self)
{
    return &((const P8Order *)g_queue_peek_head(&self->orders))->message;
}

static void conclude(P8Relay *self, P8Code result)
{
    g_free(g_queue_pop_head(&self->orders));
    self->borrowing = false;
    g_signal_emit_by_name(self, "result", (guint)result);
}

/*
 * Of the codes for trouble on the line, libCEC credits only the timeouts to a transmission. Linux
 * ignores a missing acknowledgement of a broadcast, so a rejected one must not be given as that.
 */
static P8Code result_of(const GError *error)
{
    if (!error)
        return P8_TRANSMIT_SUCCEEDED;
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED) ||
        g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DATA_NOT_ACKNOWLEDGED))
        return P8_TRANSMIT_FAILED_ACK;
    return P8_TRANSMIT_FAILED_TIMEOUT_LINE;
}

/* An address that a kernel adapter cannot give is as good as taken: the program tries the next. */
static bool means_taken(const GError *error)
{
    return g_error_matches(error, TDAD_ERROR, TDAD_ERROR_ADDRESS_IN_USE) ||
           g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED) ||
           g_error_matches(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED);
}

static void note_refusal(P8Relay *self, const GError *error)
{
    if (!(self->reported & bit(self->address)))
        g_warning("%s: the program cannot have logical address %u for now: %s",
                  p8_uplink_get_device(self->uplink), self->address, error->message);
    self->reported |= bit(self->address);
    self->resting |= bit(self->address);
    tdad_timer_start(self->retry_timer, CLAIM_RETRY_DELAY);
}

static void on_claimed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(P8Relay) self = data;
    g_autoptr(GError) error = NULL;

    if (p8_uplink_finish(self->uplink, source, result, &error)) {
        self->held |= bit(self->address);
        self->reported &= ~bit(self->address);
        if (self->for_order)
            self->borrowed |= bit(self->address);
    } else if (self->for_order && is_self_poll(first_message(self))) {
        conclude(self,
                 means_taken(error) ? P8_TRANSMIT_SUCCEEDED : P8_TRANSMIT_FAILED_TIMEOUT_LINE);
    } else if ((self->wanted & bit(self->address)) && p8_uplink_is_connected(self->uplink)) {
        note_refusal(self, error);
    }
    self->busy = false;
    advance(self);
}

static void on_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(P8Relay) self = data;
    g_autoptr(GError) error = NULL;

    if (!p8_uplink_finish(self->uplink, source, result, &error))
        g_debug("%s: %s", p8_uplink_get_device(self->uplink), error->message);
    if (self->for_order)
        conclude(self, result_of(error));
    self->busy = false;
    advance(self);
}

/* Gives the reference that the call holds. */
static P8Relay *begin_call(P8Relay *self, bool for_order)
{
    self->busy = true;
    self->for_order = for_order;
    return g_object_ref(self);
}

static void claim(P8Relay *self, uint8_t address, bool for_order)
{
    self->address = address;
    p8_uplink_address_async(self->uplink, "Cec1.ClaimAddress", address, on_claimed,
                            begin_call(self, for_order));
}

static void transmit(P8Relay *self, TdadCecMessage message, bool for_order)
{
    const uint8_t from = tdad_cec_initiator(&message);

    if (p8_is_address_report(&message) && from != CEC_LOG_ADDR_UNREGISTERED)
        self->reports[from] = message;
    p8_translate_outgoing(&self->translation, &message);
    p8_uplink_transmit_async(self->uplink, &message, on_finished, begin_call(self, for_order));
}

/* Takes one step towards holding what the program wants and no more. False if none is due. */
static bool tend_addresses(P8Relay *self)
{
    const uint16_t surplus = self->held & ~(self->wanted | self->borrowed);
    const uint16_t missing = self->wanted & ~(self->held | self->resting);
    const uint16_t unheard = self->unheard & self->held;

    if (surplus) {
        self->held &= ~bit(lowest(surplus));
        p8_uplink_address_async(self->uplink, "Cec1.ReleaseAddress", lowest(surplus), on_finished,
                                begin_call(self, false));
    } else if (missing) {
        claim(self, lowest(missing), false);
    } else if (unheard) {
        self->unheard &= ~bit(lowest(unheard));
        if (self->reports[lowest(unheard)].length &&
            self->translation.real != CEC_PHYS_ADDR_INVALID)
            transmit(self, self->reports[lowest(unheard)], false);
    }
    return surplus || missing || unheard;
}

static void start_transmission(P8Relay *self, const TdadCecMessage *message)
{
    const uint8_t from = tdad_cec_initiator(message);
    const bool lacks_address = from != CEC_LOG_ADDR_UNREGISTERED && !(self->held & bit(from));
    const bool in_mask = self->wanted & bit(from);

    if (from != CEC_LOG_ADDR_UNREGISTERED && !in_mask)
        tdad_timer_start(self->loan_timer, LOAN_TIME);
    /* An address in the mask that is not held is somebody else's, and two must not speak from it.
     */
    if (!p8_uplink_is_connected(self->uplink) ||
        (lacks_address && in_mask && !is_self_poll(message))) {
        conclude(self, P8_TRANSMIT_FAILED_TIMEOUT_LINE);
    } else if (lacks_address && !self->borrowing) {
        /* Scripts often send from an address that they never took. If this fails, it may be ours.
         */
        self->borrowing = true;
        claim(self, from, true);
    } else if (is_self_poll(message)) {
        conclude(self, lacks_address ? P8_TRANSMIT_FAILED_TIMEOUT_LINE : P8_TRANSMIT_FAILED_ACK);
    } else {
        transmit(self, *message, true);
    }
}

static void set_wanted(P8Relay *self, uint16_t addresses)
{
    self->wanted = addresses;
    self->borrowed = self->resting = 0;
    self->reported &= addresses;
    self->unheard &= addresses;
    tdad_timer_stop(self->loan_timer);
}

static void advance(P8Relay *self)
{
    while (!self->busy) {
        const P8Order *order = g_queue_peek_head(&self->orders);

        if (p8_uplink_is_connected(self->uplink) && tend_addresses(self))
            continue;
        if (!order)
            return;
        if (order->kind == P8_ORDER_TRANSMIT) {
            start_transmission(self, &order->message);
        } else {
            set_wanted(self, order->addresses);
            g_free(g_queue_pop_head(&self->orders));
        }
    }
}

bool p8_relay_is_full(P8Relay *self)
{
    return self->orders.length >= P8_RELAY_QUEUE_MAX;
}

void p8_relay_submit(P8Relay *self, const P8Order *order)
{
    g_queue_push_tail(&self->orders, g_memdup2(order, sizeof *order));
    advance(self);
}

void p8_relay_reset(P8Relay *self)
{
    g_queue_clear_full(&self->orders, g_free);
    self->for_order = self->borrowing = false;
    self->translation.believed = CEC_PHYS_ADDR_INVALID;
    for (size_t i = 0; i < G_N_ELEMENTS(self->reports); i++)
        self->reports[i].length = 0;
    set_wanted(self, 0);
    advance(self);
}

static void end_loans(gpointer data)
{
    P8Relay *self = data;

    self->borrowed = 0;
    advance(self);
}

static void retry_claims(gpointer data)
{
    P8Relay *self = data;

    self->resting = 0;
    advance(self);
}

static void on_received(P8Relay *self, const TdadCecMessage *message)
{
    TdadCecMessage translated = *message;

    if (!tdad_cec_is_broadcast(message) && !(self->held & bit(tdad_cec_destination(message))))
        return;
    p8_translate_incoming(&self->translation, &translated);
    g_signal_emit_by_name(self, "received", &translated);
}

static void on_sent(P8Relay *self)
{
    if (self->for_order)
        g_signal_emit_by_name(self, "sent");
}

/* The daemon may end a claim by itself, as when a kernel adapter goes away. */
static void on_claims(P8Relay *self, guint addresses)
{
    self->unheard |= self->held & self->wanted & (uint16_t)~addresses;
    self->held &= (uint16_t)addresses;
    advance(self);
}

static void on_lost(P8Relay *self)
{
    on_claims(self, 0);
}

static void on_moved(P8Relay *self)
{
    self->translation.real = p8_uplink_get_physical(self->uplink);
    self->unheard = self->wanted;
    advance(self);
}

static void finalize(GObject *object)
{
    P8Relay *self = P8_RELAY(object);

    g_queue_clear_full(&self->orders, g_free);
    tdad_timer_free(self->loan_timer);
    tdad_timer_free(self->retry_timer);
    g_object_unref(self->uplink);
    G_OBJECT_CLASS(p8_relay_parent_class)->finalize(object);
}

static void p8_relay_class_init(P8RelayClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "sent", 0);
    TDAD_SIGNAL_NEW(class, "result", 1, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "received", 1, G_TYPE_POINTER);
}

static void p8_relay_init(P8Relay *self)
{
}

P8Relay *p8_relay_new(TdadClock *clock, P8Uplink *uplink)
{
    P8Relay *self = g_object_new(P8_TYPE_RELAY, NULL);

    self->uplink = g_object_ref(uplink);
    self->loan_timer = tdad_timer_new(clock, end_loans, self);
    self->retry_timer = tdad_timer_new(clock, retry_claims, self);
    self->translation = (P8Translation){p8_uplink_get_physical(uplink), CEC_PHYS_ADDR_INVALID};
    TDAD_LISTEN(uplink, "received", on_received, self);
    TDAD_LISTEN(uplink, "sent", on_sent, self);
    TDAD_LISTEN(uplink, "claims", on_claims, self);
    TDAD_LISTEN(uplink, "lost", on_lost, self);
    TDAD_LISTEN(uplink, "restored", retry_claims, self);
    TDAD_LISTEN(uplink, "moved", on_moved, self);
    return self;
}
