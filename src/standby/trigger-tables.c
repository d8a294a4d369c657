/* Puts triggers into table slots, and writes the tables in an order that is safe at every step. */
#include "standby/trigger-tables.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"

#define RETRY_DELAY (2 * TDAD_SEC)

enum {
    /* Indexed by TdadTriggerSource, which counts from 1. */
    TABLES_END = TDAD_TRIGGER_IR_FLAGS + 1,
};

/* The slots of all five tables for one direction: either waking or entering Standby. */
typedef struct {
    uint8_t slots[TABLES_END][TDAD_TRIGGER_SLOTS];
} Slots;

struct _TdadTriggerTables {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    GCancellable *closing;
    TdadTimer *retry;
    Slots wake;
    Slots standby;
    Slots empty;
    /* The last request for each table; all zeros if its contents are unknown. */
    TdadFrame held[TABLES_END];
    TdadTriggerSource writing; /* the table that is being written, or 0 */
    GQueue waiting;            /* the GTasks that wait for the tables to be written */
    bool failing;
};

G_DEFINE_FINAL_TYPE(TdadTriggerTables, tdad_trigger_tables, G_TYPE_OBJECT)

/*
 * Table 31 of the TDA9951 data sheet does not make clear whether 00h or 01h marks an empty slot.
 * The chip treats the other value as a real trigger. Empty slots therefore get values that no real
 * input has, whichever of the two it is.
 */
static const uint8_t fillers[TABLES_END] = {
    [TDAD_TRIGGER_CEC] = 0x01,        /* CEC defines no such opcode; 00h is Feature Abort */
    [TDAD_TRIGGER_KEY] = 0x00,        /* keys are numbered from 1 */
    [TDAD_TRIGGER_IR_COMMAND] = 0xff, /* beyond RC5's commands */
    [TDAD_TRIGGER_IR_ADDRESS] = 0xff, /* beyond RC5's addresses */
    [TDAD_TRIGGER_IR_FLAGS] = 0xfc,   /* RC5, with all the bits that Table 22 says are 0 */
};

/*
 * The order in which the tables are written. The infrared flags come before the other two infrared
 * tables, because an empty flags entry disables the whole slot.
 */
static const TdadTriggerSource write_order[] = {
    TDAD_TRIGGER_CEC,        TDAD_TRIGGER_KEY,        TDAD_TRIGGER_IR_FLAGS,
    TDAD_TRIGGER_IR_COMMAND, TDAD_TRIGGER_IR_ADDRESS,
};

uint8_t tdad_trigger_filler(TdadTriggerSource source)
{
    return fillers[source];
}

static Slots lay_out(const TdadTriggerList *list)
{
    Slots result = {0};
    size_t opcodes = 0;
    size_t keys = 0;
    size_t codes = 0;

    for (size_t source = TDAD_TRIGGER_CEC; source < TABLES_END; source++)
        memset(result.slots[source], fillers[source], TDAD_TRIGGER_SLOTS);
    for (size_t i = 0; i < list->count; i++) {
        const TdadTrigger *trigger = &list->items[i];

        if (trigger->kind == TDAD_TRIGGER_KIND_CEC) {
            result.slots[TDAD_TRIGGER_CEC][opcodes++] = trigger->code;
        } else if (trigger->kind == TDAD_TRIGGER_KIND_PANEL) {
            result.slots[TDAD_TRIGGER_KEY][keys++] = trigger->code;
        } else {
            for (uint8_t toggle = 0; toggle <= TDAD_IR_TOGGLE; toggle++, codes++) {
                result.slots[TDAD_TRIGGER_IR_COMMAND][codes] = trigger->code;
                result.slots[TDAD_TRIGGER_IR_ADDRESS][codes] = trigger->address;
                result.slots[TDAD_TRIGGER_IR_FLAGS][codes] =
                    (uint8_t)(toggle | (trigger->rc6 ? TDAD_IR_RC6 : 0));
            }
        }
    }
    return result;
}

/*
 * Returns the request that writes a table. Unless `live` is set, the request contains no trigger
 * that enters Standby. Infrared commands and addresses are harmless until their flags have been
 * written.
 */
static TdadFrame wanted(TdadTriggerTables *self, TdadTriggerSource source, bool live)
{
    const bool harmless = source == TDAD_TRIGGER_IR_COMMAND || source == TDAD_TRIGGER_IR_ADDRESS;
    const Slots *standby = live || harmless ? &self->standby : &self->empty;

    return tdad_frame_triggers(source, standby->slots[source], self->wake.slots[source]);
}

