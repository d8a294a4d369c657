/*
 * Finds the chip, identifies its model and sets it up. This sequence runs at start, and again after
 * the chip was reset or unreachable.
 */
#include "chip/chip-private.h"

#include "base/error.h"
#include "base/signal.h"

#define RETRY_SOON (20 * TDAD_MSEC)
#define RETRY_LATER TDAD_SEC

enum {
    PROBES_UNTIL_UNREACHABLE = 3
};

/* Cancels the current start-up step. Its callback sees the cancellation and does nothing. */
static void stop_attempt(TdadChip *self)
{
    g_cancellable_cancel(self->attempt);
    g_clear_object(&self->attempt);
    self->attempt = g_cancellable_new();
}

static bool should_be_awake(TdadChip *self)
{
    return !tdad_chip_is_in_standby(self) && !self->standby_asked;
}

/* Stops using the chip, and probes for it again after `delay`. */
static void search_again(TdadChip *self, int64_t delay)
{
    if (self->phase == TDAD_PHASE_RUNNING && should_be_awake(self))
        self->must_wake = true;
    self->phase = TDAD_PHASE_SEARCHING;
    stop_attempt(self);
    tdad_link_suspend(self->link);
    tdad_timer_stop(self->health);
    tdad_mailbox_set_paused(self->mailbox, true);
    /* Poll for now: until CCONR is written, the INT pin of a TDA9951 may have either polarity. */
    tdad_reader_set_line(self->reader, NULL, false);
    tdad_timer_start(self->retry, delay);
}

static void become_unreachable(TdadChip *self, const char *problem)
{
    if (!g_str_equal(self->problem, problem))
        g_warning("%s: %s", self->context.name, problem);
    search_again(self, RETRY_LATER);
    /* Linux cannot remove an I2C controller while its device node is open. */
    tdad_link_close(self->link);
    tdad_chip_set_state(self, TDAD_STATE_UNREACHABLE, problem);
}

void tdad_chip_restart(TdadChip *self, int64_t delay)
{
    g_autoptr(GError) error =
        g_error_new(TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                    "the chip was reset before it confirmed the request, but may have carried it "
                    "out; see whether it took effect before sending it again");

    search_again(self, delay);
    tdad_chip_set_state(self, TDAD_STATE_STARTING, "");
    tdad_mailbox_abandon(self->mailbox, error);
}

/* A TDA9951 shows PSEN in CSR while it has mains power, and SBY while it runs on battery. */
bool tdad_chip_has_tda9951_status(const TdadChip *self)
{
    return (self->found.at[TDAD_REG_CSR] & (TDAD_CSR_SBY | TDAD_CSR_PSEN)) != 0;
}

static void become_ready(TdadChip *self)
{
    self->phase = TDAD_PHASE_RUNNING;
    self->reset_reported = self->stuck = self->standby_asked = false;
    self->restoring = true;
    g_signal_emit_by_name(self, "restore");
    self->restoring = false;
    tdad_mailbox_set_paused(self->mailbox, false);
    tdad_chip_check_soon(self);
    g_message("%s: %s %s is ready at 0x%02x on %s", self->context.name,
              tdad_model_name(self->model), self->version, self->config.address, self->config.bus);
    tdad_chip_set_state(self, TDAD_STATE_READY, "");
}

static void on_awake(GObject *source, GAsyncResult *result, gpointer data)
{
    TdadChip *self = TDAD_CHIP(source);
    g_autoptr(GCancellable) attempt = data;
    g_autoptr(GError) error = NULL;

    tdad_chip_leave_standby_finish(self, result, &error);
    if (g_cancellable_is_cancelled(attempt))
        return;
    if (error)
        g_warning("%s: the chip stays in Standby, so it reports no messages or keys: %s",
                  self->context.name, error->message);
    self->must_wake = tdad_chip_is_on_battery(self) || tdad_chip_is_in_standby(self);
    become_ready(self);
}

static bool shows_wake_from_power_off(const TdadRegisters *found)
{
    return (found->at[TDAD_REG_CCONR] & TDAD_CCONR_RETRY) == TDAD_RETRY_POWER_OFF_MARK &&
           !(found->at[TDAD_REG_CSR] & TDAD_CSR_SBY);
}

