/*
 * The board of bench-tdad, which is linked with the daemon's main.c in place of the Linux board. It
 * is a simulated TDA9951 whose INT can also be raised through a descriptor, like a real GPIO line.
 * The frame for such an interrupt takes no time to read.
 */
#include "sim/board.h"
#include "base/descriptor.h"
#include "base/signal.h"
#include "chip/frame.h"
#include "chip/registers.h"
#include "trigger.h"

G_DECLARE_FINAL_TYPE(BenchBoard, bench_board, BENCH, BOARD, TdadBoard)
G_DECLARE_FINAL_TYPE(BenchI2c, bench_i2c, BENCH, I2C, TdadI2c)
G_DECLARE_FINAL_TYPE(BenchLine, bench_line, BENCH, LINE, TdadLine)

/* The daemon keeps its board, bus and lines until it exits, so nothing here is freed. */
struct _BenchBoard {
    TdadBoard parent;
    TdadBoard *simulated;
    size_t frames;
    bool keys;
};

struct _BenchI2c {
    TdadI2c parent;
    BenchBoard *board;
    TdadI2c *simulated;
};

struct _BenchLine {
    TdadLine parent;
    BenchBoard *board;
    TdadLine *simulated;
};

G_DEFINE_FINAL_TYPE(BenchBoard, bench_board, TDAD_TYPE_BOARD)
G_DEFINE_FINAL_TYPE(BenchI2c, bench_i2c, TDAD_TYPE_I2C)
G_DEFINE_FINAL_TYPE(BenchLine, bench_line, TDAD_TYPE_LINE)

static bool read_registers(TdadI2c *i2c, uint8_t reg, uint8_t *data, size_t length, GError **error)
{
    static const TdadFrame frame = {8, TDAD_CEC_DATA_IND, {BENCH_MESSAGE}};
    static const TdadFrame key = {5, TDAD_CEC_DATA_IND, {BENCH_KEY}};
    const BenchI2c *self = BENCH_I2C(i2c);

    if (reg != TDAD_REG_CDR || self->board->frames == 0)
        return tdad_i2c_read(self->simulated, reg, data, length, error);
    self->board->frames--;
    memcpy(data, self->board->keys ? &key : &frame, MIN(length, sizeof frame));
    return true;
}

static bool write_registers(TdadI2c *i2c, uint8_t reg, const uint8_t *data, size_t length,
                            GError **error)
{
    return tdad_i2c_write(BENCH_I2C(i2c)->simulated, reg, data, length, error);
}

static void bench_i2c_class_init(BenchI2cClass *class)
{
    TDAD_I2C_CLASS(class)->read = read_registers;
    TDAD_I2C_CLASS(class)->write = write_registers;
}

static void bench_i2c_init(BenchI2c *self)
{
}

/* INT is active low. */
static bool get_level(TdadLine *line, bool *high, GError **error)
{
    const BenchLine *self = BENCH_LINE(line);

    *high = false;
    return self->board->frames > 0 || tdad_line_get(self->simulated, high, error);
}

static gboolean on_trigger(gint fd, GIOCondition condition, gpointer data)
{
    BenchLine *self = data;
    char bytes[8];
    const ssize_t count = read(fd, bytes, sizeof bytes);

    if (count <= 0)
        return G_SOURCE_REMOVE;
    self->board->frames += (size_t)count;
    self->board->keys = bytes[0] == BENCH_KEY_TRIGGER;
    tdad_line_emit_edge(TDAD_LINE(self), g_get_monotonic_time());
    return G_SOURCE_CONTINUE;
}

static void bench_line_class_init(BenchLineClass *class)
{
    TDAD_LINE_CLASS(class)->get = get_level;
}

static void bench_line_init(BenchLine *self)
{
    tdad_descriptor_watch(BENCH_TRIGGER_FD, G_IO_IN, on_trigger, self);
}

static TdadI2c *open_i2c(TdadBoard *board, const char *bus, uint8_t address, TdadI2cAccess access,
                         GError **error)
{
    BenchI2c *i2c = g_object_new(bench_i2c_get_type(), NULL);

    i2c->board = BENCH_BOARD(board);
    i2c->simulated = tdad_board_open_i2c(i2c->board->simulated, bus, address, access, error);
    return TDAD_I2C(i2c);
}

static TdadLine *open_line(TdadBoard *board, const char *spec, TdadLineRole role, TdadLineMode mode,
                           GError **error)
{
    TdadLine *simulated =
        tdad_board_open_line(BENCH_BOARD(board)->simulated, spec, role, mode, error);
    BenchLine *line;

    if (role != TDAD_LINE_INTERRUPT)
        return simulated;
    line = g_object_new(bench_line_get_type(), NULL);
    line->board = BENCH_BOARD(board);
    line->simulated = simulated;
    TDAD_LISTEN(simulated, "edge", tdad_line_emit_edge, line);
    return TDAD_LINE(line);
}

static void bench_board_class_init(BenchBoardClass *class)
{
    TDAD_BOARD_CLASS(class)->open_i2c = open_i2c;
    TDAD_BOARD_CLASS(class)->open_line = open_line;
}

static void bench_board_init(BenchBoard *self)
{
    g_autoptr(TdadClock) clock = tdad_clock_new();
    SimBoard *simulated = sim_board_new(clock, SIM_TDA9951, TDAD_ADDRESS_FIRST, false);

    sim_board_set(simulated, "chip.standby", "no", NULL);
    sim_board_set(simulated, "i2c.log-limit", "0", NULL);
    self->simulated = TDAD_BOARD(simulated);
}

TdadBoard *tdad_linux_board_new(void)
{
    return g_object_new(bench_board_get_type(), NULL);
}
