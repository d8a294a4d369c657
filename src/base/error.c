/* The names and summaries of the error codes. */
#include "base/error.h"

static const struct {
    const char *name;
    const char *summary; /* used by the API reference, whose generator reads this file */
} codes[TDAD_ERROR_COUNT] = {
#define CODE(code, name, summary) [TDAD_ERROR_##code] = {name, summary}
    CODE(FAILED, "Failed", "No other error fits this failure. The message gives the cause."),
    CODE(INVALID_ARGUMENT, "InvalidArgument", "An argument is out of range or malformed."),
    CODE(INVALID_CONFIGURATION, "InvalidConfiguration", "A configuration file is wrong."),
    CODE(NOT_SUPPORTED, "NotSupported", "The hardware cannot do this."),
    CODE(NOT_CONFIGURED, "NotConfigured", "The configuration lacks a key that this call needs."),
    CODE(NOT_FOUND, "NotFound", "No object, such as an alarm, has that name."),
    CODE(NO_SUCH_DEVICE, "NoSuchDevice",
         "No device has that name, or there are several devices and the call names none."),
    CODE(LIMIT_EXCEEDED, "LimitExceeded", "The request is beyond a documented limit."),
    CODE(ALREADY_CLAIMED, "AlreadyClaimed", "Another client has already claimed that opcode."),
    CODE(CANCELLED, "Cancelled", "The request was withdrawn before it was carried out."),
    CODE(TIMEOUT, "Timeout",
         "No confirmation or reply came in time. The request may still have been carried out."),
    CODE(QUEUE_FULL, "QueueFull", "Too many requests are already waiting. Try again later."),
    CODE(UNREACHABLE, "Unreachable", "The chip or adapter does not answer."),
    CODE(STORAGE_FAILED, "StorageFailed", "The state folder could not be written."),
    CODE(CHIP_BUSY, "ChipBusy", "The chip stayed busy. The request was not sent."),
    CODE(BAD_CONFIRMATION, "BadConfirmation", "The chip's answer does not match its data sheet."),
    CODE(CONSENT_REQUIRED, "ConsentRequired",
         "The call has a cost, which the message states, and the caller has not confirmed it."),
    CODE(FEATURE_ABORTED, "FeatureAborted", "The other device answered with Feature Abort."),
    CODE(NO_LOGICAL_ADDRESS, "NoLogicalAddress",
         "The box does not have the logical address from which the message would be sent."),
    CODE(NO_PHYSICAL_ADDRESS, "NoPhysicalAddress", "The physical address is not known."),
    CODE(ADDRESS_IN_USE, "AddressInUse", "Another device or client has that logical address."),
    CODE(LINE_DOWN, "LineDown",
         "The HDMI port's level shifter or buffer has disconnected the CEC or DDC line."),
    CODE(REJECTED, "Rejected", "A device rejected a broadcast (result 85h or 86h)."),
    CODE(NO_EFFECT, "NoEffect", "The other device acknowledged the message and did not act."),
    CODE(INVALID_EDID, "InvalidEdid", "The EDID is truncated or damaged."),
    CODE(NO_WAKE_SOURCE, "NoWakeSource",
         "Standby was refused, because no trigger, alarm or timer could end it."),
    CODE(ON_BATTERY, "OnBattery", "The chip runs on its battery, with its interfaces stopped."),
    CODE(CEC_OFF, "CecOff", "The chip's CEC interface is off (result 80h)."),
    CODE(BAD_REQUEST, "BadRequest", "The chip does not know the request (result 81h)."),
    CODE(LINE_BUSY, "LineBusy", "The CEC line never became free (result 82h)."),
    CODE(ARBITRATION_LOST, "ArbitrationLost",
         "Another device sent at the same time, and won the CEC line (result 83h)."),
    CODE(BIT_TIMING, "BitTiming", "The CEC line's bit timing was wrong (result 84h)."),
    CODE(NOT_ACKNOWLEDGED, "NotAcknowledged",
         "No device acknowledged the message's destination address (result 85h)."),
    CODE(DATA_NOT_ACKNOWLEDGED, "DataNotAcknowledged",
         "The destination did not acknowledge a data byte of the message (result 86h)."),
    CODE(CLOCK_NOT_SET, "ClockNotSet", "The chip's clock has not been set (result 90h)."),
    CODE(BAD_YEAR, "BadYear", "The chip refused the year (result 91h)."),
    CODE(BAD_MONTH, "BadMonth", "The chip refused the month (result 92h)."),
    CODE(BAD_DAY, "BadDay", "The chip refused the day (result 93h)."),
    CODE(BAD_HOUR, "BadHour", "The chip refused the hour (result 94h)."),
    CODE(BAD_MINUTE, "BadMinute", "The chip refused the minute (result 95h)."),
    CODE(BAD_SECOND, "BadSecond", "The chip refused the second (result 96h)."),
    CODE(BAD_TRIGGER_SOURCE, "BadTriggerSource",
         "The chip refused the trigger table (result A0h)."),
    CODE(DISPLAY_OFF, "DisplayOff",
         "The display is off, so the chip stored the segments without showing them (result 80h)."),
    CODE(BAD_SERVICE_TYPE, "BadServiceType", "The chip refused the display request (result B0h)."),
    CODE(BAD_GRID_COUNT, "BadGridCount", "The chip refused the number of grids (result B1h)."),
    CODE(BAD_SEGMENT_COUNT, "BadSegmentCount", "The chip refused the segment count (result B2h)."),
    CODE(
        TOO_MANY_SEGMENTS, "TooManySegments",
        "The display has more segments than the chip allows for its number of grids (result B3h)."),
    CODE(BAD_MUX_MODE, "BadMuxMode", "The chip refused the multiplex mode (result B4h)."),
    CODE(BAD_BLANKING_POLARITY, "BadBlankingPolarity",
         "The chip refused the polarity of the display's blanking signal (result B5h)."),
    CODE(BAD_SEGMENT_OFFSET, "BadSegmentOffset",
         "The offset of the segment data lies beyond the end of the display (result B6h)."),
    CODE(DISPLAY_NOT_CONFIGURED, "DisplayNotConfigured",
         "Segments were sent before the display was configured (result B7h)."),
#undef CODE
};

GQuark tdad_error_quark(void)
{
    static gsize quark;

    if (g_once_init_enter(&quark)) {
        const GQuark domain = g_quark_from_static_string("tdad-error");

        for (int code = 0; code < TDAD_ERROR_COUNT; code++) {
            g_autofree char *name = g_strconcat("org.tdad.Error.", codes[code].name, NULL);

            g_dbus_error_register_error(domain, code, name);
        }
        g_once_init_leave(&quark, domain);
    }
    return (GQuark)quark;
}

const char *tdad_error_code_name(TdadError code)
{
    return codes[code].name;
}

TdadError tdad_error_code_from_name(const char *name)
{
    for (TdadError code = 0; code < TDAD_ERROR_COUNT; code++)
        if (g_str_equal(codes[code].name, name))
            return code;
    return TDAD_ERROR_FAILED;
}

TdadError tdad_error_code(const GError *error)
{
    if (error->domain == TDAD_ERROR)
        return (TdadError)error->code;
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return TDAD_ERROR_CANCELLED;
    return TDAD_ERROR_FAILED;
}
