/* The abstract TdadBoard class, which passes each call on to its implementation. */
#include "hw/board.h"

G_DEFINE_ABSTRACT_TYPE(TdadBoard, tdad_board, G_TYPE_OBJECT)

static void tdad_board_class_init(TdadBoardClass *class)
{
}

static void tdad_board_init(TdadBoard *self)
{
}

TdadI2c *tdad_board_open_i2c(TdadBoard *self, const char *bus, uint8_t address,
                             TdadI2cAccess access, GError **error)
{
    return TDAD_BOARD_GET_CLASS(self)->open_i2c(self, bus, address, access, error);
}

TdadLine *tdad_board_open_line(TdadBoard *self, const char *spec, TdadLineRole role,
                               TdadLineMode mode, GError **error)
{
    return TDAD_BOARD_GET_CLASS(self)->open_line(self, spec, role, mode, error);
}
