/*
 * A schedule: the alarms and timers of one chip as plain data, and the edits that clients make to
 * them. Times are Unix seconds on the chip's real-time clock (RTC).
 */
#pragma once

#include "base/weekly.h"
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

/* When an alarm or timer fires, and what it then does. */
typedef struct {
    int64_t time; /* the RTC time at which it fires */
    TdadRtcAction action;
    /*
     * The value of tdad_calendar_get_generation() when the deadline was set, or 0 if the deadline
     * was loaded from the state file.
     */
    unsigned generation;
} TdadDeadline;

/* The value of `calculated_at` while an alarm's next time has yet to be checked. */
#define TDAD_NOT_CALCULATED INT64_MAX

/* The rule of a repeating alarm. It is all zeros for an alarm that fires once. */
typedef struct {
    TdadWeekly weekly;
    char *zone;            /* a GRefString: an IANA name, or "" to follow the system's zone */
    int64_t last_fired;    /* the occurrence that was last reported, or 0 */
    int64_t calculated_at; /* the RTC time from which the next occurrence was calculated */
} TdadRepeat;

typedef struct {
    char *name; /* a GRefString */
    TdadDeadline due;
    bool overdue; /* its time had already passed when it was set, or it has missed occurrences */
    TdadRepeat repeat;
} TdadAlarm;

static inline bool tdad_alarm_repeats(const TdadAlarm *alarm)
{
    return alarm->repeat.zone != NULL;
}

/* These take and drop the references of a copied alarm. */
void tdad_alarm_acquire(const TdadAlarm *alarm);
void tdad_alarm_clear(TdadAlarm *alarm);

/* Parses the text of a repeating alarm's rule. The time zone's name is copied, but not checked. */
bool tdad_repeat_parse(TdadRepeat *repeat, const char *days, const char *time_of_day,
                       const char *zone, GError **error);

typedef struct {
    uint32_t seconds; /* the timer's duration or period; 0 while it is stopped */
    bool periodic;
    TdadDeadline due;
} TdadRtcTimer;

typedef struct {
    GArray *alarms; /* TdadAlarm, sorted by time and then by name */
    TdadRtcTimer timers[TDAD_RTC_TIMERS];
    bool clock_guessed; /* the RTC's time is a guess; see TDAD_TIME_GUESSED */
} TdadSchedule;

TdadSchedule tdad_schedule_new(void);
TdadSchedule tdad_schedule_copy(const TdadSchedule *schedule);
void tdad_schedule_clear(TdadSchedule *schedule);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadSchedule, tdad_schedule_clear)

static inline const TdadAlarm *tdad_schedule_alarm(const TdadSchedule *schedule, unsigned index)
{
    return &g_array_index(schedule->alarms, TdadAlarm, index);
}

/* Appends a copy of `alarm` to a schedule's array of alarms, without keeping it sorted. */
void tdad_alarms_append(GArray *alarms, const TdadAlarm *alarm);

/* Sorts an array of TdadAlarm by time and then by name. */
void tdad_alarms_sort(GArray *alarms);

/* Returns the time of the first `wake` alarm, or 0 if there is none. */
int64_t tdad_schedule_next_wake_alarm(const TdadSchedule *schedule);

/* Returns the time of the first `wake` alarm or timer, or 0 if there is none. */
int64_t tdad_schedule_next_wake(const TdadSchedule *schedule);

/* Returns the time of the first alarm or timer with any action, or 0 if there is none. */
int64_t tdad_schedule_next(const TdadSchedule *schedule);

/* Removes the alarms that are due at `now`, and returns them as an array of TdadAlarm. */
GArray *tdad_schedule_take_due(TdadSchedule *schedule, int64_t now);

/*
 * Returns the first time after `now` at which a periodic timer fires. It has a period of `seconds`
 * and was due at `time`, which must not be after `now`.
 */
int64_t tdad_next_period(int64_t time, uint32_t seconds, int64_t now);

/*
 * Moves a timer's deadline after the RTC has been moved by `seconds`, so that its remaining time
 * stays the same.
 */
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
    uint8_t timer_number; /* 1 or 2 */
    TdadRtcTimer timer;
    TdadAlarm alarm;
} TdadScheduleEdit;

TdadScheduleEdit *tdad_schedule_edit_copy(const TdadScheduleEdit *edit);
void tdad_schedule_edit_free(TdadScheduleEdit *edit);

/*
 * Checks the values in an edit. An error message refers to the wrong value by its name in the API.
 */
bool tdad_schedule_edit_check(const TdadScheduleEdit *edit, GError **error);

/*
 * Applies an edit that has passed tdad_schedule_edit_check(). On failure, `schedule` is unchanged.
 */
bool tdad_schedule_apply(TdadSchedule *schedule, const TdadScheduleEdit *edit, GError **error);

/* Checks that the RTC can represent `time`, which means the years 2000 to 2099. */
bool tdad_rtc_check_time(int64_t time, GError **error);

/* These convert an action to and from its name, "wake" or "standby". */
const char *tdad_rtc_action_name(TdadRtcAction action);
bool tdad_rtc_action_parse(const char *name, TdadRtcAction *action, GError **error);
