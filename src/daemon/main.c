/* The daemon's entry point. */
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <sysexits.h>

#include "build-config.h"
#include "daemon/daemon.h"
#include "daemon/nodes.h"
#include "daemon/notify.h"

static int fail(const GError *error, int status)
{
    tdad_journal_print_failure(error->message);
    return status;
}

static int print_list(const TdadOptions *options)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) lines = NULL;

    /* A simulation uses no real chip. */
    if (options->simulate)
        return EXIT_SUCCESS;
    lines = options->list_nodes ? tdad_nodes_list(options->config, &error)
                                : tdad_nodes_list_chips(options->config, &error);
    if (!lines)
        return fail(error, EX_CONFIG);
    for (char **line = lines; *line; line++)
        puts(*line);
    return EXIT_SUCCESS;
}

static int inspect(const TdadOptions *options, TdadJournal *journal)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadDaemon) daemon = tdad_daemon_new(options, journal, &error);
    g_autofree char *devices = NULL;

    if (!daemon)
        return fail(error, EX_CONFIG);
    if (options->list_nodes || options->list_chips)
        return print_list(options);
    if (options->strict && tdad_journal_count_warnings(journal) > 0) {
        tdad_journal_print_failure("the configuration has warnings, which --strict does not allow");
        return EX_CONFIG;
    }
    devices = tdad_daemon_list_devices(daemon);
    printf("The configuration is valid. Devices: %s\n", *devices ? devices : "(none)");
    return EXIT_SUCCESS;
}

static int serve(const TdadOptions *options, TdadJournal *journal)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadDaemon) daemon = tdad_daemon_new(options, journal, &error);

    if (daemon && tdad_daemon_run(daemon, &error))
        return EXIT_SUCCESS;
    tdad_notify_failure(error->message);
    return fail(error, daemon ? EXIT_FAILURE : EX_CONFIG);
}

int main(int argc, char **argv)
{
    g_auto(TdadOptions) options = {0};
    g_autoptr(GError) error = NULL;
    TdadJournal *journal = tdad_journal_install();

    setlocale(LC_CTYPE, "");
    signal(SIGPIPE, SIG_IGN);
    if (!tdad_options_parse(&options, argc, argv, &error)) {
        g_autofree char *hint = g_strconcat(error->message, "; see tdad --help", NULL);

        tdad_journal_print_failure(hint);
        return EX_USAGE;
    }
    if (options.version) {
        puts("tdad " TDAD_VERSION);
        return EXIT_SUCCESS;
    }
    g_log_set_debug_enabled(options.debug);
    if (options.check_config || options.list_nodes || options.list_chips)
        return inspect(&options, journal);
    return serve(&options, journal);
}
