/* Runs one seed: rounds of load, faults and checks, and then a daemon restart during a fault. */
#include "soak.h"

#include "host/transitions.h"

#define EPOCH (INT64_C(1930807800) * TDAD_SEC)

enum {
    ROUNDS = 12,
    MOST_AT_ONCE = 5,
};

typedef struct {
    SoakFault faults[MOST_AT_ONCE];
    unsigned count;
    bool quiet; /* no load, so only the health check can find a silent fault */
} Round;

static int64_t some_time(Soak *soak, int32_t least_msec, int32_t most_msec)
{
    return soak_random_between(soak, least_msec * 1000, most_msec * 1000);
}

static unsigned choose_kind(Soak *soak, const Round *round, unsigned first_choice)
{
    for (unsigned kind = first_choice % soak_count_fault_kinds();;
         kind = soak_random_between(soak, 0, (int32_t)soak_count_fault_kinds() - 1)) {
        bool free = soak_fault_applies(soak, kind);

        for (unsigned i = 0; i < round->count; i++)
            free &= round->faults[i].kind != kind;
        if (free)
            return kind;
    }
}

/*
 * Every second round has a single fault, and successive seeds cover every kind of fault that way.
 */
static Round plan_round(Soak *soak, unsigned number)
{
    const unsigned count = number % 2 ? soak_random_between(soak, 2, MOST_AT_ONCE) : 1;
    Round round = {.quiet = soak_one_in(soak, 5)};

    while (round.count < count) {
        const unsigned turn = soak->seed * (ROUNDS / 2 + 1) + number / 2;
        const unsigned kind =
            choose_kind(soak, &round, count == 1 ? turn : g_rand_int(soak->random));
        const int64_t begins = soak_now(soak) + some_time(soak, 1000, 5000);
        const int64_t lasts = some_time(soak, 0, soak_one_in(soak, 3) ? 100 : 9000);

        round.faults[round.count++] = (SoakFault){kind, begins, begins + lasts};
    }
    return round;
}

/*
 * Begins and ends the faults that are due. Returns the time of the next change, or 0 if all have
 * ended.
 */
static int64_t switch_faults(Soak *soak, Round *round)
{
    int64_t next = INT64_MAX;

    for (SoakFault *fault = round->faults; fault < round->faults + round->count; fault++) {
        if (!fault->begun && soak_now(soak) >= fault->begins)
            soak_begin_fault(soak, fault);
        if (fault->begun && !fault->ended && soak_now(soak) >= fault->ends)
            soak_end_fault(soak, fault);
        if (!fault->ended)
            next = MIN(next, fault->begun ? fault->ends : fault->begins);
    }
    return next == INT64_MAX ? 0 : next;
}

static void run_faults(Soak *soak, Round *round, int64_t until)
{
    int64_t next;

    while ((next = switch_faults(soak, round)) && soak_now(soak) < until) {
        const int64_t left = MIN(next, until) - soak_now(soak);
        const int64_t gap = round->quiet ? left : some_time(soak, 0, 40);

        for (int32_t burst = round->quiet ? 0 : soak_random_between(soak, 1, 3); burst > 0; burst--)
            soak_do_random_action(soak);
        soak_pass(soak, MIN(gap, left));
        soak_check_violations(soak);
    }
}

/*
 * Waits for open calls and standby alarms to finish, and wakes the chip if Standby was requested.
 */
static void finish_calls_and_wake(Soak *soak)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) left = NULL;

    soak_await_answers(soak);
    if (!soak->round_allows_standby)
        return;
    soak_pass(soak, 10 * TDAD_SEC);
    left = soak_ask(soak, "Standby1.Leave", "", &error);
    if (!left || soak_is_asleep(soak))
        soak_fail(soak, "function", "Leave: %s", error ? error->message : "it had no effect");
    soak_pass(soak, TDAD_SEC);
    soak_check_recovery(soak, soak_now(soak));
}

