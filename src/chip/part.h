/*
 * Tells a TDA9950 or TDA9951 from other parts at the same I2C addresses. Power controllers also use
 * address 0x34, and a request written to one could switch the box off.
 */
#pragma once

#include "chip/registers.h"
#include "hw/i2c.h"

typedef enum {
    TDAD_PART_UNREADABLE, /* a transfer failed */
    TDAD_PART_CHIP,
    /* The address pointer behaves like the chip's, but a register has an unexpected value. */
    TDAD_PART_DOUBTFUL,
    TDAD_PART_OTHER,
} TdadPart;

/* The registers below CDR, indexed by address. Reading them does not consume a frame. */
typedef struct {
    uint8_t at[TDAD_REG_CDR];
} TdadRegisters;

/*
 * Works out what answers on `i2c`, by reading only. If `registers` is not NULL, all of them are
 * read into it, which clears the chip's ERR bit. With NULL, CER is not read, and reading stops at
 * the first sign of another part. `error` is set only for TDAD_PART_UNREADABLE.
 */
TdadPart tdad_part_examine(TdadI2c *i2c, TdadRegisters *registers, GError **error);
