/* The simulated amplifier's volume and mute state, and the ways in which it reports them. */
#include "sim/room/amplifier-private.h"

enum {
    TENTHS = 10,
    LOUDEST = 100,
    VOLUME_UNKNOWN = 0x7f,
    STATUS_MUTED = 0x80,
    QUEUE_MAX = 256, /* the most entries in `history` and in `late_reports` */
};

/* A press that follows the same key within this time, with no release between, is a repeat. */
#define REPEAT_TIMEOUT (550 * TDAD_MSEC)

static int64_t now(const SimAmplifier *amplifier)
{
    return tdad_clock_now(sim_wire_get_clock(amplifier->device.wire));
}

static uint8_t true_status(const SimAmplifier *amplifier)
{
    return (uint8_t)(amplifier->volume | (amplifier->mute ? STATUS_MUTED : 0));
}

static void enqueue(GQueue *queue, SimAudioStatus entry)
{
    if (queue->length < QUEUE_MAX)
        g_queue_push_tail(queue, g_memdup2(&entry, sizeof entry));
}

/*
 * Called before each change, so that the amplifier can keep reporting the old status for the time
 * that the amp.status-lag setting gives.
 */
static void remember_status(SimAmplifier *amplifier)
{
    if (amplifier->status_lag)
        enqueue(&amplifier->history,
                (SimAudioStatus){now(amplifier) + amplifier->status_lag * TDAD_MSEC,
                                 true_status(amplifier)});
}

static uint8_t reported_status(SimAmplifier *amplifier)
{
    const SimAudioStatus *old;

    while ((old = g_queue_peek_head(&amplifier->history)) && old->time <= now(amplifier))
        g_free(g_queue_pop_head(&amplifier->history));
    return (old ? old->status : true_status(amplifier)) |
           (sim_fault_occurs(&amplifier->unknown_volume) ? VOLUME_UNKNOWN : 0);
}

static void send_late_report(gpointer data)
{
    SimAmplifier *amplifier = data;
    g_autofree SimAudioStatus *report = g_queue_pop_head(&amplifier->late_reports);
    const SimAudioStatus *next = g_queue_peek_head(&amplifier->late_reports);

    SIM_SAY(&amplifier->device, report->to, CEC_MSG_REPORT_AUDIO_STATUS, report->status);
    if (next)
        tdad_timer_start_at(amplifier->report_timer, next->time);
}

static void report_unasked(SimAmplifier *amplifier, const SimMessage *message)
{
    const uint8_t to = sim_message_from(message);

    if (amplifier->audio_status != SIM_SUPPORT_YES || to == CEC_LOG_ADDR_UNREGISTERED)
        return;

    const SimAudioStatus report = {now(amplifier) + amplifier->report_delay * TDAD_MSEC,
                                   reported_status(amplifier), to};

    if (!amplifier->report_delay) {
        SIM_SAY(&amplifier->device, to, CEC_MSG_REPORT_AUDIO_STATUS, report.status);
        return;
    }
    enqueue(&amplifier->late_reports, report);
    if (amplifier->late_reports.length == 1)
        tdad_timer_start_at(amplifier->report_timer, report.time);
}

void sim_volume_give_status(SimDevice *device, const SimMessage *message)
{
    SimAmplifier *amplifier = (SimAmplifier *)device;

    if (!sim_amplifier_supports(amplifier, amplifier->audio_status, message))
        return;

    const uint8_t status = reported_status(amplifier);

    SIM_REPLY(device, message, CEC_MSG_REPORT_AUDIO_STATUS, status);
}

static void move_to(SimAmplifier *amplifier, int32_t level)
{
    amplifier->level = CLAMP(level, 0, MAX(amplifier->max_volume * TENTHS, amplifier->level));
    amplifier->volume = amplifier->level / TENTHS;
}

void sim_volume_set_level(SimDevice *device, const SimMessage *message)
{
    SimAmplifier *amplifier = (SimAmplifier *)device;

    if (!sim_amplifier_supports(amplifier, amplifier->absolute_volume, message) ||
        device->power != SIM_POWER_ON || message->bytes[2] > LOUDEST)
        return;
    remember_status(amplifier);
    /* The amplifier takes the nearest level that its steps allow. */
    move_to(amplifier,
            (message->bytes[2] * TENTHS + amplifier->step / 2) / amplifier->step * amplifier->step);
}

static bool is_audio_key(uint8_t code)
{
    return code == CEC_OP_UI_CMD_VOLUME_UP || code == CEC_OP_UI_CMD_VOLUME_DOWN ||
           code == CEC_OP_UI_CMD_MUTE || code == CEC_OP_UI_CMD_MUTE_FUNCTION ||
           code == CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION;
}

static void obey_key(SimAmplifier *amplifier, uint8_t code, bool repeat)
{
    const int32_t distance = amplifier->step * (repeat ? amplifier->repeat_steps : 1);

    remember_status(amplifier);
    amplifier->obeyed_at = now(amplifier);
    if (code == CEC_OP_UI_CMD_VOLUME_UP || code == CEC_OP_UI_CMD_VOLUME_DOWN)
        move_to(amplifier,
                amplifier->level + (code == CEC_OP_UI_CMD_VOLUME_UP ? distance : -distance));
    amplifier->mute =
        code == CEC_OP_UI_CMD_MUTE ? !amplifier->mute : code == CEC_OP_UI_CMD_MUTE_FUNCTION;
}

