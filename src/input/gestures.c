/*
 * Follows the presses of each key source (CEC, infrared or the front panel), and makes each press
 * part of exactly one gesture.
 */
#include "input/gestures.h"

#include "base/signal.h"

enum {
    /* Longer than the 550 ms for which a CEC key stays down if the TV sends no release. */
    HOLD_MSEC_DEFAULT = 800,
    /* Longer than the 260 ms for which an infrared key stays down after its only frame. */
    HOLD_MSEC_MIN = 300,
    DOUBLE_MSEC_DEFAULT = 400,
    MSEC_MAX = 10000,
};

typedef enum {
    PHASE_IDLE, /* also while a key stays down after a hold was reported */
    PHASE_FIRST_PRESS,
    PHASE_PAUSE,
    PHASE_SECOND_PRESS,
} Phase;

/* The state of one source. A source has only one key down at a time. */
typedef struct {
    TdadGestures *owner;
    TdadKeySource source;
    TdadTimer *timer; /* runs in every phase but PHASE_IDLE */
    Phase phase;
    uint16_t code;
} Tracker;

struct _TdadGestures {
    GObject parent;
    TdadClock *clock;
    TdadGestureTimes times;
    Tracker trackers[TDAD_KEY_SOURCE_PANEL + 1];
};

G_DEFINE_FINAL_TYPE(TdadGestures, tdad_gestures, G_TYPE_OBJECT)

static void enter(Tracker *tracker, Phase phase, int32_t msec)
{
    tracker->phase = phase;
    tdad_timer_start(tracker->timer, msec * TDAD_MSEC);
}

static void finish(Tracker *tracker, TdadGestureKind kind)
{
    const TdadGesture gesture = {tracker->source, tracker->code, kind,
                                 tdad_clock_now(tracker->owner->clock)};

    tracker->phase = PHASE_IDLE;
    tdad_timer_stop(tracker->timer);
    g_signal_emit_by_name(tracker->owner, "gesture", &gesture);
}

static void on_timeout(gpointer data)
{
    Tracker *tracker = data;
    const Phase phase = tracker->phase;

    /* If the second press turns out to be a hold, the first was a tap. */
    if (phase != PHASE_FIRST_PRESS)
        finish(tracker, TDAD_GESTURE_TAP);
    if (phase != PHASE_PAUSE)
        finish(tracker, TDAD_GESTURE_HOLD);
}

static void press(Tracker *tracker, uint16_t code)
{
    const bool second = tracker->phase == PHASE_PAUSE && tracker->code == code;

    if (!second && tracker->phase != PHASE_IDLE)
        finish(tracker, TDAD_GESTURE_TAP);
    tracker->code = code;
    enter(tracker, second ? PHASE_SECOND_PRESS : PHASE_FIRST_PRESS,
          tracker->owner->times.hold_msec);
}

static void release(Tracker *tracker)
{
    const int32_t pause = tracker->owner->times.double_msec;

    if (tracker->phase == PHASE_SECOND_PRESS)
        finish(tracker, TDAD_GESTURE_DOUBLE);
    else if (tracker->phase == PHASE_FIRST_PRESS && pause == 0)
        finish(tracker, TDAD_GESTURE_TAP);
    else if (tracker->phase == PHASE_FIRST_PRESS)
        enter(tracker, PHASE_PAUSE, pause);
}

static void on_key(TdadGestures *self, const TdadKeyEvent *event)
{
    Tracker *tracker = &self->trackers[event->source];

    if (event->state == TDAD_KEY_PRESSED)
        press(tracker, event->code);
    else if (event->state == TDAD_KEY_RELEASED && event->code == tracker->code)
        release(tracker);
}

static void finalize(GObject *object)
{
    TdadGestures *self = TDAD_GESTURES(object);

    for (size_t i = 0; i < G_N_ELEMENTS(self->trackers); i++)
        tdad_timer_free(self->trackers[i].timer);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(tdad_gestures_parent_class)->finalize(object);
}

static void tdad_gestures_class_init(TdadGesturesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "gesture", 1, G_TYPE_POINTER);
}

static void tdad_gestures_init(TdadGestures *self)
{
}

TdadGestures *tdad_gestures_new(TdadClock *clock, TdadInput *input, TdadGestureTimes times)
{
    TdadGestures *self = g_object_new(TDAD_TYPE_GESTURES, NULL);

    self->clock = g_object_ref(clock);
    self->times = times;
    for (size_t i = 0; i < G_N_ELEMENTS(self->trackers); i++) {
        Tracker *tracker = &self->trackers[i];

        *tracker = (Tracker){self, (TdadKeySource)i, tdad_timer_new(clock, on_timeout, tracker)};
    }
    g_signal_connect_object(input, "key", G_CALLBACK(on_key), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    return self;
}

void tdad_gestures_set_times(TdadGestures *self, TdadGestureTimes times)
{
    self->times = times;
}

bool tdad_gesture_times_read(TdadGestureTimes *times, TdadSection *section, GError **error)
{
    *times = (TdadGestureTimes){HOLD_MSEC_DEFAULT, DOUBLE_MSEC_DEFAULT};
    return tdad_section_get_int(section, "GestureHoldMsec", HOLD_MSEC_MIN, MSEC_MAX,
                                &times->hold_msec, error) &&
           tdad_section_get_int(section, "GestureDoubleMsec", 0, MSEC_MAX, &times->double_msec,
                                error);
}

const char *tdad_gesture_kind_name(TdadGestureKind kind)
{
    static const char *const names[] = {"tap", "double", "hold"};

    return names[kind];
}
