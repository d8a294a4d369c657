/*
 * Matches confirmations to requests, and turns their result codes into errors. The codes are those
 * of Tables 17, 28, 32 and 36 in the TDA9951 data sheet.
 */
#include "base/error.h"
#include "chip/frame.h"

enum {
    RESULT_SUCCESS = 0x00,
    RESULT_OFF = 0x80,
    RESULT_BAD_REQUEST = 0x81,
};

static const struct {
    TdadSelector selector;
    uint8_t result;
    TdadError code;
    const char *text;
} results[] = {
#define RESULT(service, result, code, text)                                                        \
    {                                                                                              \
        TDAD_##service##_DATA_CNF, result, TDAD_ERROR_##code, text                                 \
    }
    RESULT(CEC, RESULT_OFF, CEC_OFF, "the chip's CEC interface was off; try again"),
    RESULT(CEC, 0x82, LINE_BUSY,
           "the CEC line never became free; check whether a device holds it low"),
    RESULT(CEC, 0x83, ARBITRATION_LOST, "other devices won the CEC line each time; try again"),
    RESULT(CEC, 0x84, BIT_TIMING, "the CEC line's bit timing was wrong; check the cables"),
    RESULT(CEC, 0x85, NOT_ACKNOWLEDGED,
           "no device acknowledged the destination; check that it is plugged in, with CEC switched "
           "on"),
    RESULT(CEC, 0x86, DATA_NOT_ACKNOWLEDGED, "the destination refused a data byte; try again"),
    RESULT(RTC, 0x90, CLOCK_NOT_SET, "the chip's clock has not been set; set it first"),
    RESULT(RTC, 0x91, BAD_YEAR, "the chip refused the year; it takes 2000 to 2099"),
    RESULT(RTC, 0x92, BAD_MONTH, "the chip refused the month; it takes 1 to 12"),
    RESULT(RTC, 0x93, BAD_DAY, "the chip refused the day; it takes 1 to 31"),
    RESULT(RTC, 0x94, BAD_HOUR, "the chip refused the hour; it takes 0 to 23"),
    RESULT(RTC, 0x95, BAD_MINUTE, "the chip refused the minute; it takes 0 to 59"),
    RESULT(RTC, 0x96, BAD_SECOND, "the chip refused the second; it takes 0 to 59"),
    RESULT(SBY, 0xa0, BAD_TRIGGER_SOURCE, "the chip refused the source of a trigger table"),
    RESULT(VFD, RESULT_OFF, DISPLAY_OFF, "the display is off; the segments are stored, not shown"),
    RESULT(VFD, 0xb0, BAD_SERVICE_TYPE, "the chip refused the type of a display request"),
    RESULT(VFD, 0xb1, BAD_GRID_COUNT, "the chip refused the number of grids; try 20 or fewer"),
    RESULT(VFD, 0xb2, BAD_SEGMENT_COUNT, "the chip refused the segment count; it takes 1 to 255"),
    RESULT(VFD, 0xb3, TOO_MANY_SEGMENTS,
           "the chip cannot drive that many segments on that many grids"),
    RESULT(VFD, 0xb4, BAD_MUX_MODE, "the chip refused the multiplex mode; it takes 0 to 3"),
    RESULT(VFD, 0xb5, BAD_BLANKING_POLARITY, "the chip refused the blanking polarity"),
    RESULT(VFD, 0xb6, BAD_SEGMENT_OFFSET, "the segment offset is beyond the configured display"),
    RESULT(VFD, 0xb7, DISPLAY_NOT_CONFIGURED, "the chip's display has not been configured yet"),
#undef RESULT
};

bool tdad_frame_confirms(const TdadFrame *confirmation, const TdadFrame *request)
{
    const uint8_t result = confirmation->parameters[0];

    if (confirmation->selector == request->selector + 1)
        return true;
    return confirmation->selector == TDAD_CEC_DATA_CNF &&
           (result == RESULT_BAD_REQUEST || result == RESULT_OFF);
}

bool tdad_frame_check_result(const TdadFrame *confirmation, GError **error)
{
    const uint8_t result = confirmation->parameters[0];

    /* KEYData.cnf has no result code; the key states are in its place. */
    if (confirmation->selector == TDAD_KEY_DATA_CNF || result == RESULT_SUCCESS)
        return true;
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        if (results[i].selector == confirmation->selector && results[i].result == result) {
            g_set_error_literal(error, TDAD_ERROR, results[i].code, results[i].text);
            return false;
        }
    }
    if (result == RESULT_BAD_REQUEST)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_BAD_REQUEST,
                    "the chip does not know the request; if this repeats, check the I2C wiring");
    else
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_BAD_CONFIRMATION,
                    "the chip answered with result %02Xh, which is not in its data sheet; "
                    "check the I2C wiring",
                    result);
    return false;
}
