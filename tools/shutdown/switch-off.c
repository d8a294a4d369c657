/*
 * Checks a TDA9951 and sets its wake alarm, and then sets the SBY bit, which puts the chip in
 * Standby. There is no main loop here, so it polls the chip.
 */
#include "switch-off.h"

#include "base/error.h"
#include "chip/frame.h"

#define POLL_INTERVAL (10 * TDAD_MSEC)

enum {
    /* The chip may still be sending the daemon's last CEC message, which takes up to 2.4 s. */
    POLLS = 300,
    /* The supply stays off for at least about this long, so that the host gets a clean start. */
    LEAD_SECONDS = 5,
    TRANSFER_TRIES = 3,
};

static bool read_registers(const ShutdownChip *chip, uint8_t first, uint8_t *data, size_t length,
                           GError **error)
{
    for (unsigned try = 1; try < TRANSFER_TRIES; try++) {
        if (tdad_i2c_read(chip->i2c, first, data, length, NULL))
            return true;
        chip->pause(chip->pause_data, POLL_INTERVAL);
    }
    return tdad_i2c_read(chip->i2c, first, data, length, error);
}

/*
 * Returns true if the chip is as the daemon left it. A reset erases the trigger tables, which
 * cannot be read back, so this looks for signs of a reset in the registers.
 */
static bool matches_note(const ShutdownChip *chip, const TdadWakeNote *note, GError **error)
{
    uint8_t at[TDAD_REG_CDR];
    bool reset_unseen;

    if (!read_registers(chip, TDAD_REG_CSR, at, 1, error) ||
        !read_registers(chip, TDAD_REG_CER, at + TDAD_REG_CER, sizeof at - TDAD_REG_CER, error))
        return false;
    /*
     * The error register, CER, keeps its last error even after it is read. If the status bit ERR is
     * clear, the daemon has already handled that error.
     */
    reset_unseen = (at[TDAD_REG_CSR] & TDAD_CSR_ERR) && at[TDAD_REG_CER] == TDAD_CER_WATCHDOG;
    if (!reset_unseen && at[TDAD_REG_CER] <= TDAD_CER_OVERRUN &&
        (at[TDAD_REG_CCONR] & TDAD_CCONR_ENABLE_ERROR) &&
        !((at[TDAD_REG_CCR] ^ note->control) & (TDAD_WAKE_INTERFACES | TDAD_CCR_RESET)) &&
        ((at[TDAD_REG_ACKH] << 8 | at[TDAD_REG_ACKL]) & TDAD_ACK_MASK) == note->addresses)
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_WAKE_SOURCE,
                "the chip has been reset or changed since tdad armed it, and might never wake the "
                "box; keep tdad running until the shutdown");
    return false;
}

/*
 * Reads frames until the confirmation of `request` arrives or, if `request` is NULL, until the chip
 * is idle. Other frames were meant for the daemon, and are discarded.
 */
static bool await(const ShutdownChip *chip, const TdadFrame *request, TdadFrame *frame,
                  GError **error)
{
    for (unsigned poll = 0; poll < POLLS; poll++) {
        uint8_t status;

        if (!read_registers(chip, TDAD_REG_CSR, &status, 1, error))
            return false;
        if (!request && !(status & (TDAD_CSR_BUSY | TDAD_CSR_INT)))
            return true;
        if (!(status & TDAD_CSR_INT))
            chip->pause(chip->pause_data, POLL_INTERVAL);
        else if (!read_registers(chip, TDAD_REG_CDR, (uint8_t *)frame, sizeof *frame, error))
            return false;
        else if (request && tdad_frame_classify(frame) == TDAD_FRAME_CONFIRMATION &&
                 tdad_frame_confirms(frame, request))
            return tdad_frame_check_result(frame, error);
    }
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                "the chip takes no requests; switch its power off and on");
    return false;
}

static bool exchange(const ShutdownChip *chip, TdadFrame request, TdadFrame *answer, GError **error)
{
    return tdad_i2c_write(chip->i2c, TDAD_REG_CDR, (const uint8_t *)&request, request.count,
                          error) &&
           await(chip, &request, answer, error);
}

/*
 * Sets the alarm to `wake_time`, but at least LEAD_SECONDS ahead. An alarm fires only on an exact
 * match, and `wake_time` may have passed during the shutdown, in which case *overdue is set.
 */
static bool set_wake_alarm(const ShutdownChip *chip, int64_t wake_time, bool *overdue,
                           GError **error)
{
    TdadFrame answer;
    int64_t now;

    if (!exchange(chip, tdad_frame_rtc_read(), &answer, error))
        return false;
    if (!tdad_frame_read_time(&answer, &now) || now > TDAD_RTC_TIME_MAX - LEAD_SECONDS) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_BAD_CONFIRMATION,
                    "the chip's clock gives no usable time; set it with `tdactl clock set`");
        return false;
    }
    *overdue = wake_time <= now;
    return exchange(chip, tdad_frame_rtc_alarm(MAX(wake_time, now + LEAD_SECONDS), TDAD_RTC_ACTIVE),
                    &answer, error);
}

/*
 * Reads all waiting frames and sets the alarm, if any. The data sheet does not promise that
 * triggers work while the chip's frame buffer is full.
 */
static bool prepare_to_wake(const ShutdownChip *chip, const TdadWakeNote *note, bool *overdue,
                            GError **error)
{
    TdadFrame stale;

    return await(chip, NULL, &stale, error) &&
           (!note->wake_time || set_wake_alarm(chip, note->wake_time, overdue, error));
}

/*
 * Sets SBY. With `mark`, it first writes TDAD_RETRY_POWER_OFF_MARK to CCONR for the next daemon. If
 * that write fails, the box merely stays awake after its next boot.
 */
static bool set_standby(const ShutdownChip *chip, const TdadWakeNote *note, bool mark,
                        GError **error)
{
    const uint8_t control = note->control | TDAD_CCR_SBY;
    uint8_t found = 0;
    const bool marking = mark && read_registers(chip, TDAD_REG_CCONR, &found, 1, NULL);
    const uint8_t marked = (found & ~TDAD_CCONR_RETRY) | TDAD_RETRY_POWER_OFF_MARK;

    if (marking)
        tdad_i2c_write(chip->i2c, TDAD_REG_CCONR, &marked, 1, NULL);
    if (tdad_i2c_write(chip->i2c, TDAD_REG_CCR, &control, 1, error))
        return true;
    if (marking)
        tdad_i2c_write(chip->i2c, TDAD_REG_CCONR, &found, 1, NULL);
    return false;
}

bool shutdown_switch_off(const ShutdownChip *chip, const TdadWakeNote *note, GError **error)
{
    g_autoptr(GError) wake_error = NULL;
    bool overdue = false;

    if (!matches_note(chip, note, error))
        return false;
    if (!prepare_to_wake(chip, note, &overdue, &wake_error) && !note->triggers) {
        g_propagate_error(error, g_steal_pointer(&wake_error));
        return false;
    }
    /*
     * Leave no mark for an overdue alarm, which the last daemon may have reported already. The next
     * daemon would then think that a trigger had woken the box, and might power off again.
     */
    return matches_note(chip, note, error) && set_standby(chip, note, !overdue, error);
}
