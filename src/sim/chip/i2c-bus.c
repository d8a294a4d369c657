/* Turns the host's transfers into I2C messages for the chip. */
#include "sim/chip/i2c-bus.h"

#include <string.h>

#include "base/text.h"

enum {
    DATA_REGISTERS = 0x07,
    CLOCKS_PER_BYTE = 9
};

struct _SimBus {
    GObject parent;
    TdadClock *clock;
    SimChip *chip;
    SimLog *log;
    bool claimed[UINT8_MAX + 1];
    uint64_t transfers;
    uint64_t bytes;

    int32_t address;
    int32_t rate; /* in kHz */
    int32_t log_limit;
    enum {
        COUNTED_WORKS,
        COUNTED_MISSING,
        COUNTED_STOPS_SHORT
    } counted_reads;
    enum {
        BAD_COUNT_FAILS,
        BAD_COUNT_BECOMES_ONE
    } bad_count;
    enum {
        TARGET_ANY,
        TARGET_REQUESTS,
        TARGET_FRAMES
    } target;
    SimFault nack;
    SimFault timeout;
    SimFault hang;
    SimFault fails_after;
    int32_t stall; /* in milliseconds */
};

#define SIM_TYPE_I2C (sim_i2c_get_type())
G_DECLARE_FINAL_TYPE(SimI2c, sim_i2c, SIM, I2C, TdadI2c)

struct _SimI2c {
    TdadI2c parent;
    SimBus *bus;
    uint8_t address;
    bool exclusive;
};

G_DEFINE_FINAL_TYPE(SimBus, sim_bus, G_TYPE_OBJECT)
G_DEFINE_FINAL_TYPE(SimI2c, sim_i2c, TDAD_TYPE_I2C)

/* One I2C transfer: a write, followed by a read if `in_length` is not 0. */
typedef struct {
    const uint8_t *out;
    size_t out_length;
    uint8_t *in;
    size_t in_length;
    bool counted; /* the first byte that is read gives the number of bytes that follow it */
} Transfer;

typedef enum {
    OUTCOME_OK,
    OUTCOME_NACK,
    OUTCOME_TIMEOUT,
    OUTCOME_FAILED,
    OUTCOME_BAD_COUNT
} Outcome;

static const struct {
    const char *suffix;
    GIOErrorEnum code;
    const char *message;
} outcomes[] = {
    [OUTCOME_OK] = {""},
    [OUTCOME_NACK] = {" nack", G_IO_ERROR_NOT_FOUND, "nothing acknowledges the address"},
    [OUTCOME_TIMEOUT] = {" timeout", G_IO_ERROR_TIMED_OUT, "the transfer timed out"},
    [OUTCOME_FAILED] = {" failed", G_IO_ERROR_FAILED, "the transfer ended in a bus error"},
    [OUTCOME_BAD_COUNT] = {" bad-count", G_IO_ERROR_INVALID_DATA, "the count is not from 1 to 32"},
};

static bool is_target(const SimBus *self, const Transfer *transfer)
{
    return self->target == TARGET_ANY ||
           (transfer->out[0] == DATA_REGISTERS &&
            (transfer->in_length > 0) == (self->target == TARGET_FRAMES));
}

/*
 * Reads the bytes that follow the count of a counted read. Returns false if the count is refused.
 */
static bool read_after_count(SimBus *self, Transfer *transfer)
{
    uint8_t *count = transfer->in;

    if (*count == 0 || *count > TDAD_I2C_BLOCK_MAX) {
        if (self->bad_count == BAD_COUNT_FAILS)
            return false;
        *count = 1;
    }
    if (self->counted_reads == COUNTED_WORKS) {
        sim_chip_read(self->chip, transfer->in + 1, *count);
        transfer->in_length += *count;
    }
    return true;
}

