/*
 * The simulated TDA9951's RTC, alarm and timers (section 8.10). The time is computed on demand from
 * the time that has passed, and not counted second by second.
 */
#include "sim/chip/chip-private.h"

#include "base/text.h"

/* Byte positions and values in RTCData.req (Table 27). */
enum {
    AT_TYPE = FRAME_DATA,
    AT_FLAGS,
    AT_DATE,
    REQUEST_COUNT = 0x0a
};
enum {
    TYPE_READ,
    TYPE_SET,
    TYPE_ALARM,
    TYPE_TIMER_1,
    TYPE_TIMER_2,
    TYPES
};
enum {
    FLAG_ACTIVE = 0x01,
    FLAG_STANDBY = 0x02,
    FLAG_PERIODIC = 0x04,
    FLAGS_UNUSED = 0xf8
};
enum {
    YEAR,
    MONTH,
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    WEEKDAY
};

/* Result codes (Table 28). The code for a bad field is RESULT_BAD_YEAR plus the field's index. */
enum {
    RESULT_NOT_SET = 0x90,
    RESULT_BAD_YEAR = 0x91
};

#define FIRST_TIME INT64_C(946684800) /* 2000-01-01 */
#define LAST_TIME INT64_C(4102444799) /* the end of 2099 */

/* An alarm or a timer. Times are in Unix seconds. */
typedef struct {
    uint8_t flags;
    int64_t time;
    int64_t period;
} Event;

struct SimRtc {
    SimChip *chip;
    TdadTimer *timer;
    bool is_set;
    int64_t tick; /* the TdadClock time at which the RTC ticked to `tick_time` */
    int64_t tick_time;
    int64_t checked; /* events up to this RTC time have been fired or missed */
    Event events[TYPES];

    bool set_restarts_second;
    bool timers_count_down;
    bool day_zero;
};

static int64_t current_time(const SimRtc *rtc)
{
    return rtc->tick_time + (tdad_clock_now(rtc->chip->clock) - rtc->tick) / TDAD_SEC;
}

static uint8_t to_bcd(int number)
{
    return (uint8_t)(number / 10 % 10 << 4 | number % 10);
}

static void write_date(int64_t time, uint8_t *bytes)
{
    g_autoptr(GDateTime) date = g_date_time_new_from_unix_utc(time);

    if (!date)
        return;
    bytes[YEAR] = to_bcd(g_date_time_get_year(date));
    bytes[MONTH] = to_bcd(g_date_time_get_month(date));
    bytes[DAY] = to_bcd(g_date_time_get_day_of_month(date));
    bytes[HOUR] = to_bcd(g_date_time_get_hour(date));
    bytes[MINUTE] = to_bcd(g_date_time_get_minute(date));
    bytes[SECOND] = to_bcd(g_date_time_get_second(date));
    bytes[WEEKDAY] = to_bcd(g_date_time_get_day_of_week(date) % 7 + 1);
}

/* Decodes the date and time fields from index `first` on, and returns the result code. */
static uint8_t read_fields(const uint8_t *bytes, size_t first, int first_day, int *fields)
{
    const int least[WEEKDAY] = {[MONTH] = 1, [DAY] = first_day};
    int most[WEEKDAY] = {99, 12, 31, 23, 59, 59};

    for (size_t i = first; i < WEEKDAY; i++) {
        fields[i] = (bytes[i] >> 4) * 10 + (bytes[i] & 0x0f);
        if ((bytes[i] & 0x0f) > 9 || fields[i] < least[i] || fields[i] > most[i])
            return (uint8_t)(RESULT_BAD_YEAR + i);
        if (i == MONTH)
            most[DAY] = g_date_get_days_in_month(fields[MONTH], (GDateYear)(2000 + fields[YEAR]));
    }
    return RESULT_SUCCESS;
}

static uint8_t read_date(const uint8_t *bytes, int64_t *time)
{
    int fields[WEEKDAY] = {0};
    const uint8_t result = read_fields(bytes, YEAR, 1, fields);
    g_autoptr(GDateTime) date = NULL;

    if (result != RESULT_SUCCESS)
        return result;
    date = g_date_time_new_utc(2000 + fields[YEAR], fields[MONTH], fields[DAY], fields[HOUR],
                               fields[MINUTE], fields[SECOND]);
    *time = g_date_time_to_unix(date);
    return RESULT_SUCCESS;
}

