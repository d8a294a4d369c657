/* Implements TdadBoard for real hardware, using Linux's I2C and GPIO device nodes. */
#include "hw/board.h"

#include "hw/linux-i2c.h"
#include "hw/linux-line.h"

G_DECLARE_FINAL_TYPE(TdadLinuxBoard, tdad_linux_board, TDAD, LINUX_BOARD, TdadBoard)

struct _TdadLinuxBoard {
    TdadBoard parent;
};

G_DEFINE_FINAL_TYPE(TdadLinuxBoard, tdad_linux_board, TDAD_TYPE_BOARD)

static TdadI2c *open_i2c(TdadBoard *board, const char *bus, uint8_t address, TdadI2cAccess access,
                         GError **error)
{
    return tdad_linux_i2c_open(bus, address, access, error);
}

static TdadLine *open_line(TdadBoard *board, const char *spec, TdadLineRole role, TdadLineMode mode,
                           GError **error)
{
    static const char *const consumers[] = {
        [TDAD_LINE_INTERRUPT] = "tdad INT", [TDAD_LINE_STANDBY] = "tdad SBY",
        [TDAD_LINE_HOTPLUG] = "tdad HPD",   [TDAD_LINE_CT_HPD] = "tdad CT_HPD",
        [TDAD_LINE_LS_OE] = "tdad LS_OE",   [TDAD_LINE_EN] = "tdad EN",
        [TDAD_LINE_RESET] = "tdad RST",
    };

    return tdad_linux_line_open(spec, consumers[role], mode, error);
}

static void tdad_linux_board_class_init(TdadLinuxBoardClass *class)
{
    TDAD_BOARD_CLASS(class)->open_i2c = open_i2c;
    TDAD_BOARD_CLASS(class)->open_line = open_line;
}

static void tdad_linux_board_init(TdadLinuxBoard *self)
{
}

TdadBoard *tdad_linux_board_new(void)
{
    return g_object_new(tdad_linux_board_get_type(), NULL);
}
