/* tdactl selftest: chooses the chip, and connects the self-test to the terminal and to signals. */
#include "tdactl/selftest/selftest.h"

#include <glib-unix.h>
#include <unistd.h>

#include "base/text.h"
#include "build-config.h"
#include "tdactl/doctor/target.h"

#define ANSWER_TIMEOUT_SECONDS 60

typedef struct {
    Ctl *ctl;
    GCancellable *cancellable;
    bool answered;
    char answer; /* the first character of the line that was typed */
} Terminal;

static void tell(gpointer data, const char *text)
{
    ctl_note(((Terminal *)data)->ctl, "%s", text);
}

static gboolean on_input(int fd, GIOCondition condition, gpointer data)
{
    Terminal *terminal = data;
    char character;

    if (terminal->answered)
        return G_SOURCE_CONTINUE;
    if (read(fd, &character, 1) != 1 || character == '\n')
        terminal->answered = true;
    else if (!terminal->answer)
        terminal->answer = g_ascii_tolower(character);
    return G_SOURCE_CONTINUE;
}

static gboolean on_no_answer(gpointer data)
{
    ((Terminal *)data)->answered = true;
    return G_SOURCE_CONTINUE;
}

static CtlAnswer ask(gpointer data, const char *question)
{
    Terminal *terminal = data;
    const guint input = g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP, on_input, terminal);
    const guint timeout = g_timeout_add_seconds(ANSWER_TIMEOUT_SECONDS, on_no_answer, terminal);

    terminal->answered = false;
    terminal->answer = '\0';
    ctl_note(terminal->ctl, "%s Type y or n, or just Enter if you cannot tell.", question);
    while (!terminal->answered && !g_cancellable_is_cancelled(terminal->cancellable))
        g_main_context_iteration(NULL, TRUE);
    g_source_remove(input);
    g_source_remove(timeout);
    if (terminal->answer == 'y')
        return CTL_ANSWER_YES;
    return terminal->answer == 'n' ? CTL_ANSWER_NO : CTL_ANSWER_NONE;
}

/*
 * Cancels the self-test. The handler stays installed, so that a second signal cannot kill the
 * program before it has restored the chip's state.
 */
static gboolean on_signal(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
    return G_SOURCE_CONTINUE;
}

static bool test_chip(Ctl *ctl, const CtlTarget *target, GError **error)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    guint handlers[G_N_ELEMENTS(signals)];
    g_autoptr(TdadBoard) board = tdad_linux_board_new();
    g_autoptr(TdadClock) clock = tdad_clock_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Terminal terminal = {ctl, cancellable};

    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        handlers[i] = g_unix_signal_add(signals[i], on_signal, cancellable);

    g_autoptr(CtlSelftestReport) report =
        ctl_selftest_run(board, clock, target, ctl_arguments(ctl),
                         &(CtlOperator){tell, ask, &terminal, cancellable}, error);

    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_source_remove(handlers[i]);
    if (!report)
        return false;
    ctl_selftest_report_put(report, ctl_result(ctl));
    if (report->interrupted)
        g_set_error_literal(error, CTL_ERROR, CTL_ERROR_INTERRUPTED, "interrupted");
    return !report->interrupted;
}

/* Returns the group of the device that --device names, or of the only device that has a chip. */
static TdadSection *choose_device(Ctl *ctl, TdadKeyFile *file, const char *path, GError **error)
{
    const char *wanted = ctl_option(ctl, "device");
    TdadSection *chosen = NULL;

    for (unsigned i = 0; i < tdad_key_file_sections(file)->len; i++) {
        TdadSection *section = tdad_key_file_sections(file)->pdata[i];
        const char *adapter = tdad_section_get_string(section, "Adapter");

        if (!tdad_text_same_name(tdad_section_kind(section), "Device") || (adapter && *adapter) ||
            (wanted && !g_str_equal(wanted, tdad_section_name(section))))
            continue;
        if (chosen) {
            ctl_fail_usage(error, "%s has several chips; choose one with --device", path);
            return NULL;
        }
        chosen = section;
    }
    if (!chosen)
        ctl_fail(error, TDAD_ERROR_NO_SUCH_DEVICE,
                 "%s has no device%s%s with a TDA9950 or TDA9951; name the chip's bus with --bus",
                 path, wanted ? " " : "", wanted ? wanted : "");
    return chosen;
}

