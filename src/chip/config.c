/*
 * Reads and validates a chip's settings, such as its I2C bus and address, from the configuration
 * file.
 */
#include "chip/config.h"

#include "base/text.h"
#include "chip/registers.h"
#include "hw/line-spec.h"

#define ADDRESSES "allowed values are 0x34 to 0x37, also written 34h to 37h"

const char *tdad_model_name(TdadModel model)
{
    static const char *const names[] = {"", "TDA9950", "TDA9951"};

    return names[model];
}

static bool read_bus(TdadChipConfig *config, TdadSection *section, GError **error)
{
    const char *text = tdad_section_get_string(section, "Bus");
    const char *number = text;
    guint64 index;

    if (!text || !*text)
        return tdad_section_fail(section, "Bus", error,
                                 "this key is required; give the chip's bus, like Bus=/dev/i2c-1, "
                                 "or else a kernel CEC adapter, like Adapter=/dev/cec0");
    if (g_ascii_strncasecmp(number, "/dev/", 5) == 0)
        number += 5;
    if (g_regex_match_simple("^cec[0-9]*$", number, G_REGEX_CASELESS, 0))
        return tdad_section_fail(section, "Bus", error,
                                 "that is a kernel CEC adapter and not an I2C bus; write "
                                 "Adapter=/dev/cec%s instead",
                                 number[3] ? number + 3 : "0");
    if (g_ascii_strncasecmp(number, "i2c-", 4) == 0)
        number += 4;
    if (g_ascii_string_to_unsigned(number, 10, 0, UINT16_MAX, &index, NULL))
        config->bus = g_strdup_printf("/dev/i2c-%u", (unsigned)index);
    else if (g_path_is_absolute(text))
        config->bus = g_strdup(text);
    else
        return tdad_section_fail(section, "Bus", error,
                                 "allowed values are a path like /dev/i2c-1, or the bus's number");
    return true;
}

static bool is_address(int64_t number)
{
    return number >= TDAD_ADDRESS_FIRST && number <= TDAD_ADDRESS_LAST;
}

static bool read_address(TdadChipConfig *config, TdadSection *section, GError **error)
{
    const char *text = tdad_section_get_string(section, "Address");
    int64_t number = TDAD_ADDRESS_FIRST;

    if (text && *text && !tdad_text_parse_number(text, &number, NULL))
        return tdad_section_fail(section, "Address", error, ADDRESSES);
    if (number >= 34 && number <= 37)
        return tdad_section_fail(section, "Address", error,
                                 "that could be decimal or hex; write 0x%d or %dh", (int)number,
                                 (int)number);
    if (is_address(number / 2))
        return tdad_section_fail(section, "Address", error,
                                 "that looks like the 8-bit form, with the R/W bit; write 0x%02x",
                                 (unsigned)number / 2);
    if (!is_address(number))
        return tdad_section_fail(section, "Address", error, ADDRESSES);
    if (config->model == TDAD_MODEL_TDA9951 && number > TDAD_ADDRESS_LAST_TDA9951)
        return tdad_section_fail(section, "Address", error,
                                 "allowed values for a TDA9951 are 0x34 and 0x35");
    config->address = (uint8_t)number;
    return true;
}

bool tdad_chip_config_read(TdadChipConfig *config, TdadSection *section, GError **error)
{
    static const char *const models[] = {"auto", "tda9950", "tda9951", NULL};
    static const char *const levels[] = {"low", "high", NULL};
    int32_t model = TDAD_MODEL_UNKNOWN;
    int32_t level = 0;
    int32_t retries = TDAD_RETRY_MAX;

    *config = (TdadChipConfig){0};
    if (!tdad_section_get_choice(section, "Model", models, &model, error) ||
        !tdad_section_get_choice(section, "InterruptActive", levels, &level, error) ||
        !tdad_section_get_bool(section, "CountedReads", &config->counted_reads, error) ||
        !tdad_section_get_int(section, "Retries", 0, TDAD_RETRY_MAX, &retries, error))
        return false;
    config->model = (TdadModel)model;
    config->interrupt_high = level == 1;
    config->retries = (uint8_t)retries;
    return read_bus(config, section, error) && read_address(config, section, error) &&
           tdad_line_spec_read(section, "InterruptLine", &config->interrupt_line, error) &&
           tdad_line_spec_read(section, "StandbyLine", &config->standby_line, error) &&
           tdad_line_spec_read(section, "ResetLine", &config->reset_line, error);
}

TdadChipConfig tdad_chip_config_copy(const TdadChipConfig *config)
{
    TdadChipConfig copy = *config;

    copy.bus = g_strdup(config->bus);
    copy.interrupt_line = g_strdup(config->interrupt_line);
    copy.standby_line = g_strdup(config->standby_line);
    copy.reset_line = g_strdup(config->reset_line);
    return copy;
}

void tdad_chip_config_clear(TdadChipConfig *config)
{
    g_clear_pointer(&config->bus, g_free);
    g_clear_pointer(&config->interrupt_line, g_free);
    g_clear_pointer(&config->standby_line, g_free);
    g_clear_pointer(&config->reset_line, g_free);
}
