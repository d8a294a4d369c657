/* Turns the frames of one key press into one signal, unless that press is what woke the box. */
#include "standby/trigger-watch.h"

#include "base/signal.h"

/*
 * A key counts as released after this long without a frame. A held key repeats every 114 ms by
 * infrared, and at least every 500 ms by CEC.
 */
#define RELEASE_GAP (550 * TDAD_MSEC)
#define SETTLING_TIME TDAD_SEC

enum {
    CEC_COUNT_WITH_OPCODE = 4,
};

struct _TdadTriggerWatch {
    GObject parent;
    TdadClock *clock;
    TdadChip *chip;
    TdadTriggerList triggers;
    TdadTimer *release;
    int64_t pressed_at;
    int64_t trusted_from;
};

G_DEFINE_FINAL_TYPE(TdadTriggerWatch, tdad_trigger_watch, G_TYPE_OBJECT)

/* Returns the trigger that a frame would match. If there is none, the result has code 0. */
static TdadTrigger trigger_of(TdadTriggerWatch *self, const TdadFrame *frame)
{
    TdadIrCode code;
    uint8_t key = 0;
    bool pressed = false;

    switch (frame->selector) {
    case TDAD_CEC_DATA_IND:
    case TDAD_CEC_DATA_IER:
        /*
         * Messages from the box's own addresses are ignored, as the chip may echo its broadcasts.
         */
        if (frame->count < CEC_COUNT_WITH_OPCODE ||
            tdad_chip_get_addresses(self->chip) & 1U << (frame->parameters[0] >> 4))
            return (TdadTrigger){0};
        return (TdadTrigger){TDAD_TRIGGER_KIND_CEC, frame->parameters[1]};
    case TDAD_IR_DATA_IND:
        code = tdad_frame_read_ir(frame);
        return (TdadTrigger){TDAD_TRIGGER_KIND_INFRARED, code.command, code.address, code.rc6};
    case TDAD_KEY_DATA_IND:
        if (!tdad_frame_read_key(frame, &key, &pressed) || !pressed)
            return (TdadTrigger){0};
        return (TdadTrigger){TDAD_TRIGGER_KIND_PANEL, key};
    default:
        return (TdadTrigger){0};
    }
}

static void on_indication(TdadTriggerWatch *self, const TdadFrame *frame)
{
    const TdadTrigger trigger = trigger_of(self, frame);

    if (!tdad_trigger_list_has(&self->triggers, &trigger))
        return;
    if (!tdad_timer_is_running(self->release))
        self->pressed_at = tdad_clock_now(self->clock);
    tdad_timer_start(self->release, RELEASE_GAP);
}

static void on_release(gpointer data)
{
    TdadTriggerWatch *self = data;

    if (self->pressed_at >= self->trusted_from && !tdad_chip_is_in_standby(self->chip))
        g_signal_emit_by_name(self, "triggered");
}

void tdad_trigger_watch_ignore_current_press(TdadTriggerWatch *self)
{
    self->trusted_from = tdad_clock_now(self->clock) + SETTLING_TIME;
}

void tdad_trigger_watch_set(TdadTriggerWatch *self, const TdadTriggerList *triggers)
{
    self->triggers = *triggers;
}

static void finalize(GObject *object)
{
    TdadTriggerWatch *self = TDAD_TRIGGER_WATCH(object);

    tdad_timer_free(self->release);
    g_object_unref(self->chip);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(tdad_trigger_watch_parent_class)->finalize(object);
}

static void tdad_trigger_watch_class_init(TdadTriggerWatchClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "triggered", 0);
}

static void tdad_trigger_watch_init(TdadTriggerWatch *self)
{
    self->trusted_from = INT64_MAX;
}

TdadTriggerWatch *tdad_trigger_watch_new(TdadClock *clock, TdadChip *chip)
{
    TdadTriggerWatch *self = g_object_new(TDAD_TYPE_TRIGGER_WATCH, NULL);

    self->clock = g_object_ref(clock);
    self->chip = g_object_ref(chip);
    self->release = tdad_timer_new(clock, on_release, self);
    TDAD_LISTEN(chip, "indication", on_indication, self);
    TDAD_LISTEN(chip, "restore", tdad_trigger_watch_ignore_current_press, self);
    TDAD_LISTEN(chip, "power-changed", tdad_trigger_watch_ignore_current_press, self);
    return self;
}
