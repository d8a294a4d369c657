/*
 * Reads the registers of an I2C device, and judges whether they can be those of a TDA9950 or
 * TDA9951.
 */
#include "chip/part.h"

/* The chips' address pointer does not advance from 00h, so a longer read repeats CSR. */
static bool repeats_status(const uint8_t *bytes, size_t length)
{
    const uint8_t steady = (uint8_t) ~(TDAD_CSR_BUSY | TDAD_CSR_INT | TDAD_CSR_ERR);

    for (size_t i = 1; i < length; i++)
        if ((bytes[0] ^ bytes[i]) & steady)
            return false;
    return true;
}

/*
 * True if all registers hold the same value. Such a part would pass repeats_status() although it is
 * not one of the chips.
 */
static bool is_constant(const uint8_t *at)
{
    for (size_t reg = TDAD_REG_CVR; reg <= TDAD_REG_CCONR; reg++)
        if (at[reg] != at[TDAD_REG_CSR])
            return false;
    return true;
}

TdadPart tdad_part_examine(TdadI2c *i2c, TdadRegisters *registers, GError **error)
{
    const uint8_t first = registers ? TDAD_REG_CER : TDAD_REG_CVR;
    /* If CER is not read, compare three bytes from register 00h instead of two, so that the check
     * stays nearly as strict. */
    const size_t length = registers ? 2 : 3;
    uint8_t status[3];
    TdadRegisters found = {0};
    uint8_t *at = found.at;

    if (!tdad_i2c_read(i2c, TDAD_REG_CSR, status, length, error))
        return TDAD_PART_UNREADABLE;
    if (!registers && !repeats_status(status, length))
        return TDAD_PART_OTHER;
    if (!tdad_i2c_read(i2c, first, at + first, sizeof found.at - first, error))
        return TDAD_PART_UNREADABLE;
    at[TDAD_REG_CSR] = status[0];
    if (registers)
        *registers = found;
    if (!repeats_status(status, length) || is_constant(at))
        return TDAD_PART_OTHER;
    /* ACKH is not checked, because NXP's own driver can leave its reserved bit set. */
    if (at[TDAD_REG_CER] > TDAD_CER_OVERRUN || (at[TDAD_REG_CCR] & TDAD_CCR_RESET))
        return TDAD_PART_DOUBTFUL;
    return TDAD_PART_CHIP;
}
