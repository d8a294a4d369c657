/*
 * Caches facts about other devices, such as their power status and volume. It learns them from CEC
 * messages, and decides when they are stale.
 */
#include "cec/device/facts.h"

#include "base/signal.h"
#include "cec/protocol/opcodes.h"

#define MUTE_BIT 0x80
#define VOLUME_MAX 100
#define VOLUME_UNKNOWN 0x7f

/*
 * How long a fact stays known. Devices must broadcast a change of audio mode or of input, but their
 * own buttons change the power status and the volume without any message.
 */
static const int64_t lifetimes[TDAD_CEC_FACT_COUNT] = {
    [TDAD_CEC_FACT_POWER] = 10 * TDAD_SEC,        [TDAD_CEC_FACT_SYSTEM_AUDIO] = 600 * TDAD_SEC,
    [TDAD_CEC_FACT_VOLUME] = 60 * TDAD_SEC,       [TDAD_CEC_FACT_MUTED] = 60 * TDAD_SEC,
    [TDAD_CEC_FACT_ACTIVE_PATH] = 600 * TDAD_SEC,
};

typedef struct {
    TdadCecFactState state; /* as last set; tdad_cec_facts_get() also applies the lifetime */
    uint16_t value;
    int64_t reported_at;
} Entry;

struct _TdadCecFacts {
    GObject parent;
    TdadClock *clock;
    Entry entries[TDAD_CEC_ROOM + 1][TDAD_CEC_FACT_COUNT];
};

G_DEFINE_FINAL_TYPE(TdadCecFacts, tdad_cec_facts, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    g_object_unref(TDAD_CEC_FACTS(object)->clock);
    G_OBJECT_CLASS(tdad_cec_facts_parent_class)->finalize(object);
}

static void tdad_cec_facts_class_init(TdadCecFactsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 2, G_TYPE_UINT, G_TYPE_UINT);
}

static void tdad_cec_facts_init(TdadCecFacts *self)
{
}

TdadCecFacts *tdad_cec_facts_new(TdadClock *clock)
{
    TdadCecFacts *self = g_object_new(TDAD_TYPE_CEC_FACTS, NULL);

    self->clock = g_object_ref(clock);
    return self;
}

TdadCecFact tdad_cec_facts_get(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind)
{
    const Entry *entry = &self->entries[address][kind];
    const int64_t age = tdad_clock_since_boot(self->clock) - entry->reported_at;

    if (entry->state == TDAD_CEC_FACT_UNKNOWN)
        return (TdadCecFact){TDAD_CEC_FACT_UNKNOWN, UINT16_MAX, INT64_MAX};
    return (TdadCecFact){age > lifetimes[kind] ? TDAD_CEC_FACT_STALE : entry->state, entry->value,
                         age};
}

void tdad_cec_facts_set(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind, uint16_t value)
{
    Entry *entry = &self->entries[address][kind];
    const bool changed = entry->state == TDAD_CEC_FACT_UNKNOWN || entry->value != value;

    *entry = (Entry){TDAD_CEC_FACT_KNOWN, value, tdad_clock_since_boot(self->clock)};
    if (changed)
        g_signal_emit_by_name(self, "changed", (guint)address, (guint)kind);
}

void tdad_cec_facts_mark_stale(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind)
{
    if (self->entries[address][kind].state == TDAD_CEC_FACT_KNOWN)
        self->entries[address][kind].state = TDAD_CEC_FACT_STALE;
}

void tdad_cec_facts_forget(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind)
{
    if (self->entries[address][kind].state == TDAD_CEC_FACT_UNKNOWN)
        return;
    self->entries[address][kind].state = TDAD_CEC_FACT_UNKNOWN;
    g_signal_emit_by_name(self, "changed", (guint)address, (guint)kind);
}

void tdad_cec_facts_forget_device(TdadCecFacts *self, uint8_t address)
{
    for (TdadCecFactKind kind = 0; kind < TDAD_CEC_FACT_COUNT && address != TDAD_CEC_ROOM; kind++)
        tdad_cec_facts_forget(self, address, kind);
}

static void mark_device_stale(TdadCecFacts *self, uint8_t address)
{
    for (TdadCecFactKind kind = 0; kind < TDAD_CEC_FACT_COUNT; kind++)
        tdad_cec_facts_mark_stale(self, address, kind);
}

void tdad_cec_facts_mark_all_stale(TdadCecFacts *self)
{
    for (uint8_t address = 0; address <= TDAD_CEC_ROOM; address++)
        mark_device_stale(self, address);
}

