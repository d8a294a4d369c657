/*
 * Tracks the alarms that the daemon confirmed to clients, and checks that the chip is set for them.
 */
#include "soak.h"

#include "base/error.h"
#include "base/weekly.h"

enum {
    /* The most seconds by which a client sets the RTC wrong, plus one on either side. */
    CLOCK_SLACK = 5,
    /*
     * An alarm due within this many seconds may be firing, or be held back so that Standby cannot
     * miss it.
     */
    IMMINENT = 3,
};

typedef struct {
    bool confirmed;
    bool cancelled; /* or a cancel call had an unknown outcome */
    bool fired;
    bool may_repeat;
    bool daily;        /* it stays listed after it has fired */
    int64_t fired_for; /* the time in its last report */
} SoakAlarm;

/* Finds an alarm by number. An alarm's name is its action followed by a unique number. */
static SoakAlarm *find(Soak *soak, unsigned number, char **name)
{
    static const char *const actions[] = {"wake", "standby"};

    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        g_autofree char *candidate = g_strdup_printf("%s-%u", actions[i], number);
        SoakAlarm *alarm = g_hash_table_lookup(soak->alarms, candidate);

        if (alarm && name)
            *name = g_steal_pointer(&candidate);
        if (alarm)
            return alarm;
    }
    return NULL;
}

static void on_set(Soak *soak, unsigned number, const GError *error)
{
    find(soak, number, NULL)->confirmed = !error;
    soak->totals->alarms += !error;
}

void soak_set_alarm(Soak *soak, SoakClient *client)
{
    const unsigned number = g_hash_table_size(soak->alarms);
    const bool standby = soak->round_allows_standby && soak_one_in(soak, 4);
    const char *action = standby ? "standby" : "wake";
    const int32_t ahead = soak_random_between(soak, -2, standby ? 3 : 60);
    g_autofree char *arguments =
        g_strdup_printf("'%s-%u', %" G_GINT64_FORMAT ", '%s'", action, number,
                        tdad_clock_wall(soak->environment.clock) / TDAD_SEC + ahead, action);

    g_hash_table_insert(soak->alarms, g_strdup_printf("%s-%u", action, number),
                        g_new0(SoakAlarm, 1));
    soak_call(soak, client, "Clock1.SetAlarm", arguments, on_set, number);
}

void soak_set_repeating_alarm(Soak *soak, SoakClient *client)
{
    const unsigned number = g_hash_table_size(soak->alarms);
    const int64_t time =
        tdad_clock_wall(soak->environment.clock) / TDAD_SEC + soak_random_between(soak, -2, 60);
    g_autofree char *time_of_day = tdad_time_of_day_format((int32_t)(time % TDAD_SECONDS_PER_DAY));
    g_autofree char *arguments =
        g_strdup_printf("'wake-%u', 'daily', '%s', 'UTC', 'wake'", number, time_of_day);
    SoakAlarm *alarm = g_new0(SoakAlarm, 1);

    alarm->daily = true;
    g_hash_table_insert(soak->alarms, g_strdup_printf("wake-%u", number), alarm);
    soak_call(soak, client, "Clock1.SetRepeatingAlarm", arguments, on_set, number);
}

static void on_cancelled(Soak *soak, unsigned number, const GError *error)
{
    if (error)
        find(soak, number, NULL)->cancelled = false;
}

void soak_cancel_alarm(Soak *soak, SoakClient *client)
{
    const unsigned number = g_hash_table_size(soak->alarms) - soak_random_between(soak, 1, 10);
    g_autofree char *name = NULL;
    g_autofree char *arguments = NULL;
    SoakAlarm *alarm = find(soak, number, &name);

    if (!alarm || alarm->cancelled) {
        soak_call(soak, client, "Clock1.CancelAlarm", "'none'", NULL, 0);
        return;
    }
    alarm->cancelled = true;
    arguments = g_strdup_printf("'%s'", name);
    soak_call(soak, client, "Clock1.CancelAlarm", arguments, on_cancelled, number);
}

void soak_note_alarm(Soak *soak, const char *name, int64_t time)
{
    SoakAlarm *alarm = g_hash_table_lookup(soak->alarms, name);

    if (!alarm ||
        (alarm->fired && !alarm->may_repeat && (!alarm->daily || time == alarm->fired_for)))
        soak_fail(soak, "alarms", "%s has fired twice, or was never set", name);
    alarm->fired = true;
    alarm->fired_for = time;
    alarm->may_repeat = false;
}

