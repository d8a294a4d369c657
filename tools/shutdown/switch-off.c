/* The last look at the chip, which is polled. */
#include "switch-off.h"

#include "base/error.h"
#include "chip/frame.h"

#define POLL_INTERVAL (10 * TDAD_MSEC)

enum {
    /* The daemon may have left a CEC message behind, whose retries take 2.4 s at worst. */
    POLLS = 300,
    /* The supply is off for about this long, at the least, so that the host starts afresh. */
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

/* A reset empties the trigger tables, which cannot be read; it shows in what can. */
static bool is_as_left(const ShutdownChip *chip, const TdadWakeNote *note, GError **error)
{
    uint8_t at[TDAD_REG_CDR];
    bool reset_unseen;

    if (!read_registers(chip, TDAD_REG_CSR, at, 1, error) ||
        !read_registers(chip, TDAD_REG_CER, at + TDAD_REG_CER, sizeof at - TDAD_REG_CER, error))
        return false;
    /* CER keeps its last error for good. Once ERR is clear, the daemon has dealt with it. */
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
 * Reads frames until the confirmation of `request` has come or, if that is NULL, until the chip is
 * idle. The rest were meant for the daemon.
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

/* An alarm fires on an exact match only, and its second may have passed during the shutdown. */
static bool secure_wake_time(const ShutdownChip *chip, int64_t wake_time, GError **error)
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
    return exchange(chip, tdad_frame_rtc_alarm(MAX(wake_time, now + LEAD_SECONDS), TDAD_RTC_ACTIVE),
                    &answer, error);
}

/* The data sheet does not say that triggers work with a full mailbox, so it is emptied. */
static bool secure_waking(const ShutdownChip *chip, const TdadWakeNote *note, GError **error)
{
    TdadFrame stale;

    return await(chip, NULL, &stale, error) &&
           (!note->wake_time || secure_wake_time(chip, note->wake_time, error));
}

bool shutdown_switch_off(const ShutdownChip *chip, const TdadWakeNote *note, GError **error)
{
    const uint8_t control = note->control | TDAD_CCR_SBY;
    g_autoptr(GError) doubt = NULL;

    if (!is_as_left(chip, note, error))
        return false;
    if (!secure_waking(chip, note, &doubt) && !note->triggers) {
        g_propagate_error(error, g_steal_pointer(&doubt));
        return false;
    }
    return is_as_left(chip, note, error) &&
           tdad_i2c_write(chip->i2c, TDAD_REG_CCR, &control, 1, error);
}
