/*
 * Builds and decodes the frames that pass through the chip's data registers (section 8.5 of the
 * data sheets). A request goes to the chip, a confirmation answers it, and an indication comes from
 * the chip unasked. None of these functions does any I/O.
 */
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

/* The range of the RTC in Unix seconds: 2000-01-01 00:00:00 to 2099-12-31 23:59:59 UTC. */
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

/* One frame. The structure has the same layout as the bytes on the I2C bus. */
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

/*
 * The following functions build requests. The caller must keep the arguments within the limits
 * above. This one transmits a CEC message.
 */
TdadFrame tdad_frame_cec(const uint8_t *message, size_t length);

/* Builds a request that reads the RTC. */
TdadFrame tdad_frame_rtc_read(void);

/* Builds a request that sets the RTC to `time`, in Unix seconds. */
TdadFrame tdad_frame_rtc_set(int64_t time);

/*
 * Builds a request that sets the alarm. Without TDAD_RTC_ACTIVE, the request stops the alarm and
 * `time` is ignored.
 */
TdadFrame tdad_frame_rtc_alarm(int64_t time, TdadRtcFlags flags);

/* Builds a request that starts or stops TDAD_RTC_TIMER_1 or TDAD_RTC_TIMER_2. */
TdadFrame tdad_frame_rtc_timer(TdadRtcService timer, uint32_t seconds, TdadRtcFlags flags);

/*
 * Builds a request that replaces the Standby and wake triggers in one of the chip's trigger tables.
 */
TdadFrame tdad_frame_triggers(TdadTriggerSource source, const uint8_t standby[TDAD_TRIGGER_SLOTS],
                              const uint8_t wake[TDAD_TRIGGER_SLOTS]);

/* Builds a request that reads which panel keys are pressed. */
TdadFrame tdad_frame_key_states(void);

/*
 * If `request` sets the RTC, advances its time by the `seconds` that it spent in a queue. Other
 * requests are left unchanged.
 */
void tdad_frame_add_elapsed_time(TdadFrame *request, int64_t seconds);

/* Builds a request that configures the display. */
TdadFrame tdad_frame_vfd_configure(const TdadVfdGeometry *geometry);

/* Builds a request that writes segment data. `last` marks the final request of an update. */
TdadFrame tdad_frame_vfd_segments(uint8_t offset, const uint8_t *data, size_t length, bool last);

/* Returns the kind of a frame from the chip. The functions below need a well-formed frame. */
TdadFrameKind tdad_frame_classify(const TdadFrame *frame);

/*
 * Returns true if `confirmation` answers `request`. A chip that lacks the requested service refuses
 * it with CECData.cnf, so that counts as an answer too.
 */
bool tdad_frame_confirms(const TdadFrame *confirmation, const TdadFrame *request);

/* Returns true if the result code is success. Otherwise sets the TDAD_ERROR for that code. */
bool tdad_frame_check_result(const TdadFrame *confirmation, GError **error);

/* Decodes the time in RTCData.cnf. Returns false if the date is invalid or the weekday is wrong. */
bool tdad_frame_read_time(const TdadFrame *frame, int64_t *time);

/* Decodes the infrared code in IRData.ind. */
TdadIrCode tdad_frame_read_ir(const TdadFrame *frame);

/* Returns the pressed keys in KEYData.cnf as a mask, with bit 0 for key 1. */
uint16_t tdad_frame_read_key_states(const TdadFrame *frame);

/* Decodes the key event in KEYData.ind. Returns false if the key is not from 1 to 10. */
bool tdad_frame_read_key(const TdadFrame *frame, uint8_t *key, bool *pressed);
