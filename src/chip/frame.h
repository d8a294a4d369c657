/* Frames of the data register protocol (section 8.5), and pure functions to build and read them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    TDAD_FRAME_MAX = 19,
    TDAD_PARAMETERS_MAX = TDAD_FRAME_MAX - 2,
    TDAD_TRIGGER_SLOTS = 8,
    TDAD_SEGMENT_BYTES_MAX = 15,
    TDAD_SEGMENT_OFFSET_MAX = 0x7f,
    TDAD_PANEL_KEYS = 10,
    TDAD_TIMER_SECONDS_MAX = 32 * 24 * 3600 - 1,
};

/* The chip's calendar in Unix seconds: 2000-01-01 00:00:00 to 2099-12-31 23:59:59 UTC. */
#define TDAD_RTC_TIME_MIN INT64_C(946684800)
#define TDAD_RTC_TIME_MAX INT64_C(4102444799)

typedef enum {
    TDAD_CEC_DATA_REQ = 0x00,
    TDAD_CEC_DATA_CNF = 0x01,
    TDAD_VFD_DATA_REQ = 0x02,
    TDAD_VFD_DATA_CNF = 0x03,
    TDAD_RTC_DATA_REQ = 0x04,
    TDAD_RTC_DATA_CNF = 0x05,
    TDAD_SBY_DATA_REQ = 0x06,
    TDAD_SBY_DATA_CNF = 0x07,
    TDAD_KEY_DATA_REQ = 0x08,
    TDAD_KEY_DATA_CNF = 0x09,
    TDAD_CEC_DATA_IND = 0x81,
    TDAD_CEC_DATA_ERR = 0x82,
    TDAD_CEC_DATA_IER = 0x83,
    TDAD_RTC_DATA_IND = 0x84,
    TDAD_IR_DATA_IND = 0x85,
    TDAD_KEY_DATA_IND = 0x86,
} TdadSelector;

/* Laid out as on the bus. */
typedef struct {
    uint8_t count; /* FrameByteCount, which includes itself and the selector */
    uint8_t selector;
    uint8_t parameters[TDAD_PARAMETERS_MAX];
} TdadFrame;

typedef enum {
    TDAD_FRAME_MALFORMED, /* an unknown selector, or a count that its service cannot have */
    TDAD_FRAME_CONFIRMATION,
    TDAD_FRAME_INDICATION,
} TdadFrameKind;

typedef enum {
    TDAD_RTC_READ = 0x00,
    TDAD_RTC_SET = 0x01,
    TDAD_RTC_ALARM = 0x02,
    TDAD_RTC_TIMER_1 = 0x03,
    TDAD_RTC_TIMER_2 = 0x04,
} TdadRtcService;

typedef enum {
    TDAD_RTC_STOPPED = 0,
    TDAD_RTC_ACTIVE = 1 << 0,
    TDAD_RTC_STANDBY = 1 << 1,
    TDAD_RTC_PERIODIC = 1 << 2,
} TdadRtcFlags;

typedef enum {
    TDAD_TRIGGER_CEC = 0x01,
    TDAD_TRIGGER_KEY = 0x02,
    TDAD_TRIGGER_IR_COMMAND = 0x03,
    TDAD_TRIGGER_IR_ADDRESS = 0x04,
    TDAD_TRIGGER_IR_FLAGS = 0x05,
} TdadTriggerSource;

typedef enum {
    TDAD_IR_TOGGLE = 1 << 0,
    TDAD_IR_RC6 = 1 << 1,
} TdadIrFlags;

typedef struct {
    bool rc6;
    bool toggle;
    uint8_t address;
    uint8_t command;
} TdadIrCode;

typedef struct {
    uint8_t grids;
    uint8_t segments_per_grid;
    uint8_t mux_mode;
    uint8_t blanking_polarity;
} TdadVfdGeometry;

/* Requests. The caller keeps arguments within the limits above. */
TdadFrame tdad_frame_cec(const uint8_t *message, size_t length);
TdadFrame tdad_frame_rtc_read(void);
TdadFrame tdad_frame_rtc_set(int64_t time);
TdadFrame tdad_frame_rtc_alarm(int64_t time, TdadRtcFlags flags); /* no time needed if stopped */
TdadFrame tdad_frame_rtc_timer(TdadRtcService timer, uint32_t seconds, TdadRtcFlags flags);
TdadFrame tdad_frame_triggers(TdadTriggerSource source, const uint8_t standby[TDAD_TRIGGER_SLOTS],
                              const uint8_t wake[TDAD_TRIGGER_SLOTS]);
TdadFrame tdad_frame_key_states(void);

/* For a request that has waited: one that sets the clock moves on by as much. */
void tdad_frame_add_elapsed_time(TdadFrame *request, int64_t seconds);
TdadFrame tdad_frame_vfd_configure(const TdadVfdGeometry *geometry);
TdadFrame tdad_frame_vfd_segments(uint8_t offset, const uint8_t *data, size_t length, bool last);

/* Checks a frame from the chip. The functions below take only frames that are not malformed. */
TdadFrameKind tdad_frame_classify(const TdadFrame *frame);

/* Whether `confirmation` answers `request`; a chip refuses a service it lacks with CECData.cnf. */
bool tdad_frame_confirms(const TdadFrame *confirmation, const TdadFrame *request);

/* Turns a confirmation's result code, unless it is success, into its own TDAD_ERROR. */
bool tdad_frame_check_result(const TdadFrame *confirmation, GError **error);

/* RTCData.cnf. False where the bytes are no date, or the weekday is not that date's. */
bool tdad_frame_read_time(const TdadFrame *frame, int64_t *time);

/* IRData.ind. */
TdadIrCode tdad_frame_read_ir(const TdadFrame *frame);

/* KEYData.cnf: bit 0 is key 1, set while closed. */
uint16_t tdad_frame_read_key_states(const TdadFrame *frame);

/* KEYData.ind. False for a key outside 1 to 10. */
bool tdad_frame_read_key(const TdadFrame *frame, uint8_t *key, bool *pressed);