static bool holds(TdadTriggerTables *self, TdadTriggerSource source, bool live)
{
    const TdadFrame frame = wanted(self, source, live);

    return memcmp(&frame, &self->held[source], sizeof frame) == 0;
}

/*
 * Returns the next table to write, or 0 if all are up to date. Every table is first written without
 * standby triggers, and only then with them (*live). The chip thus never has a standby trigger
 * without the wake triggers, nor an infrared command paired with the address of another.
 */
static TdadTriggerSource next_table(TdadTriggerTables *self, bool *live)
{
    *live = true;
    for (TdadTriggerSource source = TDAD_TRIGGER_CEC; source <= TDAD_TRIGGER_IR_FLAGS; source++)
        *live &= holds(self, source, false) || holds(self, source, true);
    for (size_t i = 0; i < G_N_ELEMENTS(write_order); i++)
        if (!holds(self, write_order[i], *live))
            return write_order[i];
    return 0;
}

bool tdad_trigger_tables_are_written(TdadTriggerTables *self)
{
    bool live;

    return !self->writing && !next_table(self, &live);
}

static void write_next(TdadTriggerTables *self);

static void on_confirmed(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadTriggerTables) self = data;
    const TdadTriggerSource source = self->writing;
    g_autoptr(GError) error = NULL;

    self->writing = 0;
    if (tdad_chip_request_finish(TDAD_CHIP(chip), result, NULL, &error)) {
        self->failing = false;
        write_next(self);
        return;
    }
    self->held[source] = (TdadFrame){0};
    if (!g_cancellable_is_cancelled(self->closing) &&
        tdad_chip_get_state(self->chip) != TDAD_STATE_UNREACHABLE) {
        if (!self->failing)
            g_warning("%s: the Standby triggers could not be written, and will be tried again: %s",
                      self->context.name, error->message);
        self->failing = true;
        tdad_timer_start(self->retry, RETRY_DELAY);
    }
    tdad_tasks_complete_all(&self->waiting, error);
}

static void write_next(TdadTriggerTables *self)
{
    bool live;

    if (self->writing)
        return;
    tdad_timer_stop(self->retry);
    self->writing = next_table(self, &live);
    if (memcmp(&self->standby, &self->empty, sizeof self->empty) != 0)
        tdad_chip_set_standby_triggers(self->chip, true);
    else if (!self->writing)
        tdad_chip_set_standby_triggers(self->chip, false);
    if (!self->writing) {
        tdad_tasks_complete_all(&self->waiting, NULL);
        return;
    }
    self->held[self->writing] = wanted(self, self->writing, live);
    tdad_chip_request_async(self->chip, &self->held[self->writing], self->closing, on_confirmed,
                            g_object_ref(self));
}

static void on_retry(gpointer self)
{
    write_next(self);
}

static void on_restore(TdadTriggerTables *self)
{
    for (size_t i = 0; i < TABLES_END; i++)
        self->held[i] = (TdadFrame){0};
    write_next(self);
}

void tdad_trigger_tables_set(TdadTriggerTables *self, const TdadTriggerList *wake,
                             const TdadTriggerList *standby)
{
    self->wake = lay_out(wake);
    self->standby = lay_out(standby);
    self->empty = lay_out(&(TdadTriggerList){0});
    if (tdad_chip_get_state(self->chip) == TDAD_STATE_READY)
        tdad_timer_start(self->retry, 0);
}

void tdad_trigger_tables_sync_async(TdadTriggerTables *self, GAsyncReadyCallback callback,
                                    gpointer data)
{
    g_queue_push_tail(&self->waiting, g_task_new(self, self->closing, callback, data));
    write_next(self);
}

bool tdad_trigger_tables_sync_finish(TdadTriggerTables *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void tdad_trigger_tables_close(TdadTriggerTables *self)
{
    tdad_timer_stop(self->retry);
    g_cancellable_cancel(self->closing);
}

static void finalize(GObject *object)
{
    TdadTriggerTables *self = TDAD_TRIGGER_TABLES(object);

    tdad_timer_free(self->retry);
    g_object_unref(self->closing);
    g_object_unref(self->chip);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_trigger_tables_parent_class)->finalize(object);
}

static void tdad_trigger_tables_class_init(TdadTriggerTablesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_trigger_tables_init(TdadTriggerTables *self)
{
    self->closing = g_cancellable_new();
}

TdadTriggerTables *tdad_trigger_tables_new(const TdadContext *context, TdadChip *chip)
{
    TdadTriggerTables *self = g_object_new(TDAD_TYPE_TRIGGER_TABLES, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->retry = tdad_timer_new(context->clock, on_retry, self);
    TDAD_LISTEN(chip, "restore", on_restore, self);
    return self;
}
