/* What the files that make up TdadChip share. */
#pragma once

#include "chip/chip.h"
#include "chip/mailbox.h"

/* Linux's own driver, which was written against real chips, waits this long after RESET. */
#define TDAD_CHIP_RESET_TIME (250 * TDAD_MSEC)

typedef enum {
    TDAD_PHASE_SEARCHING,   /* the link is down, and the chip will be set up once it answers */
    TDAD_PHASE_IDENTIFYING, /* asking for the model */
    TDAD_PHASE_WAKING,      /* set up, and leaving Standby */
    TDAD_PHASE_RUNNING,     /* the link may be down for a moment, after a failed transfer */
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

    /* What clients see. */
    TdadState state;
    TdadModel model;
    char version[sizeof "15.15"];
    char *problem;
    char *interrupt_problem;

    /* What the chip should hold. */
    uint16_t addresses;
    uint8_t interfaces;  /* CCR's RC5, RC6, KEY and VFD */
    uint16_t stuck_bits; /* bits of CCR (high byte) and CCONR that did not read back as written */

    /* startup.c */
    TdadPhase phase;
    GCancellable *attempt;
    TdadTimer *retry;
    unsigned failed_probes;
    TdadRegisters found;   /* by the last probe */
    TdadModel other_model; /* what the chip last answered as, if that was not its known model */
    bool restoring;
    bool reset_tried; /* RESET has been written since the chip was last set up */
    bool owes_wake;   /* any Standby that the chip is in was asked for by nobody */

    /* health.c */
    TdadTimer *health;
    uint32_t warned;     /* a bit for each TdadFault that has been logged */
    uint8_t power;       /* CSR's SBY and PSEN */
    bool standby_asked;  /* the SBY bit has been written, and has yet to be seen */
    bool lacks_triggers; /* nothing in the chip can begin Standby */
    bool reset_reported;
    bool stuck;

    /* pins.c */
    TdadLine *interrupt_line;
    TdadLine *standby_line;
    uint8_t lines_warned; /* a bit for each TdadLineRole that has failed to open */

    /* wake.c */
    struct TdadWake *wake; /* NULL unless leaving Standby */
    bool clock_was_unset;
};

static inline bool tdad_chip_is_set_up(const TdadChip *self)
{
    return self->phase == TDAD_PHASE_WAKING || self->phase == TDAD_PHASE_RUNNING;
}

/* chip.c */
void tdad_chip_set_state(TdadChip *self, TdadState state, const char *problem);
void tdad_chip_submit(TdadChip *self, TdadMailboxQueue lane, const TdadFrame *request,
                      GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);

/* settings.c */
void tdad_chip_switch_on(TdadChip *self);
void tdad_chip_write_settings(TdadChip *self);
void tdad_chip_find_stuck_bits(TdadChip *self);
void tdad_chip_rewrite_stuck_bits(TdadChip *self, const TdadRegisters *registers);
bool tdad_chip_has_settings(const TdadChip *self, const TdadRegisters *registers);
bool tdad_chip_was_reset(const TdadChip *self, const TdadRegisters *registers);

/* startup.c */
void tdad_chip_init_startup(TdadChip *self);
void tdad_chip_restart(TdadChip *self, int64_t delay);

/*
 * Resets the chip if it is known to be a TDA9950, and returns true if it did. The caller must then
 * leave the chip alone for TDAD_CHIP_RESET_TIME. A chip that might be a TDA9951 is never reset:
 * that would put it into Standby, which may cut the host's power.
 */
bool tdad_chip_reset_if_tda9950(TdadChip *self);

/* health.c */
void tdad_chip_init_health(TdadChip *self);
void tdad_chip_check_soon(TdadChip *self);
void tdad_chip_report(TdadChip *self, TdadFault fault);
void tdad_chip_note_power(TdadChip *self, uint8_t csr);

/* pins.c */
void tdad_chip_attach_lines(TdadChip *self);
void tdad_chip_review_lines(TdadChip *self);

/* wake.c */
void tdad_chip_retry_waking(TdadChip *self);
void tdad_chip_stop_waking(TdadChip *self);
