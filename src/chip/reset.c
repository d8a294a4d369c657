/*
 * Resets the chip, through its RESET bit or the GPIO line on its RST pin, and decides when that is
 * allowed. A reset puts a TDA9951 into Standby, which may cut the host's power, so a chip that
 * might be one is reset only on a confirmed request.
 */
#include "chip/chip-private.h"

#include "base/error.h"

/*
 * The length of a reset pulse. RST needs only 125 ns, so this allows for a slow edge, and still
 * blocks for less time than an I2C transfer.
 */
#define PULSE_MICROSECONDS 100

#define SILENT_RESET_INTERVAL (60 * TDAD_SEC)

void tdad_chip_set_tda9951_suspected(TdadChip *self, bool suspected)
{
    self->tda9951_suspected = suspected;
}

/* Returns true if only Model= says that the chip is a TDA9950, and something else suggests not. */
static bool is_model_in_doubt(const TdadChip *self)
{
    return self->model == TDAD_MODEL_UNKNOWN && self->config.model == TDAD_MODEL_TDA9950 &&
           (self->config.standby_line || self->tda9951_suspected);
}

/*
 * True if the chip is certainly a TDA9950. The status register can show that it is not one, but
 * does not prove by itself that it is.
 */
static bool is_known_tda9950(const TdadChip *self)
{
    if (tdad_chip_has_tda9951_status(self) || self->other_model == TDAD_MODEL_TDA9951)
        return false;
    if (self->model != TDAD_MODEL_UNKNOWN)
        return self->model == TDAD_MODEL_TDA9950;
    /* The address proves the model only if the chip answers there, since Address= may be wrong. */
    if (self->config.address > TDAD_ADDRESS_LAST_TDA9951 && tdad_link_is_up(self->link))
        return true;
    /* A chip that answers at another address may not be the one that Model= describes. */
    return self->config.model == TDAD_MODEL_TDA9950 &&
           (tdad_link_is_up(self->link) ||
            (tdad_link_is_silent(self->link) && !is_model_in_doubt(self)));
}

/* RST is active low. The line is requested high, so requesting it does not reset the chip. */
static bool open_line(TdadChip *self, GError **error)
{
    if (!self->reset_line)
        self->reset_line = tdad_board_open_line(self->board, self->config.reset_line,
                                                TDAD_LINE_RESET, TDAD_LINE_OUTPUT_HIGH, error);
    return self->reset_line != NULL;
}

void tdad_chip_open_reset_line(TdadChip *self)
{
    g_autoptr(GError) error = NULL;

    if (!self->config.reset_line || open_line(self, &error))
        return;
    if (!(self->lines_warned & 1U << TDAD_LINE_RESET))
        g_warning("%s: ResetLine= cannot be used: %s", self->context.name, error->message);
    self->lines_warned |= 1U << TDAD_LINE_RESET;
}

/* Both edges are made in one call, so that a daemon that stops cannot leave the chip in reset. */
static bool pulse_line(TdadChip *self, GError **error)
{
    if (!open_line(self, error))
        return false;
    if (tdad_line_set(self->reset_line, false, error)) {
        g_usleep(PULSE_MICROSECONDS);
        if (tdad_line_set(self->reset_line, true, error))
            return true;
    }
    g_clear_object(&self->reset_line);
    return false;
}

static bool write_reset_bit(TdadChip *self)
{
    const uint8_t reset = TDAD_CCR_RESET;

    return tdad_link_write(self->link, TDAD_REG_CCR, &reset, 1);
}

bool tdad_chip_reset_if_tda9950(TdadChip *self)
{
    if (!is_known_tda9950(self) || !write_reset_bit(self))
        return false;
    /* Pulse RST as well, because the RESET bit takes effect only once the chip is idle, which a
     * stuck chip may never be. */
    if (self->reset_line)
        pulse_line(self, NULL);
    self->reset_tried = true;
    return true;
}

void tdad_chip_reset_silent_tda9950(TdadChip *self)
{
    const int64_t now = tdad_clock_now(self->context.clock);

    if (!self->reset_line || !tdad_link_is_silent(self->link))
        return;
    if (is_model_in_doubt(self) && !self->withheld_reset_logged) {
        g_message(
            "%s: the chip is not reset in spite of Model=tda9950, because the device has settings "
            "or state files that only a TDA9951 uses; remove those, or run `tdactl reset`",
            self->context.name);
        self->withheld_reset_logged = true;
    }
    if (!is_known_tda9950(self) || now < self->next_line_reset || !pulse_line(self, NULL))
        return;
    if (self->next_line_reset == 0)
        g_message("%s: the chip does not answer, so it has been reset through %s",
                  self->context.name, self->config.reset_line);
    self->next_line_reset = now + SILENT_RESET_INTERVAL;
}

static bool check_request(TdadChip *self, bool confirmed, GError **error)
{
    if (self->phase == TDAD_PHASE_CLOSED || !tdad_link_could_open(self->link)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE, "%s: the chip was not reset: %s",
                    self->context.name,
                    *self->problem ? self->problem : "its bus is not open yet; try again");
        return false;
    }
    if (confirmed || is_known_tda9950(self))
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_CONSENT_REQUIRED,
                "%s: %sa reset puts a TDA9951 into Standby and raises SBY, which on some boxes "
                "cuts the power at once, with no shutdown. It also erases the chip's wake triggers "
                "and alarms, and probably its time, so a box that loses power may not wake until "
                "it is unplugged. Confirm the reset to go ahead",
                self->context.name,
                self->model == TDAD_MODEL_TDA9951 ? "" : "the chip might be a TDA9951, and ");
    return false;
}

bool tdad_chip_reset(TdadChip *self, bool confirmed, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!check_request(self, confirmed, error))
        return false;
    if (self->config.reset_line ? !pulse_line(self, &cause) : !write_reset_bit(self)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE, "%s: the chip was not reset: %s",
                    self->context.name,
                    cause ? cause->message
                          : "it does not answer on I2C; try again, switch its power off and on, or "
                            "wire its RST pin to a GPIO and set ResetLine=");
        return false;
    }
    g_message("%s: the chip has been reset on request", self->context.name);
    self->must_wake = true;
    self->failed_probes = 0;
    tdad_chip_restart(self, TDAD_CHIP_RESET_TIME);
    return true;
}