/* If a bit of the retry count is stuck, an earlier daemon's own setting can look like the mark. */
bool tdad_chip_has_woken_host(TdadChip *self)
{
    return self->woke_host && !(self->stuck_bits & TDAD_CCONR_RETRY);
}

static void set_up(TdadChip *self, TdadModel model)
{
    const uint8_t version = self->found.at[TDAD_REG_CVR];

    /*
     * Keep the interfaces that an earlier daemon enabled, so that the display and the infrared
     * receiver go on working across a restart.
     */
    if (self->model == TDAD_MODEL_UNKNOWN)
        self->interfaces |= self->found.at[TDAD_REG_CCR];
    self->woke_host = !self->model && shows_wake_from_power_off(&self->found);
    self->model = model;
    self->reset_tried = false;
    self->next_line_reset = 0;
    g_snprintf(self->version, sizeof self->version, "%u.%u", version >> 4, version & 0x0f);
    self->phase = TDAD_PHASE_WAKING;
    tdad_chip_write_settings(self);
    tdad_chip_find_stuck_bits(self);
    if (self->phase != TDAD_PHASE_WAKING)
        return;
    self->failed_probes = 0;
    tdad_chip_retry_waking(self);
    tdad_chip_note_power(self, self->found.at[TDAD_REG_CSR]);
    tdad_chip_attach_lines(self);
    tdad_chip_set_state(self, TDAD_STATE_STARTING, "");
    if (self->phase != TDAD_PHASE_WAKING)
        return;
    if (self->must_wake && tdad_chip_is_in_standby(self)) {
        tdad_chip_leave_standby_async(self, on_awake, g_object_ref(self->attempt));
        return;
    }
    self->must_wake = false;
    become_ready(self);
}

/*
 * Works out the model from the answer to an RTC read. The version register does not tell the models
 * apart, but only a TDA9951 has an RTC.
 */
static TdadModel model_from_answer(const TdadChip *self, const TdadFrame *answer,
                                   const GError *error)
{
    if (answer->count > 0)
        return answer->selector == TDAD_RTC_DATA_CNF ? TDAD_MODEL_TDA9951 : TDAD_MODEL_TDA9950;
    if (!g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT))
        return TDAD_MODEL_UNKNOWN;
    /*
     * There was no answer. A TDA9951 in Standby may not confirm requests; its data sheet does not
     * say.
     */
    return self->found.at[TDAD_REG_CSR] & TDAD_CSR_SBY ? TDAD_MODEL_TDA9951 : self->config.model;
}

/*
 * Handles a chip whose model could not be read. If BUSY is stuck, a TDA9950 is reset on each
 * attempt, and is reported as unreachable only if the first reset did not help.
 */
static void handle_unidentified_chip(TdadChip *self, const GError *error)
{
    const bool busy = g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CHIP_BUSY);
    const bool first_reset = !self->reset_tried;
    const bool was_reset = busy && tdad_chip_reset_if_tda9950(self);
    const bool suggest_model = busy && !was_reset && !self->model && !self->config.model &&
                               !tdad_chip_has_tda9951_status(self);
    g_autofree char *problem = NULL;

    if (was_reset && first_reset) {
        tdad_chip_restart(self, TDAD_CHIP_RESET_TIME);
        tdad_chip_report(self, TDAD_FAULT_STUCK_BUSY);
        return;
    }
    problem = g_strdup_printf(
        "the device at 0x%02x on %s takes no requests; check that it is a TDA9950 or TDA9951, and "
        "switch its power off and on%s",
        self->config.address, self->config.bus,
        suggest_model ? "; if it is a TDA9950, set Model=tda9950 so that tdad may reset it" : "");
    become_unreachable(self, problem);
}

