/*
 * Turns a program's transmissions and acknowledge mask into calls to the daemon.
 * A program tests whether a logical address is free by sending a poll from and to that address, and
 * only then adds it to the adapter's acknowledge mask. The relay turns that poll into ClaimAddress,
 * so if two programs want one address, only one is told that it is free. Such a claim is temporary:
 * it is released after a few seconds unless the program puts the address in its mask. A program
 * that can get no address joins the daemon's instead; fallback.h decides when.
 */
#include "relay.h"

#include "base/error.h"
#include "base/signal.h"
#include "cec/protocol/translation.h"
#include "fallback.h"
#include "shared-link.h"

#define TEMPORARY_CLAIM_TIME (5 * TDAD_SEC)
#define CLAIM_RETRY_DELAY (2 * TDAD_SEC)

struct _P8Relay {
    GObject parent;
    P8Uplink *uplink;
    GQueue requests;
    bool busy;        /* a call to the daemon is in progress */
    bool for_request; /* that call is for the request at the head of the queue */
    bool claim_tried; /* a claim has been tried for that request's source address */
    uint8_t address;  /* the address in the current ClaimAddress call */

    /* Sets of logical addresses, with one bit for each address. */
    uint16_t wanted;         /* the program's acknowledge mask */
    uint16_t temporary;      /* used by the program, but not in its mask */
    uint16_t claimed;        /* granted by the daemon */
    uint16_t refused;        /* wanted, but refused; claimed again after a delay */
    uint16_t refusal_logged; /* a refusal has been logged already */
    uint16_t to_announce;    /* Report Physical Address must be sent again */
    TdadTimer *expiry_timer;
    TdadTimer *retry_timer;

    P8Fallback fallback;
    P8SharedLink *shared_link;

    TdadCecTranslation translation;
    /* The last Report Physical Address from each logical address, before translation. */
    TdadCecMessage reports[CEC_LOG_ADDR_BROADCAST];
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

static const TdadCecMessage *first_message(P8Relay *self)
{
    return &((const P8Request *)g_queue_peek_head(&self->requests))->message;
}

static void finish_request(P8Relay *self, P8Code result)
{
    g_free(g_queue_pop_head(&self->requests));
    self->claim_tried = false;
    g_signal_emit_by_name(self, "result", (guint)result);
}

/*
 * Maps the outcome of Transmit to a result code. Most errors become a line timeout, because
 * timeouts are the only line errors that libCEC attributes to a transmission. That includes a
 * rejected broadcast, because Linux would ignore FAILED_ACK for a broadcast.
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

static void note_refusal(P8Relay *self, const GError *error)
{
    if (!(self->refusal_logged & bit(self->address)))
        g_warning("%s: the program cannot have logical address %u for now: %s",
                  p8_uplink_get_device(self->uplink), self->address, error->message);
    self->refusal_logged |= bit(self->address);
    self->refused |= bit(self->address);
    tdad_timer_start(self->retry_timer, CLAIM_RETRY_DELAY);
}

static void refuse_poll(P8Relay *self, const GError *error)
{
    const uint16_t local = p8_uplink_get_own(self->uplink) | p8_uplink_get_claimed(self->uplink);

    /* If the program is to share the daemon's address instead, the poll stays queued and is
     * answered after joining. Otherwise an acknowledged poll tells the program that the address is
     * taken. */
    if (!p8_fallback_after_poll(&self->fallback, self->address, local & bit(self->address), error))
        finish_request(self, p8_refusal_means_taken(error) ? P8_TRANSMIT_SUCCEEDED
                                                           : P8_TRANSMIT_FAILED_TIMEOUT_LINE);
}

/*
 * Returns true if a refused claim for the current message may fall back to sharing the daemon's
 * address. A program that already has an address of its own does not start sharing because of one
 * stray message.
 */
static bool may_share_for_request(const P8Relay *self)
{
    return self->for_request && !(self->claimed & self->wanted);
}

static void refuse_use(P8Relay *self, const GError *error)
{
    const uint16_t address = bit(self->address);
    const bool in_mask = self->wanted & address;
    const bool own = in_mask && (p8_uplink_get_own(self->uplink) & address);
    const bool shared = (in_mask || may_share_for_request(self)) &&
                        p8_fallback_after_use(&self->fallback, self->address, own, error);

    if (in_mask && (!shared || (self->fallback.interim & address)))
        note_refusal(self, error);
}

static void on_claimed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(P8Relay) self = data;
    g_autoptr(GError) error = NULL;

    if (p8_uplink_finish(self->uplink, source, result, &error)) {
        self->claimed |= bit(self->address);
        self->refusal_logged &= ~bit(self->address);
        self->fallback.shared &= ~bit(self->address);
        if (self->for_request)
            self->temporary |= bit(self->address);
    } else if (self->for_request && tdad_cec_is_self_poll(first_message(self))) {
        refuse_poll(self, error);
    } else if (p8_uplink_is_connected(self->uplink)) {
        refuse_use(self, error);
    }
    self->busy = false;
    advance(self);
}

/*
 * True if the request failed because it was sent from the unregistered address 15, which a kernel
 * adapter refuses while it has a logical address.
 */
