/* Encodes and decodes frames. Table numbers refer to the TDA9951 data sheet. */
#include "chip/frame.h"

enum {
    DATE_BYTES = 6,
    VFD_CONFIGURATION = 0x00,
    VFD_SEGMENT_DATA = 0x01,
    VFD_LAST_REQUEST = 0x80,
    KEY_OPEN = 0x80,
    KEY_CODE = 0x0f,
};

G_STATIC_ASSERT(sizeof(TdadFrame) == TDAD_FRAME_MAX);

static void append(TdadFrame *frame, const uint8_t *bytes, size_t length)
{
    g_assert(frame->count + length <= TDAD_FRAME_MAX);
    memcpy(frame->parameters + frame->count - 2, bytes, length);
    frame->count = (uint8_t)(frame->count + length);
}

static TdadFrame build(TdadSelector selector, const uint8_t *parameters, size_t length)
{
    TdadFrame frame = {.count = 2, .selector = (uint8_t)selector};

    append(&frame, parameters, length);
    return frame;
}

TdadFrame tdad_frame_cec(const uint8_t *message, size_t length)
{
    return build(TDAD_CEC_DATA_REQ, message, length);
}

/*
 * Builds RTCData.req (Table 27). `fields` are year (from 2000), month, day, hour, minute and
 * second.
 */
static TdadFrame build_rtc(TdadRtcService service, TdadRtcFlags flags,
                           const int32_t fields[DATE_BYTES])
{
    uint8_t parameters[2 + DATE_BYTES] = {(uint8_t)service, (uint8_t)flags};

    for (size_t i = 0; i < DATE_BYTES; i++)
        parameters[2 + i] = (uint8_t)(fields[i] / 10 * 16 + fields[i] % 10);
    return build(TDAD_RTC_DATA_REQ, parameters, sizeof parameters);
}

static TdadFrame build_date(TdadRtcService service, TdadRtcFlags flags, int64_t time)
{
    g_autoptr(GDateTime) date = g_date_time_new_from_unix_utc(time);

    g_assert(time >= TDAD_RTC_TIME_MIN && time <= TDAD_RTC_TIME_MAX);
    return build_rtc(
        service, flags,
        (const int32_t[]){g_date_time_get_year(date) - 2000, g_date_time_get_month(date),
                          g_date_time_get_day_of_month(date), g_date_time_get_hour(date),
                          g_date_time_get_minute(date), g_date_time_get_second(date)});
}

TdadFrame tdad_frame_rtc_read(void)
{
    return build_rtc(TDAD_RTC_READ, 0, (const int32_t[DATE_BYTES]){0});
}

TdadFrame tdad_frame_rtc_set(int64_t time)
{
    return build_date(TDAD_RTC_SET, 0, time);
}

TdadFrame tdad_frame_rtc_alarm(int64_t time, TdadRtcFlags flags)
{
    if (!(flags & TDAD_RTC_ACTIVE))
        return build_rtc(TDAD_RTC_ALARM, flags, (const int32_t[DATE_BYTES]){0});
    return build_date(TDAD_RTC_ALARM, flags, time);
}

TdadFrame tdad_frame_rtc_timer(TdadRtcService timer, uint32_t seconds, TdadRtcFlags flags)
{
    const int32_t total = (int32_t)seconds;

    g_assert(seconds <= TDAD_TIMER_SECONDS_MAX);
    return build_rtc(
        timer, flags,
        (const int32_t[]){0, 0, total / 86400, total / 3600 % 24, total / 60 % 60, total % 60});
}

TdadFrame tdad_frame_triggers(TdadTriggerSource source, const uint8_t standby[TDAD_TRIGGER_SLOTS],
                              const uint8_t wake[TDAD_TRIGGER_SLOTS])
{
    TdadFrame frame = build(TDAD_SBY_DATA_REQ, (const uint8_t[]){(uint8_t)source}, 1);

    append(&frame, standby, TDAD_TRIGGER_SLOTS);
    append(&frame, wake, TDAD_TRIGGER_SLOTS);
    return frame;
}

TdadFrame tdad_frame_key_states(void)
{
    return (TdadFrame){.count = 2, .selector = TDAD_KEY_DATA_REQ};
}

