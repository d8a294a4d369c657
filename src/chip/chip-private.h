/* The state and internal functions of TdadChip, which is one object split over several files. */
#pragma once

#include "chip/chip.h"
#include "chip/mailbox.h"

/* Linux's own driver, which was written against real chips, waits this long after RESET. */
#define TDAD_CHIP_RESET_TIME (250 * TDAD_MSEC)

typedef enum {
    TDAD_PHASE_SEARCHING,   /* probing the bus; the chip is set up once it answers */
    TDAD_PHASE_IDENTIFYING, /* waiting for the answer that shows the chip's model */
    TDAD_PHASE_WAKING,      /* the settings are written; the chip is leaving Standby */
    TDAD_PHASE_RUNNING,     /* ready, though a failed transfer may pause I2C briefly */
    TDAD_PHASE_CLOSED,
} TdadPhase;

struct _TdadChip {
    GObject parent;
    TdadContext context;
    TdadChipConfig config;
    TdadBoard *board;
    TdadLink *link;
    TdadReader *reader;
    TdadMailbox *mailbox;

    /* The values that clients can read. */
    TdadState state;
    TdadModel model;
    char version[sizeof "15.15"];
    char *problem;
    char *interrupt_problem;

    /* The wanted settings, which are written again after each reset. */
    uint16_t addresses;
    uint8_t interfaces;  /* the RC5, RC6, KEY and VFD bits of CCR */
    bool retry_once;     /* CCONR holds one retry in place of the configured number */
    uint16_t stuck_bits; /* bits of CCR (high byte) and CCONR that did not read back as written */

    /* The state of startup.c. */
    TdadPhase phase;
    /* Cancelled and replaced whenever start-up begins again. */
    GCancellable *attempt;
    TdadTimer *retry;
    unsigned failed_probes;
    TdadRegisters found; /* the registers as the last probe read them */
    /* The model that the chip's last answer suggested, if that contradicted `model`. */
    TdadModel other_model;
    bool restoring;   /* true while the "restore" signal is being emitted */
    bool reset_tried; /* RESET has been written since the chip was last set up */
    bool must_wake;   /* any current Standby was not requested, so wake the chip */
    bool woke_host;   /* the chip was first found awake, with TDAD_RETRY_POWER_OFF_MARK */

    /* The state of health.c. */
    TdadTimer *health;
    uint32_t warned;          /* a bit for each TdadFault that has been logged */
    uint8_t power;            /* the SBY and PSEN bits of CSR, as last read */
    bool standby_asked;       /* SBY has been written, but CSR has not shown it yet */
    bool no_standby_triggers; /* the chip holds no trigger that enters Standby */
    bool reset_reported;      /* the chip has reported a watchdog reset */
    bool stuck;               /* BUSY has stayed set for too long */

    /* The state of pins.c. */
    TdadLine *interrupt_line;
    TdadLine *standby_line;
    uint8_t lines_warned; /* a bit for each TdadLineRole that has failed to open */

    /* The state of reset.c. */
    TdadLine *reset_line;
    int64_t next_line_reset; /* a silent chip is not reset again before this time */
    bool tda9951_suspected;
    bool withheld_reset_logged;

    /* The state of wake.c. */
    struct TdadWake *wake; /* the current attempt to leave Standby, or NULL */
    bool clock_was_unset;
};

/* Returns true if the chip has been identified and its settings have been written. */
static inline bool tdad_chip_is_set_up(const TdadChip *self)
{
    return self->phase == TDAD_PHASE_WAKING || self->phase == TDAD_PHASE_RUNNING;
}

/* chip.c */

/*
 * Sets the state and emits "changed". If the chip is unreachable, all requests fail with `problem`.
 */
void tdad_chip_set_state(TdadChip *self, TdadState state, const char *problem);

/* Like tdad_chip_request_async(), but the caller chooses the mailbox queue. */
void tdad_chip_submit(TdadChip *self, TdadMailboxQueue queue, const TdadFrame *request,
                      GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);

/* settings.c */

/* Switches CEC on if the last probe found it off. This works before the model is known. */
void tdad_chip_switch_on(TdadChip *self);

/* Writes the wanted values of CCONR, ACKH, ACKL and CCR. */
void tdad_chip_write_settings(TdadChip *self);

/* Reads the settings back after they were written, and records the bits that differ. */
void tdad_chip_find_stuck_bits(TdadChip *self);

/* Writes the settings again if any of the recorded bits is still wrong in `registers`. */
void tdad_chip_rewrite_stuck_bits(TdadChip *self, const TdadRegisters *registers);

/* Returns true if `registers` hold all the wanted settings, ignoring stuck bits. */
bool tdad_chip_has_settings(const TdadChip *self, const TdadRegisters *registers);

/* Returns true if `registers` have lost a setting that the daemon never changes while it runs. */
bool tdad_chip_was_reset(const TdadChip *self, const TdadRegisters *registers);

/* startup.c */

/* Schedules the first probe of the chip. */
void tdad_chip_init_startup(TdadChip *self);

/* Fails the outstanding request, and runs the start-up sequence again after `delay`. */
void tdad_chip_restart(TdadChip *self, int64_t delay);

/* Returns true if the last probe's CSR has bits set that only a TDA9951 has. */
bool tdad_chip_has_tda9951_status(const TdadChip *self);

/* reset.c */

/* Requests the configured reset line at its inactive level, unless it is open already. */
void tdad_chip_open_reset_line(TdadChip *self);

/*
 * Pulses the reset line of a chip that does not answer on I2C, if it is known to be a TDA9950. This
 * happens at most once a minute while the chip stays silent.
 */
void tdad_chip_reset_silent_tda9950(TdadChip *self);

/*
 * Resets the chip if it is known to be a TDA9950, and returns true if it did. The caller must then
 * leave the chip alone for TDAD_CHIP_RESET_TIME. A chip that might be a TDA9951 is never reset:
 * that would put it into Standby, which may cut the host's power.
 */
bool tdad_chip_reset_if_tda9950(TdadChip *self);

/* health.c */

/* Creates the health check's timer, and starts listening for faults. */
void tdad_chip_init_health(TdadChip *self);

/* Schedules a health check for the next main loop iteration, if the chip is running. */
void tdad_chip_check_soon(TdadChip *self);

/* Counts and logs a fault, and emits "fault". */
void tdad_chip_report(TdadChip *self, TdadFault fault);

/* Records the Standby state and power source from `csr`, and emits "power-changed" on a change. */
void tdad_chip_note_power(TdadChip *self, uint8_t csr);

/* pins.c */

/*
 * Opens the configured GPIO lines. If one is INT, frames are then read when INT signals them, and
 * not by polling.
 */
void tdad_chip_attach_lines(TdadChip *self);

/*
 * Tries again to open any GPIO line that is missing, and updates the text that
 * tdad_chip_get_interrupt_problem() returns.
 */
void tdad_chip_reopen_lines(TdadChip *self);

/* wake.c */

/*
 * If an attempt to leave Standby is in progress, sets its wake alarm again, because a reset has
 * cleared the alarm.
 */
void tdad_chip_retry_waking(TdadChip *self);

/* Called when the chip has become unreachable. Any attempt to leave Standby then fails. */
void tdad_chip_stop_waking(TdadChip *self);
