/* The daemon's entry point. */
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <sysexits.h>

#include "build-config.h"
#include "daemon/daemon.h"

static int fail(const GError *error, int status)
{
    fprintf(stderr, "tdad: %s\n", error->message);
    return status;
}

int main(int argc, char **argv)
{
    g_auto(TdadOptions) options = {0};
    g_autoptr(TdadDaemon) daemon = NULL;
    g_autoptr(GError) error = NULL;
    g_autofree char *devices = NULL;

    setlocale(LC_CTYPE, "");
    signal(SIGPIPE, SIG_IGN);
    g_log_writer_default_set_use_stderr(TRUE);
    if (!tdad_options_parse(&options, argc, argv, &error)) {
        fprintf(stderr, "tdad: %s; see tdad --help\n", error->message);
        return EX_USAGE;
    }
    if (options.version) {
        puts("tdad " TDAD_VERSION);
        return EXIT_SUCCESS;
    }
    daemon = tdad_daemon_new(&options, &error);
    if (!daemon)
        return fail(error, EX_CONFIG);
    if (!options.check_config)
        return tdad_daemon_run(daemon, &error) ? EXIT_SUCCESS : fail(error, EXIT_FAILURE);
    devices = tdad_daemon_list_devices(daemon);
    printf("The configuration is valid. Devices: %s\n", devices);
    return EXIT_SUCCESS;
}
