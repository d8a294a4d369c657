/* Tracks the one remote control key that is held, and releases it if its repeats stop. */
#include "cec/device/remote.h"

struct TdadCecRemote {
    TdadClock *clock;
    TdadInput *input;
    TdadTimer *timeout; /* runs while the key is held */
    int64_t filter;
    int64_t release_time;
    uint8_t from;
    const TdadCecKeyRenames *renames;
    uint16_t key;
    uint16_t renamed; /* the code that was reported for the press, which its release must match */
    int64_t pressed_at;
};

static void emit(TdadCecRemote *self, TdadKeyState state, int64_t usec)
{
    if (self->renamed != KEY_RESERVED)
        tdad_input_emit(self->input,
                        &(TdadKeyEvent){TDAD_KEY_SOURCE_CEC, self->renamed, state, usec});
}

static void on_timeout(gpointer data)
{
    TdadCecRemote *self = data;

    emit(self, TDAD_KEY_RELEASED, tdad_clock_now(self->clock));
}

TdadCecRemote *tdad_cec_remote_new(TdadClock *clock, TdadInput *input,
                                   const TdadCecKeyRenames *renames)
{
    TdadCecRemote *self = g_new0(TdadCecRemote, 1);

    self->clock = g_object_ref(clock);
    self->input = g_object_ref(input);
    self->renames = renames;
    self->timeout = tdad_timer_new(clock, on_timeout, self);
    return self;
}

void tdad_cec_remote_free(TdadCecRemote *self)
{
    tdad_cec_remote_release(self, self->from, tdad_clock_now(self->clock));
    tdad_timer_free(self->timeout);
    g_object_unref(self->input);
    g_object_unref(self->clock);
    g_free(self);
}

void tdad_cec_remote_set_filter(TdadCecRemote *self, int64_t time)
{
    self->filter = time;
}

void tdad_cec_remote_set_release_time(TdadCecRemote *self, int64_t time)
{
    self->release_time = time;
}

static uint16_t get_held(const TdadCecRemote *self, uint8_t from)
{
    return tdad_timer_is_running(self->timeout) && self->from == from ? self->key : 0;
}

static bool is_filtering(const TdadCecRemote *self, int64_t usec)
{
    return self->filter && usec - self->pressed_at < self->filter;
}

uint16_t tdad_cec_remote_get_current(const TdadCecRemote *self, uint8_t from, int64_t usec)
{
    return is_filtering(self, usec) ? self->key : get_held(self, from);
}

bool tdad_cec_remote_press(TdadCecRemote *self, uint8_t from, uint16_t key, int64_t usec)
{
    const bool repeat = get_held(self, from) == key;

    if (key == self->key && is_filtering(self, usec)) {
        if (repeat)
            tdad_timer_start(self->timeout, self->release_time);
        return false;
    }
    if (!repeat) {
        tdad_cec_remote_release(self, self->from, usec);
        self->from = from;
        self->key = key;
        self->renamed = self->renames->codes[key];
        self->pressed_at = usec;
    }
    tdad_timer_start(self->timeout, self->release_time);
    emit(self, repeat ? TDAD_KEY_REPEATED : TDAD_KEY_PRESSED, usec);
    return !repeat;
}

void tdad_cec_remote_release(TdadCecRemote *self, uint8_t from, int64_t usec)
{
    if (!get_held(self, from))
        return;
    tdad_timer_stop(self->timeout);
    emit(self, TDAD_KEY_RELEASED, usec);
}
