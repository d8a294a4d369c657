/* The state of the simulated amplifier, shared by the files that implement it. */
#pragma once

#include "sim/room/amplifier.h"

/* How an amplifier treats an optional message. */
typedef enum {
    SIM_SUPPORT_YES,
    SIM_SUPPORT_REFUSED, /* it answers with Feature Abort */
    SIM_SUPPORT_IGNORED,
} SimSupport;

#define SIM_SUPPORT_VALUES "yes|refused|ignored"

/* When an amplifier reports its audio status without being asked. */
typedef enum {
    SIM_REPORTS_PRESS,
    SIM_REPORTS_RELEASE,
    SIM_REPORTS_NEVER,
} SimReports;

/* An operand of Report Audio Status, with a time and a logical address. */
typedef struct {
    int64_t time;
    uint8_t status;
    uint8_t to;
} SimAudioStatus;

struct SimAmplifier {
    SimDevice device;
    bool system_audio;
    bool wakes_with_source;
    bool sleeps_quietly;
    SimSupport mode_status;
    SimSupport mode_request;
    SimFault miss_mode_request;

    /* The settings of amplifier-volume.c. `level` and `step` are in tenths of a point. */
    int32_t level;
    int32_t volume; /* the level in whole points */
    bool mute;
    int32_t step;
    int32_t max_volume;
    int32_t repeat_steps;
    int32_t key_gap;
    SimFault refuse_keys;
    SimSupport absolute_volume;
    SimSupport audio_status;
    SimFault unknown_volume;
    SimReports reports;
    int32_t report_delay;
    int32_t status_lag;

    /* The state of amplifier-volume.c. */
    bool key_down;
    uint8_t key;
    int64_t pressed_at;
    int64_t obeyed_at;
    GQueue history;      /* SimAudioStatus: old statuses for amp.status-lag, with end times */
    GQueue late_reports; /* SimAudioStatus: each report that waits, with the time to send it */
    TdadTimer *report_timer;
};

/* Returns true if `support` is "yes". Otherwise it refuses or ignores the message. */
bool sim_amplifier_supports(SimAmplifier *amplifier, SimSupport support, const SimMessage *message);

/* amplifier-volume.c */
void sim_volume_init(SimAmplifier *amplifier);
void sim_volume_clear(SimAmplifier *amplifier);
void sim_volume_add_settings(SimAmplifier *amplifier, SimSettings *settings);

/* The handlers of Give Audio Status, Set Audio Volume Level, and a key's press and release. */
void sim_volume_give_status(SimDevice *device, const SimMessage *message);
void sim_volume_set_level(SimDevice *device, const SimMessage *message);
void sim_volume_press(SimDevice *device, const SimMessage *message);
void sim_volume_release(SimDevice *device, const SimMessage *message);
