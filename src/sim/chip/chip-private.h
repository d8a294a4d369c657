/* The inside of a chip, shared by the files that each model one of its sections. */
#pragma once

#include "sim/chip/chip.h"

enum {
    APR_RESERVED = 0xe0
};
enum {
    REG_CSR,
    REG_CER,
    REG_CVR,
    REG_CCR,
    REG_ACKH,
    REG_ACKL,
    REG_CCONR,
    REG_CDR
};
enum {
    CSR_BUSY = 0x80,
    CSR_INT = 0x40,
    CSR_ERR = 0x20,
    CSR_SBY = 0x10,
    CSR_PSEN = 0x08
};
enum {
    CER_WATCHDOG = 0x01,
    CER_OVERRUN = 0x03
};
enum {
    ACKH_RESERVED = 0x80
};

enum {
    CCR_RESET = 0x80,
    CCR_CEC = 0x40,
    CCR_RC5 = 0x20,
    CCR_RC6 = 0x10,
    CCR_KEY = 0x08,
    CCR_VFD = 0x04,
    CCR_UNUSED = 0x02,
    CCR_SBY = 0x01,
};

enum {
    CCONR_UNUSED = 0xe0,
    CCONR_ENABLE_ERROR = 0x10,
    CCONR_INT_POL = 0x08,
    CCONR_RETRY = 0x07,
    MOST_RETRIES = 5,
};

/* Table 15 of the TDA9951. A confirmation's selector is that of its request plus one. */
enum {
    CEC_REQ = 0x00,
    CEC_CNF = 0x01,
    VFD_REQ = 0x02,
    VFD_CNF = 0x03,
    RTC_REQ = 0x04,
    RTC_CNF = 0x05,
    SBY_REQ = 0x06,
    SBY_CNF = 0x07,
    KEY_REQ = 0x08,
    KEY_CNF = 0x09,
    CEC_IND = 0x81,
    CEC_ERR = 0x82,
    CEC_IER = 0x83,
    RTC_IND = 0x84,
    IR_IND = 0x85,
    KEY_IND = 0x86,
};

/* The result codes that services share. */
enum {
    RESULT_SUCCESS = 0x00,
    RESULT_OFF = 0x80,
    RESULT_BAD_REQUEST = 0x81
};

/* The data registers, 07h to 19h. */
enum {
    FRAME_COUNT,
    FRAME_SELECTOR,
    FRAME_DATA,
    FRAME_MAX = 19
};

typedef struct {
    uint8_t bytes[FRAME_MAX];
} SimFrame;

/* A pointer to a frame of a selector and parameters, with the count put before them. */
#define SIM_FRAME(...) (&(SimFrame){{1 + sizeof((uint8_t[]){__VA_ARGS__}), __VA_ARGS__}})

typedef enum {
    SUPPLY_MAINS,
    SUPPLY_BATTERY,
    SUPPLY_OFF
} SimSupply;

/* What an event means to the standby logic. */
typedef enum {
    TRIGGER_NONE = 0,
    TRIGGER_STANDBY = 1,
    TRIGGER_WAKE = 2
} SimTrigger;

typedef struct {
    uint8_t pointer;
    uint8_t cer;
    uint8_t ccr;
    uint8_t ackh;
    uint8_t ackl;
    uint8_t cconr;
    bool error;     /* CSR's ERR */
    bool busy_seen; /* the host's last read of CSR showed BUSY */
} SimRegisters;

/* The read of the data registers that is under way. */
typedef struct {
    SimFrame frame;
    size_t length; /* 0 where the mailbox was empty */
    size_t position;
} SimReading;

/* What the data sheets leave open. */
typedef struct {
    int32_t version;
    int32_t reset_time; /* in milliseconds */
    bool unused_bits_kept;
    bool cer_needs_enable;
    bool own_broadcasts;
    bool overrun_acknowledged;
    bool off_before_bad_request;
    enum {
        OFF_SERVES,
        OFF_REFUSES,
        OFF_IGNORES
    } while_off;
    int32_t dead_bits; /* CCR's in the high byte, CCONR's in the low */
    enum {
        WATCHDOG_EVERYTHING,
        WATCHDOG_REGISTERS,
        WATCHDOG_NOTHING
    } watchdog_resets;
    bool default_interrupt_high;
    bool reset_keeps_clock;
    bool battery_answers;
    bool standby_confirms;
    bool standby_acknowledges;
    bool wake_reported;
    bool standby_reported;
} SimReadings;

typedef struct SimMailbox SimMailbox;
typedef struct SimStandby SimStandby;
typedef struct SimRtc SimRtc;
typedef struct SimKeypad SimKeypad;
typedef struct SimDisplay SimDisplay;

