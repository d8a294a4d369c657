/*
 * Tracks which panel keys are down. While any key is down, the chip is polled in case a release was
 * lost.
 */
#include "keys/keypad.h"

#include <linux/input-event-codes.h>

#include "base/error.h"
#include "base/signal.h"

/*
 * The time between polls. A release can be lost even without a fault, since the chip discards
 * events while two keys are down.
 */
#define CHECK_INTERVAL (250 * TDAD_MSEC)

struct _TdadKeypad {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadInput *input;
    TdadKeypadConfig config;
    GCancellable *closed;
    /* A mask of the keys that are down, with bit 0 for key 1. */
    uint16_t down;
    /* Each key's code when it was pressed, so that a reload cannot rename a key that is down. */
    uint16_t pressed_as[TDAD_PANEL_KEYS];
    /* The number of the key that the repeat timer runs for. */
    unsigned repeating;
    TdadTimer *repeat;
    TdadTimer *check;
    bool checking;
    /* The keys that were already down when the poll was sent; its answer applies only to them. */
    uint16_t checked;
};

G_DEFINE_FINAL_TYPE(TdadKeypad, tdad_keypad, G_TYPE_OBJECT)

static uint16_t bit_of(unsigned key)
{
    return (uint16_t)(1U << (key - 1));
}

static void emit(TdadKeypad *self, unsigned key, TdadKeyState state, int64_t usec)
{
    const uint16_t code = self->pressed_as[key - 1];

    if (state != TDAD_KEY_REPEATED)
        g_signal_emit_by_name(self, "key-changed", key, state == TDAD_KEY_PRESSED, usec);
    if (code != KEY_RESERVED)
        tdad_input_emit(self->input, &(TdadKeyEvent){TDAD_KEY_SOURCE_PANEL, code, state, usec});
}

static void release(TdadKeypad *self, uint16_t keys, int64_t usec)
{
    for (unsigned key = 1; key <= TDAD_PANEL_KEYS; key++) {
        if (!(keys & self->down & bit_of(key)))
            continue;
        self->down &= (uint16_t)~bit_of(key);
        self->checked &= self->down;
        if (key == self->repeating)
            tdad_timer_stop(self->repeat);
        emit(self, key, TDAD_KEY_RELEASED, usec);
    }
    if (!self->down)
        tdad_timer_stop(self->check);
}

/* Releases keys for which the chip has reported no release, and counts them. */
static void infer_release(TdadKeypad *self, uint16_t keys, int64_t usec)
{
    tdad_counters_add(self->context.counters, "panelReleasesInferred",
                      __builtin_popcount(keys & self->down));
    release(self, keys, usec);
}

static void infer_release_of_all(TdadKeypad *self)
{
    infer_release(self, self->down, tdad_clock_now(self->context.clock));
}

static void on_repeat(gpointer data)
{
    TdadKeypad *self = data;

    tdad_timer_start(self->repeat, self->config.repeat_interval);
    emit(self, self->repeating, TDAD_KEY_REPEATED, tdad_clock_now(self->context.clock));
}

static void press(TdadKeypad *self, unsigned key, int64_t usec)
{
    infer_release(self, bit_of(key), usec);
    self->down |= bit_of(key);
    self->pressed_as[key - 1] = self->config.codes[key - 1];
    self->repeating = key;
    if (self->config.repeat_delay > 0)
        tdad_timer_start_at(self->repeat, usec + self->config.repeat_delay);
    if (!tdad_timer_is_running(self->check))
        tdad_timer_start(self->check, CHECK_INTERVAL);
    emit(self, key, TDAD_KEY_PRESSED, usec);
}

static void on_indication(TdadKeypad *self, const TdadFrame *frame, int64_t usec)
{
    uint8_t key;
    bool pressed;

    if (frame->selector != TDAD_KEY_DATA_IND || !self->config.enabled)
        return;
    if (!tdad_frame_read_key(frame, &key, &pressed)) {
        tdad_counters_add(self->context.counters, "panelBadKeys", 1);
        return;
    }
    g_debug("%s: panel key %u %s", self->context.name, key, pressed ? "closed" : "open");
    if (pressed)
        press(self, key, usec);
    else
        release(self, bit_of(key), usec);
}

static void on_states(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;
    TdadFrame confirmation;

    if (tdad_chip_request_finish(TDAD_CHIP(chip), result, &confirmation, &error))
        g_task_return_int(task, tdad_frame_read_key_states(&confirmation));
    else
        g_task_return_error(task, error);
}

