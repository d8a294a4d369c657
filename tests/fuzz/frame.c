/* Fuzz target for a frame read from the chip's mailbox. */
#include "chip/frame.h"
#include "target.h"

/* Encoding a decoded date must give the original BCD bytes. */
static void check_date(int64_t time, const uint8_t *bcd)
{
    const TdadFrame written = tdad_frame_rtc_set(time);

    g_assert_cmpmem(written.parameters + 2, written.count - 4, bcd, 6);
}

static bool read_confirmation(const TdadFrame *frame)
{
    const TdadFrame request = {.count = 2, .selector = (uint8_t)(frame->selector - 1)};
    g_autoptr(GError) error = NULL;
    const bool success = tdad_frame_check_result(frame, &error);
    int64_t time;

    g_assert_true(tdad_frame_confirms(frame, &request));
    if (!fuzz_check_outcome(success, error))
        return false;
    if (frame->selector == TDAD_KEY_DATA_CNF)
        g_assert_cmphex(tdad_frame_read_key_states(frame) >> TDAD_PANEL_KEYS, ==, 0);
    if (frame->selector != TDAD_RTC_DATA_CNF)
        return true;
    if (!tdad_frame_read_time(frame, &time))
        return false;
    check_date(time, frame->parameters + 1);
    return true;
}

static bool read_indication(const TdadFrame *frame)
{
    uint8_t key;
    bool pressed;

    switch (frame->selector) {
    case TDAD_KEY_DATA_IND:
        if (!tdad_frame_read_key(frame, &key, &pressed))
            return false;
        g_assert_true(key >= 1 && key <= TDAD_PANEL_KEYS);
        break;
    case TDAD_IR_DATA_IND:
        g_assert_cmpuint(tdad_frame_read_ir(frame).command, ==,
                         frame->parameters[frame->count - 3]);
        break;
    default:
        break;
    }
    return true;
}

bool fuzz_frame(const uint8_t *data, size_t size)
{
    TdadFrame frame = {0};
    TdadFrameKind kind;

    memcpy(&frame, data, MIN(size, sizeof frame));
    kind = tdad_frame_classify(&frame);
    if (kind == TDAD_FRAME_MALFORMED)
        return false;
    g_assert_true(frame.count >= 2 && frame.count <= TDAD_FRAME_MAX);
    return kind == TDAD_FRAME_CONFIRMATION ? read_confirmation(&frame) : read_indication(&frame);
}
