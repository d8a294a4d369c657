/* The chip's control registers, always composed from what is wanted and never from what is read. */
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

    return TDAD_CCONR_ENABLE_ERROR | (high ? TDAD_CCONR_INT_POL : 0) | self->config.retries;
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

/* Section 8.7.1: the addresses, and then the ON state. */
void tdad_chip_write_settings(TdadChip *self)
{
    const uint8_t cconr = wanted_cconr(self);

    tdad_link_write(self->link, TDAD_REG_CCONR, &cconr, 1);
    write_addresses(self);
    write_ccr(self, wanted_ccr(self));
}

/* The one write that keeps what was read, as the model is not known yet. */
void tdad_chip_switch_on(TdadChip *self)
{
    const uint8_t found = self->found.at[TDAD_REG_CCR];

    if (!(found & TDAD_CCR_CEC))
        write_ccr(self, TDAD_CCR_CEC | (found & INTERFACES));
}

/* CCR's are in the high byte, and CCONR's in the low. */
static uint16_t wrong_bits(const TdadChip *self, const TdadRegisters *registers)
{
    const unsigned used = TDAD_CCR_CEC << 8 | TDAD_CCONR_ENABLE_ERROR | TDAD_CCONR_RETRY |
                          (is_tda9951(self) ? INTERFACES << 8 | TDAD_CCONR_INT_POL : 0);

    return (uint16_t)(((registers->at[TDAD_REG_CCR] ^ wanted_ccr(self)) << 8 |
                       (registers->at[TDAD_REG_CCONR] ^ wanted_cconr(self))) &
                      used);
}

/* A bit that never reads back would pass for a reset at every check, and set-up would never end. */
void tdad_chip_find_stuck_bits(TdadChip *self)
{
    TdadRegisters registers = {0};

    if (!tdad_link_read(self->link, TDAD_REG_CCR, registers.at + TDAD_REG_CCR,
                        TDAD_REG_CDR - TDAD_REG_CCR))
        return;
    self->stuck_bits = wrong_bits(self, &registers);
    if (self->stuck_bits)
        g_warning("%s: bits %02Xh of CCR and %02Xh of CCONR do not read back, and will be written "
                  "again at each check; see that the chip is a TDA9950 or TDA9951",
                  self->context.name, self->stuck_bits >> 8, self->stuck_bits & 0xff);
}

void tdad_chip_rewrite_stuck_bits(TdadChip *self, const TdadRegisters *registers)
{
    self->stuck_bits &= wrong_bits(self, registers);
    if (self->stuck_bits)
        tdad_chip_write_settings(self);
}

/* ENABLE_ERROR and CEC are off by default, and the daemon never switches them off. */
bool tdad_chip_was_reset(const TdadChip *self, const TdadRegisters *registers)
{
    return (wrong_bits(self, registers) & ~self->stuck_bits & ~(INTERFACES << 8)) != 0;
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
    /* A chip that has lost its settings unnoticed has lost its wake triggers too. */
    tdad_chip_check(self);
    if (!is_tda9951(self) || self->phase != TDAD_PHASE_RUNNING ||
        !write_ccr(self, wanted_ccr(self) | TDAD_CCR_SBY)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE,
                    "%s: the chip is not ready to enter Standby; try again once it is",
                    self->context.name);
        return false;
    }
    self->owes_wake = false;
    self->standby_asked = !tdad_chip_is_in_standby(self);
    tdad_chip_check(self);
    return true;
}
