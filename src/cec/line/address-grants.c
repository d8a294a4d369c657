/* Requests and tracks the box's addresses on an adapter that allocates them itself. */
#include "cec/line/addresses-private.h"

#include "base/error.h"
#include "cec/protocol/types.h"

bool tdad_cec_addresses_send_request(TdadCecAddresses *self, GError **error)
{
    TdadCecAddressRequest request = {tdad_cec_addresses_get_wanted_physical(self),
                                     self->config.count};

    memcpy(request.types, self->config.types, self->config.count);
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++) {
        const TdadCecType *type = tdad_cec_type_by_address(address);

        if (!(self->claimed >> address & 1))
            continue;
        if (!type || request.count == G_N_ELEMENTS(request.types)) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                        "a kernel adapter cannot take logical address %u", address);
            return false;
        }
        request.types[request.count++] = type->type;
    }
    return tdad_cec_adapter_request_addresses(self->allocator, &request, error);
}

static TdadCecGrant current_grant(TdadCecAddresses *self)
{
    const TdadState state = tdad_cec_bus_get_state(self->bus);

    if (state == TDAD_STATE_READY)
        return tdad_cec_adapter_get_grant(self->allocator);
    return (TdadCecGrant){state == TDAD_STATE_STARTING, CEC_PHYS_ADDR_INVALID};
}

static void take_grant(TdadCecAddresses *self, const TdadCecGrant *grant)
{
    const uint16_t granted = grant->addresses & (uint16_t)~self->claimed;
    uint16_t fallbacks = granted;

    self->grant = *grant;
    for (size_t i = 0; i < self->config.count; i++)
        fallbacks &= (uint16_t)~tdad_cec_type_by_code(self->config.types[i])->candidates;
    /*
     * If a claimed address was not allocated, an address that fits no configured type may be what
     * the adapter allocated for that claim instead. The claim then ends, so do not use such an
     * address as a fallback.
     */
    if (self->claimed & ~grant->addresses)
        fallbacks = 0;
    for (size_t i = 0; i < self->config.count; i++) {
        uint16_t given = granted & tdad_cec_type_by_code(self->config.types[i])->candidates;

        if (!given && self->config.types[i] != CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM)
            given = fallbacks;
        self->held[i] = given ? (uint8_t)g_bit_nth_lsf(given, -1) : CEC_LOG_ADDR_UNREGISTERED;
        fallbacks &= (uint16_t) ~(1U << self->held[i]);
    }
}

void tdad_cec_addresses_sync_with_adapter(TdadCecAddresses *self)
{
    const bool was_pending = self->pending;
    const uint16_t claimed = self->claimed;
    const uint16_t own = tdad_cec_addresses_get_own(self);
    g_autoptr(GError) error = NULL;
    TdadCecGrant grant;

    if (!tdad_cec_addresses_send_request(self, &error) && !self->warned)
        g_warning("%s: %s", tdad_cec_bus_get_context(self->bus)->name, error->message);
    self->warned = error != NULL;
    grant = current_grant(self);
    tdad_cec_addresses_set_pending(self, grant.pending);
    if (!grant.pending) {
        take_grant(self, &grant);
        tdad_cec_addresses_review_claims(self);
    }
    tdad_cec_addresses_apply(self);
    if (self->claimed != claimed)
        tdad_cec_addresses_sync_with_adapter(self);
    else if (!grant.pending && tdad_cec_addresses_get_own(self) &&
             (was_pending || tdad_cec_addresses_get_own(self) != own)) {
        if (!grant.reports_features)
            g_signal_emit_by_name(self, "announcing");
        g_signal_emit_by_name(self, "announced");
    }
}