static void learn_power(TdadCecFacts *self, uint8_t from, uint8_t power)
{
    const uint8_t before = tdad_cec_facts_get_last_power(self, from);

    if (power > CEC_OP_POWER_STATUS_TO_STANDBY)
        return;
    /* An amplifier leaves system audio mode in standby, and may start at another volume. */
    if (before != TDAD_CEC_UNKNOWN && tdad_cec_power_is_off(before) != tdad_cec_power_is_off(power))
        mark_device_stale(self, from);
    tdad_cec_facts_set(self, from, TDAD_CEC_FACT_POWER, power);
}

static void learn_audio_status(TdadCecFacts *self, uint8_t from, uint8_t status)
{
    const uint8_t volume = status & (uint8_t)~MUTE_BIT;

    if (volume <= VOLUME_MAX)
        tdad_cec_facts_set(self, from, TDAD_CEC_FACT_VOLUME, volume);
    else if (volume == VOLUME_UNKNOWN)
        tdad_cec_facts_forget(self, from, TDAD_CEC_FACT_VOLUME);
    else
        return;
    tdad_cec_facts_set(self, from, TDAD_CEC_FACT_MUTED, (status & MUTE_BIT) != 0);
}

void tdad_cec_facts_learn(TdadCecFacts *self, const TdadCecMessage *message)
{
    const uint8_t from = tdad_cec_initiator(message);
    const uint8_t operand = message->bytes[2];

    if (from == CEC_LOG_ADDR_UNREGISTERED)
        return;
    switch (message->bytes[1]) {
    case CEC_MSG_REPORT_POWER_STATUS:
        learn_power(self, from, operand);
        break;
    case CEC_MSG_REPORT_AUDIO_STATUS:
        learn_audio_status(self, from, operand);
        break;
    case CEC_MSG_SET_SYSTEM_AUDIO_MODE:
    case CEC_MSG_SYSTEM_AUDIO_MODE_STATUS:
        if (operand <= CEC_OP_SYS_AUD_STATUS_ON)
            tdad_cec_facts_set(self, from, TDAD_CEC_FACT_SYSTEM_AUDIO, operand);
        break;
    case CEC_MSG_ACTIVE_SOURCE:
    case CEC_MSG_REQUEST_ACTIVE_SOURCE:
    case CEC_MSG_SET_STREAM_PATH:
    case CEC_MSG_ROUTING_CHANGE:
        /*
         * The sender is probably awake, but TVs also send these messages while they go to standby.
         * So a stored status of standby becomes unknown, and not "on".
         */
        if (tdad_cec_power_is_off(tdad_cec_facts_get_last_power(self, from)))
            tdad_cec_facts_forget(self, from, TDAD_CEC_FACT_POWER);
        break;
    default:
        break;
    }
}

static void note_key(TdadCecFacts *self, uint8_t to, uint8_t code)
{
    switch (code) {
    case CEC_OP_UI_CMD_VOLUME_UP:
    case CEC_OP_UI_CMD_VOLUME_DOWN:
    case CEC_OP_UI_CMD_MUTE:
    case CEC_OP_UI_CMD_MUTE_FUNCTION:
    case CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION:
        /* A TV passes these keys on to the amplifier in system audio mode, so any device's volume
         * may have changed. */
        for (uint8_t address = 0; address < TDAD_CEC_ROOM; address++) {
            tdad_cec_facts_mark_stale(self, address, TDAD_CEC_FACT_VOLUME);
            tdad_cec_facts_mark_stale(self, address, TDAD_CEC_FACT_MUTED);
        }
        break;
    case CEC_OP_UI_CMD_POWER:
    case CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION:
    case CEC_OP_UI_CMD_POWER_OFF_FUNCTION:
    case CEC_OP_UI_CMD_POWER_ON_FUNCTION:
        mark_device_stale(self, to);
        break;
    default:
        break;
    }
}

void tdad_cec_facts_note_command(TdadCecFacts *self, const TdadCecMessage *message)
{
    const uint8_t to = tdad_cec_destination(message);

    switch (message->bytes[1]) {
    case CEC_MSG_STANDBY:
        if (tdad_cec_is_broadcast(message))
            tdad_cec_facts_mark_all_stale(self);
        else
            mark_device_stale(self, to);
        break;
    case CEC_MSG_IMAGE_VIEW_ON:
    case CEC_MSG_TEXT_VIEW_ON:
        tdad_cec_facts_mark_stale(self, to, TDAD_CEC_FACT_POWER);
        break;
    case CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST:
        mark_device_stale(self, to);
        break;
    case CEC_MSG_SET_AUDIO_VOLUME_LEVEL:
        if (message->bytes[2] != VOLUME_UNKNOWN)
            note_key(self, to, CEC_OP_UI_CMD_VOLUME_UP);
        break;
    case CEC_MSG_USER_CONTROL_PRESSED:
        note_key(self, to, message->bytes[2]);
        break;
    default:
        break;
    }
}