struct _SimChip {
    GObject parent;
    SimModel model;
    SimWire *wire;
    TdadClock *clock;
    SimNode *node;
    SimPin *interrupt_pin;
    SimPin *standby_pin;
    SimLog *violations;
    SimReadings readings;

    bool present;
    bool polarity_pin;
    SimSupply supply;
    SimSupply former_supply;
    bool in_standby;
    bool reset_wanted;  /* once the transmission has ended */
    int64_t deaf_until; /* the end of a reset */
    SimRegisters registers;
    SimReading reading;
    SimMailbox *mailbox;

    enum {
        INT_WORKS,
        INT_STUCK_ON,
        INT_STUCK_OFF
    } interrupt_fault;
    SimFault missing_edges;
    bool pointer_advances;

    /* NULL in a TDA9950. */
    SimStandby *standby;
    SimRtc *rtc;
    SimKeypad *keypad;
    SimDisplay *display;
};

#define SIM_VIOLATION(chip, ...) sim_log_add((chip)->violations, __VA_ARGS__)

/* chip.c */
void sim_chip_update_pins(SimChip *chip);
void sim_chip_request_reset(SimChip *chip);
void sim_chip_reset(SimChip *chip);
void sim_chip_watchdog_reset(SimChip *chip);
void sim_chip_supply_changed(SimChip *chip);
void sim_chip_raise_error(SimChip *chip, uint8_t code);

/* Whether the interface with this bit of CCR is running. */
bool sim_chip_runs(const SimChip *chip, uint8_t interface);

/* chip-cec.c */
SimNode *sim_cec_node_new(SimChip *chip);
void sim_cec_request(SimChip *chip, const SimFrame *request);

/* mailbox.c */
SimMailbox *sim_mailbox_new(SimChip *chip);
void sim_mailbox_free(SimMailbox *mailbox);
void sim_mailbox_add_settings(SimMailbox *mailbox, SimSettings *settings);
void sim_mailbox_reset(SimMailbox *mailbox);
bool sim_mailbox_is_busy(const SimMailbox *mailbox);
bool sim_mailbox_is_full(const SimMailbox *mailbox);
bool sim_mailbox_interrupts(const SimMailbox *mailbox);

/* Whether a request may go ahead; if so it must get one sim_mailbox_confirm(). */
bool sim_mailbox_admit(SimMailbox *mailbox, uint8_t selector);
void sim_mailbox_confirm(SimMailbox *mailbox, const SimFrame *frame);
void sim_mailbox_indicate(SimMailbox *mailbox, const SimFrame *frame);
void sim_mailbox_report_error(SimMailbox *mailbox);

/* Queues a frame whatever it holds, and whether or not there is room. */
void sim_mailbox_inject(SimMailbox *mailbox, const SimFrame *frame);

/* The frame that the host reads next, or NULL; and the end of that read. */
const SimFrame *sim_mailbox_peek(const SimMailbox *mailbox);
void sim_mailbox_consume(SimMailbox *mailbox);

/* services.c: takes a complete request. */
void sim_services_request(SimChip *chip, const SimFrame *request);

/* standby.c */
SimStandby *sim_standby_new(void);
void sim_standby_add_settings(SimStandby *standby, SimSettings *settings);
void sim_standby_reset(SimStandby *standby);
void sim_standby_request(SimChip *chip, const SimFrame *request);
void sim_standby_set(SimChip *chip, bool in_standby);
SimTrigger sim_standby_match_opcode(const SimStandby *standby, uint8_t opcode);
SimTrigger sim_standby_match_key(const SimStandby *standby, uint8_t key);

/* Changes the mode if the event is a trigger for that, and indicates it if the mode allows. */
void sim_standby_pass_event(SimChip *chip, const SimFrame *indication, SimTrigger trigger);

/* rtc.c */
SimRtc *sim_rtc_new(SimChip *chip);
void sim_rtc_free(SimRtc *rtc);
void sim_rtc_add_settings(SimRtc *rtc, SimSettings *settings);
void sim_rtc_reset(SimRtc *rtc, bool keep_time);

/* What came due while the main loop was elsewhere happened before the write that follows. */
void sim_rtc_catch_up(SimRtc *rtc);
void sim_rtc_request(SimChip *chip, const SimFrame *request);

/* keypad.c */
SimKeypad *sim_keypad_new(SimChip *chip);
void sim_keypad_free(SimKeypad *keypad);
void sim_keypad_request(SimChip *chip, const SimFrame *request);

/* display.c */
SimDisplay *sim_display_new(SimChip *chip);
void sim_display_add_settings(SimDisplay *display, SimSettings *settings);
void sim_display_reset(SimDisplay *display, bool power_up);
void sim_display_refresh(SimDisplay *display);
void sim_display_request(SimChip *chip, const SimFrame *request);

/* Call before CCR's VFD bit is cleared. Records a violation if a multiplexed display is lit. */
void sim_display_check_stop(SimDisplay *display);
