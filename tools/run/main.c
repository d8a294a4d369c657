/*
 * The entry point of tdad-run. It checks the daemon and the program, and then starts the program
 * with the library in LD_PRELOAD.
 */
#include <errno.h>
#include <getopt.h>
#include <libgen.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sysexits.h>
#include <unistd.h>

#include "build-config.h"
#include "program.h"
#include "stream.h"

#define LIBRARY_NAME "libtdad-run.so"

/* The exit statuses that a shell uses for a program that it cannot start. */
enum {
    EXIT_CANNOT_RUN = 126,
    EXIT_NOT_FOUND = 127,
};

typedef struct {
    const char *socket;
    const char *device;
    bool own_address;
} Options;

static const char help[] =
    "Usage: tdad-run [OPTION...] PROGRAM [ARGUMENT...]\n"
    "\n"
    "Runs a CEC program, such as kodi, cec-client or cec-ctl, with a /dev/cec0 that\n"
    "leads to tdad. Any number of programs can run in this way at once.\n"
    "\n"
    "  --socket PATH   Reach the daemon at PATH, not $TDAD_SOCKET or " TDAD_SOCKET "\n"
    "  --device NAME   Use this one of several devices\n"
    "  --own-address   Take a logical address, and do not share the daemon's\n"
    "  --version       Show the version and exit\n"
    "  -h, --help      Show this help and exit\n";

/* Prints one line, with control characters replaced, and exits. */
__attribute__((noreturn, format(printf, 2, 3))) static void fail(int status, const char *format,
                                                                 ...)
{
    char line[1024];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *at = line; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\177')
            *at = '?';
    fprintf(stderr, "tdad-run: %s\n", line);
    exit(status);
}

static Options parse_options(int argc, char **argv)
{
    static const struct option known[] = {
        {"socket", required_argument, NULL, 's'}, {"device", required_argument, NULL, 'd'},
        {"own-address", no_argument, NULL, 'o'},  {"version", no_argument, NULL, 'v'},
        {"help", no_argument, NULL, 'h'},         {0},
    };
    const char *inherited = getenv(RUN_SOCKET_VARIABLE);
    Options options = {inherited && *inherited ? inherited : TDAD_SOCKET, ""};

    for (int at = optind, key; (key = getopt_long(argc, argv, "+:h", known, NULL)) != -1;
         at = optind) {
        if (key == ':' || ((key == 's' || key == 'd') && !*optarg))
            fail(EX_USAGE, "%s needs a value; see tdad-run --help", argv[at]);
        if (key == '?')
            fail(EX_USAGE, "unknown option %s; see tdad-run --help", argv[at]);
        if (key == 'h' || key == 'v') {
            fputs(key == 'h' ? help : "tdad-run " TDAD_VERSION "\n", stdout);
            exit(EXIT_SUCCESS);
        }
        options.socket = key == 's' ? optarg : options.socket;
        options.device = key == 'd' ? optarg : options.device;
        options.own_address |= key == 'o';
    }
    if (optind == argc)
        fail(EX_USAGE, "name the program to run; see tdad-run --help");
    return options;
}

/*
 * Finds the library to preload. It looks beside this program, as in the build folder; then in the
 * library folder relative to this program; and then in the configured installation folder.
 */
static void find_library(char library[PATH_MAX])
{
    static const char *const folders[] = {".", ("../" RUN_LIBRARY_DIR), RUN_INSTALLED_DIR};
    char self[PATH_MAX] = "";
    const char *home = realpath("/proc/self/exe", self) ? dirname(self) : "/nonexistent";

    for (size_t i = 0; i < sizeof folders / sizeof folders[0]; i++) {
        char path[2 * PATH_MAX];

        snprintf(path, sizeof path, "%s/%s/" LIBRARY_NAME, *folders[i] == '/' ? "" : home,
                 folders[i]);
        if (!realpath(path, library))
            continue;
        if (strpbrk(library, " :"))
            fail(EX_OSFILE, "LD_PRELOAD cannot name %s; move it to a path with no space or colon",
                 library);
        return;
    }
    fail(EX_OSFILE, "%s is missing; install tdad again", RUN_INSTALLED_DIR "/" LIBRARY_NAME);
}

static void check_program(const char *name, const char *library)
{
    char path[PATH_MAX];
    const char *problem;

    /* If the program is not found, execvp() reports the reason later. */
    if (run_program_find(name, path) && (problem = run_program_check(path, library)))
        fail(EXIT_CANNOT_RUN,
             "%s %s, so no library can be preloaded in it; use tdad-pulse8 instead, see "
             "tdad-pulse8(1)",
             path, problem);
}

/*
 * Exits with an explanation if the daemon cannot be used. Without this check, most programs would
 * say only that they have found no adapter.
 */
static void check_daemon(const Options *options)
{
    static RunStream stream;
    char problem[RUN_PROBLEM_SIZE];
    const char *reply = NULL;

    if (run_stream_connect(&stream, options->socket, options->device, problem) != 0)
        fail(EX_UNAVAILABLE, "%s", problem);
    run_stream_call(&stream, "Cec.GetProperties", NULL, "");
    while (!(reply = run_stream_next(&stream))) {
        struct pollfd slot = {stream.socket.fd, POLLIN};

        if (poll(&slot, 1, RUN_CONNECT_TIMEOUT_SEC * 1000) == 0 || run_stream_read(&stream) < 0)
            fail(EX_UNAVAILABLE, "the daemon at %s does not answer; see `systemctl status tdad`",
                 options->socket);
    }
    if (run_reply_failed(reply, problem))
        fail(EX_UNAVAILABLE, "%s", problem);
    run_stream_close(&stream);
}

__attribute__((format(printf, 2, 3))) static void set_variable(const char *name, const char *format,
                                                               ...)
{
    char *value = NULL;
    va_list arguments;
    int length;

    va_start(arguments, format);
    length = vasprintf(&value, format, arguments);
    va_end(arguments);
    if (length < 0 || setenv(name, value, true) != 0)
        fail(EX_OSERR, "cannot set %s: %s", name, strerror(errno));
    free(value);
}

static void prepare_environment(const Options *options, const char *library)
{
    const char *preloaded = getenv("LD_PRELOAD") ?: "";
    char socket[PATH_MAX];

    /*
     * Make the socket's path absolute, because the program may change its working directory before
     * it opens the device.
     */
    if (*options->socket != '/' && realpath(options->socket, socket))
        set_variable(RUN_SOCKET_VARIABLE, "%s", socket);
    else
        set_variable(RUN_SOCKET_VARIABLE, "%s", options->socket);
    set_variable(RUN_DEVICE_VARIABLE, "%s", options->device);
    set_variable(RUN_ADDRESS_VARIABLE, "%s", options->own_address ? "own" : "shared");
    if (!strstr(preloaded, LIBRARY_NAME))
        set_variable("LD_PRELOAD", "%s%s%s", preloaded, *preloaded ? ":" : "", library);
}

int main(int argc, char **argv)
{
    const Options options = parse_options(argc, argv);
    char library[PATH_MAX];

    find_library(library);
    check_program(argv[optind], library);
    check_daemon(&options);
    prepare_environment(&options, library);
    execvp(argv[optind], argv + optind);
    fail(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "cannot run %s: %s", argv[optind],
         strerror(errno));
}
