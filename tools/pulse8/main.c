/* The entry point of tdad-pulse8. */
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <sysexits.h>

#include "bridge.h"
#include "build-config.h"

static int fail_usage(const char *problem)
{
    fprintf(stderr, "tdad-pulse8: %s; see tdad-pulse8 --help\n", problem);
    return EX_USAGE;
}

int main(int argc, char **argv)
{
    g_autofree char *socket = NULL;
    g_autofree char *device = NULL;
    g_auto(GStrv) links = NULL;
    gboolean version = FALSE;
    const GOptionEntry entries[] = {
        {"socket", 0, 0, G_OPTION_ARG_FILENAME, &socket,
         "Reach the daemon at PATH, not $TDAD_SOCKET or " TDAD_SOCKET, "PATH"},
        {"device", 0, 0, G_OPTION_ARG_STRING, &device, "Use this one of several devices", "NAME"},
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, "Show the version and exit"},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &links, NULL, "LINK"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    const char *inherited = g_getenv("TDAD_SOCKET");

    setlocale(LC_CTYPE, "");
    signal(SIGPIPE, SIG_IGN);
    g_log_writer_default_set_use_stderr(TRUE);
    g_option_context_set_summary(
        context, "Offers a Pulse-Eight USB-CEC adapter at LINK, through which one libCEC program\n"
                 "shares tdad's CEC line.");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &error))
        return fail_usage(error->message);
    if (version) {
        puts("tdad-pulse8 " TDAD_VERSION);
        return EXIT_SUCCESS;
    }
    if (!links || g_strv_length(links) != 1 || !*links[0])
        return fail_usage("give one LINK, the path at which the adapter is to appear");
    if (!socket)
        socket = g_strdup(inherited && *inherited ? inherited : TDAD_SOCKET);
    if (p8_bridge_run(socket, device, links[0], &error))
        return EXIT_SUCCESS;
    fprintf(stderr, "tdad-pulse8: %s\n", error->message);
    return EXIT_FAILURE;
}
