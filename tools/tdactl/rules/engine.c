/* Passes each event to the rules that it matches, and carries unchanged rules over a reload. */
#include "tdactl/rules/engine.h"

#include "tdactl/filter-index.h"
#include "tdactl/rules/loop-guard.h"
#include "tdactl/rules/states.h"

/*
 * An active rule. Only a rule with When= has its action queues here; CtlStates holds the queues of
 * the other rules.
 */
typedef struct {
    CtlRule *rule;
    CtlActionQueue *queues[CTL_ACTION_KINDS];
    CtlLoopGuard guard;
} Entry;

struct CtlEngine {
    TdadClock *clock;
    const char *device; /* from --device, or NULL */
    CtlRunner *runner;
    CtlStates *states;
    GHashTable *entries; /* maps a rule's name to its Entry */
    CtlFilterIndex *index;
};

static Entry *new_entry(CtlEngine *engine, CtlRule *rule)
{
    Entry *entry = g_new0(Entry, 1);

    entry->rule = ctl_rule_ref(rule);
    for (CtlActionKind kind = 0; rule->when && kind < CTL_ACTION_KINDS; kind++)
        if (rule->actions[kind])
            entry->queues[kind] = ctl_action_queue_new(engine->runner, rule, kind);
    return entry;
}

static void free_entry(gpointer data)
{
    Entry *entry = data;

    for (CtlActionKind kind = 0; kind < CTL_ACTION_KINDS; kind++)
        g_clear_pointer(&entry->queues[kind], ctl_action_queue_free);
    ctl_rule_unref(entry->rule);
    g_free(entry);
}

static GHashTable *new_table(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_entry);
}

CtlEngine *ctl_engine_new(const CtlRunnerSettings *settings, TdadSystemClock *system_clock)
{
    CtlEngine *engine = g_new(CtlEngine, 1);

    *engine = (CtlEngine){
        .clock = settings->clock,
        .device = ctl_option(settings->ctl, "device"),
        .runner = ctl_runner_new(settings),
        .entries = new_table(),
        .index = ctl_filter_index_new(),
    };
    engine->states = ctl_states_new(engine->runner, settings->clock, system_clock);
    /*
     * A dry run needs no daemon to show the commands of During= rules, so it counts as connected.
     */
    ctl_states_set_connected(engine->states, settings->dry_run);
    return engine;
}

void ctl_engine_free(CtlEngine *engine)
{
    ctl_filter_index_free(engine->index);
    g_hash_table_unref(engine->entries);
    ctl_states_free(engine->states);
    ctl_runner_free(engine->runner);
    g_free(engine);
}

void ctl_engine_set_rules(CtlEngine *engine, const GPtrArray *rules)
{
    GHashTable *old = engine->entries;
    g_autoptr(GPtrArray) in_force = g_ptr_array_new();

    ctl_filter_index_free(engine->index);
    engine->index = ctl_filter_index_new();
    engine->entries = new_table();
    for (unsigned i = 0; i < rules->len; i++) {
        CtlRule *rule = rules->pdata[i];
        Entry *entry = g_hash_table_lookup(old, rule->name);

        if (entry && g_str_equal(entry->rule->digest, rule->digest))
            g_hash_table_steal(old, rule->name);
        else
            entry = new_entry(engine, rule);
        g_hash_table_insert(engine->entries, entry->rule->name, entry);
        g_ptr_array_add(in_force, entry->rule);
        if (entry->rule->when)
            ctl_filter_index_add(engine->index, entry->rule->when, entry);
    }
    g_hash_table_unref(old);
    ctl_states_set_rules(engine->states, in_force);
}

void ctl_engine_set_connected(CtlEngine *engine, bool connected)
{
    ctl_states_set_connected(engine->states, connected);
}

static bool applies(const CtlEngine *engine, const CtlRule *rule, const TdadEvent *event)
{
    const char *device = rule->device ?: engine->device;

    return (!device || g_str_equal(device, event->device)) &&
           (!rule->during || ctl_states_is_open(engine->states, rule));
}

static bool is_busy(const Entry *entry, CtlActionKind kind)
{
    return entry->queues[kind] && ctl_action_queue_is_busy(entry->queues[kind]);
}

/*
 * True if the rule is running a program that may last for hours. Events that arrive meanwhile do
 * not queue up further runs of the program.
 */
static bool has_lasting_program(const Entry *entry)
{
    return entry->rule->timeout == CTL_NO_TIMEOUT && is_busy(entry, CTL_ACTION_PROGRAM);
}

static bool is_in_loop(CtlEngine *engine, Entry *entry, const TdadEvent *event)
{
    const CtlActivity activity = ctl_runner_get_activity(engine->runner);
    const bool busy = is_busy(entry, CTL_ACTION_COMMAND) ||
                      (is_busy(entry, CTL_ACTION_PROGRAM) && !has_lasting_program(entry));
    const CtlLoopVerdict verdict =
        ctl_loop_guard_count(&entry->guard, event, &activity, busy, tdad_clock_now(engine->clock));

    if (verdict == CTL_LOOP_FOUND) {
        ctl_runner_log(
            engine->runner, entry->rule,
            "seems to be in a loop: it has fired %u times without a pause, so it ignores "
            "its events until there is one",
            entry->guard.length - 1);
        for (CtlActionKind kind = 0; kind < CTL_ACTION_KINDS; kind++)
            if (entry->queues[kind])
                ctl_action_queue_clear(entry->queues[kind]);
    }
    return verdict != CTL_LOOP_NONE;
}

void ctl_engine_handle_event(CtlEngine *engine, const TdadEvent *event)
{
    g_autoptr(GPtrArray) matches = ctl_filter_index_find(engine->index, event);
    g_autoptr(GPtrArray) firing = g_ptr_array_new();

    /*
     * Check all matching rules before starting any action. Otherwise the loop guard would take this
     * event for a result of the actions that it has just started.
     */
    for (unsigned i = 0; i < matches->len; i++) {
        Entry *entry = matches->pdata[i];

        if (applies(engine, entry->rule, event) && !is_in_loop(engine, entry, event))
            g_ptr_array_add(firing, entry);
    }

    g_autoptr(CtlCause) cause = firing->len > 0 ? ctl_cause_new_event(event) : NULL;

    for (unsigned i = 0; i < firing->len; i++) {
        const Entry *entry = firing->pdata[i];

        for (CtlActionKind kind = 0; kind < CTL_ACTION_KINDS; kind++)
            if (entry->queues[kind] && !(kind == CTL_ACTION_PROGRAM && has_lasting_program(entry)))
                ctl_action_queue_push(entry->queues[kind], entry->rule->actions[kind], cause);
    }
    ctl_states_notice_event(engine->states, event);
}
