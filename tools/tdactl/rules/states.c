/*
 * Tracks when the rules' During= time windows open and close, and retries their commands until they
 * succeed.
 */
#include "tdactl/rules/states.h"

#include "base/zone.h"
#include "tdactl/events.h"

#define NEVER INT64_MAX

enum {
    TIMED_RETRIES = 7 /* after 1, 2, 4 and so on up to 64 s */
};

typedef struct {
    CtlStates *states;
    CtlRule *rule;
    CtlActionQueue *queues[CTL_ACTION_KINDS];
    CtlWindowState window;
    bool known;               /* false until the window has first been evaluated */
    const CtlAction *pending; /* the command that has yet to succeed, or NULL */
    bool attempting;          /* true while `pending` is queued or running */
    int64_t next_attempt;     /* when to try `pending` again, in tdad_clock_now() time */
    unsigned failures;
} State;

struct CtlStates {
    CtlRunner *runner;
    TdadClock *clock;
    TdadSystemClock *system_clock;
    GPtrArray *list; /* of State, in the file's order */
    GTimeZone *zone;
    GFileMonitor *zone_monitor; /* NULL until a rule needs the system's zone */
    TdadTimer *window_timer;
    TdadTimer *attempt_timer;
    int64_t suspended; /* the host's total time in suspend, as of the last check */
    bool connected;
};

/* The reason for evaluating the time windows again. */
typedef enum {
    REASON_ROUTINE,
    REASON_CLOCK_SET,
    REASON_RESUME,
} Reason;

static CtlWindowState window_at(const CtlStates *states, const CtlRule *rule, int64_t usec)
{
    return ctl_window_at(rule->during, rule->zone ?: states->zone, usec / TDAD_SEC);
}

bool ctl_states_is_open(CtlStates *states, const CtlRule *rule)
{
    return window_at(states, rule, tdad_system_clock_get_time(states->system_clock)).open;
}

static void push(State *state, const CtlAction *action)
{
    g_autoptr(CtlCause) cause = ctl_cause_new_window(state->window.open);

    ctl_action_queue_push(state->queues[action->kind], action, cause);
}

/*
 * Starts the pending commands that are due, for either the open windows or the closed ones, as
 * `open` selects. Lowers *next to the earliest time of a command that is not due yet. Returns true
 * if one of those windows has a command in progress.
 */
static bool attempt_some(CtlStates *states, bool open, int64_t *next)
{
    bool attempting = false;

    for (unsigned i = 0; i < states->list->len; i++) {
        State *state = states->list->pdata[i];

        if (!state->pending || state->window.open != open)
            continue;
        if (!state->attempting && state->next_attempt > tdad_clock_now(states->clock)) {
            *next = MIN(*next, state->next_attempt);
        } else if (!state->attempting) {
            state->attempting = true;
            push(state, state->pending);
        }
        attempting |= state->attempting;
    }
    return attempting;
}

/*
 * Starts the pending commands. Those of closed windows (Afterwards=) run first, so that a window
 * that closes cannot undo the work of one that opens.
 */
static void attempt_pending(gpointer data)
{
    CtlStates *states = data;
    int64_t next = NEVER;

    if (states->connected && !attempt_some(states, false, &next))
        attempt_some(states, true, &next);
    if (next != NEVER)
        tdad_timer_start_at(states->attempt_timer, next);
}

static bool may_succeed_later(const GError *error)
{
    switch (ctl_error_exit(error)) {
    case CTL_EXIT_USAGE:
    case CTL_EXIT_NOT_ALLOWED:
        return false;
    default:
        /* Cancelled means that a later request, such as Standby, has overruled this one. */
        return !g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CANCELLED);
    }
}

static void on_command_done(gpointer data, const GError *error)
{
    State *state = data;
    CtlStates *states = state->states;

    state->attempting = false;
    if (!error || !may_succeed_later(error)) {
        state->pending = NULL;
    } else if (state->failures < TIMED_RETRIES) {
        state->next_attempt = tdad_clock_now(states->clock) + (TDAD_SEC << state->failures++);
    } else {
        state->next_attempt = NEVER;
        ctl_runner_log(states->runner, state->rule,
                       "%s= will be tried again when the device's state or address changes",
                       state->pending->key);
    }
    tdad_timer_start(states->attempt_timer, 0);
}

