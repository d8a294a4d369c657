/* The test "triggers", which writes a TDA9951's trigger tables and sees what wakes the chip. */
#include "tdactl/selftest/session.h"

#include <linux/cec.h>

#include "standby/trigger-tables.h"

#define REACTION_TIME (1500 * TDAD_MSEC)

enum {
    OWN_ADDRESS = CEC_LOG_ADDR_SPECIFIC
};

/* Writes a trigger table with one Standby code and two wake codes. Its other slots are unused. */
static bool write_table(Selftest *self, TdadTriggerSource source, uint8_t standby_code,
                        uint8_t wake_code, uint8_t second_wake_code)
{
    uint8_t standby[TDAD_TRIGGER_SLOTS];
    uint8_t wake[TDAD_TRIGGER_SLOTS];

    memset(standby, tdad_trigger_filler(source), sizeof standby);
    memset(wake, tdad_trigger_filler(source), sizeof wake);
    standby[0] = standby_code;
    wake[0] = wake_code;
    wake[1] = second_wake_code;
    return selftest_request(self, tdad_frame_triggers(source, standby, wake)) == RESULT_SUCCESS;
}

void selftest_empty_triggers(Selftest *self)
{
    for (TdadTriggerSource source = TDAD_TRIGGER_IR_FLAGS; source >= TDAD_TRIGGER_CEC; source--) {
        const uint8_t filler = tdad_trigger_filler(source);

        write_table(self, source, filler, filler, filler);
    }
}

static bool set_standby_code(Selftest *self, TdadTriggerSource source, uint8_t code)
{
    return write_table(self, source, code, tdad_trigger_filler(source),
                       tdad_trigger_filler(source));
}

/*
 * Finds out whether the chip acknowledges its logical address in Standby. The chip asks the TV a
 * question, and the TV's directed reply is a wake trigger that works only if the chip accepts it.
 */
static void try_directed_message(Selftest *self)
{
    const TdadFrame question =
        tdad_frame_cec((const uint8_t[]){OWN_ADDRESS << 4, CEC_MSG_GIVE_DEVICE_POWER_STATUS}, 2);
    const uint8_t reply = CEC_MSG_REPORT_POWER_STATUS;

    selftest_record(self, READING_STANDBY_ACKNOWLEDGES, CTL_NOT_TESTED,
                    "it needs a TV that reports its power status, logical address 14 free, and a "
                    "chip that confirms a CEC message in Standby");
    if (selftest_request(self, selftest_poll(OWN_ADDRESS)) != RESULT_NOT_ACKNOWLEDGED)
        return;
    selftest_write(self, TDAD_REG_ACKH, 1 << (OWN_ADDRESS - 8));
    selftest_forget_frames(self);
    selftest_request(self, question);

    const TdadFrame *frame = selftest_await_frame(self, TDAD_CEC_DATA_IND, REACTION_TIME);

    if (!frame || frame->parameters[0] != OWN_ADDRESS || frame->parameters[1] != reply ||
        !write_table(self, TDAD_TRIGGER_CEC, tdad_trigger_filler(TDAD_TRIGGER_CEC), reply, reply))
        return;
    selftest_command(self, TDAD_CCR_SBY);
    if (!selftest_await_status(self, TDAD_CSR_SBY, TDAD_CSR_SBY, TDAD_SEC))
        return;

    const bool sent = selftest_request(self, question) == RESULT_SUCCESS;
    const bool woke = selftest_await_status(self, TDAD_CSR_SBY, 0, REACTION_TIME);

    if (!woke && !sent)
        return;
    selftest_record(self, READING_STANDBY_ACKNOWLEDGES, selftest_outcome(woke),
                    "a directed message with a wake opcode %s the chip",
                    woke ? "woke" : "did not wake");
    selftest_advise(self, READING_STANDBY_ACKNOWLEDGES, "use only broadcasts as CEC wake triggers");
    selftest_record_flag(self, "chip.standby-acknowledges", woke);
}

typedef enum {
    PRESS_NONE,
    PRESS_PASSED_ON, /* the chip reported the key, and stayed awake */
    PRESS_TRIGGERED,
} Press;

