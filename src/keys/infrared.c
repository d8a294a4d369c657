/* Turns infrared frames into key presses, repeats and releases. */
#include "keys/infrared.h"

#include <linux/input-event-codes.h>

#include "base/signal.h"

/*
 * Infrared has no release frame, so a key is released after this long without a frame. A held
 * button sends one every 114 ms, so one lost frame does not release it.
 */
#define RELEASE_AFTER (260 * TDAD_MSEC)

/*
 * If the release timer fires this late, the daemon was stalled and frames may be waiting in the
 * chip. The release is then put off by this long.
 */
#define STALL (30 * TDAD_MSEC)

struct _TdadInfrared {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadInput *input;
    TdadInfraredConfig config;
    TdadTimer *release_timer;
    uint16_t key; /* the key that is down, or KEY_RESERVED */
    TdadScancode scancode;
    bool toggle;
    int64_t pressed_at;
    int64_t release_due;
    bool muted;           /* the current press is tracked, but produces no key events */
    int64_t waking_until; /* a press that starts before this may be the one that ended Standby */
};

G_DEFINE_FINAL_TYPE(TdadInfrared, tdad_infrared, G_TYPE_OBJECT)

static void emit(TdadInfrared *self, uint16_t key, TdadKeyState state, int64_t usec)
{
    if (!self->muted)
        tdad_input_emit(self->input, &(TdadKeyEvent){TDAD_KEY_SOURCE_INFRARED, key, state, usec});
}

static void release_at(TdadInfrared *self, int64_t usec)
{
    const uint16_t key = self->key;

    tdad_timer_stop(self->release_timer);
    self->key = KEY_RESERVED;
    if (key != KEY_RESERVED)
        emit(self, key, TDAD_KEY_RELEASED, usec);
}

static void release(TdadInfrared *self)
{
    release_at(self, tdad_clock_now(self->context.clock));
}

static void hold_until(TdadInfrared *self, int64_t deadline)
{
    self->release_due = deadline;
    tdad_timer_start_at(self->release_timer, deadline);
}

static void on_release_timer(gpointer data)
{
    TdadInfrared *self = data;

    if (tdad_clock_now(self->context.clock) - self->release_due < STALL) {
        release(self);
        return;
    }
    self->release_due = INT64_MAX;
    tdad_timer_start(self->release_timer, STALL);
}

static bool is_power_key(uint16_t key)
{
    return key == KEY_POWER || key == KEY_POWER2 || key == KEY_SLEEP || key == KEY_SUSPEND;
}

static void track_key(TdadInfrared *self, TdadScancode scancode, bool toggle, int64_t usec)
{
    if (self->key != KEY_RESERVED && tdad_scancode_equal(scancode, self->scancode) &&
        toggle == self->toggle) {
        hold_until(self, usec + RELEASE_AFTER);
        /* Repeats start only after a delay, as even a short tap sends two or three frames. */
        if (usec - self->pressed_at >= self->config.repeat_delay)
            emit(self, self->key, TDAD_KEY_REPEATED, usec);
        return;
    }

    release_at(self, usec);
    self->key = tdad_keymap_lookup(self->config.keymap, scancode);
    if (self->key == KEY_RESERVED) {
        tdad_counters_add(self->context.counters, "infraredUnmapped", 1);
        return;
    }
    self->scancode = scancode;
    self->toggle = toggle;
    self->pressed_at = usec;
    /* If the power key woke the box, the remaining frames of that press must not switch it off. */
    self->muted = is_power_key(self->key) && usec < self->waking_until;
    hold_until(self, usec + RELEASE_AFTER);
    emit(self, self->key, TDAD_KEY_PRESSED, usec);
}

static void on_indication(TdadInfrared *self, const TdadFrame *frame, int64_t usec)
{
    TdadIrCode code;
    TdadScancode scancode;

    if (frame->selector != TDAD_IR_DATA_IND)
        return;
    code = tdad_frame_read_ir(frame);
    scancode = (TdadScancode){code.rc6, code.address, code.command};
    /* CCR has one bit for both plain and extended RC5, so the daemon has to filter them. */
    if (!(self->config.protocols & tdad_ir_protocol_of(scancode)))
        return;

    g_debug("%s: infrared %s 0x%02x%02x, toggle %d", self->context.name,
            tdad_scancode_protocol(scancode), code.address, code.command, code.toggle);
    tdad_counters_add(self->context.counters, "infraredFrames", 1);
    g_signal_emit_by_name(self, "received", &code, usec);
    track_key(self, scancode, code.toggle, usec);
}

static void on_chip_changed(TdadInfrared *self)
{
    if (tdad_chip_get_state(self->chip) != TDAD_STATE_READY ||
        tdad_chip_is_in_standby(self->chip) || tdad_chip_is_on_battery(self->chip))
        release(self);
}

static void on_power_changed(TdadInfrared *self)
{
    on_chip_changed(self);
    self->waking_until = tdad_chip_is_in_standby(self->chip)
                             ? INT64_MAX
                             : tdad_clock_now(self->context.clock) + RELEASE_AFTER;
}

void tdad_infrared_set_protocols(TdadInfrared *self, TdadIrProtocols protocols)
{
    self->config.protocols = protocols;
    if (!(protocols & tdad_ir_protocol_of(self->scancode)))
        release(self);
    tdad_chip_set_enabled(self->chip, TDAD_CCR_RC5,
                          protocols & (TDAD_IR_PROTOCOL_RC5 | TDAD_IR_PROTOCOL_RC5_EXTENDED));
    tdad_chip_set_enabled(self->chip, TDAD_CCR_RC6, protocols & TDAD_IR_PROTOCOL_RC6);
    g_signal_emit_by_name(self, "changed");
}

void tdad_infrared_configure(TdadInfrared *self, const TdadInfraredConfig *config)
{
    const TdadInfraredConfig copy = tdad_infrared_config_copy(config);

    tdad_infrared_config_clear(&self->config);
    self->config = copy;
    tdad_infrared_set_protocols(self, copy.protocols);
}

const TdadInfraredConfig *tdad_infrared_get_config(TdadInfrared *self)
{
    return &self->config;
}

TdadInfrared *tdad_infrared_new(const TdadContext *context, TdadChip *chip, TdadInput *input,
                                const TdadInfraredConfig *config)
{
    TdadInfrared *self = g_object_new(TDAD_TYPE_INFRARED, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->input = g_object_ref(input);
    self->release_timer = tdad_timer_new(context->clock, on_release_timer, self);
    tdad_counters_add(context->counters, "infraredFrames", 0);
    tdad_counters_add(context->counters, "infraredUnmapped", 0);
    TDAD_LISTEN(chip, "indication", on_indication, self);
    TDAD_LISTEN(chip, "changed", on_chip_changed, self);
    TDAD_LISTEN(chip, "power-changed", on_power_changed, self);
    tdad_infrared_configure(self, config);
    return self;
}

/* The receiver stays on, so that a remote can still wake the box. */
static void finalize(GObject *object)
{
    TdadInfrared *self = TDAD_INFRARED(object);

    release(self);
    tdad_timer_free(self->release_timer);
    tdad_infrared_config_clear(&self->config);
    g_object_unref(self->input);
    g_object_unref(self->chip);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_infrared_parent_class)->finalize(object);
}

static void tdad_infrared_class_init(TdadInfraredClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "received", 2, G_TYPE_POINTER, G_TYPE_INT64);
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_infrared_init(TdadInfrared *self)
{
}