TdadFrame tdad_frame_vfd_configure(const TdadVfdGeometry *geometry)
{
    const uint8_t parameters[] = {VFD_CONFIGURATION, geometry->grids, geometry->segments_per_grid,
                                  geometry->mux_mode, geometry->blanking_polarity};

    return build(TDAD_VFD_DATA_REQ, parameters, sizeof parameters);
}

TdadFrame tdad_frame_vfd_segments(uint8_t offset, const uint8_t *data, size_t length, bool last)
{
    const uint8_t head[] = {VFD_SEGMENT_DATA, offset | (last ? VFD_LAST_REQUEST : 0)};
    TdadFrame frame = build(TDAD_VFD_DATA_REQ, head, sizeof head);

    g_assert(offset <= TDAD_SEGMENT_OFFSET_MAX && length > 0);
    append(&frame, data, length);
    return frame;
}

TdadFrameKind tdad_frame_classify(const TdadFrame *frame)
{
    static const struct {
        TdadSelector selector;
        uint8_t shortest;
        uint8_t longest;
    } shapes[] = {
        {TDAD_CEC_DATA_CNF, 3, 3}, {TDAD_VFD_DATA_CNF, 3, 3},  {TDAD_RTC_DATA_CNF, 10, 10},
        {TDAD_SBY_DATA_CNF, 3, 3}, {TDAD_KEY_DATA_CNF, 4, 4},  {TDAD_CEC_DATA_IND, 3, 18},
        {TDAD_CEC_DATA_ERR, 2, 2}, {TDAD_CEC_DATA_IER, 3, 19}, {TDAD_RTC_DATA_IND, 11, 11},
        {TDAD_IR_DATA_IND, 5, 5},  {TDAD_KEY_DATA_IND, 3, 3},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++)
        if (shapes[i].selector == frame->selector && frame->count >= shapes[i].shortest &&
            frame->count <= shapes[i].longest)
            return frame->selector >= TDAD_CEC_DATA_IND ? TDAD_FRAME_INDICATION
                                                        : TDAD_FRAME_CONFIRMATION;
    return TDAD_FRAME_MALFORMED;
}

/* Returns NULL unless the bytes are a valid date in BCD. */
static GDateTime *decode_date(const uint8_t bytes[DATE_BYTES])
{
    int32_t fields[DATE_BYTES];

    for (size_t i = 0; i < DATE_BYTES; i++) {
        if (bytes[i] >> 4 > 9 || (bytes[i] & 0x0f) > 9)
            return NULL;
        fields[i] = (bytes[i] >> 4) * 10 + (bytes[i] & 0x0f);
    }
    return g_date_time_new_utc(2000 + fields[0], fields[1], fields[2], fields[3], fields[4],
                               fields[5]);
}

void tdad_frame_add_elapsed_time(TdadFrame *request, int64_t seconds)
{
    g_autoptr(GDateTime) date = NULL;

    if (request->selector == TDAD_RTC_DATA_REQ && request->parameters[0] == TDAD_RTC_SET &&
        (date = decode_date(request->parameters + 2)))
        *request = tdad_frame_rtc_set(MIN(g_date_time_to_unix(date) + seconds, TDAD_RTC_TIME_MAX));
}

bool tdad_frame_read_time(const TdadFrame *frame, int64_t *time)
{
    const uint8_t *bytes = frame->parameters + 1;
    g_autoptr(GDateTime) date = decode_date(bytes);

    /* The chip counts weekdays from Sunday, and GLib from Monday. */
    if (!date || bytes[DATE_BYTES] != g_date_time_get_day_of_week(date) % 7 + 1)
        return false;
    *time = g_date_time_to_unix(date);
    return true;
}

TdadIrCode tdad_frame_read_ir(const TdadFrame *frame)
{
    return (TdadIrCode){
        .rc6 = frame->parameters[0] & TDAD_IR_RC6,
        .toggle = frame->parameters[0] & TDAD_IR_TOGGLE,
        .address = frame->parameters[1],
        .command = frame->parameters[2],
    };
}

uint16_t tdad_frame_read_key_states(const TdadFrame *frame)
{
    return (uint16_t)((frame->parameters[1] & 0x03) << 8 | frame->parameters[0]);
}

bool tdad_frame_read_key(const TdadFrame *frame, uint8_t *key, bool *pressed)
{
    *key = frame->parameters[0] & KEY_CODE;
    *pressed = !(frame->parameters[0] & KEY_OPEN);
    return *key >= 1 && *key <= TDAD_PANEL_KEYS;
}
