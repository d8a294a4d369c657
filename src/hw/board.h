/* The interface through which I2C devices and GPIO lines are opened, on Linux or the simulator. */
#pragma once

#include "hw/i2c.h"
#include "hw/line.h"

/*
 * The pin that a GPIO line is wired to. On Linux it sets the line's consumer name. The simulator
 * uses it to choose the simulated pin.
 */
typedef enum {
    TDAD_LINE_INTERRUPT, /* INT of a TDA9950 or TDA9951 */
    TDAD_LINE_STANDBY,   /* SBY of a TDA9951 */
    TDAD_LINE_HOTPLUG,   /* HPD, or HPD_A of a TPD12S015A */
    TDAD_LINE_CT_HPD,    /* CT_HPD of a TPD12S015A */
    TDAD_LINE_LS_OE,     /* LS_OE of a TPD12S015A */
    TDAD_LINE_EN,        /* EN of a PCA9527 */
    TDAD_LINE_RESET,     /* RST of a TDA9950, or RST_N of a TDA9951 */
} TdadLineRole;

typedef enum {
    TDAD_LINE_INPUT, /* an input that reports both edges */
    TDAD_LINE_OUTPUT_LOW,
    TDAD_LINE_OUTPUT_HIGH,
} TdadLineMode;

typedef enum {
    TDAD_I2C_SHARED,
    TDAD_I2C_EXCLUSIVE, /* locks the address against exclusive opens by any process */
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
 * Opens the device at `address` on `bus`. Errors are in G_IO_ERROR, and their messages say what to
 * do. G_IO_ERROR_BUSY means that a kernel driver holds the address, and G_IO_ERROR_ADDRESS_IN_USE
 * that it is already open for exclusive access.
 */
TdadI2c *tdad_board_open_i2c(TdadBoard *self, const char *bus, uint8_t address,
                             TdadI2cAccess access, GError **error);

/*
 * Requests a GPIO line. `spec` is either the line's name or CHIP:OFFSET, where CHIP is the GPIO
 * chip's number, name, path or label.
 */
TdadLine *tdad_board_open_line(TdadBoard *self, const char *spec, TdadLineRole role,
                               TdadLineMode mode, GError **error);

/* Creates the board for real hardware, which uses i2c-dev through libi2c, and libgpiod. */
TdadBoard *tdad_linux_board_new(void);