void soak_allow_repeats(Soak *soak)
{
    GHashTableIter alarms;
    gpointer alarm;

    g_hash_table_iter_init(&alarms, soak->alarms);
    while (g_hash_table_iter_next(&alarms, NULL, &alarm))
        ((SoakAlarm *)alarm)->may_repeat = true;
}

static GVariant *list(Soak *soak, const char *member)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = soak_ask(soak, member, "", &error);

    if (!results)
        soak_fail(soak, "recovery", "%s: %s", member, error->message);
    return g_variant_get_child_value(results, 0);
}

void soak_check_alarms(Soak *soak)
{
    g_autoptr(GVariant) listed = list(soak, "Clock1.ListAlarms");
    g_autofree char *text = g_variant_print(listed, FALSE);
    GHashTableIter alarms;
    gpointer name;
    gpointer value;

    g_hash_table_iter_init(&alarms, soak->alarms);
    while (g_hash_table_iter_next(&alarms, &name, &value)) {
        const SoakAlarm *alarm = value;
        g_autofree char *quoted = g_strdup_printf("'%s'", (const char *)name);

        if (alarm->confirmed && !alarm->cancelled && (alarm->daily || !alarm->fired) &&
            !strstr(text, quoted))
            soak_fail(soak, "alarms", "%s was confirmed, and is neither listed nor has fired",
                      quoted);
    }
}

/* When the chip's alarm or timer will end Standby; 0 if it will not. */
static int64_t armed_for(Soak *soak, const char *setting)
{
    g_autofree char *text = soak_get(soak, setting);

    return g_str_has_prefix(text, "wake at ") ? g_ascii_strtoll(text + strlen("wake at "), NULL, 10)
                                              : 0;
}

static char *find_flaw(Soak *soak, const char *setting, int64_t due, int64_t now)
{
    const int64_t armed = armed_for(soak, setting);

    if (due && due < now - IMMINENT)
        return g_strdup_printf("what %s is for is overdue", setting);
    if (armed == due || (due && due <= now + IMMINENT))
        return NULL;
    return g_strdup_printf("%s is armed for %" G_GINT64_FORMAT ", and not for %" G_GINT64_FORMAT,
                           setting, armed, due);
}

/*
 * The time of the first `wake` action in a list of alarms (`timer` is 0) or timers. 0 if there is
 * none.
 */
static int64_t first_wake(GVariant *records, uint8_t timer)
{
    for (size_t i = 0; i < g_variant_n_children(records); i++) {
        g_autoptr(GVariant) record = g_variant_get_child_value(records, i);
        const char *action = "";
        uint8_t number = 0;
        int64_t time = 0;

        g_variant_lookup(record, "action", "&s", &action);
        g_variant_lookup(record, "timer", "y", &number);
        g_variant_lookup(record, "time", "x", &time);
        if (number == timer && g_str_equal(action, "wake"))
            return time;
    }
    return 0;
}

static int64_t earlier(int64_t a, int64_t b)
{
    return a && b ? MIN(a, b) : MAX(a, b);
}

char *soak_find_rtc_flaw(Soak *soak)
{
    g_autoptr(GVariant) alarms = list(soak, "Clock1.ListAlarms");
    g_autoptr(GVariant) timers = list(soak, "Clock1.ListTimers");
    const int64_t due[] = {first_wake(alarms, 0), first_wake(timers, 1), first_wake(timers, 2)};
    const int64_t now = soak_get_number(soak, "rtc.time");
    const int64_t error = now - tdad_clock_wall(soak->environment.clock) / TDAD_SEC;
    char *flaw;

    /* The RTC may lose a second each time that the daemon restores it. */
    if (ABS(error) > CLOCK_SLACK + (int64_t)soak_counter(soak, "clockLosses"))
        return g_strdup_printf("the clock is off by %" G_GINT64_FORMAT " s", error);
    /* If the chip refuses short timers, the daemon uses the chip's alarm for them. */
    if (soak_has(soak, "rtc.day-zero", "no"))
        return find_flaw(soak, "rtc.alarm", earlier(due[0], earlier(due[1], due[2])), now);
    if ((flaw = find_flaw(soak, "rtc.alarm", due[0], now)) ||
        (flaw = find_flaw(soak, "rtc.timer1", due[1], now)))
        return flaw;
    return find_flaw(soak, "rtc.timer2", due[2], now);
}
