/*
 * The project's readings (interpretations) of unclear points in the data sheets, which nobody has
 * confirmed on a real chip. There is one for each row of docs/internals/unconfirmed-readings.md.
 */
#pragma once

typedef enum {
    READING_MODEL,
    READING_WHILE_OFF,
    READING_READ_BACK,
    READING_RETRY_COUNT,
    READING_WATCHDOG,
    READING_UNUSED_STATUS,
    READING_MAILBOX,
    READING_BACK_TO_BACK,
    READING_CONFIRMATION_TIME,
    READING_BUSY,
    READING_INTERRUPT_LEVEL,
    READING_RESET_TIME,
    READING_RESET_PIN,
    READING_DEFAULT_POLARITY,
    READING_ERROR_FRAMES,
    READING_COUNTED_READS,
    READING_POLLING,
    READING_OWN_BROADCASTS,
    READING_DATE_FORMAT,
    READING_ALARM_FRAME,
    READING_DAY_ZERO,
    READING_SET_KEEPS_TIMER,
    READING_SET_KEEPS_SECOND,
    READING_RESET_LOSES_TIME,
    READING_ALARM_WAKES,
    READING_STANDBY_CONFIRMS,
    READING_STANDBY_EVENTS,
    READING_BATTERY,
    READING_STANDBY_ACKNOWLEDGES,
    READING_UNUSED_TRIGGER,
    READING_INFRARED_ZERO,
    READING_KEY_TRIGGER,
    READING_EXTENDED_RC5,
    READING_KEY_REPEAT,
    READING_BIT_ORDER,
    READING_STANDBY_DISPLAY,
    READING_GRIDS,
    READING_SECOND_CONFIGURATION,
    READING_PICTURE_LOST,
    READING_LEDS,
    READING_SHIFTER,
    READING_COUNT
} CtlReadingId;

typedef struct {
    const char *name; /* a stable identifier for scripts */
    const char *statement;
    const char *test;              /* the test that checks the reading, or NULL if none can */
    const char *switches[3];       /* the related simulator settings; NULL-terminated */
    const char *untestable_reason; /* if `test` is NULL, why no test can check the reading */
} CtlReading;

extern const CtlReading ctl_readings[READING_COUNT];