void sim_volume_press(SimDevice *device, const SimMessage *message)
{
    SimAmplifier *amplifier = (SimAmplifier *)device;
    const uint8_t code = message->bytes[2];
    const bool repeat = amplifier->key_down && amplifier->key == code &&
                        now(amplifier) - amplifier->pressed_at < REPEAT_TIMEOUT;

    amplifier->key_down = false;
    if (sim_fault_occurs(&amplifier->refuse_keys)) {
        sim_device_abort(device, message, CEC_OP_ABORT_REFUSED);
        return;
    }
    sim_device_take_power_key(device, code);
    if (device->power != SIM_POWER_ON || !is_audio_key(code))
        return;
    amplifier->key_down = true;
    amplifier->key = code;
    amplifier->pressed_at = now(amplifier);
    if (!amplifier->obeyed_at ||
        now(amplifier) - amplifier->obeyed_at >= amplifier->key_gap * TDAD_MSEC)
        obey_key(amplifier, code, repeat);
    if (amplifier->reports == SIM_REPORTS_PRESS)
        report_unasked(amplifier, message);
}

void sim_volume_release(SimDevice *device, const SimMessage *message)
{
    SimAmplifier *amplifier = (SimAmplifier *)device;

    if (amplifier->key_down && amplifier->reports == SIM_REPORTS_RELEASE)
        report_unasked(amplifier, message);
    amplifier->key_down = false;
}

static char *get_exact_volume(gpointer model)
{
    const SimAmplifier *amplifier = model;

    return g_strdup_printf("%d.%d", amplifier->level / TENTHS, amplifier->level % TENTHS);
}

static void on_volume_set(gpointer model)
{
    SimAmplifier *amplifier = model;

    amplifier->level = amplifier->volume * TENTHS;
}

void sim_volume_add_settings(SimAmplifier *amplifier, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"amp.volume", "Its volume", SIM_NUMBER(SimAmplifier, volume, 0, 100),
         .changed = on_volume_set},
        {"amp.exact-volume", "Its volume, with tenths of a point", SIM_READ_ONLY(get_exact_volume)},
        {"amp.mute", "It is muted", SIM_FLAG(SimAmplifier, mute)},
        {"amp.step-tenths", "Tenths of a point by which one key press moves the volume",
         SIM_NUMBER(SimAmplifier, step, 5, 200)},
        {"amp.max-volume", "The volume above which it does not go",
         SIM_NUMBER(SimAmplifier, max_volume, 0, 100)},
        {"amp.repeat-steps", "Steps by which each repeat of a held key moves the volume",
         SIM_NUMBER(SimAmplifier, repeat_steps, 0, 10)},
        {"amp.key-gap", "Milliseconds after a volume key in which it misses the next",
         SIM_NUMBER(SimAmplifier, key_gap, 0, 60000)},
        {"amp.refuse-keys", "It answers a key with Feature Abort",
         SIM_FAULT(SimAmplifier, refuse_keys)},
        {"amp.absolute-volume", "It obeys Set Audio Volume Level",
         SIM_CHOICE(SimAmplifier, absolute_volume, SIM_SUPPORT_VALUES)},
        {"amp.audio-status", "It answers Give Audio Status; otherwise it never reports its volume",
         SIM_CHOICE(SimAmplifier, audio_status, SIM_SUPPORT_VALUES)},
        {"amp.unknown-volume", "It reports its volume as unknown",
         SIM_FAULT(SimAmplifier, unknown_volume)},
        {"amp.reports", "When it reports its volume after a key, without being asked",
         SIM_CHOICE(SimAmplifier, reports, "press|release|never")},
        {"amp.report-delay", "Milliseconds by which such a report is late",
         SIM_NUMBER(SimAmplifier, report_delay, 0, 60000)},
        {"amp.status-lag", "Milliseconds after a change in which it still reports the old volume",
         SIM_NUMBER(SimAmplifier, status_lag, 0, 60000)},
        {0},
    };

    sim_settings_add(settings, table, amplifier);
}

void sim_volume_init(SimAmplifier *amplifier)
{
    amplifier->volume = 30;
    on_volume_set(amplifier);
    amplifier->step = TENTHS;
    amplifier->max_volume = LOUDEST;
    amplifier->repeat_steps = 1;
    amplifier->absolute_volume = SIM_SUPPORT_REFUSED;
    amplifier->report_timer =
        tdad_timer_new(sim_wire_get_clock(amplifier->device.wire), send_late_report, amplifier);
}

void sim_volume_clear(SimAmplifier *amplifier)
{
    tdad_timer_free(amplifier->report_timer);
    g_queue_clear_full(&amplifier->history, g_free);
    g_queue_clear_full(&amplifier->late_reports, g_free);
}
