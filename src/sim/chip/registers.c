/*
 * The simulated chip's I2C interface: the address pointer, the registers, and the reading and
 * writing of frames (sections 8.2 to 8.6).
 */
#include "sim/chip/chip-private.h"

#include <string.h>

static bool answers(const SimChip *chip)
{
    if (chip->supply == SUPPLY_BATTERY && !chip->readings.battery_answers)
        return false;
    return chip->present && !chip->hung && sim_pin_is_high(chip->reset_pin) &&
           chip->supply != SUPPLY_OFF && tdad_clock_now(chip->clock) >= chip->deaf_until;
}

static uint8_t read_status(SimChip *chip)
{
    uint8_t status = 0;

    chip->registers.busy_seen = sim_mailbox_is_busy(chip->mailbox);
    if (chip->registers.busy_seen)
        status |= CSR_BUSY;
    if (sim_mailbox_interrupts(chip->mailbox))
        status |= CSR_INT;
    if (chip->registers.error)
        status |= CSR_ERR;
    if (chip->in_standby)
        status |= CSR_SBY;
    if (chip->model == SIM_TDA9951 && chip->supply == SUPPLY_MAINS)
        status |= CSR_PSEN;
    return status;
}

static uint8_t read_register(SimChip *chip, uint8_t address)
{
    SimRegisters *registers = &chip->registers;
    const uint8_t values[] = {
        [REG_CER] = registers->cer,
        [REG_CVR] = (uint8_t)chip->readings.version,
        [REG_CCR] = (uint8_t)(registers->ccr & ~(chip->readings.dead_bits >> 8)),
        [REG_ACKH] = registers->ackh,
        [REG_ACKL] = registers->ackl,
        [REG_CCONR] = (uint8_t)(registers->cconr & ~chip->readings.dead_bits),
    };

    if (address == REG_CER)
        registers->error = false;
    return address == REG_CSR ? read_status(chip) : values[address];
}

static uint8_t read_data(SimChip *chip)
{
    SimReading *reading = &chip->reading;
    const size_t position = reading->position++;
    const SimFrame *next = position == 0 ? sim_mailbox_peek(chip->mailbox) : NULL;

    if (next) {
        reading->frame = *next;
        reading->length = CLAMP(next->bytes[FRAME_COUNT], 1, FRAME_MAX);
    }
    if (position >= reading->length)
        return position == 0 ? 0x00 : 0xff;
    if (reading->position == reading->length)
        sim_mailbox_consume(chip->mailbox);
    return reading->frame.bytes[position];
}

static void end_reading(SimChip *chip)
{
    const SimReading reading = chip->reading;

    chip->reading = (SimReading){0};
    if (reading.position >= reading.length)
        return;
    /* An I2C controller ends a counted read by itself if the count is above the SMBus limit. */
    if (reading.frame.bytes[FRAME_COUNT] <= TDAD_I2C_BLOCK_MAX)
        SIM_VIOLATION(chip,
                      "short read: %zu of %zu bytes, so the frame with selector %02Xh is lost",
                      reading.position, reading.length, reading.frame.bytes[FRAME_SELECTOR]);
    sim_mailbox_consume(chip->mailbox);
}

bool sim_chip_read(SimChip *self, uint8_t *bytes, size_t length)
{
    uint8_t *pointer = &self->registers.pointer;

    if (!answers(self))
        return false;
    if (*pointer != REG_CSR && *pointer != REG_CDR && *pointer + length > REG_CDR)
        SIM_VIOLATION(self, "a read from %02Xh ran on into the data registers", *pointer);
    for (size_t i = 0; i < length; i++) {
        bytes[i] = *pointer == REG_CDR ? read_data(self) : read_register(self, *pointer);
        if ((*pointer != REG_CSR || self->pointer_advances) && *pointer != REG_CDR)
            ++*pointer;
    }
    return true;
}

