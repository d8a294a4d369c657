/*
 * Writes and verifies the chip's control registers. Their values are always built from the wanted
 * settings, never by modifying what was read, because some bits of CCR act when they are written.
 */
#include "chip/chip-private.h"

#include "base/error.h"

enum {
    INTERFACES = TDAD_CCR_RC5 | TDAD_CCR_RC6 | TDAD_CCR_KEY | TDAD_CCR_VFD,
};

static bool is_tda9951(const TdadChip *self)
{
    return self->model == TDAD_MODEL_TDA9951;
}

static uint8_t wanted_ccr(const TdadChip *self)
{
    return TDAD_CCR_CEC | (is_tda9951(self) ? self->interfaces & INTERFACES : 0);
}

static uint8_t wanted_cconr(const TdadChip *self)
{
    const bool high = is_tda9951(self) && self->config.interrupt_high;

    return TDAD_CCONR_ENABLE_ERROR | (high ? TDAD_CCONR_INT_POL : 0) |
           (self->retry_once ? 1 : self->config.retries);
}

static void write_cconr(TdadChip *self)
{
    const uint8_t cconr = wanted_cconr(self);

    tdad_link_write(self->link, TDAD_REG_CCONR, &cconr, 1);
}

static void write_addresses(TdadChip *self)
{
    const uint8_t bytes[] = {(uint8_t)(self->addresses >> 8), (uint8_t)self->addresses};

    tdad_link_write(self->link, TDAD_REG_ACKH, bytes, sizeof bytes);
}

static bool write_ccr(TdadChip *self, uint8_t value)
{
    return tdad_link_write(self->link, TDAD_REG_CCR, &value, 1);
}

/*
 * Section 8.7.1 of the TDA9950 data sheet gives the order: first the addresses, then the ON state.
 */
void tdad_chip_write_settings(TdadChip *self)
{
    write_cconr(self);
    write_addresses(self);
    write_ccr(self, wanted_ccr(self));
}

/*
 * Switching CEC on is the only write that reuses bits read from the chip, because the model is not
 * known yet.
 */
void tdad_chip_switch_on(TdadChip *self)
{
    const uint8_t found = self->found.at[TDAD_REG_CCR];

    if (!(found & TDAD_CCR_CEC))
        write_ccr(self, TDAD_CCR_CEC | (found & INTERFACES));
}

/*
 * Returns the bits that differ from the wanted ones: CCR in the high byte, CCONR in the low byte.
 * The retry count is not compared while it is lowered, as `stuck_bits` describes its usual value.
 */
static uint16_t wrong_bits(const TdadChip *self, const TdadRegisters *registers)
{
    const unsigned used = TDAD_CCR_CEC << 8 | TDAD_CCONR_ENABLE_ERROR |
                          (self->retry_once ? 0 : TDAD_CCONR_RETRY) |
                          (is_tda9951(self) ? INTERFACES << 8 | TDAD_CCONR_INT_POL : 0);

    return (uint16_t)(((registers->at[TDAD_REG_CCR] ^ wanted_ccr(self)) << 8 |
                       (registers->at[TDAD_REG_CCONR] ^ wanted_cconr(self))) &
                      used);
}

/*
 * Records the bits that do not read back as written. Otherwise such a bit would look like a reset
 * at every check, and the chip would be set up again endlessly.
 */
void tdad_chip_find_stuck_bits(TdadChip *self)
{
    TdadRegisters registers = {0};

    if (!tdad_link_read(self->link, TDAD_REG_CCR, registers.at + TDAD_REG_CCR,
                        TDAD_REG_CDR - TDAD_REG_CCR))
        return;
    self->stuck_bits = wrong_bits(self, &registers);
    if (self->stuck_bits)
        g_warning("%s: bits %02Xh of CCR and %02Xh of CCONR do not read back, and will be written "
                  "again at each check; check that the chip is a TDA9950 or TDA9951",
                  self->context.name, self->stuck_bits >> 8, self->stuck_bits & 0xff);
}

void tdad_chip_rewrite_stuck_bits(TdadChip *self, const TdadRegisters *registers)
{
    self->stuck_bits &= wrong_bits(self, registers) | (self->retry_once ? TDAD_CCONR_RETRY : 0);
    if (self->stuck_bits)
        tdad_chip_write_settings(self);
}

/* A reset clears the ENABLE_ERROR and CEC bits, which the daemon always keeps set. */
bool tdad_chip_was_reset(const TdadChip *self, const TdadRegisters *registers)
{
    const int32_t changing = INTERFACES << 8 | TDAD_CCONR_RETRY;

    return (wrong_bits(self, registers) & ~self->stuck_bits & ~changing) != 0;
}

bool tdad_chip_has_settings(const TdadChip *self, const TdadRegisters *registers)
{
    const uint8_t *at = registers->at;

    return !(wrong_bits(self, registers) & ~self->stuck_bits) &&
           ((at[TDAD_REG_ACKH] << 8 | at[TDAD_REG_ACKL]) & TDAD_ACK_MASK) == self->addresses;
}

void tdad_chip_set_addresses(TdadChip *self, uint16_t mask)
{
    if (self->addresses == (mask & TDAD_ACK_MASK))
        return;
    self->addresses = mask & TDAD_ACK_MASK;
    if (tdad_chip_is_set_up(self))
        write_addresses(self);
    g_signal_emit_by_name(self, "listening-changed");
}

void tdad_chip_set_retry_once(TdadChip *self, bool once)
{
    if (self->retry_once == once || self->config.retries <= 1)
        return;
    self->retry_once = once;
    if (tdad_chip_is_set_up(self))
        write_cconr(self);
}

uint16_t tdad_chip_get_addresses(TdadChip *self)
{
    return self->addresses;
}

void tdad_chip_set_enabled(TdadChip *self, TdadCcrBit interfaces, bool enabled)
{
    const uint8_t before = self->interfaces;

    self->interfaces = (uint8_t)(enabled ? before | interfaces : before & ~interfaces);
    if (self->interfaces == before)
        return;
    if (tdad_chip_is_set_up(self))
        write_ccr(self, wanted_ccr(self));
    g_signal_emit_by_name(self, "listening-changed");
}

bool tdad_chip_is_enabled(TdadChip *self, TdadCcrBit interface)
{
    return (wanted_ccr(self) & interface) != 0;
}

bool tdad_chip_enter_standby(TdadChip *self, GError **error)
{
    /* Check for an unnoticed reset first, since that would have erased the wake triggers too. */
    tdad_chip_check(self);
    if (!is_tda9951(self) || self->phase != TDAD_PHASE_RUNNING ||
        !write_ccr(self, wanted_ccr(self) | TDAD_CCR_SBY)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE,
                    "%s: the chip is not ready to enter Standby; try again once it is",
                    self->context.name);
        return false;
    }
    self->must_wake = false;
    self->standby_asked = !tdad_chip_is_in_standby(self);
    tdad_chip_check(self);
    return true;
}
