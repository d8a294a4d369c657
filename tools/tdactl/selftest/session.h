/*
 * One run of the self-test, and the operations from which its tests are built. Each test checks
 * some "readings", which are interpretations of unclear points in the data sheets (see readings.h).
 *
 * Once the run is interrupted or the chip has failed, writes, requests and waits do nothing, and
 * results are no longer recorded. A test can therefore be written as a plain sequence of steps, and
 * still draws no conclusion from a measurement that was cut short.
 */
#pragma once

#include "chip/frame.h"
#include "chip/registers.h"
#include "tdactl/selftest/selftest.h"

/* How long the daemon waits for a confirmation. */
#define SELFTEST_CONFIRMATION_TIMEOUT (4 * TDAD_SEC)

/* How long a test waits for a person to act. */
#define SELFTEST_PERSON_TIMEOUT (20 * TDAD_SEC)

/* The result codes that the tests look for (Tables 17, 28 and 36 of the TDA9951 data sheet). */
enum {
    RESULT_NONE = -1, /* no confirmation came */
    RESULT_SUCCESS = 0x00,
    RESULT_OFF = 0x80,
    RESULT_BAD_REQUEST = 0x81,
    RESULT_ARBITRATION_LOST = 0x83,
    RESULT_BIT_TIMING = 0x84,
    RESULT_NOT_ACKNOWLEDGED = 0x85,
    RESULT_NOT_SET = 0x90,
    RESULT_BAD_DAY = 0x93,
    RESULT_BAD_TYPE = 0xb0,
    RESULT_BAD_GRIDS = 0xb1,
    RESULT_BAD_SEGMENTS = 0xb2,
    RESULT_BAD_OFFSET = 0xb6,
    RESULT_NOT_CONFIGURED = 0xb7,
};

enum {
    SELFTEST_FRAMES_MAX = 80,
    SELFTEST_MARK = 0x55,
};

/* The last request and its confirmation. `duration` and `busy_time` are counted from `sent`. */
typedef struct {
    TdadFrame request;
    TdadFrame confirmation; /* its count is 0 until it has been read */
    int64_t sent;           /* on the scale of tdad_clock_now() */
    int64_t duration;
    int64_t busy_time;     /* when BUSY was last seen set */
    uint8_t status_before; /* CSR just before the confirmation was read */
} SelftestExchange;

/* The RTC's original time, from which it is restored after a test has changed it (`moved`). */
typedef struct {
    bool known;
    bool moved;
    int64_t time; /* in Unix seconds */
    int64_t tick; /* the tdad_clock_now() at which the RTC was seen to reach `time` */
} SelftestRtc;

typedef struct {
    TdadClock *clock;
    TdadI2c *i2c;
    const CtlTarget *target;
    const CtlOperator *person;
    CtlSelftestReport *report;
    TdadLine *line; /* INT, or NULL */
    unsigned edges;

    char *failure; /* why the chip cannot be tested any further, or NULL */
    bool restoring;
    uint8_t status;      /* CSR as it was last read */
    uint8_t status_seen; /* every bit that has been seen set in CSR */
    bool confirms;       /* the chip confirmed a request in the state in which it was found */
    SelftestExchange last;
    /* The frames other than the awaited confirmations, since selftest_forget_frames(). */
    TdadFrame frames[SELFTEST_FRAMES_MAX];
    unsigned frame_count;

    /* What has to be restored on the chip. The two arrays are indexed by register. */
    uint8_t found[TDAD_REG_CDR];
    bool written[TDAD_REG_CDR];
    SelftestRtc rtc;
    bool events_used;
    bool standby_entered;
    bool triggers_used;
    bool display_lit;
} Selftest;

/* session.c: time, the person and the results. */

