/* The alarms and timers of one chip as plain data, and the edits that clients make to them. */
#pragma once

#include "chip/frame.h"

enum {
    TDAD_ALARMS_MAX = 10000,
    TDAD_ALARM_NAME_MAX = 255,
    TDAD_RTC_TIMERS = 2,
};

typedef enum {
    TDAD_RTC_ACTION_WAKE,
    TDAD_RTC_ACTION_STANDBY,
} TdadRtcAction;

/* What an alarm and a timer have in common. */
typedef struct {
    int64_t time; /* on the chip's clock */
    TdadRtcAction action;
    unsigned generation; /* the calendar's when it was set; 0 if it was loaded */
} TdadDeadline;

typedef struct {
    char *name; /* a GRefString */
    TdadDeadline due;
    bool overdue; /* already when it was set */
} TdadAlarm;

typedef struct {
    uint32_t seconds; /* 0 while stopped */
    bool periodic;
    TdadDeadline due;
} TdadRtcTimer;

typedef struct {
    GArray *alarms; /* TdadAlarm, by time and then by name */
    TdadRtcTimer timers[TDAD_RTC_TIMERS];
    bool clock_guessed;
} TdadSchedule;

TdadSchedule tdad_schedule_new(void);
TdadSchedule tdad_schedule_copy(const TdadSchedule *schedule);
void tdad_schedule_clear(TdadSchedule *schedule);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadSchedule, tdad_schedule_clear)

static inline const TdadAlarm *tdad_schedule_alarm(const TdadSchedule *schedule, unsigned index)
{
    return &g_array_index(schedule->alarms, TdadAlarm, index);
}

/* For the alarms of a schedule. What is appended is a copy. */
void tdad_alarms_append(GArray *alarms, const TdadAlarm *alarm);
void tdad_alarms_sort(GArray *alarms);

/* When the first `wake` alarm is due, or the first of those and the `wake` timers; 0 for never. */
int64_t tdad_schedule_next_wake_alarm(const TdadSchedule *schedule);
int64_t tdad_schedule_next_wake(const TdadSchedule *schedule);

/* When anything is next due; 0 for never. */
int64_t tdad_schedule_next(const TdadSchedule *schedule);

/* Removes the alarms that are due at `now`, and returns them as an array of TdadAlarm. */
GArray *tdad_schedule_take_due(TdadSchedule *schedule, int64_t now);

/* The first end of a period after `now`, where one ends at `time`, which is not after `now`. */
int64_t tdad_next_period(int64_t time, uint32_t seconds, int64_t now);

/* Keeps the time that a timer has left while the clock moves by `seconds`. */
void tdad_rtc_timer_shift(TdadRtcTimer *timer, int64_t seconds);

typedef enum {
    TDAD_EDIT_NOTHING,
    TDAD_EDIT_SET_ALARM,
    TDAD_EDIT_CANCEL_ALARM,
    TDAD_EDIT_START_TIMER,
    TDAD_EDIT_STOP_TIMER,
} TdadScheduleEditKind;

typedef struct {
    TdadScheduleEditKind kind;
    uint8_t timer_number; /* from 1 */
    TdadRtcTimer timer;
    TdadAlarm alarm;
} TdadScheduleEdit;

TdadScheduleEdit *tdad_schedule_edit_copy(const TdadScheduleEdit *edit);
void tdad_schedule_edit_free(TdadScheduleEdit *edit);

/* Refuses a value that is out of range, by its name in the API. */
bool tdad_schedule_edit_check(const TdadScheduleEdit *edit, GError **error);

/* `edit` has passed the check. A failure changes nothing. */
bool tdad_schedule_apply(TdadSchedule *schedule, const TdadScheduleEdit *edit, GError **error);

bool tdad_rtc_check_time(int64_t time, GError **error);

/* "wake" and "standby". */
const char *tdad_rtc_action_name(TdadRtcAction action);
bool tdad_rtc_action_parse(const char *name, TdadRtcAction *action, GError **error);