static void check_reserved(SimChip *chip, const char *name, uint8_t value, uint8_t reserved)
{
    if (value & reserved)
        SIM_VIOLATION(chip, "reserved bits: %02Xh was written to %s", value, name);
}

static uint8_t kept_bits(const SimChip *chip, uint8_t value, uint8_t unused)
{
    return chip->readings.unused_bits_kept ? value : value & (uint8_t)~unused;
}

static void write_control(SimChip *chip, uint8_t value)
{
    if (chip->model == SIM_TDA9950) {
        chip->registers.ccr = kept_bits(chip, value & (uint8_t)~CCR_RESET, (uint8_t)~CCR_CEC);
    } else {
        check_reserved(chip, "CCR", value, CCR_UNUSED);
        if (!(value & CCR_VFD))
            sim_display_check_stop(chip->display);
        chip->registers.ccr = kept_bits(chip, value & (uint8_t) ~(CCR_RESET | CCR_SBY), CCR_UNUSED);
        chip->in_standby |= value & CCR_SBY;
    }
    if (value & CCR_RESET)
        sim_chip_request_reset(chip);
}

static void write_configuration(SimChip *chip, uint8_t value)
{
    if (chip->model == SIM_TDA9950) {
        chip->registers.cconr = kept_bits(chip, value, CCONR_UNUSED | CCONR_INT_POL);
    } else {
        check_reserved(chip, "CCONR", value, CCONR_UNUSED);
        chip->registers.cconr = kept_bits(chip, value, CCONR_UNUSED);
    }
}

static void write_register(SimChip *chip, uint8_t address, uint8_t value)
{
    if (address == REG_CCR) {
        write_control(chip, value);
    } else if (address == REG_ACKH) {
        check_reserved(chip, "ACKH", value, ACKH_RESERVED);
        chip->registers.ackh = value & (uint8_t)~ACKH_RESERVED;
    } else if (address == REG_ACKL) {
        chip->registers.ackl = value;
    } else if (address == REG_CCONR) {
        write_configuration(chip, value);
    } else {
        SIM_VIOLATION(chip, "a write to the read-only register %02Xh", address);
    }
    sim_chip_update_pins(chip);
}

static void write_frame(SimChip *chip, const uint8_t *bytes, size_t length)
{
    const size_t count = MIN(bytes[FRAME_COUNT], FRAME_MAX);
    SimFrame request = {0};

    if (count < FRAME_DATA) {
        SIM_VIOLATION(chip, "a request with a count of %zu, which has no selector", count);
        return;
    }
    if (length < count) {
        SIM_VIOLATION(chip, "partial write: %zu of %zu bytes, so there is no confirmation", length,
                      count);
        return;
    }
    if (length != bytes[FRAME_COUNT])
        SIM_VIOLATION(chip, "a request with a count of %u in a write of %zu bytes",
                      bytes[FRAME_COUNT], length);
    memcpy(request.bytes, bytes, count);
    request.bytes[FRAME_COUNT] = (uint8_t)count;
    sim_services_request(chip, &request);
}

bool sim_chip_write(SimChip *self, const uint8_t *bytes, size_t length)
{
    uint8_t *pointer = &self->registers.pointer;
    size_t done = 1;

    if (!answers(self))
        return false;
    end_reading(self);
    if (length == 0)
        return true;
    if (self->rtc && length > 1)
        sim_rtc_catch_up(self->rtc);
    check_reserved(self, "APR", bytes[0], APR_RESERVED);
    *pointer = (uint8_t)MIN(bytes[0] & ~APR_RESERVED, REG_CDR);
    for (; done < length && *pointer != REG_CDR && answers(self); done++) {
        const uint8_t address = *pointer;

        if (address != REG_CSR)
            ++*pointer;
        write_register(self, address, bytes[done]);
    }
    if (done < length && *pointer == REG_CDR)
        write_frame(self, bytes + done, length - done);
    return true;
}

void sim_chip_stop(SimChip *self)
{
    end_reading(self);
}
