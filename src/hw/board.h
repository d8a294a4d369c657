/* Where I2C devices and GPIO lines come from: Linux, or the simulator. */
#pragma once

#include "hw/i2c.h"
#include "hw/line.h"

/* What a line is wired to. Linux shows it as the consumer; the simulator picks the pin by it. */
typedef enum {
    TDAD_LINE_INTERRUPT, /* INT */
    TDAD_LINE_STANDBY,   /* SBY of a TDA9951 */
    TDAD_LINE_HOTPLUG,   /* HPD, or HPD_A of a TPD12S015A */
    TDAD_LINE_CT_HPD,    /* TPD12S015A */
    TDAD_LINE_LS_OE,     /* TPD12S015A */
    TDAD_LINE_EN,        /* PCA9527 */
} TdadLineRole;

typedef enum {
    TDAD_LINE_INPUT, /* with edge events */
    TDAD_LINE_OUTPUT_LOW,
    TDAD_LINE_OUTPUT_HIGH,
} TdadLineMode;

typedef enum {
    TDAD_I2C_SHARED,
    TDAD_I2C_EXCLUSIVE, /* no other exclusive opener, in any process, gets this address */
} TdadI2cAccess;

#define TDAD_TYPE_BOARD (tdad_board_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadBoard, tdad_board, TDAD, BOARD, GObject)

struct _TdadBoardClass {
    GObjectClass parent;
    TdadI2c *(*open_i2c)(TdadBoard *self, const char *bus, uint8_t address, TdadI2cAccess access,
                         GError **error);
    TdadLine *(*open_line)(TdadBoard *self, const char *spec, TdadLineRole role, TdadLineMode mode,
                           GError **error);
};

/*
 * Errors are G_IO_ERROR and give the remedy. G_IO_ERROR_BUSY: a kernel driver has the address.
 * G_IO_ERROR_ADDRESS_IN_USE: another exclusive opener has it.
 */
TdadI2c *tdad_board_open_i2c(TdadBoard *self, const char *bus, uint8_t address,
                             TdadI2cAccess access, GError **error);

/* `spec` is CHIP:OFFSET (the chip's number, name, path or label) or a line's name. */
TdadLine *tdad_board_open_line(TdadBoard *self, const char *spec, TdadLineRole role,
                               TdadLineMode mode, GError **error);

/* The real thing: i2c-dev through libi2c, and GPIO through libgpiod. */
TdadBoard *tdad_linux_board_new(void);