void tdad_keypad_query_async(TdadKeypad *self, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
    const TdadFrame request = tdad_frame_key_states();

    if (self->config.enabled)
        tdad_chip_request_async(self->chip, &request, self->closed, on_states,
                                g_steal_pointer(&task));
    else
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED,
                                "%s: the panel keys are switched off; set PanelKeys=yes",
                                self->context.name);
}

bool tdad_keypad_query_finish(TdadKeypad *self, GAsyncResult *result, uint16_t *keys,
                              GError **error)
{
    const gssize states = g_task_propagate_int(G_TASK(result), error);

    *keys = states < 0 ? 0 : (uint16_t)states;
    return states >= 0;
}

/*
 * Handles the answer to a poll. It only releases keys: a key that is down but whose press was not
 * reported may be the one that woke the box.
 */
static void on_checked(GObject *source, GAsyncResult *result, gpointer unused)
{
    TdadKeypad *self = TDAD_KEYPAD(source);
    uint16_t closed;

    /* If the poll failed, `closed` is 0, so the keys are released. */
    tdad_keypad_query_finish(self, result, &closed, NULL);
    self->checking = false;
    infer_release(self, self->checked & (uint16_t)~closed, tdad_clock_now(self->context.clock));
    if (self->down)
        tdad_timer_start(self->check, CHECK_INTERVAL);
}

static void check(gpointer data)
{
    TdadKeypad *self = data;

    if (self->checking)
        return;
    self->checking = true;
    self->checked = self->down;
    tdad_keypad_query_async(self, on_checked, NULL);
}

static void on_fault(TdadKeypad *self)
{
    if (self->down)
        tdad_timer_start(self->check, 0);
}

static void on_chip_changed(TdadKeypad *self)
{
    if (tdad_chip_get_state(self->chip) != TDAD_STATE_READY ||
        tdad_chip_is_in_standby(self->chip) || tdad_chip_is_on_battery(self->chip))
        infer_release_of_all(self);
}

void tdad_keypad_configure(TdadKeypad *self, const TdadKeypadConfig *config)
{
    self->config = *config;
    if (!config->enabled)
        infer_release_of_all(self);
    tdad_chip_set_enabled(self->chip, TDAD_CCR_KEY, config->enabled);
    g_signal_emit_by_name(self, "changed");
}

const TdadKeypadConfig *tdad_keypad_get_config(TdadKeypad *self)
{
    return &self->config;
}

TdadKeypad *tdad_keypad_new(const TdadContext *context, TdadChip *chip, TdadInput *input,
                            const TdadKeypadConfig *config)
{
    TdadKeypad *self = g_object_new(TDAD_TYPE_KEYPAD, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->input = g_object_ref(input);
    self->closed = g_cancellable_new();
    self->repeat = tdad_timer_new(context->clock, on_repeat, self);
    self->check = tdad_timer_new(context->clock, check, self);
    tdad_counters_add(context->counters, "panelBadKeys", 0);
    tdad_counters_add(context->counters, "panelReleasesInferred", 0);
    TDAD_LISTEN(chip, "indication", on_indication, self);
    TDAD_LISTEN(chip, "fault", on_fault, self);
    TDAD_LISTEN(chip, "restore", infer_release_of_all, self);
    TDAD_LISTEN(chip, "changed", on_chip_changed, self);
    TDAD_LISTEN(chip, "power-changed", on_chip_changed, self);
    tdad_keypad_configure(self, config);
    return self;
}

/* Key scanning stays enabled in the chip, so that a key can still wake the box. */
void tdad_keypad_close(TdadKeypad *self)
{
    g_signal_handlers_disconnect_by_data(self->chip, self);
    infer_release_of_all(self);
    g_cancellable_cancel(self->closed);
}

static void finalize(GObject *object)
{
    TdadKeypad *self = TDAD_KEYPAD(object);

    tdad_timer_free(self->check);
    tdad_timer_free(self->repeat);
    g_object_unref(self->closed);
    g_object_unref(self->input);
    g_object_unref(self->chip);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_keypad_parent_class)->finalize(object);
}

static void tdad_keypad_class_init(TdadKeypadClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "key-changed", 3, G_TYPE_UINT, G_TYPE_BOOLEAN, G_TYPE_INT64);
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_keypad_init(TdadKeypad *self)
{
}
