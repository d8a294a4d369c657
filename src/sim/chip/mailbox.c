/*
 * The simulated chip's mailbox: the frames that wait for the host to read them, the one outstanding
 * request, and the faults that can be injected into both.
 */
#include "sim/chip/chip-private.h"

/* The time from a request to its confirmation, in microseconds. The data sheets give no figure. */
#define CONFIRMATION_TIME 200

/* Injected frames are dropped once the mailbox holds this many frames. */
#define MOST_FRAMES 256

typedef enum {
    SLOT_INDICATION,
    SLOT_CONFIRMATION,
    SLOT_ERROR,
    SLOT_STRAY
} SlotKind;

typedef struct {
    SimFrame frame;
    SlotKind kind;
} Slot;

struct SimMailbox {
    SimChip *chip;
    GQueue slots;
    bool working; /* a request is in progress, and its confirmation is not queued yet */
    SimFrame confirmation;
    TdadTimer *timer;
    bool between_frames;
    bool error_waiting; /* an error will be reported with the next CEC message */

    int32_t capacity;
    bool interrupt_pulses;
    bool busy_until_read;
    enum {
        ERRORS_ALONE,
        ERRORS_WITH_MESSAGE
    } error_frames;

    enum {
        BUSY_WORKS,
        BUSY_STUCK,
        BUSY_STUCK_UNTIL_RESET
    } busy_fault;
    SimFault lost;
    SimFault late;
    SimFault doubled;
    SimFault misnamed;
    SimFault overrun;
    int32_t lateness; /* in milliseconds */
    int32_t forced_result;
};

static unsigned count_slots(const SimMailbox *mailbox, SlotKind kind)
{
    unsigned count = 0;

    for (const GList *link = mailbox->slots.head; link; link = link->next)
        count += ((const Slot *)link->data)->kind == kind;
    return count;
}

static void push(SimMailbox *mailbox, const SimFrame *frame, SlotKind kind)
{
    if (mailbox->chip->supply == SUPPLY_OFF)
        return;
    if (kind != SLOT_STRAY || mailbox->slots.length < MOST_FRAMES)
        g_queue_push_tail(&mailbox->slots, g_memdup2(&(Slot){*frame, kind}, sizeof(Slot)));
    sim_chip_update_pins(mailbox->chip);
}

bool sim_mailbox_is_busy(const SimMailbox *mailbox)
{
    return mailbox->working || mailbox->busy_fault != BUSY_WORKS ||
           (mailbox->busy_until_read && count_slots(mailbox, SLOT_CONFIRMATION) > 0);
}

bool sim_mailbox_is_full(const SimMailbox *mailbox)
{
    return count_slots(mailbox, SLOT_INDICATION) >= (unsigned)mailbox->capacity;
}

bool sim_mailbox_interrupts(const SimMailbox *mailbox)
{
    return mailbox->slots.length > 0 && !mailbox->between_frames;
}

const SimFrame *sim_mailbox_peek(const SimMailbox *mailbox)
{
    return mailbox->slots.head ? &((const Slot *)mailbox->slots.head->data)->frame : NULL;
}

void sim_mailbox_consume(SimMailbox *mailbox)
{
    g_autofree Slot *slot = g_queue_pop_head(&mailbox->slots);

    /* If the host saw BUSY earlier, it may assume that this confirmation has cleared BUSY. */
    if (slot && slot->kind == SLOT_CONFIRMATION)
        mailbox->chip->registers.busy_seen = false;
    mailbox->between_frames = mailbox->interrupt_pulses;
    sim_chip_update_pins(mailbox->chip);
    mailbox->between_frames = false;
    sim_chip_update_pins(mailbox->chip);
}

static void force_result(SimMailbox *mailbox, uint8_t selector)
{
    const uint8_t result = (uint8_t)mailbox->forced_result;
    const bool known = mailbox->chip->model == SIM_TDA9951 && selector <= SBY_REQ;

    mailbox->forced_result = 0;
    if (known && selector == RTC_REQ)
        sim_mailbox_confirm(mailbox, SIM_FRAME(RTC_CNF, result, 0, 0, 0, 0, 0, 0, 0));
    else
        sim_mailbox_confirm(mailbox, SIM_FRAME(known ? selector | 1 : CEC_CNF, result));
}

bool sim_mailbox_admit(SimMailbox *mailbox, uint8_t selector)
{
    if (mailbox->working) {
        SIM_VIOLATION(mailbox->chip, "request while BUSY: selector %02Xh", selector);
        return false;
    }
    if (count_slots(mailbox, SLOT_CONFIRMATION) > 0) {
        SIM_VIOLATION(mailbox->chip,
                      "second request: selector %02Xh before the last confirmation was read",
                      selector);
        return false;
    }
    if (mailbox->busy_fault != BUSY_WORKS) {
        /*
         * This is a violation only if the host has seen BUSY since it read its last confirmation.
         */
        if (mailbox->chip->registers.busy_seen)
            SIM_VIOLATION(mailbox->chip, "request while BUSY: selector %02Xh", selector);
        return false;
    }
    mailbox->working = true;
    /* A result cannot be forced on a key request, as KEYData.cnf has no result code. */
    if (mailbox->forced_result == 0 || selector == KEY_REQ)
        return true;
    force_result(mailbox, selector);
    return false;
}

