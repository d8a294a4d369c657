/* The tests "reset" and "reset-tda9951": how long a reset takes, and what it clears. */
#include "tdactl/selftest/session.h"

#define ASSUMED_RESET_TIME (100 * TDAD_MSEC)
#define RESET_TIMEOUT (10 * TDAD_SEC)
/* Linux's driver waits this long after a reset before it writes to the chip. */
#define SETTLE_TIME (250 * TDAD_MSEC)

/*
 * Resets the chip, and times how long it takes to clear a marker value from the ACKL register.
 * Ctrl-C does not end the wait, because the registers can be restored only after the reset.
 */
static bool reset(Selftest *self)
{
    int64_t took = 0;
    int64_t last_silence = 0;
    uint8_t value = SELFTEST_MARK;

    selftest_drain(self);
    if (!selftest_leave_mark(self))
        return false;
    selftest_command(self, TDAD_CCR_RESET);

    const int64_t began = selftest_now(self);

    while (!tdad_i2c_read(self->i2c, TDAD_REG_ACKL, &value, 1, NULL) || value != 0) {
        last_silence = took;
        if (took > RESET_TIMEOUT) {
            selftest_record(self, READING_RESET_TIME, CTL_CONTRADICTED,
                            "10 s after RESET, the chip did not answer with ACKL cleared");
            return false;
        }
        selftest_pause(self, TDAD_MSEC);
        took = selftest_now(self) - began;
    }
    selftest_record(self, READING_RESET_TIME, selftest_outcome(last_silence < ASSUMED_RESET_TIME),
                    "it answered with its defaults after %" G_GINT64_FORMAT " ms",
                    took / TDAD_MSEC);
    selftest_record_setting(self, "chip.reset-time", "%" G_GINT64_FORMAT,
                            MIN(took, RESET_TIMEOUT) / TDAD_MSEC);
    selftest_timing(self, "resetMs", took);
    selftest_pause(self, SETTLE_TIME - took);
    return true;
}

const char *selftest_reset(Selftest *self)
{
    if (!selftest_is_surely_tda9950(self))
        return "a chip that may be a TDA9951 is reset only by the test 'reset-tda9951'";
    return reset(self) ? NULL : "ACKL does not read back, so a reset would not show";
}

const char *selftest_reset_tda9951(Selftest *self)
{
    const bool configured = selftest_probe_display(self) == RESULT_BAD_OFFSET;

    if (selftest_stopped(self))
        return NULL;
    self->standby_entered = true;
    self->rtc.moved = true;
    selftest_note_change(self, "the reset cleared the trigger tables and may have cleared the "
                               "display; the daemon writes them again when it starts");
    if (!reset(self))
        return "the reset was not seen to happen";

    const bool high = selftest_read(self, TDAD_REG_CCONR) & TDAD_CCONR_INT_POL;

    selftest_change(self, TDAD_REG_CCONR, TDAD_CCONR_INT_POL, 0);
    if (selftest_read(self, TDAD_REG_CCONR) & TDAD_CCONR_INT_POL) {
        selftest_record(self, READING_DEFAULT_POLARITY, selftest_outcome(!high),
                        "INT_POL read as %d after a reset", high);
        selftest_record_flag(self, "chip.default-interrupt-high", high);
    }
    selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC, 0);

    const int result = selftest_request(self, tdad_frame_rtc_read());

    if (result == RESULT_SUCCESS || result == RESULT_NOT_SET) {
        selftest_record(self, READING_RESET_LOSES_TIME, selftest_outcome(result == RESULT_NOT_SET),
                        "a request for the time got result %02Xh after a reset", (unsigned)result);
        selftest_record_flag(self, "chip.reset-keeps-clock", result == RESULT_SUCCESS);
    }

    const int display = selftest_leave_standby(self) ? selftest_probe_display(self) : RESULT_NONE;

    if (!configured) {
        selftest_record(self, READING_PICTURE_LOST, CTL_NOT_TESTED,
                        "the display was not configured before the reset");
    } else if (display == RESULT_BAD_OFFSET || display == RESULT_NOT_CONFIGURED) {
        selftest_record(self, READING_PICTURE_LOST,
                        selftest_outcome(display == RESULT_NOT_CONFIGURED),
                        "segment data got result %02Xh after a reset", (unsigned)display);
        selftest_record_flag(self, "display.survives-reset", display == RESULT_BAD_OFFSET);
    }
    return "the chip gave no usable answer after the reset";
}