static void set_pending(State *state, const CtlAction *command)
{
    state->pending = command;
    state->failures = 0;
    state->next_attempt = 0;
}

static bool same_action(const CtlAction *a, const CtlAction *b)
{
    return a && b && g_str_equal(a->text, b->text);
}

/*
 * Returns the rule's Afterwards action. Returns NULL if another rule's window is still open and has
 * the same Afterwards action for the same device, because that rule will run it later.
 */
static const CtlAction *closing_action(const State *state, CtlActionKind kind)
{
    const GPtrArray *list = state->states->list;
    const CtlAction *action = state->rule->afterwards[kind];

    for (unsigned i = 0; action && i < list->len; i++) {
        const State *other = list->pdata[i];

        if (other->window.open && same_action(action, other->rule->afterwards[kind]) &&
            g_strcmp0(state->rule->device, other->rule->device) == 0)
            return NULL;
    }
    return action;
}

/*
 * Runs the actions for the window's current state. `changed` is true if the window has just opened
 * or closed, and false if the actions are only being repeated.
 */
static void apply(State *state, bool changed)
{
    const CtlAction *actions[CTL_ACTION_KINDS];

    for (CtlActionKind kind = 0; kind < CTL_ACTION_KINDS; kind++) {
        actions[kind] =
            state->window.open ? state->rule->actions[kind] : closing_action(state, kind);
        if (changed)
            ctl_action_queue_stop(state->queues[kind]);
    }
    state->attempting &= !changed;
    set_pending(state, actions[CTL_ACTION_COMMAND]);
    if (actions[CTL_ACTION_PROGRAM] &&
        (changed || !ctl_action_queue_is_busy(state->queues[CTL_ACTION_PROGRAM])))
        push(state, actions[CTL_ACTION_PROGRAM]);
}

static void react(State *state, const CtlWindowState *before, Reason reason)
{
    const CtlWindowState *now = &state->window;

    if (state->known ? now->open != before->open : now->open || state->rule->afterwards_at_start)
        apply(state, true);
    /*
     * Repeat an open window's actions after a resume, or if setting the system clock has moved the
     * time into another range of hours. A small correction changes nothing.
     */
    else if (now->open && (reason == REASON_RESUME ||
                           (reason == REASON_CLOCK_SET && now->opened != before->opened)))
        apply(state, false);
    state->known = true;
}

static void update(CtlStates *states, Reason reason)
{
    const int64_t now = tdad_system_clock_get_time(states->system_clock);
    const int64_t monotonic = tdad_clock_now(states->clock);
    g_autofree CtlWindowState *before = g_new(CtlWindowState, states->list->len);
    int64_t next = NEVER;

    for (unsigned i = 0; i < states->list->len; i++) {
        State *state = states->list->pdata[i];

        before[i] = state->window;
        state->window = window_at(states, state->rule, now);
        next = MIN(next, state->window.next_check);
    }
    for (unsigned i = 0; i < states->list->len; i++)
        react(states->list->pdata[i], &before[i], reason);
    if (next == NEVER)
        tdad_timer_stop(states->window_timer);
    else
        tdad_timer_start_at(states->window_timer, monotonic + next * TDAD_SEC - now);
    attempt_pending(states);
}

static void on_window_timer(gpointer states)
{
    update(states, REASON_ROUTINE);
}

static int64_t total_suspended(TdadClock *clock)
{
    return tdad_clock_since_boot(clock) - tdad_clock_now(clock);
}

static void on_clock_stepped(CtlStates *states)
{
    const int64_t before = states->suspended;

    states->suspended = total_suspended(states->clock);
    update(states, states->suspended - before > TDAD_SEC ? REASON_RESUME : REASON_CLOCK_SET);
}

static void load_zone(CtlStates *states)
{
    g_clear_pointer(&states->zone, g_time_zone_unref);
    states->zone = tdad_zone_load("", NULL);
}

static void on_zone_changed(CtlStates *states)
{
    load_zone(states);
    update(states, REASON_ROUTINE);
}

static void watch_zone(CtlStates *states)
{
    if (!states->zone_monitor && (states->zone_monitor = tdad_zone_monitor_new()))
        g_signal_connect_swapped(states->zone_monitor, "changed", G_CALLBACK(on_zone_changed),
                                 states);
}