static bool needs_real_initiator(P8Relay *self, const GError *error)
{
    return g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED) && !self->claim_tried &&
           tdad_cec_initiator(first_message(self)) == CEC_LOG_ADDR_UNREGISTERED;
}

static void on_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(P8Relay) self = data;
    g_autoptr(GError) error = NULL;

    if (!p8_uplink_finish(self->uplink, source, result, &error))
        g_debug("%s: %s", p8_uplink_get_device(self->uplink), error->message);
    if (may_share_for_request(self) && needs_real_initiator(self, error)) {
        self->claim_tried = true;
        self->fallback.shared |= CEC_LOG_ADDR_MASK_UNREGISTERED;
    } else if (self->for_request) {
        finish_request(self, result_of(error));
    }
    self->busy = false;
    advance(self);
}

static void on_shared_result(P8Relay *self, const GError *error)
{
    if (self->for_request) {
        g_signal_emit_by_name(self, "sent");
        finish_request(self, result_of(error));
    }
    self->busy = false;
    advance(self);
}

/* Marks a call as in progress, and returns a reference for its callback to release. */
static P8Relay *begin_call(P8Relay *self, bool for_request)
{
    self->busy = true;
    self->for_request = for_request;
    return g_object_ref(self);
}

static void claim(P8Relay *self, uint8_t address, bool for_request)
{
    self->address = address;
    p8_uplink_address_async(self->uplink, "Cec1.ClaimAddress", address, on_claimed,
                            begin_call(self, for_request));
}

static void transmit(P8Relay *self, TdadCecMessage message, bool for_request)
{
    const uint8_t from = tdad_cec_initiator(&message);

    if (tdad_cec_is_address_report(&message) && from != CEC_LOG_ADDR_UNREGISTERED)
        self->reports[from] = message;
    tdad_cec_translate_outgoing(&self->translation, &message);
    p8_uplink_transmit_async(self->uplink, &message, on_finished, begin_call(self, for_request));
}

static void transmit_shared(P8Relay *self, const TdadCecMessage *message)
{
    self->busy = self->for_request = p8_shared_link_transmit(self->shared_link, message);
    if (!self->busy)
        finish_request(self, P8_TRANSMIT_FAILED_TIMEOUT_LINE);
}

static void update_sharing(P8Relay *self)
{
    if (self->fallback.shared)
        p8_shared_link_join(self->shared_link, lowest(self->fallback.shared));
    else
        p8_shared_link_leave(self->shared_link);
}

/*
 * Takes one step to bring the claims in line with what the program wants: releases an address,
 * claims one, or announces one again. Returns false if there was nothing to do.
 */
static bool update_claims(P8Relay *self)
{
    const uint16_t surplus = self->claimed & ~(self->wanted | self->temporary);
    const uint16_t settled = self->fallback.shared & ~self->fallback.interim;
    const uint16_t missing = self->wanted & ~(self->claimed | self->refused | settled);
    const uint16_t to_announce = self->to_announce & self->claimed;

    if (surplus) {
        self->claimed &= ~bit(lowest(surplus));
        p8_uplink_address_async(self->uplink, "Cec1.ReleaseAddress", lowest(surplus), on_finished,
                                begin_call(self, false));
    } else if (missing) {
        claim(self, lowest(missing), false);
    } else if (to_announce) {
        self->to_announce &= ~bit(lowest(to_announce));
        if (self->reports[lowest(to_announce)].length &&
            self->translation.real != CEC_PHYS_ADDR_INVALID)
            transmit(self, self->reports[lowest(to_announce)], false);
    }
    return surplus || missing || to_announce;
}

static void start_transmission(P8Relay *self, const TdadCecMessage *message)
{
    const uint8_t from = tdad_cec_initiator(message);
    const bool lacks_address = from != CEC_LOG_ADDR_UNREGISTERED && !(self->claimed & bit(from));
    const bool in_mask = self->wanted & bit(from);
    /* Decide whether the message goes through the daemon's address. A poll for a free address does
     * so only if that address is the shared one, so that the program can still claim another. */
    const bool shares =
        tdad_cec_is_self_poll(message)
            ? self->fallback.shared & bit(from)
            : !(self->claimed & bit(from)) && p8_fallback_carries(&self->fallback, from);

    if (from != CEC_LOG_ADDR_UNREGISTERED && !in_mask)
        tdad_timer_start(self->expiry_timer, TEMPORARY_CLAIM_TIME);
    /*
     * If an address is in the mask but was not granted, another device has it, and the program must
     * not send from it.
     */
    if (!p8_uplink_is_connected(self->uplink) ||
        (lacks_address && in_mask && !shares && !tdad_cec_is_self_poll(message))) {
        finish_request(self, P8_TRANSMIT_FAILED_TIMEOUT_LINE);
    } else if (shares && tdad_cec_is_self_poll(message)) {
        finish_request(self, P8_TRANSMIT_FAILED_ACK);
    } else if (shares) {
        transmit_shared(self, message);
    } else if (lacks_address && !self->claim_tried) {
        /*
         * Scripts often send from an address that they never claimed, so claim it temporarily. If
         * the claim fails, the message is still tried, as the address may be the daemon's own.
         */
        self->claim_tried = true;
        claim(self, from, true);
    } else if (tdad_cec_is_self_poll(message)) {
        finish_request(self,
                       lacks_address ? P8_TRANSMIT_FAILED_TIMEOUT_LINE : P8_TRANSMIT_FAILED_ACK);
    } else {
        transmit(self, *message, true);
    }
}