static void check_keys_are_released(Soak *soak)
{
    int64_t quiet_from;

    soak_await_answers(soak);
    soak_pass(soak, TDAD_SEC);
    for (unsigned i = 0; i < 100 && sim_board_count_pending(soak->board) > 0; i++)
        soak_pass(soak, TDAD_SEC);
    soak_read_wire(soak);
    quiet_from = soak_now(soak);
    soak_pass(soak, TDAD_SEC);
    soak_read_wire(soak);
    if (soak->last_press > quiet_from)
        soak_fail(soak, "keys",
                  "the daemon has not released a key that it pressed on another device");
    soak_check_keys(soak);
}

static uint64_t count_reports(Soak *soak)
{
    return soak->chip_error_count + soak_counter(soak, "staleFrames");
}

static int64_t count_faults(Soak *soak, const Round *round)
{
    int64_t end = 0;

    soak->totals->rounds++;
    for (const SoakFault *fault = round->faults; fault < round->faults + round->count; fault++) {
        (round->count == 1 ? soak->totals->alone : soak->totals->mixed)[fault->kind] +=
            fault->occurred;
        end = MAX(end, fault->ends);
    }
    return end;
}

static void run_round(Soak *soak, unsigned number)
{
    Round round = plan_round(soak, number);
    const char *counter = soak_fault_counter(soak, round.faults[0].kind);
    const uint64_t counted = counter ? soak_counter(soak, counter) : 0;
    const uint64_t reports = count_reports(soak);

    soak->round_allows_standby = soak->tda9951 && !round.quiet && soak_one_in(soak, 4);
    soak_trace(soak, "ROUND %u%s", number,
               soak->round_allows_standby ? ", which allows Standby" : "");
    run_faults(soak, &round, INT64_MAX);
    soak_release_keys(soak);
    soak_check_recovery(soak, count_faults(soak, &round));
    if (!soak->round_allows_standby)
        soak_check_function(soak);
    finish_calls_and_wake(soak);
    if (soak->round_allows_standby)
        soak_check_function(soak);
    check_keys_are_released(soak);
    soak_check_losses(soak, count_reports(soak) > reports);
    soak_check_reports(soak);
    soak_check_violations(soak);
    if (soak->tda9951)
        soak_check_alarms(soak);
    if (round.count == 1 && round.faults[0].occurred && !soak->round_allows_standby &&
        soak_fault_counter(soak, round.faults[0].kind) && soak_counter(soak, counter) == counted)
        soak_fail(soak, "losses", "%s has not raised %s", soak_fault_name(round.faults[0].kind),
                  counter);
    soak->fake_confirmation = soak->mailbox_only_reset = soak->was_asleep =
        soak->round_allows_standby = false;
}

/* Breaks the INT line, and checks that the daemon warns once and keeps working by polling. */
static void break_interrupt_line(Soak *soak)
{
    g_autofree char *fault = soak_expand(
        soak, "{fault.interrupt=stuck-on|fault.interrupt=stuck-off|fault.interrupt-edges=yes}");
    g_autoptr(GVariant) device = NULL;
    const char *problem = "";

    soak->totals->dead_lines++;
    soak_set(soak, fault);
    soak_send_from_tv(soak);
    soak_pass(soak, 6 * TDAD_SEC);
    soak_check_function(soak);
    soak_check_function(soak);
    device = soak_properties(soak, "Device1");
    g_variant_lookup(device, "InterruptProblem", "&s", &problem);
    if (soak->line_warnings != 1 || !*problem)
        soak_fail(soak, "interrupt", "%s gave no warning, or no InterruptProblem", fault);
    soak_set(soak, "fault.interrupt=no fault.interrupt-edges=no");
}

static void start(Soak *soak)
{
    soak_start_device(soak);
    soak_check_recovery(soak, soak_now(soak));
    soak_check_function(soak);
    soak->was_asleep = false;
}

