/* Carries the transfers of one of the guest's I2C buses to the simulated chip or EDID. */
#include "bus.h"

#include <errno.h>

#include "base/text.h"

#define EDID_ADDRESS 0x50
#define SEGMENT_POINTER_ADDRESS 0x30
#define LOG_LINES 2000

struct RigBus {
    const SimSetting *settings;
    uint8_t address;
    SimBoard *board; /* NULL on the TV's bus */
    SimChip *chip;   /* NULL on the DDC bus */
    uint64_t bytes;
    SimLog *log;
};

static char *get_transfers(gpointer model)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT, sim_log_count(((RigBus *)model)->log));
}

static char *get_bytes(gpointer model)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT, ((RigBus *)model)->bytes);
}

static char *get_log(gpointer model)
{
    return sim_log_text(((RigBus *)model)->log);
}

#define BUS_SETTINGS(name)                                                                         \
    {                                                                                              \
        {name ".transfers", "Transfers, each ended by a STOP", SIM_READ_ONLY(get_transfers)},      \
            {name ".bytes", "Bytes on it, with address bytes", SIM_READ_ONLY(get_bytes)},          \
            {name ".log", "A line for each transfer", SIM_READ_ONLY(get_log)}, {0},                \
    }

static RigBus *bus_new(const SimSetting *settings, uint8_t address, SimBoard *board, SimChip *chip)
{
    RigBus *bus = g_new(RigBus, 1);

    *bus = (RigBus){settings, address, board, chip, .log = sim_log_new(LOG_LINES)};
    return bus;
}

RigBus *rig_bus_new_box(SimBoard *board)
{
    static const SimSetting settings[] = BUS_SETTINGS("box-bus");

    return bus_new(settings, RIG_CHIP_ADDRESS, board, sim_board_get_chip(board));
}

RigBus *rig_bus_new_ddc(SimBoard *board)
{
    static const SimSetting settings[] = BUS_SETTINGS("ddc-bus");

    return bus_new(settings, EDID_ADDRESS, board, NULL);
}

RigBus *rig_bus_new_tv(SimChip *chip)
{
    static const SimSetting settings[] = BUS_SETTINGS("tv-bus");

    return bus_new(settings, RIG_CHIP_ADDRESS, NULL, chip);
}

void rig_bus_free(RigBus *bus)
{
    sim_log_free(bus->log);
    g_free(bus);
}

void rig_bus_add_settings(RigBus *bus, SimSettings *settings)
{
    sim_settings_add(settings, bus->settings, bus);
}

void rig_bus_clear_counts(RigBus *bus)
{
    bus->bytes = 0;
    sim_log_clear(bus->log);
}

/* Passes any sequence of I2C messages directly to the simulated chip. */
static uint32_t transfer_to_chip(const RigBus *bus, struct rig_request *request)
{
    bool acknowledged = true;

    for (size_t i = 0; i < request->count && acknowledged; i++) {
        struct rig_message *message = &request->messages[i];

        /* Counted reads are simulated only in the form that an SMBus block read has. */
        if (message->address != bus->address || message->is_counted)
            acknowledged = false;
        else if (message->is_read)
            acknowledged = sim_chip_read(bus->chip, message->data, message->length);
        else
            acknowledged = sim_chip_write(bus->chip, message->data, message->length);
    }
    sim_chip_stop(bus->chip);
    return acknowledged ? 0 : ENXIO;
}

static bool is_pointer(const struct rig_message *message, uint8_t address)
{
    return message->address == address && !message->is_read && message->length == 1;
}

static bool is_register_read(const struct rig_message *pair, uint8_t address)
{
    return is_pointer(&pair[0], address) && pair[1].address == address && pair[1].is_read &&
           !pair[1].is_counted && pair[1].length > 0 && pair[1].length <= TDAD_I2C_BLOCK_MAX;
}

static bool is_counted_read(const struct rig_message *pair, uint8_t address)
{
    return is_pointer(&pair[0], address) && pair[1].address == address && pair[1].is_counted &&
           pair[1].length == 1;
}

static void read_counted(TdadI2c *i2c, struct rig_message *pair, GError **error)
{
    if (tdad_i2c_read_counted(i2c, pair[0].data[0], pair[1].data, error))
        pair[1].length = (uint16_t)(1 + pair[1].data[0]);
}

static bool is_register_write(const struct rig_message *message, uint8_t address)
{
    return message->address == address && !message->is_read && message->length > 1 &&
           message->length <= TDAD_I2C_BLOCK_MAX + 1;
}

static uint32_t to_errno(const GError *error)
{
    if (!error)
        return 0;
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        return ENXIO;
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA))
        return EPROTO;
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED))
        return EOPNOTSUPP;
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT) ? ETIMEDOUT : EIO;
}

/* The transfers that the daemon makes go through the board, which adds its faults and the EDID. */
static uint32_t transfer_to_board(const RigBus *bus, struct rig_request *request)
{
    struct rig_message *m = request->messages;
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadI2c) i2c =
        tdad_board_open_i2c(TDAD_BOARD(bus->board), "rig", bus->address, TDAD_I2C_SHARED, &error);

    if (!i2c)
        return ENXIO;
    if (request->count == 1 && is_register_write(m, bus->address))
        tdad_i2c_write(i2c, m[0].data[0], m[0].data + 1, m[0].length - 1U, &error);
    else if (request->count == 2 && is_register_read(m, bus->address))
        tdad_i2c_read(i2c, m[0].data[0], m[1].data, m[1].length, &error);
    else if (request->count == 2 && is_counted_read(m, bus->address))
        read_counted(i2c, m, &error);
    else if (bus->chip)
        return transfer_to_chip(bus, request);
    else if (request->count == 3 && is_pointer(m, SEGMENT_POINTER_ADDRESS) &&
             is_register_read(m + 1, bus->address))
        tdad_i2c_read_segment(i2c, m[0].data[0], m[1].data[0], m[2].data, m[2].length, &error);
    else
        return ENXIO;
    return to_errno(error);
}

/*
 * Logs a transfer as "34 write 07 read 00:00" or "35 nack", and counts its bytes. For a failed
 * transfer, only the first address byte is counted.
 */
static void record(RigBus *bus, const struct rig_request *request)
{
    g_autoptr(GString) line = g_string_new(NULL);

    g_string_printf(line, "%02x", request->messages[0].address);
    if (request->error) {
        g_string_append(line, request->error == ENXIO ? " nack" : " failed");
        bus->bytes++;
    }
    for (size_t i = 0; i < request->count && !request->error; i++) {
        const struct rig_message *message = &request->messages[i];
        g_autofree char *hex = tdad_text_format_hex(message->data, message->length);

        g_string_append_printf(line, " %s %s", message->is_read ? "read" : "write", hex);
        bus->bytes += 1U + message->length;
    }
    sim_log_add(bus->log, "%s", line->str);
}

static uint8_t get_chip_address(SimBoard *board)
{
    g_autofree char *text = sim_board_get(board, "chip.address", NULL);

    return (uint8_t)g_ascii_strtoull(text, NULL, 0);
}

void rig_bus_transfer(RigBus *bus, struct rig_request *request)
{
    if (bus->board && bus->chip)
        bus->address = get_chip_address(bus->board);
    if (bus->board)
        request->error = transfer_to_board(bus, request);
    else
        request->error = transfer_to_chip(bus, request);
    record(bus, request);
}
