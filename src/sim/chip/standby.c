/*
 * The simulated TDA9951's Standby: its trigger tables, and how events change its mode (Table 30).
 */
#include "sim/chip/chip-private.h"

#include <string.h>

#include "base/text.h"

/* The tables of SBYData.req, and their size (Table 31). */
enum {
    SOURCE_CEC = 1,
    SOURCE_KEY,
    SOURCE_IR_COMMAND,
    SOURCE_IR_ADDRESS,
    SOURCE_IR_FLAGS,
    SOURCES
};
enum {
    SLOTS_PER_MODE = 8,
    SLOTS = 2 * SLOTS_PER_MODE
};
enum {
    RESULT_BAD_SOURCE = 0xa0
};

/* The flags of an infrared frame (Table 22). */
enum {
    IR_TOGGLE = 0x01,
    IR_RC6 = 0x02
};

struct SimStandby {
    uint8_t tables[SOURCES][SLOTS]; /* eight standby triggers, then eight wake triggers */
    bool loaded[SOURCES];
    int32_t unused_code;
};

void sim_standby_set(SimChip *chip, bool in_standby)
{
    chip->in_standby = in_standby;
    sim_chip_update_pins(chip);
}

void sim_standby_pass_event(SimChip *chip, const SimFrame *indication, SimTrigger trigger)
{
    bool reported = !chip->in_standby;

    if (trigger & (chip->in_standby ? TRIGGER_WAKE : TRIGGER_STANDBY)) {
        reported =
            chip->in_standby ? chip->readings.wake_reported : chip->readings.standby_reported;
        sim_standby_set(chip, !chip->in_standby);
    }
    if (reported)
        sim_mailbox_indicate(chip->mailbox, indication);
}

static SimTrigger match_slot(const SimStandby *standby, size_t source, size_t slot, uint8_t code)
{
    if (!standby->loaded[source] || code == standby->unused_code ||
        standby->tables[source][slot] != code)
        return TRIGGER_NONE;
    return slot < SLOTS_PER_MODE ? TRIGGER_STANDBY : TRIGGER_WAKE;
}

static SimTrigger match(const SimStandby *standby, size_t source, uint8_t code)
{
    SimTrigger trigger = TRIGGER_NONE;

    for (size_t slot = 0; slot < SLOTS; slot++)
        trigger |= match_slot(standby, source, slot, code);
    return trigger;
}

SimTrigger sim_standby_match_opcode(const SimStandby *standby, uint8_t opcode)
{
    return match(standby, SOURCE_CEC, opcode);
}

SimTrigger sim_standby_match_key(const SimStandby *standby, uint8_t key)
{
    return match(standby, SOURCE_KEY, key);
}

void sim_chip_receive_infrared(SimChip *self, const SimInfraredFrame *frame)
{
    const uint8_t flags = (frame->rc6 ? IR_RC6 : 0) | (frame->toggle ? IR_TOGGLE : 0);
    const SimStandby *standby = self->standby;
    SimTrigger trigger = TRIGGER_NONE;

    g_return_if_fail(standby);
    if (!sim_chip_runs(self, frame->rc6 ? CCR_RC6 : CCR_RC5))
        return;
    for (size_t slot = 0; slot < SLOTS; slot++) {
        if (standby->tables[SOURCE_IR_ADDRESS][slot] == frame->address &&
            standby->tables[SOURCE_IR_FLAGS][slot] == flags)
            trigger |= match_slot(standby, SOURCE_IR_COMMAND, slot, frame->command);
    }
    sim_standby_pass_event(self, SIM_FRAME(IR_IND, flags, frame->address, frame->command), trigger);
}

void sim_standby_request(SimChip *chip, const SimFrame *request)
{
    const uint8_t source = request->bytes[FRAME_DATA];
    uint8_t result = RESULT_SUCCESS;

    if (request->bytes[FRAME_COUNT] != FRAME_MAX) {
        SIM_VIOLATION(chip, "SBYData.req with a count of %u", request->bytes[FRAME_COUNT]);
        result = RESULT_BAD_REQUEST;
    } else if (source < SOURCE_CEC || source >= SOURCES) {
        result = RESULT_BAD_SOURCE;
    } else {
        memcpy(chip->standby->tables[source], request->bytes + FRAME_DATA + 1, SLOTS);
        chip->standby->loaded[source] = true;
    }
    sim_mailbox_confirm(chip->mailbox, SIM_FRAME(SBY_CNF, result));
}

void sim_standby_reset(SimStandby *standby)
{
    *standby = (SimStandby){.unused_code = standby->unused_code};
}

static char *get_tables(gpointer model)
{
    const SimStandby *standby = model;
    GString *text = g_string_new(NULL);

    for (size_t source = SOURCE_CEC; source < SOURCES; source++) {
        g_autofree char *hex = tdad_text_format_hex(standby->tables[source], SLOTS);

        g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", hex);
    }
    return g_string_free(text, FALSE);
}

void sim_standby_add_settings(SimStandby *standby, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"standby.tables", "The five trigger tables in hex, in the order of CmdSource",
         SIM_READ_ONLY(get_tables)},
        {"standby.unused-code", "The code that marks a slot as unused",
         SIM_NUMBER(SimStandby, unused_code, 0, 1)},
        {0},
    };

    sim_settings_add(settings, table, standby);
}

SimStandby *sim_standby_new(void)
{
    return g_new0(SimStandby, 1);
}