static uint8_t read_interval(const SimRtc *rtc, const uint8_t *bytes, int64_t *seconds)
{
    int fields[WEEKDAY] = {0};
    const uint8_t result = read_fields(bytes, DAY, rtc->day_zero ? 0 : 1, fields);

    *seconds = ((fields[DAY] * 24 + fields[HOUR]) * 60 + fields[MINUTE]) * 60 + fields[SECOND];
    return result == RESULT_SUCCESS && *seconds == 0 ? RESULT_BAD_YEAR + SECOND : result;
}

/*
 * Returns the next event that will fire, or NULL. Events fire only on an exact match, so one whose
 * time was skipped never fires.
 */
static Event *next_event(SimRtc *rtc)
{
    Event *next = NULL;

    for (Event *event = rtc->events; event < rtc->events + TYPES; event++) {
        if (event->flags & FLAG_ACTIVE && event->time > rtc->checked &&
            (!next || event->time < next->time))
            next = event;
    }
    return next;
}

static void fire(SimRtc *rtc, Event *event, int64_t now)
{
    SimFrame indication = {{0x0b, RTC_IND, (uint8_t)(event - rtc->events), event->flags}};
    const SimTrigger trigger = event->flags & FLAG_STANDBY ? TRIGGER_STANDBY : TRIGGER_WAKE;

    write_date(now, indication.bytes + AT_DATE);
    if (event->period > 0)
        event->time += ((now - event->time) / event->period + 1) * event->period;
    else
        event->flags = 0;
    if (rtc->chip->supply == SUPPLY_MAINS)
        sim_standby_pass_event(rtc->chip, &indication, trigger);
}

/* Fires the events that are due, and sets the timer for the next one. */
static void run(gpointer data)
{
    SimRtc *rtc = data;
    const int64_t now = current_time(rtc);
    Event *event;

    while ((event = next_event(rtc)) && event->time <= now)
        fire(rtc, event, now);
    rtc->checked = now;
    if (event)
        tdad_timer_start_at(rtc->timer, rtc->tick + (event->time - rtc->tick_time) * TDAD_SEC);
    else
        tdad_timer_stop(rtc->timer);
}

static void set_time(SimRtc *rtc, int64_t time)
{
    const int64_t change = time - current_time(rtc);

    rtc->tick_time += change;
    if (rtc->set_restarts_second) {
        rtc->tick = tdad_clock_now(rtc->chip->clock);
        rtc->tick_time = time;
    }
    if (rtc->timers_count_down) {
        rtc->events[TYPE_TIMER_1].time += change;
        rtc->events[TYPE_TIMER_2].time += change;
    }
    rtc->checked = time;
    rtc->is_set = true;
}

static uint8_t set_event(SimRtc *rtc, const uint8_t *bytes)
{
    const bool alarm = bytes[AT_TYPE] == TYPE_ALARM;
    Event event = {.flags = bytes[AT_FLAGS] & (uint8_t)~FLAGS_UNUSED};
    uint8_t result = RESULT_SUCCESS;

    if (event.flags & FLAG_ACTIVE) {
        if (!rtc->is_set)
            return RESULT_NOT_SET;
        result = alarm ? read_date(bytes + AT_DATE, &event.time)
                       : read_interval(rtc, bytes + AT_DATE, &event.time);
    }
    if (!alarm) {
        event.period = event.flags & FLAG_PERIODIC ? event.time : 0;
        event.time += rtc->checked;
    }
    if (result == RESULT_SUCCESS)
        rtc->events[bytes[AT_TYPE]] = event;
    return result;
}

static uint8_t serve(SimRtc *rtc, const uint8_t *bytes)
{
    int64_t time;
    uint8_t result;

    if (bytes[FRAME_COUNT] != REQUEST_COUNT || bytes[AT_TYPE] >= TYPES) {
        SIM_VIOLATION(rtc->chip, "RTCData.req with a count of %u and type %02Xh",
                      bytes[FRAME_COUNT], bytes[AT_TYPE]);
        return RESULT_BAD_REQUEST;
    }
    if (bytes[AT_TYPE] == TYPE_READ)
        return rtc->is_set ? RESULT_SUCCESS : RESULT_NOT_SET;
    if (bytes[AT_TYPE] != TYPE_SET)
        return set_event(rtc, bytes);
    result = read_date(bytes + AT_DATE, &time);
    if (result == RESULT_SUCCESS)
        set_time(rtc, time);
    return result;
}

