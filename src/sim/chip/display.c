/* The simulated TDA9951's vacuum fluorescent display interface (section 8.12). */
#include "sim/chip/chip-private.h"

#include <string.h>

#include "base/text.h"

/* Byte positions and values in the two kinds of VFDData.req (Tables 34 and 35). */
enum {
    AT_TYPE = FRAME_DATA,
    AT_GRIDS,
    AT_SEGMENTS,
    AT_MUX_MODE,
    AT_POLARITY,
    CONFIGURATION_COUNT
};
enum {
    AT_OFFSET = AT_TYPE + 1,
    AT_BYTES
};
enum {
    TYPE_CONFIGURATION,
    TYPE_SEGMENTS
};
enum {
    OFFSET_LAST = 0x80,
    MOST_BYTES = 128,
    LAST_MUX_MODE = 3
};

/* The result codes of VFDData.cnf (Table 36). */
enum {
    RESULT_BAD_TYPE = 0xb0,
    RESULT_BAD_GRIDS,
    RESULT_BAD_SEGMENTS,
    RESULT_TOO_MANY_SEGMENTS,
    RESULT_BAD_MUX_MODE,
    RESULT_BAD_POLARITY,
    RESULT_BAD_OFFSET,
    RESULT_NOT_CONFIGURED,
};

/* The most segments per grid for 1, 2, 3 and more grids (Table 33). */
static const uint8_t most_segments[] = {255, 248, 157, 121, 95, 74, 73, 54, 53, 40, 39,
                                        28,  27,  26,  17,  16, 15, 14, 13, 12, 7};

typedef struct {
    uint8_t configuration[CONFIGURATION_COUNT - AT_GRIDS];
    size_t length; /* 0 until the display has been configured */
    uint8_t stored[MOST_BYTES];
    uint8_t latched[MOST_BYTES]; /* a copy of `stored`, made at the last request of a series */
} Memory;

struct SimDisplay {
    SimChip *chip;
    Memory memory;
    uint8_t shown[MOST_BYTES];
    size_t shown_length;

    int32_t most_grids;
    bool second_refused;
    bool off_reported;
    bool survives_reset;
    enum {
        LSB_FIRST,
        MSB_FIRST
    } bit_order;
};

/* Returns the segments that a byte lights, with the first one that is clocked out in bit 0. */
static uint8_t lit_segments(const SimDisplay *display, uint8_t byte)
{
    uint8_t segments = 0;

    for (unsigned i = 0; i < 8; i++)
        if (byte & (display->bit_order == MSB_FIRST ? 0x80U >> i : 1U << i))
            segments |= (uint8_t)(1U << i);
    return segments;
}

void sim_display_check_stop(SimDisplay *display)
{
    static const uint8_t dark[MOST_BYTES];
    const uint8_t grids = display->memory.configuration[0];

    if (grids > 1 && memcmp(display->shown, dark, MOST_BYTES) != 0)
        SIM_VIOLATION(display->chip,
                      "multiplexing was stopped with segments lit, which can damage the display");
}

void sim_display_refresh(SimDisplay *display)
{
    const Memory *memory = &display->memory;
    uint8_t bytes[MOST_BYTES] = {0};

    for (size_t i = 0; i < memory->length && sim_chip_runs(display->chip, CCR_VFD); i++)
        bytes[i] = lit_segments(display, memory->latched[i]);
    if (display->shown_length == memory->length && memcmp(display->shown, bytes, MOST_BYTES) == 0)
        return;
    memcpy(display->shown, bytes, MOST_BYTES);
    display->shown_length = memory->length;
    g_signal_emit_by_name(display->chip, "display-changed");
}

const uint8_t *sim_chip_get_display(SimChip *self, size_t *length)
{
    *length = self->display ? self->display->shown_length : 0;
    return self->display ? self->display->shown : NULL;
}

static uint8_t check_configuration(const SimDisplay *display, const uint8_t *bytes)
{
    const uint8_t grids = bytes[AT_GRIDS];

    if (grids == 0 || grids > display->most_grids)
        return RESULT_BAD_GRIDS;
    if (bytes[AT_SEGMENTS] == 0)
        return RESULT_BAD_SEGMENTS;
    if (bytes[AT_SEGMENTS] > most_segments[grids - 1])
        return RESULT_TOO_MANY_SEGMENTS;
    if (grids > 1 && bytes[AT_MUX_MODE] > LAST_MUX_MODE)
        return RESULT_BAD_MUX_MODE;
    return bytes[AT_POLARITY] > 1 ? RESULT_BAD_POLARITY : RESULT_SUCCESS;
}

static uint8_t configure(SimDisplay *display, const uint8_t *bytes)
{
    Memory *memory = &display->memory;
    const uint8_t result = check_configuration(display, bytes);

    if (result != RESULT_SUCCESS)
        return result;
    if (memory->length > 0)
        return display->second_refused ? RESULT_BAD_REQUEST : RESULT_SUCCESS;
    memcpy(memory->configuration, bytes + AT_GRIDS, sizeof memory->configuration);
    memory->length = (size_t)bytes[AT_GRIDS] * ((bytes[AT_SEGMENTS] + 7) / 8);
    return display->off_reported && !sim_chip_runs(display->chip, CCR_VFD) ? RESULT_OFF
                                                                           : RESULT_SUCCESS;
}