/* Waits for a key whose frame has `selector` and starts with the `length` bytes of `code`. */
static Press await_press(Selftest *self, TdadSelector selector, const uint8_t *code, size_t length)
{
    const int64_t deadline = selftest_now(self) + SELFTEST_PERSON_TIMEOUT;

    selftest_forget_frames(self);
    while (selftest_now(self) < deadline && !selftest_stopped(self)) {
        const TdadFrame *frame = selftest_await_frame(self, selector, 50 * TDAD_MSEC);
        const bool matches = frame && memcmp(frame->parameters, code, length) == 0;

        if (selftest_await_status(self, TDAD_CSR_SBY, TDAD_CSR_SBY, matches ? REACTION_TIME : 0))
            return PRESS_TRIGGERED;
        if (matches)
            return PRESS_PASSED_ON;
        self->frame_count = 0;
    }
    return PRESS_NONE;
}

static void try_code_one(Selftest *self)
{
    const uint8_t key = 1;

    if (!set_standby_code(self, TDAD_TRIGGER_KEY, key))
        return;
    selftest_tell(self, "Press panel key 1.");

    const Press press = await_press(self, TDAD_KEY_DATA_IND, &key, 1);

    if (press == PRESS_NONE)
        return;
    selftest_record(self, READING_UNUSED_TRIGGER, selftest_outcome(press == PRESS_TRIGGERED),
                    "a trigger with code 01h %s",
                    press == PRESS_TRIGGERED ? "entered Standby" : "did nothing");
    selftest_record_setting(self, "standby.unused-code", "%d", press != PRESS_TRIGGERED);
    if (!selftest_stopped(self))
        self->report->results[READING_UNUSED_TRIGGER].advice =
            press == PRESS_TRIGGERED ? "set UnusedTriggerCode=0" : "use no trigger with code 1";
}

static void try_key_release(Selftest *self)
{
    const uint8_t key = 2;

    if (!write_table(self, TDAD_TRIGGER_KEY, key, key, key))
        return;
    selftest_tell(self, "Press panel key 2 once, for about a second.");
    if (await_press(self, TDAD_KEY_DATA_IND, &key, 1) != PRESS_TRIGGERED)
        return;

    const bool undone = selftest_await_status(self, TDAD_CSR_SBY, 0, 4 * TDAD_SEC);

    selftest_record(self, READING_KEY_TRIGGER, selftest_outcome(!undone),
                    "a key in both lists entered Standby, and its release %s",
                    undone ? "ended it" : "changed nothing");
    selftest_advise(self, READING_KEY_TRIGGER, "do not put one panel key in both trigger lists");
}

static void try_infrared_zero(Selftest *self)
{
    selftest_forget_frames(self);
    selftest_tell(self, "Press a key other than 0 or 1 on an RC5 TV remote (address 0).");

    const TdadFrame *frame = selftest_await_frame(self, TDAD_IR_DATA_IND, SELFTEST_PERSON_TIMEOUT);
    const TdadIrCode code = frame ? tdad_frame_read_ir(frame) : (TdadIrCode){0};

    if (code.rc6 || code.address != 0 || code.command <= 1 ||
        !set_standby_code(self, TDAD_TRIGGER_IR_COMMAND, code.command) ||
        !set_standby_code(self, TDAD_TRIGGER_IR_ADDRESS, 0) ||
        !set_standby_code(self, TDAD_TRIGGER_IR_FLAGS, 0))
        return;
    selftest_tell(self, "Press the same key twice more.");

    const Press press =
        await_press(self, TDAD_IR_DATA_IND, (const uint8_t[]){0, 0, code.command}, 3);

    if (press != PRESS_NONE)
        selftest_record(self, READING_INFRARED_ZERO, selftest_outcome(press == PRESS_TRIGGERED),
                        "a trigger with address 0 and flags 0 %s",
                        press == PRESS_TRIGGERED ? "entered Standby" : "did nothing");
    selftest_advise(self, READING_INFRARED_ZERO, "wake the box with an RC6 key or a panel key");
}

const char *selftest_triggers(Selftest *self)
{
    static void (*const steps[])(Selftest * self) = {try_directed_message, try_code_one,
                                                     try_key_release, try_infrared_zero};

    self->triggers_used = true;
    self->standby_entered = true;
    selftest_note_change(self, "the trigger tables, which cannot be read, are empty; the daemon "
                               "writes its own again when it starts");
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        if (!selftest_leave_standby(self))
            return "the chip could not be taken out of Standby";
        selftest_empty_triggers(self);
        selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC | TDAD_CCR_KEY | TDAD_CCR_RC5, 0);
        steps[i](self);
    }
    return "the key that was asked for had no effect within 20 s";
}
