/* The test "counted-reads", which says whether CountedReads=yes works on this board. */
#include "tdactl/selftest/session.h"

#include <linux/cec.h>

static void record(Selftest *self, bool works, const char *evidence)
{
    selftest_record(self, READING_COUNTED_READS, selftest_outcome(works), "%s", evidence);
    if (!selftest_stopped(self))
        self->report->results[READING_COUNTED_READS].advice =
            works ? "you can set CountedReads=yes" : "leave CountedReads off";
}

/*
 * Reads the waiting confirmation with an SMBus block read, compares it with `expected`, and records
 * the result. Returns false if it read an indication instead, so the caller must try again.
 */
static bool try_read(Selftest *self, const TdadFrame *expected)
{
    g_autoptr(GError) error = NULL;
    uint8_t bytes[TDAD_I2C_COUNTED_MAX] = {0};
    TdadFrame frame;

    if (!tdad_i2c_read_counted(self->i2c, TDAD_REG_CDR, bytes, &error)) {
        if (error->code == G_IO_ERROR_NOT_SUPPORTED) {
            record(self, false, "the I2C controller cannot do SMBus block reads");
            selftest_record_setting(self, "i2c.counted-reads", "no");
        } else {
            record(self, false, error->message);
        }
        return true;
    }
    memcpy(&frame, bytes, sizeof frame);
    if (tdad_frame_classify(&frame) == TDAD_FRAME_INDICATION)
        return false;

    /* The chip's length byte counts itself, but SMBus takes it as the number of bytes that follow.
     * The read therefore gets one byte too many, which should be FFh. */
    const bool whole = frame.count == expected->count && frame.selector == expected->selector &&
                       frame.parameters[0] == expected->parameters[0] && bytes[frame.count] == 0xff;
    g_autofree char *evidence =
        g_strdup_printf("a frame that starts %02X %02X %02X was read as %02X %02X %02X, with %02Xh "
                        "after its end",
                        expected->count, expected->selector, expected->parameters[0], bytes[0],
                        bytes[1], bytes[2], bytes[expected->count]);

    record(self, whole, evidence);
    if (whole)
        selftest_record_setting(self, "i2c.counted-reads", "yes");
    return true;
}

/*
 * A chip with an empty mailbox answers with a length byte of 0, which hangs some I2C controllers.
 * The counted read is therefore made only while the status register shows a frame.
 */
const char *selftest_counted_reads(Selftest *self)
{
    const TdadFrame request = self->report->model == TDAD_MODEL_UNKNOWN
                                  ? selftest_poll(CEC_LOG_ADDR_BACKUP_2)
                                  : tdad_frame_rtc_read();
    bool settled = false;

    if (selftest_request(self, request) == RESULT_NONE)
        return "the chip did not confirm a request";

    const TdadFrame expected = self->last.confirmation;

    for (unsigned tries = 0; tries < 3 && !settled; tries++) {
        selftest_drain(self);
        selftest_send(self, request);
        settled = selftest_await_status(self, TDAD_CSR_INT, TDAD_CSR_INT,
                                        SELFTEST_CONFIRMATION_TIMEOUT) &&
                  try_read(self, &expected);
        if (!settled)
            selftest_await(self, 5 * TDAD_MSEC, 0);
    }
    selftest_drain(self);
    return "no confirmation could be read on its own";
}
