/* All that a command uses while it runs: its arguments, the daemon, and its output. */
#pragma once

#include "base/clock.h"
#include "client/client.h"
#include "tdactl/command.h"
#include "tdactl/failure.h"
#include "tdactl/result.h"
#include "tdactl/times.h"

/* Arguments, after the command and subcommand. NULL past the last. */
const char *ctl_argument(Ctl *ctl, unsigned index);
unsigned ctl_argument_count(Ctl *ctl);
const char *const *ctl_arguments(Ctl *ctl);

/* The arguments from `index` on, with spaces between them. */
char *ctl_join_arguments(Ctl *ctl, unsigned index);

/* Options, by name without the dashes. Of a repeated one: the last value, or all (never NULL). */
bool ctl_flag(Ctl *ctl, const char *name);
const char *ctl_option(Ctl *ctl, const char *name);
const char *const *ctl_option_values(Ctl *ctl, const char *name);

/* These leave *value as it is if the option is absent, so set it to the default first. */
bool ctl_option_int(Ctl *ctl, const char *name, int64_t min, int64_t max, int64_t *value,
                    GError **error);
bool ctl_option_duration(Ctl *ctl, const char *name, int64_t *value, GError **error);

/* For ctl_next_event(): the option's duration from now, or CTL_FOR_EVER. */
bool ctl_option_deadline(Ctl *ctl, const char *name, int64_t *deadline, GError **error);

/* `what`, such as "timer", names the value in the error. A choice is an index, in any case. */
bool ctl_parse_int(const char *what, const char *text, int64_t min, int64_t max, int64_t *value,
                   GError **error);
bool ctl_parse_choice(const char *what, const char *text, const char *const *choices,
                      unsigned *index, GError **error);

/* on, yes, true or 1, and their opposites. */
bool ctl_parse_bool(const char *what, const char *text, bool *value, GError **error);

/* The result, which is printed when the command returns. With no fields its JSON is {}. */
CtlRecord *ctl_result(Ctl *ctl);

/* A whole line in place of a result: `text` as it is, or else `json`, which is taken. */
void ctl_print_line(Ctl *ctl, const char *text, json_t *json);

/* Says that the output is a line for each event, so that no events give no line. */
void ctl_begin_stream(Ctl *ctl);

/* Takes the error that ended the events, or NULL. Running out of time and Ctrl-C are success. */
bool ctl_end_stream(GError *end, GError **error);

/* A prompt or warning on standard error, with or without --json. */
void ctl_note(Ctl *ctl, const char *format, ...) G_GNUC_PRINTF(2, 3);

bool ctl_wants_json(Ctl *ctl);
bool ctl_wants_colour(Ctl *ctl);

/*
 * The functions below connect when first used. What they return is borrowed, except for results
 * and properties.
 */
TdadClient *ctl_client(Ctl *ctl, GError **error);

/* a{sas}, as tdad_client_list_devices() gives it; only the one, with --device. */
GVariant *ctl_devices(Ctl *ctl, GError **error);

/*
 * The device to use, which must have an interface such as "Clock1": that of --device, or else the
 * only one that has the interface. The first choice holds for the rest of the run.
 */
const char *ctl_device(Ctl *ctl, const char *interface, GError **error);

/* Whether that device, once it has been chosen, is a simulated one. */
bool ctl_is_simulated(Ctl *ctl);

/* Calls a member such as "Cec1.Transmit" on that device; see tdad_client_call(). */
GVariant *ctl_call(Ctl *ctl, const char *member, GVariant *arguments, GError **error);

/* The same where the results do not matter. */
bool ctl_do(Ctl *ctl, const char *member, GVariant *arguments, GError **error);

/* The a{sv} of "Cec1", and the value of "Cec1.PhysicalAddress". */
GVariant *ctl_properties(Ctl *ctl, const char *interface, GError **error);
GVariant *ctl_property(Ctl *ctl, const char *property, GError **error);

/* Puts all the properties of an interface in the result. */
bool ctl_show_properties(Ctl *ctl, const char *interface, GError **error);

/* For an error that came from ctl_client()'s own functions: explains a broken connection. */
void ctl_explain(Ctl *ctl, GError **error);

#define CTL_FOR_EVER G_MAXINT64

/* Starts keeping events: those of the device, if one is named or has been chosen, or else all. */
bool ctl_subscribe(Ctl *ctl, GError **error);

/*
 * The next event, valid until the next call. Fails with TDAD_ERROR_TIMEOUT at `deadline` (in
 * g_get_monotonic_time()), CTL_ERROR_INTERRUPTED on SIGINT or SIGTERM, or CTL_ERROR_NO_DAEMON.
 */
const TdadEvent *ctl_next_event(Ctl *ctl, int64_t deadline, GError **error);

/* How many events the daemon dropped before the last one given, since the last call. */
uint64_t ctl_take_missed(Ctl *ctl);

/* Whether the event is a signal such as "Input1.Key". */
bool ctl_event_is(const TdadEvent *event, const char *signal);
