/* Watching a running chip for what raises no interrupt: silent resets, Standby and power. */
#include "chip/chip-private.h"

#include "base/error.h"
#include "base/signal.h"

#define CHECK_INTERVAL (5 * TDAD_SEC)
#define STANDBY_POLL TDAD_SEC

enum {
    POWER_BITS = TDAD_CSR_SBY | TDAD_CSR_PSEN
};

bool tdad_chip_is_in_standby(TdadChip *self)
{
    return (self->power & TDAD_CSR_SBY) != 0;
}

bool tdad_chip_is_on_battery(TdadChip *self)
{
    return !(self->power & TDAD_CSR_PSEN);
}

void tdad_chip_set_standby_triggers(TdadChip *self, bool held)
{
    self->lacks_triggers = !held;
}

void tdad_chip_note_power(TdadChip *self, uint8_t csr)
{
    const uint8_t power = self->model == TDAD_MODEL_TDA9951 ? csr & POWER_BITS : TDAD_CSR_PSEN;

    if (power == self->power)
        return;
    /* Going on battery enters Standby, and the return of mains power does not leave it. */
    if (self->power == TDAD_CSR_PSEN && !self->standby_asked)
        self->owes_wake |= !(power & TDAD_CSR_PSEN) || self->lacks_triggers;
    self->standby_asked = false;
    self->power = power;
    if (tdad_chip_is_on_battery(self))
        tdad_chip_check_soon(self);
    g_signal_emit_by_name(self, "power-changed");
}

void tdad_chip_check_soon(TdadChip *self)
{
    if (self->phase == TDAD_PHASE_RUNNING)
        tdad_timer_start(self->health, 0);
}

void tdad_chip_report(TdadChip *self, TdadFault fault)
{
    const TdadFaultInfo *info = tdad_fault_info(fault);

    tdad_counters_add(self->context.counters, info->counter, 1);
    /* A bad wire can fail for years. The counters have the rest. */
    if (self->warned & 1U << fault)
        g_debug("%s: %s", self->context.name, info->advice);
    else
        g_warning("%s: %s", self->context.name, info->advice);
    self->warned |= 1U << fault;
    g_signal_emit_by_name(self, "fault", info->kind);
}

static void on_fault(TdadChip *self, TdadFault fault)
{
    /* Until it is set up, the chip hands out what an earlier owner left behind. */
    if (!tdad_chip_is_set_up(self))
        return;
    self->reset_reported |= fault == TDAD_FAULT_WATCHDOG_RESET;
    self->stuck |= fault == TDAD_FAULT_STUCK_BUSY;
    tdad_chip_check_soon(self);
    tdad_chip_report(self, fault);
}

static void on_confirmation(TdadChip *self, const TdadFrame *frame)
{
    g_autoptr(GError) error = NULL;

    if (!tdad_frame_check_result(frame, &error) && error->code == TDAD_ERROR_CEC_OFF)
        tdad_chip_check_soon(self);
}

/* True if the chip still has its settings. If it has not, it is being set up again. */
static bool verify(TdadChip *self)
{
    /* While it wakes, a report may still be of the reset that it has just been set up after. */
    const bool reported = self->reset_reported && self->phase == TDAD_PHASE_RUNNING;
    TdadRegisters registers = {0};

    if (!tdad_link_read(self->link, TDAD_REG_CCR, registers.at + TDAD_REG_CCR,
                        TDAD_REG_CDR - TDAD_REG_CCR))
        return false;
    if (!reported && tdad_chip_has_settings(self, &registers)) {
        tdad_chip_rewrite_stuck_bits(self, &registers);
        return true;
    }
    if (!self->reset_reported)
        tdad_chip_report(self, TDAD_FAULT_SETTINGS_LOST);
    tdad_chip_restart(self, 0);
    return false;
}

static void on_status(TdadChip *self, guint csr)
{
    if (self->model != TDAD_MODEL_TDA9951 || (csr & POWER_BITS) == self->power)
        return;
    /* A reset also ends in Standby, and must not be taken for one that somebody wanted. */
    if (self->phase == TDAD_PHASE_WAKING || (self->phase == TDAD_PHASE_RUNNING && verify(self)))
        tdad_chip_note_power(self, (uint8_t)csr);
    if (self->phase != TDAD_PHASE_RUNNING || !self->owes_wake || tdad_chip_is_on_battery(self))
        return;
    tdad_chip_restart(self, 0);
}

void tdad_chip_check(TdadChip *self)
{
    if (tdad_chip_is_set_up(self) && verify(self))
        tdad_reader_poll(self->reader);
}

/* The SBY pin shows Standby, but stays high when mains power returns. */
static int64_t check_interval(TdadChip *self)
{
    const bool blind = !self->standby_line || tdad_chip_is_on_battery(self);

    if (self->model != TDAD_MODEL_TDA9951)
        return CHECK_INTERVAL;
    return blind || (self->owes_wake && tdad_chip_is_in_standby(self)) ? STANDBY_POLL
                                                                       : CHECK_INTERVAL;
}

static void on_health_timer(gpointer data)
{
    g_autoptr(TdadChip) self = g_object_ref(data);

    tdad_chip_review_lines(self);
    tdad_timer_start(self->health, check_interval(self));
    if (self->stuck && tdad_chip_reset_if_tda9950(self))
        tdad_chip_restart(self, TDAD_CHIP_RESET_TIME);
    else
        tdad_chip_check(self);
    /* An attempt to leave Standby has failed, perhaps through a fault that has passed. */
    if (self->phase == TDAD_PHASE_RUNNING && self->owes_wake && !self->wake &&
        !tdad_chip_is_on_battery(self))
        tdad_chip_leave_standby_async(self, NULL, NULL);
}

void tdad_chip_init_health(TdadChip *self)
{
    self->health = tdad_timer_new(self->context.clock, on_health_timer, self);
    self->power = TDAD_CSR_PSEN;
    for (TdadFault fault = 0; fault < TDAD_FAULT_COUNT; fault++)
        tdad_counters_add(self->context.counters, tdad_fault_info(fault)->counter, 0);
    TDAD_LISTEN(self->reader, "fault", on_fault, self);
    TDAD_LISTEN(self->mailbox, "fault", on_fault, self);
    TDAD_LISTEN(self->reader, "confirmation", on_confirmation, self);
    TDAD_LISTEN(self->reader, "status", on_status, self);
    TDAD_LISTEN(self->reader, "doubt", tdad_chip_check_soon, self);
}