static Outcome attempt(SimBus *self, Transfer *transfer)
{
    const bool target = is_target(self, transfer);
    bool acknowledged;
    bool bad_count;

    if (target && sim_fault_occurs(&self->hang)) {
        /* The host is stuck in the system call, so time passes and nothing else happens. */
        tdad_clock_jump(self->clock, self->stall * TDAD_MSEC);
        return OUTCOME_TIMEOUT;
    }
    if (target && sim_fault_occurs(&self->timeout))
        return OUTCOME_TIMEOUT;
    if (target && sim_fault_occurs(&self->nack))
        return OUTCOME_NACK;
    acknowledged =
        sim_chip_write(self->chip, transfer->out, transfer->out_length) &&
        (transfer->in_length == 0 || sim_chip_read(self->chip, transfer->in, transfer->in_length));
    bad_count = acknowledged && transfer->counted && !read_after_count(self, transfer);
    sim_chip_stop(self->chip);
    if (!acknowledged)
        return OUTCOME_NACK;
    if (bad_count)
        return OUTCOME_BAD_COUNT;
    return target && sim_fault_occurs(&self->fails_after) ? OUTCOME_FAILED : OUTCOME_OK;
}

static void account(SimBus *self, const Transfer *transfer, Outcome outcome)
{
    const bool acted = outcome != OUTCOME_NACK && outcome != OUTCOME_TIMEOUT;
    const bool reads = transfer->in_length > 0;
    const size_t bytes = acted ? 1 + transfer->out_length + reads + transfer->in_length : 1;
    g_autofree char *out = tdad_text_format_hex(transfer->out, transfer->out_length);
    g_autofree char *in = tdad_text_format_hex(transfer->in, acted ? transfer->in_length : 0);

    sim_log_add(self->log, "write %s%s%s%s%s", out, reads ? " read" : "", *in ? " " : "", in,
                outcomes[outcome].suffix);
    self->transfers++;
    self->bytes += bytes;
    if (self->rate > 0)
        tdad_clock_jump(self->clock, (int64_t)bytes * CLOCKS_PER_BYTE * TDAD_MSEC / self->rate);
}

static bool run(SimI2c *i2c, Transfer *transfer, GError **error)
{
    Outcome outcome = OUTCOME_NACK;

    if (i2c->address == i2c->bus->address) {
        outcome = attempt(i2c->bus, transfer);
        account(i2c->bus, transfer, outcome);
    }
    if (outcome != OUTCOME_OK)
        g_set_error_literal(error, G_IO_ERROR, outcomes[outcome].code, outcomes[outcome].message);
    return outcome == OUTCOME_OK;
}

static bool i2c_read(TdadI2c *i2c, uint8_t reg, uint8_t *data, size_t length, GError **error)
{
    uint8_t in[TDAD_I2C_BLOCK_MAX];

    /* As on Linux, a failed read leaves the caller's buffer unchanged. */
    if (!run(SIM_I2C(i2c), &(Transfer){&reg, 1, in, length}, error))
        return false;
    memcpy(data, in, length);
    return true;
}

static bool i2c_read_counted(TdadI2c *i2c, uint8_t reg, uint8_t data[TDAD_I2C_COUNTED_MAX],
                             GError **error)
{
    uint8_t in[TDAD_I2C_COUNTED_MAX] = {0};

    if (SIM_I2C(i2c)->bus->counted_reads == COUNTED_MISSING) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                    "the simulated controller cannot do SMBus block reads");
        return false;
    }
    if (!run(SIM_I2C(i2c), &(Transfer){&reg, 1, in, 1, .counted = true}, error))
        return false;
    memcpy(data, in, 1U + in[0]);
    return true;
}

static bool i2c_write(TdadI2c *i2c, uint8_t reg, const uint8_t *data, size_t length, GError **error)
{
    uint8_t out[1 + TDAD_I2C_BLOCK_MAX] = {reg};

    memcpy(out + 1, data, length);
    return run(SIM_I2C(i2c), &(Transfer){out, 1 + length}, error);
}

static void i2c_finalize(GObject *object)
{
    SimI2c *self = SIM_I2C(object);

    if (self->exclusive)
        self->bus->claimed[self->address] = false;
    g_object_unref(self->bus);
    G_OBJECT_CLASS(sim_i2c_parent_class)->finalize(object);
}