bool selftest_stopped(const Selftest *self);
void selftest_fail(Selftest *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
int64_t selftest_now(const Selftest *self);

/* Waits for the whole `duration`, even if the run has been interrupted. */
void selftest_pause(const Selftest *self, int64_t duration);

/* Waits without touching the chip. Returns false if the run has stopped. */
bool selftest_wait(const Selftest *self, int64_t duration);

void selftest_tell(const Selftest *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/*
 * Records a reading's outcome and evidence. "Not tested" never replaces another outcome, and
 * "confirmed" never replaces "contradicted".
 */
void selftest_record(Selftest *self, CtlReadingId id, CtlOutcome outcome, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Returns CTL_CONFIRMED if the reading `holds`, and otherwise CTL_CONTRADICTED. */
CtlOutcome selftest_outcome(bool holds);

/* Says what the user should change if the reading was contradicted. `advice` is not copied. */
void selftest_advise(Selftest *self, CtlReadingId id, const char *advice);

/* These record the value of a simulator setting that reproduces what the chip did. */
void selftest_record_setting(Selftest *self, const char *name, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void selftest_record_flag(Selftest *self, const char *name, bool value);

/* Records a duration, which the report gives in milliseconds. */
void selftest_timing(Selftest *self, const char *name, int64_t duration);

/* Records a change to the chip that cannot be undone. Each text is recorded once. */
void selftest_note_change(Selftest *self, const char *text);

/* transfers.c: registers, frames and requests. */

/* These return a register's value, or 0 if the chip has failed. */
uint8_t selftest_read(Selftest *self, TdadRegister reg);
uint8_t selftest_status(Selftest *self);

/* Writes a register, which is restored after the test. It never sets RESET or SBY in CCR. */
void selftest_write(Selftest *self, TdadRegister reg, uint8_t value);

/* Writes the register's original value, with the bits `set` set and the bits `clear` cleared. */
void selftest_change(Selftest *self, TdadRegister reg, uint8_t set, uint8_t clear);

/*
 * Switches CEC off and writes SELFTEST_MARK to ACKL, so that a later reset or power loss can be
 * detected. Returns false if the value does not read back.
 */
bool selftest_leave_mark(Selftest *self);

/* Sets the RESET or SBY bit of CCR, which selftest_write() never does. */
void selftest_command(Selftest *self, TdadCcrBit bit);

/* Reads the data registers once. The frame's count is 0 if the mailbox was empty. */
TdadFrame selftest_read_frame(Selftest *self);

/* Reads frames until the chip is idle. If it does not become idle, the run fails. */
void selftest_drain(Selftest *self);

/* Drains the mailbox, and empties self->frames. */
void selftest_forget_frames(Selftest *self);

/* Writes a request. BUSY must be clear, and the previous confirmation must have been read. */
void selftest_send(Selftest *self, TdadFrame request);

/*
 * Waits for the confirmation, reading CSR every `interval`. When CSR shows a waiting frame, it
 * pauses for `linger` before reading that frame. Returns the result code, or RESULT_NONE.
 */
int selftest_await(Selftest *self, int64_t interval, int64_t linger);

/* Drains the mailbox, sends a request and returns its result code, or RESULT_NONE. */
int selftest_request(Selftest *self, TdadFrame request);

/* Returns a request that polls a logical address from the unregistered address. */
TdadFrame selftest_poll(uint8_t address);

/* Returns the first frame in self->frames that has this selector, or NULL. */
const TdadFrame *selftest_find_frame(const Selftest *self, TdadSelector selector);

/* Reads frames until self->frames has one with this selector. Returns NULL after `timeout`. */
const TdadFrame *selftest_await_frame(Selftest *self, TdadSelector selector, int64_t timeout);

/* Waits until (CSR & mask) == wanted, without reading any frame. Returns false after `timeout`. */
bool selftest_await_status(Selftest *self, uint8_t mask, uint8_t wanted, int64_t timeout);

/* Returns true if the chip is a TDA9951 and in Standby. */
bool selftest_in_standby(Selftest *self);

/* Returns true only if everything that was seen and configured rules out a TDA9951. */
bool selftest_is_surely_tda9950(const Selftest *self);

/* rtc-state.c: the RTC, and leaving Standby with its alarm. */

/*
 * Waits for the RTC's next second to begin. Sets *time to the RTC's new time, and *tick to the
 * tdad_clock_now() at which that was read.
 */
bool selftest_find_tick(Selftest *self, int64_t *time, int64_t *tick);

/* Returns the time that the RTC should have. self->rtc must be known. */
int64_t selftest_rtc_time(const Selftest *self);

/* Sets the alarm `seconds` ahead, and returns the result code. */
int selftest_set_alarm(Selftest *self, int64_t seconds, TdadRtcFlags flags);

void selftest_stop_events(Selftest *self);
bool selftest_leave_standby(Selftest *self);

/*
 * Prepares a TDA9951 for a test that was asked for by name: wakes it, stops its alarm and timers,
 * and sets its RTC if that is unset. Returns NULL, or the reason why that failed.
 */
const char *selftest_take_over_rtc(Selftest *self);

void selftest_restore_rtc(Selftest *self);

/*
 * The tests. Each returns NULL, or a reason that the report shows for any of the test's readings
 * that have no result.
 */

const char *selftest_model(Selftest *self);
const char *selftest_registers(Selftest *self);
const char *selftest_timing_test(Selftest *self);
const char *selftest_counted_reads(Selftest *self);
const char *selftest_polling(Selftest *self);
const char *selftest_broadcast(Selftest *self);
const char *selftest_mailbox(Selftest *self);
const char *selftest_rtc(Selftest *self);
const char *selftest_reset(Selftest *self);
const char *selftest_timers(Selftest *self);
const char *selftest_remote(Selftest *self);
const char *selftest_display(Selftest *self);
const char *selftest_standby(Selftest *self);
const char *selftest_triggers(Selftest *self);
const char *selftest_battery(Selftest *self);
const char *selftest_reset_tda9951(Selftest *self);

/* Parts of tests that other files use too. */

/*
 * Finds out how many frames the mailbox holds and how the chip reports an overrun. `fill` must make
 * the chip queue indications.
 */
void selftest_overrun(Selftest *self, bool (*fill)(Selftest *self));

/* Records whether the chip confirmed a request in Standby. */
void selftest_record_standby_confirms(Selftest *self, bool confirms);

/* Returns RESULT_BAD_OFFSET if the display is configured, or RESULT_NOT_CONFIGURED. */
int selftest_probe_display(Selftest *self);

void selftest_darken_display(Selftest *self);
void selftest_empty_triggers(Selftest *self);
