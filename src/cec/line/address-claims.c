/* Lets clients claim logical addresses, for which they then answer messages themselves. */
#include "cec/line/addresses-private.h"

#include "base/error.h"
#include "base/signal.h"

/* The data of a claim's task. */
typedef struct {
    TdadPeer *peer;
    uint8_t address;
    unsigned serial;
} Claim;

/*
 * True while the claim stands. It is false once the claim has been released, even if the same
 * client has claimed the address again since.
 */
static bool is_current(const TdadCecAddresses *self, const Claim *claim)
{
    return self->claimants[claim->address] == claim->peer &&
           self->claim_serials[claim->address] == claim->serial;
}

uint16_t tdad_cec_addresses_get_claimed(TdadCecAddresses *self)
{
    return self->claimed;
}

static void end_claim(TdadCecAddresses *self, uint8_t address)
{
    g_clear_object(&self->claimants[address]);
    self->claimed &= (uint16_t) ~(1U << address);
    if (self->allocator)
        tdad_cec_addresses_sync_with_adapter(self);
    else
        tdad_cec_addresses_apply(self);
}

static void on_gone(TdadCecAddresses *self, TdadPeer *peer)
{
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (self->claimants[address] == peer)
            end_claim(self, address);
}

/* Releases the client's addresses, except those from which it still has messages queued. */
static void on_disconnected(TdadCecAddresses *self, TdadPeer *peer)
{
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (self->claimants[address] == peer && !tdad_cec_bus_has_queued(self->bus, peer, address))
            end_claim(self, address);
}

static GError *in_use_error(uint8_t address, const char *holder)
{
    return g_error_new(TDAD_ERROR, TDAD_ERROR_ADDRESS_IN_USE,
                       "%s has logical address %u; claim another", holder, address);
}

static void answer_from_grant(TdadCecAddresses *self, GTask *task)
{
    const Claim *claim = g_task_get_task_data(task);

    if (is_current(self, claim))
        g_task_return_boolean(task, TRUE);
    else if (self->claim_serials[claim->address] != claim->serial)
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_CANCELLED,
                                "the claim was released before it was granted");
    else
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                                "the kernel did not give logical address %u; it gives only the "
                                "first free address of each type, so claim that one",
                                claim->address);
    g_object_unref(task);
}

void tdad_cec_addresses_review_claims(TdadCecAddresses *self)
{
    const bool unplugged = self->grant.physical == CEC_PHYS_ADDR_INVALID;
    GTask *task;

    /* End the claims whose address the adapter has not allocated. They are kept while the cable is
     * unplugged or the adapter is unreachable. */
    for (uint8_t address = 0; !unplugged && address < CEC_LOG_ADDR_BROADCAST; address++) {
        if ((self->claimed & ~self->grant.addresses) >> address & 1) {
            g_clear_object(&self->claimants[address]);
            self->claimed &= (uint16_t) ~(1U << address);
        }
    }
    while ((task = g_queue_pop_head(&self->awaiting_grant)))
        answer_from_grant(self, task);
}

/* Completes a claim whose poll found the address free. It takes ownership of `task`. */
static void take_free_address(TdadCecAddresses *self, GTask *task)
{
    const Claim *claim = g_task_get_task_data(task);
    GError *error = NULL;

    self->claimed |= (uint16_t)(1U << claim->address);
    if (!self->allocator) {
        tdad_cec_addresses_apply(self);
        g_task_return_boolean(task, TRUE);
    } else if (tdad_cec_addresses_send_request(self, &error)) {
        g_queue_push_tail(&self->awaiting_grant, g_object_ref(task));
        tdad_cec_addresses_sync_with_adapter(self);
    } else {
        end_claim(self, claim->address);
        g_task_return_error(task, error);
    }
    g_object_unref(task);
}

static void on_polled(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadCecAddresses *self = g_task_get_source_object(task);
    const Claim *claim = g_task_get_task_data(task);
    GError *error = NULL;
    bool taken;

    if (tdad_cec_bus_poll_finish(self->bus, result, &taken, &error) && taken)
        error = in_use_error(claim->address, "another device");
    if (!is_current(self, claim)) {
        g_clear_error(&error);
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_CANCELLED,
                                "the claim was released before it was granted");
    } else if (error) {
        end_claim(self, claim->address);
        g_task_return_error(task, error);
    } else {
        take_free_address(self, g_steal_pointer(&task));
    }
}

static void claim_free(gpointer data)
{
    Claim *claim = data;

    g_object_unref(claim->peer);
    g_free(claim);
}

static GError *check_claim(TdadCecAddresses *self, TdadPeer *peer, uint8_t address)
{
    if (address >= CEC_LOG_ADDR_BROADCAST)
        return g_error_new(TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                           "address is %u, but only 0 to 14 can be claimed", address);
    if (!tdad_peer_is_connected(peer))
        return g_error_new(TDAD_ERROR, TDAD_ERROR_CANCELLED, "the client has left");
    if (tdad_cec_addresses_get_own(self) >> address & 1)
        return in_use_error(address, "the daemon itself");
    if (self->claimants[address])
        return in_use_error(address, self->claimants[address] == peer ? "this client already"
                                                                      : "another client");
    return NULL;
}

void tdad_cec_addresses_claim_async(TdadCecAddresses *self, TdadPeer *peer, uint8_t address,
                                    GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
    GError *error = check_claim(self, peer, address);

    if (error) {
        g_task_return_error(task, error);
        return;
    }

    const Claim claim = {g_object_ref(peer), address, ++self->claim_serials[address]};

    g_task_set_task_data(task, g_memdup2(&claim, sizeof claim), claim_free);
    self->claimants[address] = g_object_ref(peer);
    g_signal_handlers_disconnect_by_data(peer, self);
    TDAD_LISTEN(peer, "disconnected", on_disconnected, self);
    TDAD_LISTEN(peer, "gone", on_gone, self);
    tdad_cec_bus_poll_for_claim_async(self->bus, peer, address, on_polled, g_steal_pointer(&task));
}

bool tdad_cec_addresses_claim_finish(TdadCecAddresses *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

bool tdad_cec_addresses_release(TdadCecAddresses *self, TdadPeer *peer, uint8_t address,
                                GError **error)
{
    if (address >= CEC_LOG_ADDR_BROADCAST || self->claimants[address] != peer) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                    "this client has not claimed logical address %u", address);
        return false;
    }
    end_claim(self, address);
    return true;
}