static void sim_i2c_class_init(SimI2cClass *class)
{
    G_OBJECT_CLASS(class)->finalize = i2c_finalize;
    TDAD_I2C_CLASS(class)->read = i2c_read;
    TDAD_I2C_CLASS(class)->read_counted = i2c_read_counted;
    TDAD_I2C_CLASS(class)->write = i2c_write;
}

static void sim_i2c_init(SimI2c *self)
{
}

TdadI2c *sim_bus_open(SimBus *self, uint8_t address, TdadI2cAccess access, GError **error)
{
    const bool exclusive = access == TDAD_I2C_EXCLUSIVE;
    SimI2c *i2c;

    if (exclusive && self->claimed[address]) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE,
                    "0x%02x on the simulated bus has an owner already; stop that one first",
                    address);
        return NULL;
    }
    self->claimed[address] |= exclusive;
    i2c = g_object_new(SIM_TYPE_I2C, NULL);
    i2c->bus = g_object_ref(self);
    i2c->address = address;
    i2c->exclusive = exclusive;
    return TDAD_I2C(i2c);
}

static void on_log_limit_changed(gpointer model)
{
    SimBus *self = model;

    sim_log_set_limit(self->log, self->log_limit);
}

static char *get_transfers(gpointer model)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT, SIM_BUS(model)->transfers);
}

static char *get_bytes(gpointer model)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT, SIM_BUS(model)->bytes);
}

void sim_bus_add_settings(SimBus *self, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"chip.address", "Its I2C address", SIM_NUMBER(SimBus, address, 0x34, 0x37)},
        {"i2c.rate", "The bus clock in kHz, by which transfers move time on; 0 for no time",
         SIM_NUMBER(SimBus, rate, 0, 400)},
        {"i2c.counted-reads", "The controller does SMBus block reads, or stops after their count",
         SIM_CHOICE(SimBus, counted_reads, "yes|no|short")},
        {"i2c.bad-count", "A block read's count of 0 or above 32 fails the read, or is taken as 1",
         SIM_CHOICE(SimBus, bad_count, "fails|one")},
        {"i2c.log-limit", "How many lines the I2C log keeps",
         SIM_NUMBER(SimBus, log_limit, 0, 100000), .changed = on_log_limit_changed},
        {"i2c.transfers", "Transfers to the chip so far", SIM_READ_ONLY(get_transfers)},
        {"i2c.bytes", "Their bytes, with the address bytes", SIM_READ_ONLY(get_bytes)},
        {"fault.i2c-nack", "Transfers are not acknowledged", SIM_FAULT(SimBus, nack)},
        {"fault.i2c-timeout", "Transfers time out at once", SIM_FAULT(SimBus, timeout)},
        {"fault.i2c-hang", "Transfers stall the host, then time out", SIM_FAULT(SimBus, hang)},
        {"fault.i2c-stall", "For how many milliseconds each of those stalls it",
         SIM_NUMBER(SimBus, stall, 0, 60000)},
        {"fault.i2c-after", "Transfers fail after the chip has acted on them",
         SIM_FAULT(SimBus, fails_after)},
        {"fault.i2c-target", "Which transfers these faults hit: all, writes of 07h or reads of 07h",
         SIM_CHOICE(SimBus, target, "any|requests|frames")},
        {0},
    };

    sim_settings_add(settings, table, self);
}

static void finalize(GObject *object)
{
    SimBus *self = SIM_BUS(object);

    sim_log_free(self->log);
    g_object_unref(self->chip);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(sim_bus_parent_class)->finalize(object);
}

static void sim_bus_class_init(SimBusClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void sim_bus_init(SimBus *self)
{
    self->stall = 1000;
    self->log_limit = 2000;
    self->log = sim_log_new(self->log_limit);
}

SimBus *sim_bus_new(TdadClock *clock, SimChip *chip, uint8_t address)
{
    SimBus *self = g_object_new(SIM_TYPE_BUS, NULL);

    self->clock = g_object_ref(clock);
    self->chip = g_object_ref(chip);
    self->address = address;
    return self;
}

SimLog *sim_bus_get_log(SimBus *self)
{
    return self->log;
}
