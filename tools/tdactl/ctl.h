/* The interface that commands use to read their arguments, call the daemon and print output. */
#pragma once

#include "base/clock.h"
#include "client/client.h"
#include "tdactl/command.h"
#include "tdactl/failure.h"
#include "tdactl/result.h"
#include "tdactl/times.h"

/*
 * Returns positional argument `index`, or NULL if there are not that many. The names of the command
 * and subcommand do not count as arguments.
 */
const char *ctl_argument(Ctl *ctl, unsigned index);
unsigned ctl_argument_count(Ctl *ctl);

/* Returns all positional arguments, NULL-terminated. */
const char *const *ctl_arguments(Ctl *ctl);

/* Returns the arguments from `index` on, joined with spaces. */
char *ctl_join_arguments(Ctl *ctl, unsigned index);

/* Returns true if the option was given. Here and below, `name` has no leading dashes. */
bool ctl_flag(Ctl *ctl, const char *name);

/*
 * Returns the option's value, or NULL if it is absent. If it is repeated, the last value is used.
 */
const char *ctl_option(Ctl *ctl, const char *name);

/* Returns all values of a repeated option, NULL-terminated. The list is empty if it is absent. */
const char *const *ctl_option_values(Ctl *ctl, const char *name);

/*
 * These two parse an option as an integer, or as a duration in microseconds. They leave *value
 * unchanged if the option is absent, so set it to the default first.
 */
bool ctl_option_int(Ctl *ctl, const char *name, int64_t min, int64_t max, int64_t *value,
                    GError **error);
bool ctl_option_duration(Ctl *ctl, const char *name, int64_t *value, GError **error);

/*
 * Parses an option as a duration, and sets *deadline to that long from now, for ctl_next_event().
 * If the option is absent, the deadline is CTL_FOR_EVER.
 */
bool ctl_option_deadline(Ctl *ctl, const char *name, int64_t *deadline, GError **error);

/* Parses an integer from `min` to `max`. `what`, such as "timer", names the value in the error. */
bool ctl_parse_int(const char *what, const char *text, int64_t min, int64_t max, int64_t *value,
                   GError **error);

/* Finds `text` in the NULL-terminated `choices`, ignoring letter case, and sets *index. */
bool ctl_parse_choice(const char *what, const char *text, const char *const *choices,
                      unsigned *index, GError **error);

/* Parses on, yes, true or 1 as true, and off, no, false or 0 as false. */
bool ctl_parse_bool(const char *what, const char *text, bool *value, GError **error);

/*
 * Returns the record in which the command builds its result. It is printed when the command
 * returns. An empty result is printed as {} in JSON.
 */
CtlRecord *ctl_result(Ctl *ctl);

/*
 * Prints one line at once: `json` with --json, and otherwise `text`, which is not escaped. Takes
 * ownership of `json`.
 */
void ctl_print_line(Ctl *ctl, const char *text, json_t *json);

/*
 * Declares that the command prints one line per event, so that no empty result is printed at the
 * end.
 */
void ctl_begin_stream(Ctl *ctl);

/*
 * Decides whether a stream of events ended well. Takes ownership of `end`, the error from
 * ctl_next_event(). NULL, a timeout and Ctrl-C count as success; any other error is propagated.
 */
bool ctl_end_stream(GError *end, GError **error);

/* Prints a prompt or warning on standard error, with or without --json. */
void ctl_note(Ctl *ctl, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Returns true if --json was given. */
bool ctl_wants_json(Ctl *ctl);

/* Returns true if standard output should be coloured. */
bool ctl_wants_colour(Ctl *ctl);

/* Returns true if the command is only being run to check its arguments, with no daemon. */
bool ctl_is_checking(Ctl *ctl);

/*
 * Records a warning about an argument that looks wrong, but that only the daemon can judge. Use it
 * while ctl_is_checking() is true.
 */
void ctl_add_warning(Ctl *ctl, const char *text);

/*
 * Returns the connection to the daemon, which `ctl` owns. This and the functions below connect when
 * they are first used.
 */
TdadClient *ctl_client(Ctl *ctl, GError **error);

/*
 * Returns a map (a{sas}) from each device's name to its interfaces, which `ctl` owns. Once a device
 * has been chosen, by --device or ctl_device(), the map holds only that device.
 */
GVariant *ctl_devices(Ctl *ctl, GError **error);

/*
 * Chooses the device to use and returns its name. It must have `interface`, such as "Clock1". It is
 * the device named by --device, or else the only one that has the interface. Later calls keep to
 * the device that was chosen first.
 */
const char *ctl_device(Ctl *ctl, const char *interface, GError **error);

/* Returns true if the chosen device is simulated. A device must have been chosen already. */
bool ctl_is_simulated(Ctl *ctl);

/*
 * Calls a method such as "Cec1.Transmit" on the device that ctl_device() chooses. `arguments` is a
 * tuple, which may be floating, or NULL. Returns the tuple of results; the caller unrefs it.
 */
GVariant *ctl_call(Ctl *ctl, const char *member, GVariant *arguments, GError **error);

/* Like ctl_call(), but discards the results. */
bool ctl_call_void(Ctl *ctl, const char *member, GVariant *arguments, GError **error);

/* Returns all properties (a{sv}) of an interface such as "Cec1". The caller unrefs them. */
GVariant *ctl_properties(Ctl *ctl, const char *interface, GError **error);

/* Returns the value of a property such as "Cec1.PhysicalAddress". The caller unrefs it. */
GVariant *ctl_property(Ctl *ctl, const char *property, GError **error);

/* Puts all the properties of an interface in the result. */
bool ctl_show_properties(Ctl *ctl, const char *interface, GError **error);

/*
 * Turns an I/O error in *error into CTL_ERROR_NO_DAEMON or CTL_ERROR_NOT_ALLOWED where one of those
 * fits. Call it after using a tdad_client_*() function directly.
 */
void ctl_translate_error(Ctl *ctl, GError **error);

/* A deadline that never passes. */
#define CTL_FOR_EVER G_MAXINT64

/*
 * Starts queueing events for ctl_next_event(): those of the chosen device, or of all devices if
 * none has been chosen. It also starts catching SIGINT and SIGTERM.
 */
bool ctl_subscribe(Ctl *ctl, GError **error);

/*
 * Waits for the next event and returns it. The event is valid until the next call. Fails with
 * TDAD_ERROR_TIMEOUT at `deadline` (a value of g_get_monotonic_time()), with CTL_ERROR_INTERRUPTED
 * on SIGINT or SIGTERM, or with CTL_ERROR_NO_DAEMON if the connection closes.
 */
const TdadEvent *ctl_next_event(Ctl *ctl, int64_t deadline, GError **error);

/*
 * Returns how many events the daemon dropped, up to the point that ctl_next_event() has reached,
 * and resets that count to zero.
 */
uint64_t ctl_take_missed(Ctl *ctl);

/* Returns true if the event is the named signal, such as "Input1.Key". */
bool ctl_event_is(const TdadEvent *event, const char *signal);
