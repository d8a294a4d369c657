/*
 * Declarations shared by the files of the fault run. For each random seed, the run starts one
 * simulated device, puts it under load and injects faults. See docs/internals/faults.md.
 */
#pragma once

#include "daemon/device.h"
#include "sim/board.h"

#define SOAK_DEVICE "hdmi0"

enum {
    SOAK_CLIENTS = 12,
    SOAK_FAULTS_MAX = 32,
};

/* Cases in which recovery may take longer than the promised time. Each is measured separately. */
typedef enum {
    SOAK_CASE_USUAL,
    SOAK_CASE_SILENT_STANDBY, /* the chip is in Standby and confirms no request */
    SOAK_CASE_RTC_CALLS,      /* clients' changes to the RTC are still queued */
    SOAK_CASE_BUSY_CEC_LINE,  /* CEC traffic leaves little room for display requests */
    SOAK_CASES
} SoakCase;

/* Sums over all seeds, in memory that their processes share. */
typedef struct {
    uint64_t events;
    uint64_t calls;
    uint64_t refusals;
    uint64_t rounds;
    uint64_t messages;
    uint64_t losses;
    uint64_t alarms;
    uint64_t dead_lines;
    uint64_t undetected_outages;
    uint64_t alone[SOAK_FAULTS_MAX];
    uint64_t mixed[SOAK_FAULTS_MAX];
    uint64_t recoveries;
    uint64_t overdue; /* recoveries that took longer than the promised time */
    int64_t slowest[SOAK_CASES];
    uint32_t slowest_seed; /* of all cases */
    int64_t simulated;
    uint32_t digest; /* of every answer and event of the last seed */
} SoakTotals;

typedef struct {
    TdadPeer *peer;
    unsigned waiting; /* calls without an answer yet */
} SoakClient;

typedef struct {
    uint32_t seed;
    bool verbose;
    SoakTotals *totals;
    GRand *random;

    /* device.c */
    GString *config;
    TdadEnvironment environment;
    TdadDevice *device;
    SimBoard *board;
    bool tda9951;
    bool interrupt_wired;

    /* calls.c */
    GHashTable *open_calls; /* SoakCall */
    SoakClient clients[SOAK_CLIENTS];
    SoakClient checker; /* makes the checks' own calls */

    /* faults.c: what has happened in this round. */
    bool injecting;
    bool fake_confirmation;  /* an injected frame looked like a real confirmation */
    bool mailbox_only_reset; /* a reset emptied the mailbox and changed nothing else */

    /* watch.c */
    GHashTable *keys_down;
    GHashTable *chip_errors; /* kind -> how many */
    unsigned chip_error_count;
    unsigned line_warnings;
    unsigned key_presses;
    bool round_allows_standby; /* this round's load asks for Standby */
    unsigned entering;         /* calls of Enter without an answer */
    int64_t standby_allowed;   /* a trigger or alarm allows Standby until this time */
    bool may_sleep;            /* the current Standby was requested */
    bool was_asleep;           /* in this round */

    /* messages.c */
    GArray *messages;
    unsigned first_unchecked;
    int64_t last_press; /* when the daemon last sent a key press to another device */

    /* alarms.c */
    GHashTable *alarms; /* name -> SoakAlarm */
} Soak;

/* host.c */
typedef enum {
    SOAK_DISK_WORKS,
    SOAK_DISK_FULL,
    SOAK_DISK_READ_ONLY,
} SoakDisk;

/*
 * Stops polling descriptors, so that outside events such as a system clock change cannot affect the
 * run.
 */
void soak_ignore_descriptors(void);
void soak_set_disk(SoakDisk state);
unsigned soak_count_disk_errors(void);

/*
 * device.c. soak_fail() ends the seed's process. `promise` is the one-word name of what was broken.
 */
void soak_fail(Soak *soak, const char *promise, const char *format, ...)
    G_GNUC_PRINTF(3, 4) G_GNUC_NORETURN;
void soak_trace(Soak *soak, const char *format, ...) G_GNUC_PRINTF(2, 3);
int32_t soak_random_between(Soak *soak, int32_t least, int32_t most);
bool soak_one_in(Soak *soak, int32_t count);

