/* The state of the simulated chip, shared by the files that each model one part of it. */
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

/* The service selectors (TDA9951 Table 15). A confirmation's selector is its request's plus one. */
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

/* The result codes that are common to all services. */
enum {
    RESULT_SUCCESS = 0x00,
    RESULT_OFF = 0x80,
    RESULT_BAD_REQUEST = 0x81
};

/* Byte positions in a frame, which occupies the data registers 07h to 19h. */
enum {
    FRAME_COUNT,
    FRAME_SELECTOR,
    FRAME_DATA,
    FRAME_MAX = 19
};

typedef struct {
    uint8_t bytes[FRAME_MAX];
} SimFrame;

/* Makes a pointer to a temporary frame from a selector and its parameters, and adds the count. */
#define SIM_FRAME(...) (&(SimFrame){{1 + sizeof((uint8_t[]){__VA_ARGS__}), __VA_ARGS__}})

typedef enum {
    SUPPLY_MAINS,
    SUPPLY_BATTERY,
    SUPPLY_OFF
} SimSupply;

/* Whether an event is a standby trigger, a wake trigger or both. */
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

/* The state of the host's current read of the data registers. */
typedef struct {
    SimFrame frame;
    size_t length; /* 0 if the mailbox was empty */
    size_t position;
} SimReading;

/* Behaviour that the data sheets do not specify. Each field has a simulator setting. */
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
    /* Bits that always read as 0: CCR's in the high byte, CCONR's in the low. */
    int32_t dead_bits;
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
    SimPin *reset_pin;
    SimLog *violations;
    SimReadings readings;

    bool present;
    bool hung; /* it does not answer on I2C until it is reset or powered up */
    int32_t pin_resets;
    bool polarity_pin;
    SimSupply supply;
    SimSupply former_supply;
    bool in_standby;
    bool reset_wanted;  /* RESET was set, and takes effect when the transmission ends */
    int64_t deaf_until; /* after a reset, the chip does not answer on I2C before this time */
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

    /* These are NULL in a TDA9950. */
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

/* Returns true if the chip is on mains power and this interface bit of CCR is set. */
bool sim_chip_runs(const SimChip *chip, uint8_t interface);

/* cec.c */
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

/*
 * Returns true if the chip accepts a request now. The caller must then call sim_mailbox_confirm()
 * exactly once.
 */
bool sim_mailbox_admit(SimMailbox *mailbox, uint8_t selector);
void sim_mailbox_confirm(SimMailbox *mailbox, const SimFrame *frame);
void sim_mailbox_indicate(SimMailbox *mailbox, const SimFrame *frame);
void sim_mailbox_report_error(SimMailbox *mailbox);

/* Queues a frame without checking it, even if the mailbox is full. */
void sim_mailbox_inject(SimMailbox *mailbox, const SimFrame *frame);

/*
 * These return the frame that the host reads next (or NULL), and remove it once it has been read.
 */
const SimFrame *sim_mailbox_peek(const SimMailbox *mailbox);
void sim_mailbox_consume(SimMailbox *mailbox);

/* services.c: carries out a request that the host has written in full. */
void sim_services_request(SimChip *chip, const SimFrame *request);

/* standby.c */
SimStandby *sim_standby_new(void);
void sim_standby_add_settings(SimStandby *standby, SimSettings *settings);
void sim_standby_reset(SimStandby *standby);
void sim_standby_request(SimChip *chip, const SimFrame *request);
void sim_standby_set(SimChip *chip, bool in_standby);
SimTrigger sim_standby_match_opcode(const SimStandby *standby, uint8_t opcode);
SimTrigger sim_standby_match_key(const SimStandby *standby, uint8_t key);

/*
 * Enters or leaves Standby if the event is a trigger, and passes its indication to the host unless
 * the chip is in Standby.
 */
void sim_standby_pass_event(SimChip *chip, const SimFrame *indication, SimTrigger trigger);

/* rtc.c */
SimRtc *sim_rtc_new(SimChip *chip);
void sim_rtc_free(SimRtc *rtc);
void sim_rtc_add_settings(SimRtc *rtc, SimSettings *settings);
void sim_rtc_reset(SimRtc *rtc, bool keep_time);

/*
 * Fires the events that became due while the main loop was busy. Call it before a write from the
 * host takes effect, to keep the two in their real order.
 */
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