static void set_wanted(P8Relay *self, uint16_t addresses)
{
    self->wanted = addresses;
    self->temporary = self->refused = 0;
    self->refusal_logged &= addresses;
    self->to_announce &= addresses;
    p8_fallback_keep(&self->fallback, addresses);
    tdad_timer_stop(self->expiry_timer);
}

static void advance(P8Relay *self)
{
    while (!self->busy) {
        const P8Request *request = g_queue_peek_head(&self->requests);

        update_sharing(self);
        if (p8_uplink_is_connected(self->uplink) && update_claims(self))
            continue;
        if (!request)
            return;
        if (request->kind == P8_REQUEST_TRANSMIT) {
            start_transmission(self, &request->message);
        } else {
            set_wanted(self, request->addresses);
            g_free(g_queue_pop_head(&self->requests));
        }
    }
}

bool p8_relay_is_full(P8Relay *self)
{
    return self->requests.length >= P8_RELAY_QUEUE_MAX;
}

void p8_relay_submit(P8Relay *self, const P8Request *request)
{
    g_queue_push_tail(&self->requests, g_memdup2(request, sizeof *request));
    advance(self);
}

void p8_relay_reset(P8Relay *self)
{
    g_queue_clear_full(&self->requests, g_free);
    self->for_request = self->claim_tried = false;
    self->translation.assumed = CEC_PHYS_ADDR_INVALID;
    for (size_t i = 0; i < G_N_ELEMENTS(self->reports); i++)
        self->reports[i].length = 0;
    set_wanted(self, 0);
    advance(self);
}

static void end_temporary_claims(gpointer data)
{
    P8Relay *self = data;

    self->temporary = 0;
    advance(self);
}

static void retry_claims(gpointer data)
{
    P8Relay *self = data;

    self->refused = 0;
    advance(self);
}

static void on_received(P8Relay *self, const TdadCecMessage *message)
{
    TdadCecMessage translated = *message;

    /*
     * While the program shares the daemon's address, it gets broadcasts from the shared link
     * instead.
     */
    if (tdad_cec_is_broadcast(message) ? p8_shared_link_is_joined(self->shared_link)
                                       : !(self->claimed & bit(tdad_cec_destination(message))))
        return;
    tdad_cec_translate_incoming(&self->translation, &translated);
    g_signal_emit_by_name(self, "received", &translated);
}

/*
 * Handles a message from the shared link. That link also delivers the broadcasts that the program
 * itself has sent from a claimed address.
 */
static void on_shared_received(P8Relay *self, const TdadCecMessage *message)
{
    if (!(self->claimed & bit(tdad_cec_initiator(message))))
        g_signal_emit_by_name(self, "received", message);
}

static void on_sent(P8Relay *self)
{
    if (self->for_request)
        g_signal_emit_by_name(self, "sent");
}

/*
 * Forgets the claims that the daemon has ended, for example because a kernel adapter was removed.
 */
static void on_claims(P8Relay *self, guint addresses)
{
    self->to_announce |= self->claimed & self->wanted & (uint16_t)~addresses;
    self->claimed &= (uint16_t)addresses;
    advance(self);
}

static void on_lost(P8Relay *self)
{
    on_claims(self, 0);
}

static void on_moved(P8Relay *self)
{
    self->translation.real = p8_uplink_get_physical(self->uplink);
    self->to_announce = self->wanted;
    advance(self);
}

static void finalize(GObject *object)
{
    P8Relay *self = P8_RELAY(object);

    g_queue_clear_full(&self->requests, g_free);
    tdad_timer_free(self->expiry_timer);
    tdad_timer_free(self->retry_timer);
    g_object_unref(self->shared_link);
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
    self->expiry_timer = tdad_timer_new(clock, end_temporary_claims, self);
    self->retry_timer = tdad_timer_new(clock, retry_claims, self);
    self->translation = (TdadCecTranslation){p8_uplink_get_physical(uplink), CEC_PHYS_ADDR_INVALID};
    self->shared_link = p8_shared_link_new(clock, uplink);
    TDAD_LISTEN(self->shared_link, "received", on_shared_received, self);
    TDAD_LISTEN(self->shared_link, "result", on_shared_result, self);
    TDAD_LISTEN(uplink, "received", on_received, self);
    TDAD_LISTEN(uplink, "sent", on_sent, self);
    TDAD_LISTEN(uplink, "claims", on_claims, self);
    TDAD_LISTEN(uplink, "lost", on_lost, self);
    TDAD_LISTEN(uplink, "restored", retry_claims, self);
    TDAD_LISTEN(uplink, "moved", on_moved, self);
    return self;
}
