/* The tests "remote" and "display", which need a person at a TDA9951's front panel. */
#include "tdactl/selftest/session.h"

#define NOMINAL_REPEAT (114 * TDAD_MSEC)
#define REPEAT_TOLERANCE (20 * TDAD_MSEC)

enum {
    REPEATS = 8,
    SEGMENTS = 8,
    GRIDS_IN_TABLE_34 = 20,
};

const char *selftest_remote(Selftest *self)
{
    const int64_t deadline = selftest_now(self) + SELFTEST_PERSON_TIMEOUT;
    TdadFrame held = {0};
    int64_t began = 0;
    unsigned repeats = 0;

    selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC | TDAD_CCR_RC5 | TDAD_CCR_RC6, 0);
    selftest_tell(self, "Hold a key of an RC5 or RC6 remote that is no Standby trigger, for 3 s.");
    while (repeats < REPEATS) {
        self->frame_count = 0;

        const TdadFrame *frame =
            selftest_await_frame(self, TDAD_IR_DATA_IND, deadline - selftest_now(self));

        if (!frame || selftest_now(self) > deadline)
            return "no infrared key was seen to repeat within 20 s";
        /* A new key press changes the toggle bit, and restarts the count of repeats. */
        if (held.count > 0 && memcmp(held.parameters, frame->parameters, 3) == 0) {
            repeats++;
        } else {
            held = *frame;
            began = selftest_now(self);
            repeats = 0;
        }
    }

    const int64_t interval = (selftest_now(self) - began) / REPEATS;

    selftest_record(self, READING_KEY_REPEAT,
                    selftest_outcome(ABS(interval - NOMINAL_REPEAT) <= REPEAT_TOLERANCE),
                    "it repeated every %" G_GINT64_FORMAT " ms", interval / TDAD_MSEC);
    selftest_timing(self, "infraredRepeatMs", interval);
    return NULL;
}

static int configure(Selftest *self, uint8_t grids, uint8_t segments)
{
    return selftest_request(self,
                            tdad_frame_vfd_configure(&(TdadVfdGeometry){grids, segments, 0, 1}));
}

static int write_segments(Selftest *self, uint8_t offset, uint8_t byte)
{
    return selftest_request(self, tdad_frame_vfd_segments(offset, &byte, 1, true));
}

/*
 * The two bytes that this request writes would end beyond the largest display, so the chip refuses
 * them and stores nothing.
 */
int selftest_probe_display(Selftest *self)
{
    return selftest_request(
        self, tdad_frame_vfd_segments(TDAD_SEGMENT_OFFSET_MAX, (const uint8_t[2]){0}, 2, false));
}

void selftest_darken_display(Selftest *self)
{
    write_segments(self, 0, 0);
}

/*
 * Finds out whether the chip accepts 21 grids, without configuring the display. Each request has
 * zero segments, so it is refused, and the result code shows whether the number of grids was valid.
 */
static void try_grids(Selftest *self)
{
    if (configure(self, GRIDS_IN_TABLE_34, 0) != RESULT_BAD_SEGMENTS ||
        configure(self, GRIDS_IN_TABLE_34 + 2, 0) != RESULT_BAD_GRIDS) {
        selftest_record(self, READING_GRIDS, CTL_NOT_TESTED,
                        "the chip's refusals do not show how many grids it accepts");
        return;
    }

    const int result = configure(self, GRIDS_IN_TABLE_34 + 1, 0);

    if (result != RESULT_BAD_SEGMENTS && result != RESULT_BAD_GRIDS)
        return;
    selftest_record(self, READING_GRIDS, selftest_outcome(result == RESULT_BAD_SEGMENTS),
                    "21 grids with no segments got result %02Xh, 20 got B2h and 22 got B1h",
                    (unsigned)result);
    selftest_advise(self, READING_GRIDS, "use a layout of at most 20 grids");
    selftest_record_setting(self, "display.most-grids", "%d",
                            GRIDS_IN_TABLE_34 + (result == RESULT_BAD_SEGMENTS));
}

/*
 * Finds out whether the chip obeys a second display configuration. That one has two bytes of
 * segments instead of one, so a write to the second byte succeeds only if it took effect.
 */
static void try_second_configuration(Selftest *self)
{
    const int result = configure(self, 1, 2 * SEGMENTS);
    const int beyond = write_segments(self, 1, 0);

    if (result == RESULT_NONE || beyond == RESULT_NONE)
        return;
    selftest_record(self, READING_SECOND_CONFIGURATION,
                    selftest_outcome(result == RESULT_SUCCESS && beyond == RESULT_BAD_OFFSET),
                    "it got result %02Xh, and data that fits only it got %02Xh", (unsigned)result,
                    (unsigned)beyond);
    if (beyond == RESULT_BAD_OFFSET && (result == RESULT_SUCCESS || result == RESULT_BAD_REQUEST))
        selftest_record_flag(self, "display.second-refused", result == RESULT_BAD_REQUEST);
}

static CtlAnswer ask(Selftest *self, const char *question)
{
    return selftest_stopped(self) ? CTL_ANSWER_NONE
                                  : self->person->ask(self->person->data, question);
}

static const char *try_bit_order(Selftest *self)
{
    self->display_lit = true;
    selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC | TDAD_CCR_VFD, 0);
    if (write_segments(self, 0, 0x01) != RESULT_SUCCESS)
        return "the chip did not accept segment data";

    const CtlAnswer first =
        ask(self, "Is the segment or LED lit that takes the first bit clocked out, and no other?");
    const CtlAnswer eighth = first == CTL_ANSWER_NO
                                 ? ask(self, "Is the one lit that takes the eighth bit instead?")
                                 : CTL_ANSWER_NONE;

    if (first != CTL_ANSWER_YES && eighth != CTL_ANSWER_YES)
        return "nobody saw the first or the eighth segment lit";
    selftest_record(self, READING_BIT_ORDER, selftest_outcome(first == CTL_ANSWER_YES),
                    "bit 0 was seen to light the %s segment",
                    first == CTL_ANSWER_YES ? "first" : "eighth");
    selftest_advise(self, READING_BIT_ORDER, "set DisplayBitOrder=msb-first");
    selftest_record_setting(self, "display.bit-order", "%s",
                            first == CTL_ANSWER_YES ? "lsb-first" : "msb-first");
    selftest_record(self, READING_LEDS, CTL_CONFIRMED, "one output of a single grid was seen lit");
    return NULL;
}

const char *selftest_display(Selftest *self)
{
    if (selftest_probe_display(self) != RESULT_NOT_CONFIGURED)
        return "the display is configured already; run this test after a power-up, before the "
               "daemon starts";
    selftest_note_change(self, "the display's one configuration is used up; switch the chip off "
                               "and on, battery included, before the daemon drives the display");
    selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC, TDAD_CCR_VFD);
    try_grids(self);

    const int result = configure(self, 1, SEGMENTS);

    if (selftest_probe_display(self) != RESULT_BAD_OFFSET)
        return "the chip did not take a configuration of one grid";
    if (result == RESULT_SUCCESS || result == RESULT_OFF)
        selftest_record_flag(self, "display.off-reported", result == RESULT_OFF);
    try_second_configuration(self);
    return try_bit_order(self);
}