static uint8_t store(SimDisplay *display, const uint8_t *bytes)
{
    Memory *memory = &display->memory;
    const size_t offset = bytes[AT_OFFSET] & ~OFFSET_LAST;
    const size_t length = bytes[FRAME_COUNT] - AT_BYTES;

    if (memory->length == 0)
        return RESULT_NOT_CONFIGURED;
    if (offset + length > memory->length)
        return RESULT_BAD_OFFSET;
    memcpy(memory->stored + offset, bytes + AT_BYTES, length);
    if (bytes[AT_OFFSET] & OFFSET_LAST)
        memcpy(memory->latched, memory->stored, MOST_BYTES);
    return sim_chip_runs(display->chip, CCR_VFD) ? RESULT_SUCCESS : RESULT_OFF;
}

static uint8_t serve(SimDisplay *display, const uint8_t *bytes)
{
    if (bytes[AT_TYPE] > TYPE_SEGMENTS)
        return RESULT_BAD_TYPE;
    if (bytes[AT_TYPE] == TYPE_CONFIGURATION && bytes[FRAME_COUNT] == CONFIGURATION_COUNT)
        return configure(display, bytes);
    if (bytes[AT_TYPE] == TYPE_SEGMENTS && bytes[FRAME_COUNT] > AT_BYTES)
        return store(display, bytes);
    SIM_VIOLATION(display->chip, "VFDData.req with a count of %u", bytes[FRAME_COUNT]);
    return RESULT_BAD_REQUEST;
}

void sim_display_request(SimChip *chip, const SimFrame *request)
{
    const uint8_t result = serve(chip->display, request->bytes);

    sim_mailbox_confirm(chip->mailbox, SIM_FRAME(VFD_CNF, result));
    sim_display_refresh(chip->display);
}

void sim_display_reset(SimDisplay *display, bool power_up)
{
    if (power_up || !display->survives_reset)
        display->memory = (Memory){0};
}

static char *get_shown(gpointer model)
{
    const SimDisplay *display = model;

    return tdad_text_format_hex(display->shown, display->shown_length);
}

static char *get_stored(gpointer model)
{
    const Memory *memory = &((const SimDisplay *)model)->memory;

    return tdad_text_format_hex(memory->stored, memory->length);
}

static char *get_configuration(gpointer model)
{
    const Memory *memory = &((const SimDisplay *)model)->memory;

    return tdad_text_format_hex(memory->configuration,
                                memory->length > 0 ? sizeof memory->configuration : 0);
}

/* Configures the display, as if an earlier run of the daemon had done so. */
static bool set_configuration(gpointer model, const char *value, GError **error)
{
    SimDisplay *display = model;
    g_autoptr(GByteArray) given = tdad_text_parse_hex(value, NULL);
    SimFrame request = {0};

    if (!given || given->len != sizeof display->memory.configuration)
        return sim_setting_refuse(error, "give four bytes in hex, such as 04:08:00:01");
    memcpy(request.bytes + AT_GRIDS, given->data, given->len);
    if (check_configuration(display, request.bytes) != RESULT_SUCCESS)
        return sim_setting_refuse(error, "the chip refuses it with %02Xh; see Tables 33 and 34",
                                  check_configuration(display, request.bytes));
    sim_display_reset(display, true);
    configure(display, request.bytes);
    sim_display_refresh(display);
    return true;
}

static void on_bit_order_changed(gpointer display)
{
    sim_display_refresh(display);
}

void sim_display_add_settings(SimDisplay *display, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"display.bytes", "The segment bytes that are shown, in hex", SIM_READ_ONLY(get_shown)},
        {"display.stored", "The segment bytes that the chip holds, in hex",
         SIM_READ_ONLY(get_stored)},
        {"display.configuration", "Grids, segments per grid, mux mode and blanking polarity", "HEX",
         .set = set_configuration, .get = get_configuration},
        {"display.most-grids", "The most grids: 20 in Table 34, 21 in Table 33",
         SIM_NUMBER(SimDisplay, most_grids, 20, 21)},
        {"display.second-refused", "A second configuration gets 81h and not success",
         SIM_FLAG(SimDisplay, second_refused)},
        {"display.off-reported", "A configuration is taken with 80h while the display is off",
         SIM_FLAG(SimDisplay, off_reported)},
        {"display.survives-reset", "Only a power-up clears the configuration",
         SIM_FLAG(SimDisplay, survives_reset)},
        {"display.bit-order", "Which bit of a segment byte is clocked out first",
         SIM_CHOICE(SimDisplay, bit_order, "lsb-first|msb-first"), .changed = on_bit_order_changed},
        {0},
    };

    sim_settings_add(settings, table, display);
}

SimDisplay *sim_display_new(SimChip *chip)
{
    SimDisplay *display = g_new0(SimDisplay, 1);

    display->chip = chip;
    display->most_grids = G_N_ELEMENTS(most_segments);
    return display;
}
