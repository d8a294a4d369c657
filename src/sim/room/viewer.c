/* Generates the repeats and releases for keys that are held on the infrared remote or the panel. */
#include "sim/room/viewer.h"

#define INFRARED_REPEAT_TIME (114 * TDAD_MSEC)
#define TAP_TIME (60 * TDAD_MSEC)

typedef struct {
    SimChip *chip;
    uint8_t key;
    TdadTimer *release;
} Finger;

struct SimViewer {
    TdadClock *clock;
    SimChip *chip;
    SimInfraredFrame frame;
    int64_t frame_time;
    int64_t release_time;
    TdadTimer *repeat;
    Finger fingers[SIM_KEY_COUNT];
};

static void send_frame(gpointer data)
{
    SimViewer *viewer = data;

    /* If the clock has jumped, the repeats that were skipped are not sent afterwards. */
    if (tdad_clock_now(viewer->clock) - viewer->frame_time >= INFRARED_REPEAT_TIME)
        viewer->frame_time = tdad_clock_now(viewer->clock);
    viewer->frame_time += INFRARED_REPEAT_TIME;
    if (viewer->frame_time <= viewer->release_time)
        tdad_timer_start_at(viewer->repeat, viewer->frame_time);
    else
        tdad_timer_stop(viewer->repeat);
    sim_chip_receive_infrared(viewer->chip, &viewer->frame);
}

void sim_viewer_press_infrared(SimViewer *viewer, bool rc6, uint8_t address, uint8_t command,
                               int64_t hold)
{
    viewer->frame = (SimInfraredFrame){rc6, address, command, !viewer->frame.toggle};
    viewer->frame_time = tdad_clock_now(viewer->clock);
    viewer->release_time = viewer->frame_time + hold;
    send_frame(viewer);
}

static void lift(gpointer data)
{
    const Finger *finger = data;

    sim_chip_set_key(finger->chip, finger->key, false);
}

void sim_viewer_set_key(SimViewer *viewer, uint8_t key, bool closed)
{
    g_assert(key >= 1 && key <= SIM_KEY_COUNT);
    tdad_timer_stop(viewer->fingers[key - 1].release);
    sim_chip_set_key(viewer->chip, key, closed);
}

void sim_viewer_press_key(SimViewer *viewer, uint8_t key, int64_t hold)
{
    sim_viewer_set_key(viewer, key, true);
    tdad_timer_start(viewer->fingers[key - 1].release, hold > 0 ? hold : TAP_TIME);
}

SimViewer *sim_viewer_new(TdadClock *clock, SimChip *chip)
{
    SimViewer *viewer = g_new0(SimViewer, 1);

    viewer->clock = clock;
    viewer->chip = g_object_ref(chip);
    viewer->repeat = tdad_timer_new(clock, send_frame, viewer);
    for (uint8_t i = 0; i < SIM_KEY_COUNT; i++)
        viewer->fingers[i] =
            (Finger){chip, i + 1, tdad_timer_new(clock, lift, &viewer->fingers[i])};
    return viewer;
}

void sim_viewer_free(SimViewer *viewer)
{
    for (size_t i = 0; i < SIM_KEY_COUNT; i++)
        tdad_timer_free(viewer->fingers[i].release);
    tdad_timer_free(viewer->repeat);
    g_object_unref(viewer->chip);
    g_free(viewer);
}