static bool read_target(Ctl *ctl, CtlTarget *target, GError **error)
{
    const char *path = ctl_flag(ctl, "config") ? ctl_option(ctl, "config") : TDAD_CONFIG_FILE;
    g_autoptr(GError) cause = NULL;

    if (ctl_flag(ctl, "bus"))
        return ctl_target_read(ctl, NULL, target, error);

    g_autoptr(TdadKeyFile) file = tdad_key_file_load(path, &cause);

    if (!file)
        return ctl_fail_usage(error, "%s; or name the chip's bus with --bus", cause->message);

    TdadSection *section = choose_device(ctl, file, path, error);

    return section && ctl_target_read(ctl, section, target, error);
}

static void complete(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    g_auto(GStrv) names = ctl_selftest_list();

    g_strv_builder_add(words, "default");
    g_strv_builder_addv(words, (const char **)names);
}

static bool run(Ctl *ctl, GError **error)
{
    g_auto(GStrv) known = ctl_selftest_list();
    g_auto(CtlTarget) target = {0};

    for (const char *const *name = ctl_arguments(ctl); *name; name++)
        if (!g_str_equal(*name, "default") && !g_strv_contains((const char *const *)known, *name))
            return ctl_fail_unknown(error, "test", *name, (const char *const *)known);
    return ctl_target_check_options(ctl, error) && read_target(ctl, &target, error) &&
           test_chip(ctl, &target, error);
}

const CtlCommand ctl_selftest_command = {
    .name = "selftest",
    .group = CTL_GROUP_DEBUG,
    .summary = "Measure what the chip's data sheet leaves open",
    .usage = "[TEST...]",
    .description =
        "Reports each unconfirmed reading of the data sheets as confirmed, contradicted or not "
        "tested, with the evidence. With --json, 'simulate' holds the simulator settings that "
        "reproduce the chip. The exit status is 0 whatever it finds. Stop the daemon first: a chip "
        "that a daemon owns is left alone. Without --bus, the chip is the one in " TDAD_CONFIG_FILE
        ".\n"
        "The default tests are model, registers, timing, polling, broadcast, mailbox, rtc, "
        "counted-reads and reset; 'default' names them all. They ask nothing, never reset a "
        "TDA9951, never raise SBY "
        "and wake no TV. They put back the registers and the RTC, also after Ctrl-C.\n"
        "The other tests are for a TDA9951, and run only when named, 5 s after a warning. They all "
        "end Standby, stop the alarm and the timers, and set an unset RTC.\n"
        "  timers         tries the alarm and a timer\n"
        "  remote         needs you to hold a key of an infrared remote\n"
        "  display        needs you to look; uses up the display's configuration\n"
        "  standby        raises SBY\n"
        "  triggers       raises SBY; needs key presses; empties the trigger tables\n"
        "  battery        raises SBY; needs you to take mains power from the chip\n"
        "  reset-tda9951  raises SBY; clears the trigger tables and the display",
    .options = CTL_OPTIONS({"direct", NULL, "Has no effect; the daemon is never contacted"},
                           CTL_TARGET_OPTIONS),
    .complete = complete,
    .examples = CTL_EXAMPLES({"tdactl selftest --bus /dev/i2c-1 --interrupt-line gpiochip0:17",
                              "Run the default tests on a new board"},
                             {"tdactl selftest --json default timers",
                              "Add the test of the timers, and print a report to send in"}),
    .run = run,
};
