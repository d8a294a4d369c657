/*
 * The simulator settings for the chip as a whole: its state, its behaviour where the data sheets
 * are unclear, and its faults.
 */
#include "sim/chip/chip-private.h"

#include <string.h>

#include "base/text.h"

static void on_supply_changed(gpointer model)
{
    sim_chip_supply_changed(model);
}

static void on_pins_changed(gpointer model)
{
    sim_chip_update_pins(model);
}

/* A chip that runs on its battery always stays in Standby. */
static void on_standby_changed(gpointer model)
{
    SimChip *chip = model;

    sim_standby_set(chip, chip->in_standby || chip->supply != SUPPLY_MAINS);
}

/*
 * The chip has already powered up with the old default INT polarity, so the new default is applied
 * to CCONR.
 */
static void on_default_polarity_changed(gpointer model)
{
    SimChip *chip = model;

    chip->registers.cconr &= (uint8_t)~CCONR_INT_POL;
    if (chip->readings.default_interrupt_high)
        chip->registers.cconr |= CCONR_INT_POL;
    sim_chip_update_pins(chip);
}

static bool set_tda9950_power(gpointer model, const char *value, GError **error)
{
    SimChip *chip = model;
    const bool off = g_ascii_strcasecmp(value, "off") == 0;

    if (!off && g_ascii_strcasecmp(value, "mains") != 0)
        return sim_setting_refuse(error, "a TDA9950 has only mains|off");
    chip->supply = off ? SUPPLY_OFF : SUPPLY_MAINS;
    sim_chip_supply_changed(chip);
    return true;
}

static bool set_tda9950_standby(gpointer model, const char *value, GError **error)
{
    return g_ascii_strcasecmp(value, "no") == 0 ||
           sim_setting_refuse(error, "a TDA9950 has no Standby, so the only value is no");
}

static char *get_registers(gpointer model)
{
    const SimRegisters *registers = &((const SimChip *)model)->registers;

    return g_strdup_printf("%02x:%02x:%02x:%02x", registers->ccr, registers->ackh, registers->ackl,
                           registers->cconr);
}

static char *get_pin_resets(gpointer model)
{
    return g_strdup_printf("%d", ((const SimChip *)model)->pin_resets);
}

/*
 * Unlike a write over I2C, setting the registers here keeps reserved bits and is not logged as a
 * violation of the data sheet.
 */
static bool set_left_registers(gpointer model, const char *value, GError **error)
{
    SimChip *chip = model;
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(value, NULL);

    if (!bytes || bytes->len != 4)
        return sim_setting_refuse(error, "give CCR, ACKH, ACKL and CCONR in hex, such as "
                                         "40:80:10:05");
    chip->registers.ccr = bytes->data[0];
    chip->registers.ackh = bytes->data[1];
    chip->registers.ackl = bytes->data[2];
    chip->registers.cconr = bytes->data[3];
    sim_chip_update_pins(chip);
    return true;
}

static bool set_watchdog(gpointer model, const char *value, GError **error)
{
    SimChip *chip = model;
    const bool reported = g_ascii_strcasecmp(value, "reported") == 0;

    if (!reported && g_ascii_strcasecmp(value, "silent") != 0)
        return sim_setting_refuse(error, "the values allowed are silent|reported");
    sim_chip_watchdog_reset(chip);
    if (reported && chip->supply != SUPPLY_OFF) {
        chip->registers.cer = CER_WATCHDOG;
        chip->registers.error = true;
        sim_mailbox_report_error(chip->mailbox);
    }
    return true;
}

static bool set_error(gpointer model, const char *value, GError **error)
{
    int64_t code;

    if (!tdad_text_parse_number(value, &code, NULL) || code < 0 || code > UINT8_MAX)
        return sim_setting_refuse(error, "the values allowed are 0..0xff");
    sim_chip_raise_error(model, (uint8_t)code);
    return true;
}

static bool set_frame(gpointer model, const char *value, GError **error)
{
    SimChip *chip = model;
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(value, NULL);
    SimFrame frame;

    if (!bytes || bytes->len == 0 || bytes->len > FRAME_MAX)
        return sim_setting_refuse(error, "give 1 to 19 bytes in hex, such as 04:81:04:83");
    memset(&frame, 0xff, sizeof frame);
    memcpy(frame.bytes, bytes->data, bytes->len);
    sim_mailbox_inject(chip->mailbox, &frame);
    return true;
}