/* Replaces each {1..9} by a random number in that range, and each {a|b} by one of those words. */
char *soak_expand(Soak *soak, const char *pattern);
void soak_choose_device(Soak *soak);
void soak_start_device(Soak *soak);
void soak_stop_device(Soak *soak);
int64_t soak_now(Soak *soak);
void soak_pass(Soak *soak, int64_t duration);
void soak_set(Soak *soak, const char *assignments); /* "name=value name=value" */
char *soak_get(Soak *soak, const char *name);
bool soak_has(Soak *soak, const char *name, const char *value);
int64_t soak_get_number(Soak *soak, const char *name);
uint64_t soak_counter(Soak *soak, const char *name);
bool soak_is_asleep(Soak *soak);

/*
 * calls.c. A member is written as "Cec1.Poll", and its arguments in GVariant's text format, without
 * the outer brackets.
 */
typedef void (*SoakAnswerFunc)(Soak *soak, unsigned tag, const GError *error);

void soak_call(Soak *soak, SoakClient *client, const char *member, const char *arguments,
               SoakAnswerFunc answered, unsigned tag);

/* Lets time pass until the answer is there. */
GVariant *soak_ask(Soak *soak, const char *member, const char *arguments, GError **error);
GVariant *soak_properties(Soak *soak, const char *interface);
bool soak_has_open_call(Soak *soak, const char *pattern); /* a glob for its member */
void soak_await_answers(Soak *soak);
void soak_require_answers(Soak *soak);
void soak_digest(Soak *soak, const char *name, GVariant *values);

/* load.c */
void soak_do_random_action(Soak *soak);
void soak_release_keys(Soak *soak);
void soak_check_load_is_complete(Soak *soak);

/* faults.c */
typedef struct {
    unsigned kind;
    int64_t begins;
    int64_t ends;
    int64_t initial_count;     /* the fault's initial count, or the disk errors before it */
    uint64_t failed_transfers; /* the daemon's failedTransfers before the fault */
    bool begun;
    bool ended;
    bool occurred;
} SoakFault;

unsigned soak_count_fault_kinds(void);
const char *soak_fault_name(unsigned kind);
bool soak_fault_applies(Soak *soak, unsigned kind);

/* The daemon's counter that must rise when this is the only fault. NULL if there is none. */
const char *soak_fault_counter(Soak *soak, unsigned kind);
void soak_begin_fault(Soak *soak, SoakFault *fault);

/* Ends the fault, and sets `ends` to the time at which its effect on the chip is over. */
void soak_end_fault(Soak *soak, SoakFault *fault);

/* watch.c */
void soak_watch_daemon(Soak *soak);
void soak_watch_board(Soak *soak);
void soak_check_violations(Soak *soak);
void soak_check_keys(Soak *soak);
void soak_check_reports(Soak *soak);

/* messages.c: numbered messages, followed from sender to receiver. */
void soak_init_messages(Soak *soak);
unsigned soak_transmit(Soak *soak, SoakClient *client);
unsigned soak_send_from_tv(Soak *soak);
void soak_note_received(Soak *soak, GVariant *bytes);
void soak_read_wire(Soak *soak);
bool soak_try_both_ways(Soak *soak);
void soak_check_losses(Soak *soak, bool reported);

/* alarms.c */
void soak_set_alarm(Soak *soak, SoakClient *client);
void soak_set_repeating_alarm(Soak *soak, SoakClient *client);
void soak_cancel_alarm(Soak *soak, SoakClient *client);
void soak_note_alarm(Soak *soak, const char *name, int64_t time);

/*
 * Call this if the daemon stopped without saving its state. The next one may then report each alarm
 * again.
 */
void soak_allow_repeats(Soak *soak);
void soak_check_alarms(Soak *soak);

/* Describes what is wrong with the chip's RTC, alarm or timers. Returns NULL if nothing is. */
char *soak_find_rtc_flaw(Soak *soak);

/* recovery.c */
void soak_check_recovery(Soak *soak, int64_t fault_end);
void soak_check_function(Soak *soak);

/* rounds.c */
void soak_run_seed(uint32_t seed, const char *folder, bool verbose, SoakTotals *totals);
