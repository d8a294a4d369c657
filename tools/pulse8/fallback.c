/*
 * Decides whether a program shares the daemon's logical address after the daemon has refused it an
 * address of its own.
 */
#include "fallback.h"

#include "base/error.h"
#include "cec/protocol/types.h"

static uint16_t bit(uint8_t address)
{
    return (uint16_t)(1U << address);
}

static bool adapter_has_no_room(const GError *error)
{
    return g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED) ||
           g_error_matches(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED);
}

bool p8_refusal_means_taken(const GError *error)
{
    return g_error_matches(error, TDAD_ERROR, TDAD_ERROR_ADDRESS_IN_USE) ||
           adapter_has_no_room(error);
}

bool p8_fallback_after_poll(P8Fallback *self, uint8_t address, bool local, const GError *error)
{
    const TdadCecType *type = tdad_cec_type_by_address(address);

    if (!type || !p8_refusal_means_taken(error))
        return false;
    self->denied |= bit(address);
    if (type->candidates & ~self->denied)
        return false;
    /*
     * The TV and the amplifier each have only one possible address. If a real device holds it, the
     * program must be told that it is taken.
     */
    if (type->candidates == bit(address) && !local && !adapter_has_no_room(error))
        return false;
    self->denied &= (uint16_t)~type->candidates;
    self->shared |= bit(address);
    self->interim &= (uint16_t)~bit(address);
    return true;
}

bool p8_fallback_after_use(P8Fallback *self, uint8_t address, bool own, const GError *error)
{
    /*
     * A kernel adapter grants no address while hot plug is low. Sharing still lets the program wake
     * the TV.
     */
    const bool unplugged = g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NO_PHYSICAL_ADDRESS);

    if (!unplugged && !own && !adapter_has_no_room(error))
        return false;
    self->shared |= bit(address);
    self->interim = unplugged ? self->interim | bit(address) : self->interim & ~bit(address);
    return true;
}

void p8_fallback_keep(P8Fallback *self, uint16_t addresses)
{
    self->denied = 0;
    self->shared &= addresses;
    self->interim &= addresses;
}

bool p8_fallback_carries(const P8Fallback *self, uint8_t initiator)
{
    return (self->shared & ~CEC_LOG_ADDR_MASK_UNREGISTERED) || (self->shared & bit(initiator));
}