/*
 * Resets the idle chip silently just after a health check, when the reset takes longest to notice.
 */
static void reset_after_health_check(Soak *soak)
{
    int64_t transfers;

    soak_pass(soak, 15 * TDAD_SEC);
    transfers = soak_get_number(soak, "i2c.transfers");
    for (unsigned i = 0; i < 500 && soak_get_number(soak, "i2c.transfers") == transfers; i++)
        soak_pass(soak, 20 * TDAD_MSEC);
    soak->injecting = true;
    soak_set(soak, "fault.watchdog=silent");
    soak->injecting = false;
    soak_check_recovery(soak, soak_now(soak));
}

/*
 * Stops the daemon during a fault, and checks that the next daemon still has every confirmed alarm.
 */
static void restart_in_mid_fault(Soak *soak)
{
    Round round = plan_round(soak, 1);

    round.quiet = false;
    run_faults(soak, &round, soak_now(soak) + some_time(soak, 2000, 7000));
    soak_stop_device(soak);
    soak_require_answers(soak);
    soak_check_keys(soak);
    soak_set_disk(SOAK_DISK_WORKS);
    start(soak);
    if (soak->tda9951)
        soak_check_alarms(soak);
}

/*
 * Detects leaks. Every part of a device holds a reference to the clock, and everything that serves
 * a client holds one to that client, so only the run's own reference may be left.
 */
static void require_freed(Soak *soak, gpointer object, const char *what)
{
    if (G_OBJECT(object)->ref_count != 1)
        soak_fail(soak, "leak", "a reference to %s has leaked", what);
}

static void free_soak(Soak *soak)
{
    for (size_t i = 0; i < SOAK_CLIENTS; i++) {
        require_freed(soak, soak->clients[i].peer, "a client");
        g_object_unref(soak->clients[i].peer);
    }
    g_object_unref(soak->environment.transitions);
    require_freed(soak, soak->environment.registry, "the registry");
    require_freed(soak, soak->environment.clock, "the clock");
    g_object_unref(soak->checker.peer);
    g_object_unref(soak->environment.registry);
    g_object_unref(soak->environment.clock);
    g_hash_table_unref(soak->open_calls);
    g_hash_table_unref(soak->keys_down);
    g_hash_table_unref(soak->chip_errors);
    g_hash_table_unref(soak->alarms);
    g_array_unref(soak->messages);
    g_string_free(soak->config, TRUE);
    g_rand_free(soak->random);
}

void soak_run_seed(uint32_t seed, const char *folder, bool verbose, SoakTotals *totals)
{
    Soak soak = {
        .seed = seed,
        .verbose = verbose,
        .totals = totals,
        .random = g_rand_new_with_seed(seed),
        .config = g_string_new(NULL),
        .environment = {tdad_clock_new_manual(EPOCH), tdad_registry_new(), folder},
        .open_calls = g_hash_table_new(NULL, NULL),
        .checker = {tdad_peer_new("checker")},
        .keys_down = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .chip_errors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .alarms = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
    };

    for (size_t i = 0; i < SOAK_CLIENTS; i++)
        soak.clients[i].peer = tdad_peer_new((char[]){(char)('A' + i), '\0'});
    soak.environment.transitions =
        tdad_host_transitions_new(soak.environment.clock, true, false, NULL);
    totals->digest = 0;
    soak_init_messages(&soak);
    soak_watch_daemon(&soak);
    soak_choose_device(&soak);
    start(&soak);
    soak_check_load_is_complete(&soak);
    for (unsigned number = 0; number < ROUNDS; number++)
        run_round(&soak, number);
    if (soak.interrupt_wired)
        break_interrupt_line(&soak);
    restart_in_mid_fault(&soak);
    reset_after_health_check(&soak);
    soak_stop_device(&soak);
    totals->simulated += tdad_clock_wall(soak.environment.clock) - EPOCH;
    free_soak(&soak);
}
