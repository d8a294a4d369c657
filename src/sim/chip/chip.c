/* The simulated chip's power supply, resets, error register and output pins. */
#include "sim/chip/chip-private.h"

#include "base/signal.h"

G_DEFINE_FINAL_TYPE(SimChip, sim_chip, G_TYPE_OBJECT)

static bool interrupt_is_active(const SimChip *chip)
{
    if (chip->interrupt_fault != INT_WORKS)
        return chip->interrupt_fault == INT_STUCK_ON;
    return sim_mailbox_interrupts(chip->mailbox);
}

void sim_chip_update_pins(SimChip *chip)
{
    const bool active = interrupt_is_active(chip);
    const bool active_high =
        chip->model == SIM_TDA9950 ? chip->polarity_pin : chip->registers.cconr & CCONR_INT_POL;
    const bool high = active == active_high;

    if (high != sim_pin_is_high(chip->interrupt_pin)) {
        /*
         * When a lost INT edge is being simulated, the edge back to the idle level is hidden too. A
         * host reads the status on any edge, and would otherwise not be affected by the fault.
         */
        if (active ? sim_fault_occurs(&chip->missing_edges) : chip->missing_edges != 0)
            sim_pin_drive_silently(chip->interrupt_pin, high);
        else
            sim_pin_drive(chip->interrupt_pin, high);
    }
    sim_pin_drive(chip->standby_pin, chip->in_standby && chip->supply != SUPPLY_OFF);
    if (chip->display)
        sim_display_refresh(chip->display);
}

bool sim_chip_runs(const SimChip *chip, uint8_t interface)
{
    return chip->supply == SUPPLY_MAINS && chip->registers.ccr & interface;
}

static void abandon_work(SimChip *chip)
{
    chip->reset_wanted = false;
    chip->reading = (SimReading){0};
    sim_node_cancel(chip->node);
    sim_mailbox_reset(chip->mailbox);
}

static void reset_registers(SimChip *chip)
{
    chip->registers = (SimRegisters){.cconr = MOST_RETRIES};
    if (chip->model == SIM_TDA9951 && chip->readings.default_interrupt_high)
        chip->registers.cconr |= CCONR_INT_POL;
}

static void restore_defaults(SimChip *chip, bool power_up)
{
    chip->hung = false;
    abandon_work(chip);
    reset_registers(chip);
    if (chip->model == SIM_TDA9951) {
        chip->in_standby = true;
        sim_standby_reset(chip->standby);
        sim_rtc_reset(chip->rtc, !power_up && chip->readings.reset_keeps_clock);
        sim_display_reset(chip->display, power_up);
    }
    sim_chip_update_pins(chip);
}

void sim_chip_reset(SimChip *chip)
{
    restore_defaults(chip, false);
    chip->deaf_until = tdad_clock_now(chip->clock) + chip->readings.reset_time * TDAD_MSEC;
}

void sim_chip_request_reset(SimChip *chip)
{
    if (chip->model == SIM_TDA9951)
        SIM_VIOLATION(chip, "RESET of a TDA9951, which puts it into Standby and may cut the power");
    if (sim_node_count_pending(chip->node) > 0)
        chip->reset_wanted = true;
    else
        sim_chip_reset(chip);
}

/* The chip stops when RST falls, and starts up when it rises. */
static void on_reset_pin_changed(SimChip *chip)
{
    if (!sim_pin_is_high(chip->reset_pin)) {
        chip->pin_resets++;
        if (chip->model == SIM_TDA9951)
            SIM_VIOLATION(chip,
                          "RST_N of a TDA9951, which puts it into Standby and may cut the power");
    }
    sim_chip_reset(chip);
}

void sim_chip_watchdog_reset(SimChip *chip)
{
    if (chip->readings.watchdog_resets == WATCHDOG_EVERYTHING) {
        restore_defaults(chip, false);
        return;
    }
    abandon_work(chip);
    if (chip->readings.watchdog_resets == WATCHDOG_REGISTERS)
        reset_registers(chip);
    sim_chip_update_pins(chip);
}

void sim_chip_supply_changed(SimChip *chip)
{
    if (chip->supply == SUPPLY_OFF || chip->former_supply == SUPPLY_OFF) {
        restore_defaults(chip, true);
    } else if (chip->supply == SUPPLY_BATTERY) {
        chip->in_standby = true;
        sim_node_cancel(chip->node);
    }
    chip->former_supply = chip->supply;
    sim_chip_update_pins(chip);
}

void sim_chip_raise_error(SimChip *chip, uint8_t code)
{
    const bool enabled = chip->registers.cconr & CCONR_ENABLE_ERROR;

    if (enabled || !chip->readings.cer_needs_enable) {
        chip->registers.cer = code;
        chip->registers.error = true;
    }
    if (enabled && !chip->in_standby)
        sim_mailbox_report_error(chip->mailbox);
}

static void finalize(GObject *object)
{
    SimChip *self = SIM_CHIP(object);

    abandon_work(self);
    sim_node_free(self->node);
    sim_mailbox_free(self->mailbox);
    g_clear_pointer(&self->rtc, sim_rtc_free);
    g_clear_pointer(&self->keypad, sim_keypad_free);
    g_free(self->standby);
    g_free(self->display);
    sim_log_free(self->violations);
    g_object_unref(self->interrupt_pin);
    g_object_unref(self->standby_pin);
    g_object_unref(self->reset_pin);
    g_object_unref(self->wire);
    G_OBJECT_CLASS(sim_chip_parent_class)->finalize(object);
}

static void sim_chip_class_init(SimChipClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "display-changed", 0);
}

static void sim_chip_init(SimChip *self)
{
    self->present = true;
    self->violations = sim_log_new(100);
    self->interrupt_pin = sim_pin_new(false);
    self->standby_pin = sim_pin_new(false);
    self->reset_pin = sim_pin_new(true);
    TDAD_LISTEN(self->reset_pin, "changed", on_reset_pin_changed, self);
    self->readings = (SimReadings){
        .version = 0x10,
        .reset_time = 100,
        .cer_needs_enable = true,
        .overrun_acknowledged = true,
        .battery_answers = true,
        .standby_confirms = true,
        .standby_acknowledges = true,
    };
}

SimChip *sim_chip_new(SimWire *wire, SimModel model, bool interrupt_high)
{
    SimChip *self = g_object_new(SIM_TYPE_CHIP, NULL);

    self->model = model;
    self->polarity_pin = interrupt_high;
    self->wire = g_object_ref(wire);
    self->clock = sim_wire_get_clock(wire);
    self->node = sim_cec_node_new(self);
    self->mailbox = sim_mailbox_new(self);
    if (model == SIM_TDA9951) {
        self->standby = sim_standby_new();
        self->rtc = sim_rtc_new(self);
        self->keypad = sim_keypad_new(self);
        self->display = sim_display_new(self);
    }
    restore_defaults(self, true);
    return self;
}

SimModel sim_chip_get_model(SimChip *self)
{
    return self->model;
}

SimPin *sim_chip_get_interrupt_pin(SimChip *self)
{
    return self->interrupt_pin;
}

SimPin *sim_chip_get_standby_pin(SimChip *self)
{
    return self->standby_pin;
}

SimPin *sim_chip_get_reset_pin(SimChip *self)
{
    return self->reset_pin;
}

SimNode *sim_chip_get_node(SimChip *self)
{
    return self->node;
}

SimLog *sim_chip_get_violations(SimChip *self)
{
    return self->violations;
}