void sim_rtc_catch_up(SimRtc *rtc)
{
    run(rtc);
}

void sim_rtc_request(SimChip *chip, const SimFrame *request)
{
    SimRtc *rtc = chip->rtc;
    SimFrame confirmation = {{0x0a, RTC_CNF}};

    confirmation.bytes[FRAME_DATA] = serve(rtc, request->bytes);
    if (rtc->is_set)
        write_date(rtc->checked, confirmation.bytes + FRAME_DATA + 1);
    sim_mailbox_confirm(chip->mailbox, &confirmation);
    run(rtc);
}

void sim_rtc_reset(SimRtc *rtc, bool keep_time)
{
    for (size_t i = 0; i < TYPES; i++)
        rtc->events[i] = (Event){0};
    tdad_timer_stop(rtc->timer);
    if (!keep_time) {
        rtc->is_set = false;
        rtc->tick = tdad_clock_now(rtc->chip->clock);
    }
}

static bool set_time_text(gpointer model, const char *value, GError **error)
{
    SimRtc *rtc = model;
    int64_t time = tdad_clock_wall(rtc->chip->clock) / TDAD_SEC;

    if (g_ascii_strcasecmp(value, "unset") == 0) {
        sim_rtc_reset(rtc, false);
        return true;
    }
    if ((g_ascii_strcasecmp(value, "now") != 0 && !tdad_text_parse_number(value, &time, NULL)) ||
        time < FIRST_TIME || time > LAST_TIME)
        return sim_setting_refuse(error, "give unset, now, or Unix seconds from 2000 to 2099");
    run(rtc);
    set_time(rtc, time);
    run(rtc);
    return true;
}

static char *get_time_text(gpointer model)
{
    const SimRtc *rtc = model;

    return rtc->is_set ? g_strdup_printf("%" G_GINT64_FORMAT, current_time(rtc))
                       : g_strdup("unset");
}

static char *describe(const SimRtc *rtc, size_t type)
{
    const Event *event = &rtc->events[type];
    GString *text;

    if (!(event->flags & FLAG_ACTIVE))
        return g_strdup("off");
    text = g_string_new(event->flags & FLAG_STANDBY ? "standby" : "wake");
    g_string_append_printf(text, " at %" G_GINT64_FORMAT, event->time);
    if (event->period > 0)
        g_string_append_printf(text, " every %" G_GINT64_FORMAT, event->period);
    return g_string_free(text, FALSE);
}

static char *get_alarm(gpointer model)
{
    return describe(model, TYPE_ALARM);
}

static char *get_timer_1(gpointer model)
{
    return describe(model, TYPE_TIMER_1);
}

static char *get_timer_2(gpointer model)
{
    return describe(model, TYPE_TIMER_2);
}

void sim_rtc_add_settings(SimRtc *rtc, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"rtc.time", "The chip's clock", "unset|now|SECONDS", .set = set_time_text,
         .get = get_time_text},
        {"rtc.alarm", "Such as \"off\" or \"wake at 1800000000\"", SIM_READ_ONLY(get_alarm)},
        {"rtc.timer1", "Such as \"standby at 1800000000 every 60\"", SIM_READ_ONLY(get_timer_1)},
        {"rtc.timer2", "The same for the second timer", SIM_READ_ONLY(get_timer_2)},
        {"rtc.set-restarts-second", "Setting the clock starts a whole second",
         SIM_FLAG(SimRtc, set_restarts_second)},
        {"rtc.timers-count-down", "Setting the clock leaves a timer's remaining time as it is",
         SIM_FLAG(SimRtc, timers_count_down)},
        {"rtc.day-zero", "A timer's day may be 0", SIM_FLAG(SimRtc, day_zero)},
        {0},
    };

    sim_settings_add(settings, table, rtc);
}

SimRtc *sim_rtc_new(SimChip *chip)
{
    SimRtc *rtc = g_new(SimRtc, 1);

    *rtc = (SimRtc){.chip = chip, .day_zero = true};
    rtc->timer = tdad_timer_new(chip->clock, run, rtc);
    return rtc;
}

void sim_rtc_free(SimRtc *rtc)
{
    tdad_timer_free(rtc->timer);
    g_free(rtc);
}