static const SimSetting common[] = {
    {"chip.present", "The chip answers on I2C", SIM_FLAG(SimChip, present)},
    {"chip.registers", "CCR, ACKH, ACKL and CCONR in hex", SIM_READ_ONLY(get_registers)},
    {"chip.pin-resets", "How often RST has been pulled low", SIM_READ_ONLY(get_pin_resets)},
    {"chip.version", "The version register", SIM_NUMBER(SimChip, readings.version, 0, 0xff)},
    {"chip.reset-time", "For how many milliseconds after RESET it does not answer",
     SIM_NUMBER(SimChip, readings.reset_time, 0, 10000)},
    {"chip.unused-bits-kept", "Unused bits of CCR and CCONR read back as written",
     SIM_FLAG(SimChip, readings.unused_bits_kept)},
    {"chip.cer-needs-enable", "Without ENABLE_ERROR, errors do not show in CER and CSR either",
     SIM_FLAG(SimChip, readings.cer_needs_enable)},
    {"chip.own-broadcasts", "It hands its own broadcasts back to the host",
     SIM_FLAG(SimChip, readings.own_broadcasts)},
    {"chip.overrun-acknowledged", "It acknowledges a message for which it has no room",
     SIM_FLAG(SimChip, readings.overrun_acknowledged)},
    {"chip.off-before-bad-request", "While CEC is off, an unknown service gets 80h and not 81h",
     SIM_FLAG(SimChip, readings.off_before_bad_request)},
    {"chip.while-off", "While CEC is off, requests are served, refused with 80h, or ignored",
     SIM_CHOICE(SimChip, readings.while_off, "serves|refuses|ignores")},
    {"chip.dead-bits", "Bits of CCR (high byte) and CCONR (low byte) that read as 0",
     SIM_NUMBER(SimChip, readings.dead_bits, 0, 0xffff)},
    {"fault.pointer-advances", "Reads run on from 00h, as they do in other parts",
     SIM_FLAG(SimChip, pointer_advances)},
    {"chip.watchdog-resets", "What a watchdog reset restores to its defaults",
     SIM_CHOICE(SimChip, readings.watchdog_resets, "everything|registers|nothing")},
    {"fault.watchdog", "A watchdog reset now, with or without CER and an error frame",
     "silent|reported", .set = set_watchdog},
    {"fault.hung", "It does not answer on I2C until RST is pulled low or it is powered up",
     SIM_FLAG(SimChip, hung)},
    {"fault.error", "An error with this CER code now; 3 is an overrun", "0..0xff",
     .set = set_error},
    {"fault.frame", "Puts these bytes, count first, into the mailbox now", "HEX", .set = set_frame},
    {"fault.registers", "Sets CCR, ACKH, ACKL and CCONR now, as another driver may leave them",
     "HEX", .set = set_left_registers},
    {"fault.interrupt", "The INT pin is stuck; CSR stays right",
     SIM_CHOICE(SimChip, interrupt_fault, "no|stuck-on|stuck-off"), .changed = on_pins_changed},
    {"fault.interrupt-edges", "INT becomes active without an edge event",
     SIM_FAULT(SimChip, missing_edges)},
    {0},
};

static const SimSetting tda9950[] = {
    {"chip.power", "The supply; off and back is a power-up",
     SIM_CHOICE(SimChip, supply, "mains|battery|off"), .set = set_tda9950_power},
    {"chip.standby", "A TDA9950 is never in Standby", SIM_FLAG(SimChip, in_standby),
     .set = set_tda9950_standby},
    {0},
};

static const SimSetting tda9951[] = {
    {"chip.power", "The supply; off and back is a power-up",
     SIM_CHOICE(SimChip, supply, "mains|battery|off"), .changed = on_supply_changed},
    {"chip.standby", "It is in Standby, as it is after a power-up", SIM_FLAG(SimChip, in_standby),
     .changed = on_standby_changed},
    {"chip.default-interrupt-high", "INT_POL starts as 1 (Table 3) and not as 0 (Table 14)",
     SIM_FLAG(SimChip, readings.default_interrupt_high), .changed = on_default_polarity_changed},
    {"chip.reset-keeps-clock", "The date and time survive a reset",
     SIM_FLAG(SimChip, readings.reset_keeps_clock)},
    {"chip.battery-answers", "It answers on I2C while on battery",
     SIM_FLAG(SimChip, readings.battery_answers)},
    {"chip.standby-confirms", "Confirmations arrive in Standby",
     SIM_FLAG(SimChip, readings.standby_confirms)},
    {"chip.standby-acknowledges", "It acknowledges its CEC addresses in Standby",
     SIM_FLAG(SimChip, readings.standby_acknowledges)},
    {"chip.wake-reported", "The event that ends Standby is indicated",
     SIM_FLAG(SimChip, readings.wake_reported)},
    {"chip.standby-reported", "The event that starts Standby is indicated",
     SIM_FLAG(SimChip, readings.standby_reported)},
    {0},
};

void sim_chip_add_settings(SimChip *self, SimSettings *settings)
{
    sim_settings_add(settings, common, self);
    sim_mailbox_add_settings(self->mailbox, settings);
    if (self->model == SIM_TDA9950) {
        sim_settings_add(settings, tda9950, self);
        return;
    }
    sim_settings_add(settings, tda9951, self);
    sim_standby_add_settings(self->standby, settings);
    sim_rtc_add_settings(self->rtc, settings);
    sim_display_add_settings(self->display, settings);
}