static void deliver_confirmation(gpointer data)
{
    SimMailbox *mailbox = data;
    const SimChip *chip = mailbox->chip;
    const SimFrame *frame = &mailbox->confirmation;
    const SimFrame *misnamed =
        SIM_FRAME(frame->bytes[FRAME_SELECTOR] == SBY_CNF ? VFD_CNF : SBY_CNF, RESULT_SUCCESS);

    mailbox->working = false;
    if (sim_fault_occurs(&mailbox->lost) || (chip->in_standby && !chip->readings.standby_confirms))
        return;
    if (sim_fault_occurs(&mailbox->misnamed))
        frame = misnamed;
    push(mailbox, frame, SLOT_CONFIRMATION);
    if (sim_fault_occurs(&mailbox->doubled))
        push(mailbox, frame, SLOT_STRAY);
}

void sim_mailbox_confirm(SimMailbox *mailbox, const SimFrame *frame)
{
    mailbox->confirmation = *frame;
    tdad_timer_start(mailbox->timer, sim_fault_occurs(&mailbox->late)
                                         ? mailbox->lateness * TDAD_MSEC
                                         : sim_wire_scale(mailbox->chip->wire, CONFIRMATION_TIME));
}

void sim_mailbox_indicate(SimMailbox *mailbox, const SimFrame *frame)
{
    SimFrame indication = *frame;

    if (sim_mailbox_is_full(mailbox) || sim_fault_occurs(&mailbox->overrun)) {
        sim_chip_raise_error(mailbox->chip, CER_OVERRUN);
        return;
    }
    if (mailbox->error_waiting && frame->bytes[FRAME_SELECTOR] == CEC_IND) {
        indication.bytes[FRAME_SELECTOR] = CEC_IER;
        mailbox->error_waiting = false;
    }
    push(mailbox, &indication, SLOT_INDICATION);
}

void sim_mailbox_report_error(SimMailbox *mailbox)
{
    if (mailbox->error_frames == ERRORS_WITH_MESSAGE)
        mailbox->error_waiting = true;
    else if (count_slots(mailbox, SLOT_ERROR) == 0)
        push(mailbox, SIM_FRAME(CEC_ERR), SLOT_ERROR);
}

void sim_mailbox_inject(SimMailbox *mailbox, const SimFrame *frame)
{
    push(mailbox, frame, SLOT_STRAY);
}

void sim_mailbox_reset(SimMailbox *mailbox)
{
    g_queue_clear_full(&mailbox->slots, g_free);
    tdad_timer_stop(mailbox->timer);
    mailbox->working = false;
    mailbox->error_waiting = false;
    if (mailbox->busy_fault == BUSY_STUCK_UNTIL_RESET)
        mailbox->busy_fault = BUSY_WORKS;
}

void sim_mailbox_add_settings(SimMailbox *mailbox, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"chip.mailbox", "How many indications it holds before an overrun",
         SIM_NUMBER(SimMailbox, capacity, 1, 64)},
        {"chip.interrupt-pulses", "INT goes idle for an instant between two frames",
         SIM_FLAG(SimMailbox, interrupt_pulses)},
        {"chip.busy-until-read", "BUSY lasts until the confirmation has been read",
         SIM_FLAG(SimMailbox, busy_until_read)},
        {"chip.error-frames", "An error comes at once, or with the next CEC message",
         SIM_CHOICE(SimMailbox, error_frames, "err|ier")},
        {"fault.busy", "BUSY is stuck, and requests are ignored",
         SIM_CHOICE(SimMailbox, busy_fault, "no|yes|until-reset")},
        {"fault.confirmation-lost", "Requests are carried out and not confirmed",
         SIM_FAULT(SimMailbox, lost)},
        {"fault.confirmation-late", "Confirmations come late, with BUSY set until then",
         SIM_FAULT(SimMailbox, late)},
        {"fault.confirmation-delay", "By how many milliseconds they are late",
         SIM_NUMBER(SimMailbox, lateness, 0, 3600000)},
        {"fault.confirmation-doubled", "Confirmations come twice", SIM_FAULT(SimMailbox, doubled)},
        {"fault.confirmation-wrong", "Confirmations are those of another service",
         SIM_FAULT(SimMailbox, misnamed)},
        {"fault.overrun", "Indications are lost to an overrun", SIM_FAULT(SimMailbox, overrun)},
        {"fault.result", "Unless 0, the next request is not carried out and gets this result",
         SIM_NUMBER(SimMailbox, forced_result, 0, 0xff)},
        {0},
    };

    sim_settings_add(settings, table, mailbox);
}

SimMailbox *sim_mailbox_new(SimChip *chip)
{
    SimMailbox *mailbox = g_new(SimMailbox, 1);

    *mailbox = (SimMailbox){.chip = chip, .capacity = 4, .lateness = 5000};
    mailbox->timer = tdad_timer_new(chip->clock, deliver_confirmation, mailbox);
    return mailbox;
}

void sim_mailbox_free(SimMailbox *mailbox)
{
    g_queue_clear_full(&mailbox->slots, g_free);
    tdad_timer_free(mailbox->timer);
    g_free(mailbox);
}
