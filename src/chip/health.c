/*
 * Checks a running chip periodically for events that raise no interrupt: silent resets, and changes
 * of Standby or of the power source. Also counts and logs faults.
 */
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

void tdad_chip_set_standby_triggers(TdadChip *self, bool has_triggers)
{
    self->no_standby_triggers = !has_triggers;
}

void tdad_chip_note_power(TdadChip *self, uint8_t csr)
{
    const uint8_t power = self->model == TDAD_MODEL_TDA9951 ? csr & POWER_BITS : TDAD_CSR_PSEN;

    if (power == self->power)
        return;
    /*
     * Switching to battery puts the chip into Standby, and it stays there when mains power returns,
     * so the driver must wake it.
     */
    if (self->power == TDAD_CSR_PSEN && !self->standby_asked)
        self->must_wake |= !(power & TDAD_CSR_PSEN) || self->no_standby_triggers;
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
    /*
     * Warn only once for each kind of fault, since bad wiring can cause the same fault endlessly.
     * The fault's counter shows how often it occurs.
     */
    if (self->warned & 1U << fault)
        g_debug("%s: %s", self->context.name, info->advice);
    else
        g_warning("%s: %s", self->context.name, info->advice);
    self->warned |= 1U << fault;
    g_signal_emit_by_name(self, "fault", info->kind);
}

static void on_fault(TdadChip *self, TdadFault fault)
{
    /* Until the chip is set up, its errors date from before this daemon took it over, and are
     * ignored. */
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

/* Returns true if the chip still has its settings. If it has lost them, restarts the set-up. */
static bool verify_settings(TdadChip *self)
{
    /* While the chip is leaving Standby, a reported reset may be the one that was just handled. */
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
    /*
     * Verify the settings first: a reset also puts the chip into Standby, and must not be mistaken
     * for a requested Standby.
     */
    if (self->phase == TDAD_PHASE_WAKING ||
        (self->phase == TDAD_PHASE_RUNNING && verify_settings(self)))
        tdad_chip_note_power(self, (uint8_t)csr);
    if (self->phase != TDAD_PHASE_RUNNING || !self->must_wake || tdad_chip_is_on_battery(self))
        return;
    tdad_chip_restart(self, 0);
}

void tdad_chip_check(TdadChip *self)
{
    if (tdad_chip_is_set_up(self) && verify_settings(self))
        tdad_reader_poll(self->reader);
}

/*
 * Returns the time until the next check. A TDA9951 is checked more often when no edge on its SBY
 * pin would show a change: the pin is not wired, or the chip is on battery (SBY stays high when
 * mains power returns). It is also checked more often while it waits to be woken.
 */
static int64_t check_interval(TdadChip *self)
{
    const bool must_poll = !self->standby_line || tdad_chip_is_on_battery(self);

    if (self->model != TDAD_MODEL_TDA9951)
        return CHECK_INTERVAL;
    return must_poll || (self->must_wake && tdad_chip_is_in_standby(self)) ? STANDBY_POLL
                                                                           : CHECK_INTERVAL;
}

static void on_health_timer(gpointer data)
{
    g_autoptr(TdadChip) self = g_object_ref(data);

    tdad_chip_reopen_lines(self);
    tdad_timer_start(self->health, check_interval(self));
    if (self->stuck && tdad_chip_reset_if_tda9950(self))
        tdad_chip_restart(self, TDAD_CHIP_RESET_TIME);
    else
        tdad_chip_check(self);
    /* An earlier attempt to leave Standby failed. Try again, as the cause may have gone. */
    if (self->phase == TDAD_PHASE_RUNNING && self->must_wake && !self->wake &&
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
    TDAD_LISTEN(self->reader, "interrupt-mismatch", tdad_chip_check_soon, self);
}