static void on_identified(GObject *source, GAsyncResult *result, gpointer unused)
{
    TdadChip *self = TDAD_CHIP(source);
    TdadFrame answer = {0};
    g_autoptr(GError) error = NULL;
    TdadModel model;

    tdad_chip_request_finish(self, result, &answer, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    model = model_from_answer(self, &answer, error);
    if (model == TDAD_MODEL_UNKNOWN) {
        handle_unidentified_chip(self, error);
        return;
    }
    /*
     * A change of model must be seen twice. Otherwise one stray frame could make the driver mistake
     * a TDA9951 for a TDA9950, and reset it.
     */
    if (self->model && model != self->model && model != self->other_model) {
        self->other_model = model;
        search_again(self, RETRY_SOON);
        return;
    }
    self->other_model = TDAD_MODEL_UNKNOWN;
    if (self->config.model && self->config.model != model && self->model != model)
        g_warning("%s: the chip is a %s and is driven as one; set Model=auto", self->context.name,
                  tdad_model_name(model));
    /*
     * A chip that confirms no requests in Standby must be woken before its triggers can be
     * restored.
     */
    self->must_wake |= answer.count == 0;
    set_up(self, model);
}

static void identify(TdadChip *self, TdadPart part)
{
    const TdadFrame request = tdad_frame_rtc_read();

    if (part != TDAD_PART_CHIP && !self->model && !self->config.model) {
        g_autofree char *problem = g_strdup_printf(
            "the device at 0x%02x on %s does not look like a TDA9950 or TDA9951, and is left "
            "alone; check Bus= and Address=, or set Model= to use it anyway",
            self->config.address, self->config.bus);

        become_unreachable(self, problem);
        return;
    }
    self->phase = TDAD_PHASE_IDENTIFYING;
    /*
     * Section 8.7.1 of the TDA9950 data sheet requires the ON state, and a chip that is off may
     * ignore requests.
     */
    tdad_chip_switch_on(self);
    if (self->phase == TDAD_PHASE_IDENTIFYING)
        tdad_chip_submit(self, TDAD_MAILBOX_QUEUE_SETUP, &request, self->attempt, on_identified,
                         NULL);
}

/*
 * Resumes after a failed transfer. The chip has most likely kept its settings, so it is set up
 * again only if they turn out to be lost.
 */
static void resume_after_failure(TdadChip *self)
{
    self->failed_probes = 0;
    if (tdad_chip_was_reset(self, &self->found)) {
        tdad_chip_report(self, TDAD_FAULT_SETTINGS_LOST);
        tdad_chip_restart(self, 0);
        return;
    }
    if (!tdad_chip_has_settings(self, &self->found))
        tdad_chip_write_settings(self);
    /*
     * A chip may not answer on I2C while it runs on battery. A short mains outage then shows only
     * as a failed transfer followed by Standby.
     */
    if (self->model == TDAD_MODEL_TDA9951 && self->found.at[TDAD_REG_CSR] & TDAD_CSR_SBY)
        self->must_wake |= should_be_awake(self);
    tdad_mailbox_set_paused(self->mailbox, false);
    tdad_reader_find_idle(self->reader);
    tdad_chip_check_soon(self);
}

static void on_probed(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadChip) self = data;
    g_autoptr(GError) error = NULL;
    const TdadPart part = tdad_link_probe_finish(self->link, result, &self->found, &error);

    if (part != TDAD_PART_UNREADABLE) {
        if (self->phase == TDAD_PHASE_RUNNING)
            resume_after_failure(self);
        else
            identify(self, part);
    } else if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        return;
    } else if (++self->failed_probes < PROBES_UNTIL_UNREACHABLE) {
        tdad_timer_start(self->retry, RETRY_SOON);
    } else {
        self->failed_probes = PROBES_UNTIL_UNREACHABLE;
        become_unreachable(self, error->message);
        tdad_chip_reset_silent_tda9950(self);
    }
}

static void probe(gpointer data)
{
    TdadChip *self = data;

    tdad_chip_open_reset_line(self);
    tdad_link_probe_async(self->link, self->attempt, on_probed, g_object_ref(self));
}

static void on_link_failed(TdadChip *self)
{
    if (self->phase == TDAD_PHASE_RUNNING)
        tdad_timer_start(self->retry, RETRY_SOON);
    else if (++self->failed_probes < PROBES_UNTIL_UNREACHABLE)
        search_again(self, RETRY_SOON);
    else
        become_unreachable(self, "I2C transfers to the chip keep failing; check its wiring");
    tdad_chip_report(self, TDAD_FAULT_TRANSFER_FAILED);
}

void tdad_chip_init_startup(TdadChip *self)
{
    self->retry = tdad_timer_new(self->context.clock, probe, self);
    self->must_wake = true;
    TDAD_LISTEN(self->link, "failed", on_link_failed, self);
    search_again(self, 0);
}
