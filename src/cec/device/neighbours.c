/* Updates the table of other CEC devices from the messages that they send. */
#include "cec/device/neighbours.h"

#include "base/signal.h"
#include "cec/protocol/opcodes.h"

struct _TdadCecNeighbours {
    GObject parent;
    TdadCecFacts *facts;
    TdadCecNeighbour entries[CEC_LOG_ADDR_BROADCAST + 1];
};

G_DEFINE_FINAL_TYPE(TdadCecNeighbours, tdad_cec_neighbours, G_TYPE_OBJECT)

static const TdadCecNeighbour absent = {
    .type = TDAD_CEC_UNKNOWN,
    .version = TDAD_CEC_UNKNOWN,
    .physical = CEC_PHYS_ADDR_INVALID,
    .vendor = CEC_VENDOR_ID_NONE,
};

static void finalize(GObject *object)
{
    g_object_unref(TDAD_CEC_NEIGHBOURS(object)->facts);
    G_OBJECT_CLASS(tdad_cec_neighbours_parent_class)->finalize(object);
}

static void tdad_cec_neighbours_class_init(TdadCecNeighboursClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "appeared", 1, G_TYPE_UINT);
}

static void tdad_cec_neighbours_init(TdadCecNeighbours *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(self->entries); i++)
        self->entries[i] = absent;
}

TdadCecNeighbours *tdad_cec_neighbours_new(TdadCecFacts *facts)
{
    TdadCecNeighbours *self = g_object_new(TDAD_TYPE_CEC_NEIGHBOURS, NULL);

    self->facts = g_object_ref(facts);
    return self;
}

const TdadCecNeighbour *tdad_cec_neighbours_get(TdadCecNeighbours *self, uint8_t address)
{
    return &self->entries[address];
}

static void store(TdadCecNeighbours *self, uint8_t address, const TdadCecNeighbour *fresh)
{
    TdadCecNeighbour *entry = &self->entries[address];
    const bool appeared = fresh->present && !entry->present;

    if (address == CEC_LOG_ADDR_UNREGISTERED ||
        (entry->present == fresh->present && entry->type == fresh->type &&
         entry->version == fresh->version && entry->physical == fresh->physical &&
         entry->vendor == fresh->vendor && g_str_equal(entry->name, fresh->name)))
        return;
    *entry = *fresh;
    g_signal_emit_by_name(self, "changed");
    if (appeared)
        g_signal_emit_by_name(self, "appeared", (guint)address);
}

void tdad_cec_neighbours_set_present(TdadCecNeighbours *self, uint8_t address, bool present)
{
    TdadCecNeighbour entry = present ? self->entries[address] : absent;

    entry.present = present;
    if (!present)
        tdad_cec_facts_forget_device(self->facts, address);
    store(self, address, &entry);
}

static void learn(TdadCecNeighbour *entry, const TdadCecMessage *message)
{
    const uint8_t *operands = message->bytes + 2;
    g_autofree char *name = NULL;

    switch (message->bytes[1]) {
    case CEC_MSG_REPORT_PHYSICAL_ADDR:
        entry->physical = tdad_cec_physical_at(message, 2);
        entry->type = operands[2];
        break;
    case CEC_MSG_DEVICE_VENDOR_ID:
        entry->vendor = (uint32_t)(operands[0] << 16 | operands[1] << 8 | operands[2]);
        break;
    case CEC_MSG_CEC_VERSION:
    case CEC_MSG_REPORT_FEATURES:
        entry->version = operands[0];
        break;
    case CEC_MSG_SET_OSD_NAME:
        name = tdad_cec_text_decode(operands, message->length - 2u);
        g_strlcpy(entry->name, name, sizeof entry->name);
        break;
    default:
        break;
    }
}

void tdad_cec_neighbours_observe(TdadCecNeighbours *self, const TdadCecMessage *message)
{
    const uint8_t from = tdad_cec_initiator(message);

    /*
     * A device that reports f.f.f.f does not know its physical address, so the stored address is
     * kept.
     */
    if (tdad_cec_has_opcode(message, CEC_MSG_REPORT_PHYSICAL_ADDR) &&
        tdad_cec_physical_at(message, 2) == CEC_PHYS_ADDR_INVALID) {
        tdad_cec_neighbours_set_present(self, from, true);
        return;
    }
    /*
     * A different physical address means that another device has taken over this logical address.
     */
    if (tdad_cec_has_opcode(message, CEC_MSG_REPORT_PHYSICAL_ADDR) &&
        self->entries[from].physical != CEC_PHYS_ADDR_INVALID &&
        self->entries[from].physical != tdad_cec_physical_at(message, 2)) {
        self->entries[from] = absent;
        tdad_cec_facts_forget_device(self->facts, from);
    }

    TdadCecNeighbour entry = self->entries[from];

    entry.present = true;
    learn(&entry, message);
    store(self, from, &entry);
}
