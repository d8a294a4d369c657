/* The simulated TDA9951's key matrix (section 8.9). */
#include "sim/chip/chip-private.h"

#define DEBOUNCE_TIME (20 * TDAD_MSEC)

/* KEYData.ind sets this bit when a key opens (Table 26). */
enum {
    KEY_OPEN = 0x80
};

/* In the key masks, bit 0 is key 1. */
struct SimKeypad {
    SimChip *chip;
    TdadTimer *debounce;
    unsigned contacts;
    unsigned settled;
    uint8_t down; /* the key that was last seen closed on its own; 0 for none */
};

static void report(SimChip *chip, uint8_t key, bool closed)
{
    if (sim_chip_runs(chip, CCR_KEY))
        sim_standby_pass_event(chip, SIM_FRAME(KEY_IND, closed ? key : key | KEY_OPEN),
                               closed ? sim_standby_match_key(chip->standby, key) : TRIGGER_NONE);
}

static void settle(gpointer data)
{
    SimKeypad *keypad = data;
    const uint8_t key = (uint8_t)(g_bit_nth_lsf(keypad->contacts, -1) + 1);
    const bool several = keypad->contacts & (keypad->contacts - 1);

    keypad->settled = keypad->contacts;
    if (several || key == keypad->down)
        return;
    if (keypad->down)
        report(keypad->chip, keypad->down, false);
    if (key)
        report(keypad->chip, key, true);
    keypad->down = key;
}

void sim_chip_set_key(SimChip *self, uint8_t key, bool closed)
{
    SimKeypad *keypad = self->keypad;

    g_return_if_fail(keypad && key >= 1 && key <= SIM_KEY_COUNT);
    if (closed == (keypad->contacts >> (key - 1) & 1))
        return;
    keypad->contacts ^= 1U << (key - 1);
    tdad_timer_start(keypad->debounce, DEBOUNCE_TIME);
}

void sim_keypad_request(SimChip *chip, const SimFrame *request)
{
    const unsigned closed = sim_chip_runs(chip, CCR_KEY) ? chip->keypad->settled : 0;

    /*
     * A malformed request is still answered, as KEYData.cnf has no result code to refuse it with.
     */
    if (request->bytes[FRAME_COUNT] != FRAME_DATA)
        SIM_VIOLATION(chip, "KEYData.req with a count of %u", request->bytes[FRAME_COUNT]);
    sim_mailbox_confirm(chip->mailbox, SIM_FRAME(KEY_CNF, (uint8_t)closed, (uint8_t)(closed >> 8)));
}

SimKeypad *sim_keypad_new(SimChip *chip)
{
    SimKeypad *keypad = g_new0(SimKeypad, 1);

    keypad->chip = chip;
    keypad->debounce = tdad_timer_new(chip->clock, settle, keypad);
    return keypad;
}

void sim_keypad_free(SimKeypad *keypad)
{
    tdad_timer_free(keypad->debounce);
    g_free(keypad);
}