static State *new_state(CtlStates *states, CtlRule *rule)
{
    State *state = g_new(State, 1);

    *state = (State){states, ctl_rule_ref(rule)};
    for (CtlActionKind kind = 0; kind < CTL_ACTION_KINDS; kind++)
        state->queues[kind] = ctl_action_queue_new(states->runner, rule, kind);
    ctl_action_queue_on_done(state->queues[CTL_ACTION_COMMAND], on_command_done, state);
    return state;
}

static void free_state(gpointer data)
{
    State *state = data;

    for (CtlActionKind kind = 0; kind < CTL_ACTION_KINDS; kind++)
        ctl_action_queue_free(state->queues[kind]);
    ctl_rule_unref(state->rule);
    g_free(state);
}

void ctl_states_set_rules(CtlStates *states, const GPtrArray *rules)
{
    g_autoptr(GHashTable) old = g_hash_table_new_full(NULL, NULL, NULL, free_state);

    while (states->list->len > 0) {
        State *state = g_ptr_array_steal_index(states->list, states->list->len - 1);

        g_hash_table_insert(old, state->rule, state);
    }
    for (unsigned i = 0; i < rules->len; i++) {
        CtlRule *rule = rules->pdata[i];
        gpointer kept = NULL;

        if (rule->during && !rule->zone)
            watch_zone(states);
        g_hash_table_steal_extended(old, rule, NULL, &kept);
        if (!rule->when)
            g_ptr_array_add(states->list, kept ?: new_state(states, rule));
    }
    g_hash_table_remove_all(old);
    on_zone_changed(states);
}

void ctl_states_set_connected(CtlStates *states, bool connected)
{
    states->connected = connected;
    for (unsigned i = 0; i < states->list->len; i++) {
        State *state = states->list->pdata[i];

        if (!connected && state->attempting) {
            ctl_action_queue_stop(state->queues[CTL_ACTION_COMMAND]);
            state->attempting = false;
        }
        set_pending(state, !connected && state->window.open
                               ? state->rule->actions[CTL_ACTION_COMMAND]
                               : state->pending);
    }
    attempt_pending(states);
}

static bool suggests_readiness(const TdadEvent *event)
{
    static const char *const properties[] = {"State", "LogicalAddresses", "PhysicalAddress",
                                             "Connected"};

    for (size_t i = 0; !event->signal && i < G_N_ELEMENTS(properties); i++) {
        g_autoptr(GVariant) value = ctl_event_value(event, properties[i]);

        if (value)
            return true;
    }
    return event->kind == TDAD_EVENT_ADDED;
}

void ctl_states_notice_event(CtlStates *states, const TdadEvent *event)
{
    /* The delay lets a device finish a series of changes, and bounds the rate of attempts. */
    const int64_t soon = tdad_clock_now(states->clock) + 200 * TDAD_MSEC;

    if (!suggests_readiness(event))
        return;
    for (unsigned i = 0; i < states->list->len; i++) {
        State *state = states->list->pdata[i];

        state->failures = 0;
        state->next_attempt = MIN(state->next_attempt, soon);
    }
    attempt_pending(states);
}

CtlStates *ctl_states_new(CtlRunner *runner, TdadClock *clock, TdadSystemClock *system_clock)
{
    CtlStates *states = g_new(CtlStates, 1);

    *states = (CtlStates){
        .runner = runner,
        .clock = clock,
        .system_clock = system_clock,
        .list = g_ptr_array_new_with_free_func(free_state),
        .window_timer = tdad_timer_new(clock, on_window_timer, states),
        .attempt_timer = tdad_timer_new(clock, attempt_pending, states),
        .suspended = total_suspended(clock),
    };
    load_zone(states);
    g_signal_connect_swapped(system_clock, "stepped", G_CALLBACK(on_clock_stepped), states);
    return states;
}

void ctl_states_free(CtlStates *states)
{
    g_signal_handlers_disconnect_by_data(states->system_clock, states);
    if (states->zone_monitor)
        g_signal_handlers_disconnect_by_data(states->zone_monitor, states);
    g_clear_object(&states->zone_monitor);
    g_ptr_array_unref(states->list);
    tdad_timer_free(states->window_timer);
    tdad_timer_free(states->attempt_timer);
    g_time_zone_unref(states->zone);
    g_free(states);
}
