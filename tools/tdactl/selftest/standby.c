/* The tests "standby" and "battery", in which a TDA9951 enters Standby and raises its SBY pin. */
#include "tdactl/selftest/session.h"

enum {
    /* When the wake alarm fires: late enough for an unconfirmed request to time out first. */
    WAKE_SECONDS = 7,
    RESCUE_SECONDS = 25,
};

void selftest_record_standby_confirms(Selftest *self, bool confirms)
{
    selftest_record(self, READING_STANDBY_CONFIRMS, selftest_outcome(confirms),
                    "a request for the time %s in Standby",
                    confirms ? "was confirmed" : "got no confirmation");
    selftest_record_flag(self, "chip.standby-confirms", confirms);
}

static bool event_is_reported(Selftest *self)
{
    return selftest_await_frame(self, TDAD_RTC_DATA_IND, 300 * TDAD_MSEC) != NULL;
}

/*
 * Sets a wake alarm, and then enters Standby through CCR. Sets *reported to whether the chip sends
 * a frame for the alarm that wakes it. Returns NULL, or the reason why the test cannot go on.
 */
static const char *try_waking(Selftest *self, bool *reported)
{
    if (selftest_set_alarm(self, WAKE_SECONDS, 0) != RESULT_SUCCESS)
        return "the chip did not accept a wake alarm, so Standby was not entered";
    self->standby_entered = true;
    selftest_command(self, TDAD_CCR_SBY);
    if (!selftest_await_status(self, TDAD_CSR_SBY, TDAD_CSR_SBY, TDAD_SEC))
        return "the SBY bit of CCR did not enter Standby";

    const bool confirms = selftest_request(self, tdad_frame_rtc_read()) != RESULT_NONE;

    if (selftest_in_standby(self))
        selftest_record_standby_confirms(self, confirms);
    if (!selftest_await_status(self, TDAD_CSR_SBY, 0, (WAKE_SECONDS + 2) * TDAD_SEC)) {
        selftest_record(self, READING_ALARM_WAKES, CTL_CONTRADICTED,
                        "even an alarm that was set beforehand did not end Standby");
        return "the chip did not leave Standby";
    }
    *reported = event_is_reported(self);
    selftest_record_flag(self, "chip.wake-reported", *reported);
    return NULL;
}

const char *selftest_standby(Selftest *self)
{
    bool wake_reported = false;
    const char *skip_reason = try_waking(self, &wake_reported);

    if (skip_reason)
        return skip_reason;
    /* This timer ends Standby if the chip turns out not to accept an alarm in Standby. */
    selftest_request(self, tdad_frame_rtc_timer(TDAD_RTC_TIMER_2, RESCUE_SECONDS, TDAD_RTC_ACTIVE));
    selftest_forget_frames(self);
    selftest_set_alarm(self, 2, TDAD_RTC_STANDBY);
    if (!selftest_await_status(self, TDAD_CSR_SBY, TDAD_CSR_SBY, 4 * TDAD_SEC))
        return "a Standby alarm did not enter Standby";

    const bool reported = event_is_reported(self);

    selftest_record(self, READING_STANDBY_EVENTS, selftest_outcome(!reported && !wake_reported),
                    "the alarm that began Standby %s passed on, and the one that ended it %s",
                    reported ? "was" : "was not", wake_reported ? "was" : "was not");
    selftest_record_flag(self, "chip.standby-reported", reported);
    selftest_set_alarm(self, 2, 0);

    const bool woke = selftest_await_status(self, TDAD_CSR_SBY, 0, 4 * TDAD_SEC);

    selftest_record(self, READING_ALARM_WAKES, selftest_outcome(woke), "such an alarm %s Standby",
                    woke ? "ended" : "did not end");
    selftest_advise(self, READING_ALARM_WAKES, "give the box a wake key; see 'tdactl sleep'");
    if (!woke)
        selftest_await_status(self, TDAD_CSR_SBY, 0, RESCUE_SECONDS * TDAD_SEC);
    return NULL;
}

typedef enum {
    SUPPLY_MAINS,
    SUPPLY_BATTERY,
    SUPPLY_SILENT, /* the chip does not answer */
} Supply;

/*
 * Waits until the chip is on mains power if `mains` is true, or else until it is not. Returns the
 * last state that it saw.
 */
static Supply await_supply(Selftest *self, bool mains, int64_t timeout)
{
    const int64_t deadline = selftest_now(self) + timeout;
    Supply supply;

    do {
        uint8_t status;

        if (!tdad_i2c_read(self->i2c, TDAD_REG_CSR, &status, 1, NULL))
            supply = SUPPLY_SILENT;
        else
            supply = status & TDAD_CSR_PSEN ? SUPPLY_MAINS : SUPPLY_BATTERY;
    } while ((supply == SUPPLY_MAINS) != mains && selftest_now(self) < deadline &&
             selftest_wait(self, 100 * TDAD_MSEC));
    return supply;
}

const char *selftest_battery(Selftest *self)
{
    self->standby_entered = true;
    selftest_leave_mark(self);
    selftest_tell(self, "Take the chip's mains power away, so that PSEN goes low.");
    if (await_supply(self, false, SELFTEST_PERSON_TIMEOUT) == SUPPLY_MAINS)
        return "PSEN stayed high";

    const Supply supply = await_supply(self, true, TDAD_SEC);

    selftest_tell(self, "Give the chip its mains power back.");
    if (await_supply(self, true, 3 * SELFTEST_PERSON_TIMEOUT) != SUPPLY_MAINS)
        selftest_fail(self, "the chip did not return to mains power");
    /* A chip without a battery has lost power and its registers. If it did not answer on I2C, that
     * does not show how a chip on battery behaves. */
    if (supply == SUPPLY_MAINS || selftest_read(self, TDAD_REG_ACKL) != SELFTEST_MARK) {
        self->rtc.moved = true;
        for (int reg = TDAD_REG_CCR; reg <= TDAD_REG_CCONR; reg++)
            self->written[reg] = true;
        return "the chip did not stay on its battery for a second";
    }
    selftest_record(self, READING_BATTERY, selftest_outcome(supply == SUPPLY_BATTERY),
                    "the chip %s while mains power was off",
                    supply == SUPPLY_BATTERY ? "answered" : "did not answer");
    selftest_record_flag(self, "chip.battery-answers", supply == SUPPLY_BATTERY);
    return NULL;
}
