/* The entry point of tdad-mqtt. */
#include <glib-unix.h>
#include <locale.h>
#include <malloc.h>
#include <mosquitto.h>
#include <stdio.h>
#include <sysexits.h>

#include "base/text.h"
#include "bridge.h"
#include "build-config.h"
#include "fleet.h"

/* A fixed threshold makes malloc() give the memory of an oversized message back to the kernel. */
enum {
    MMAP_THRESHOLD = 128 * 1024
};

typedef struct {
    char *socket;
    char *broker;
    char *name;
    char *config;
    char *group;
    gboolean check;
    gboolean list;
    gboolean json;
    gboolean version;
} Options;

static void options_clear(Options *options)
{
    g_free(options->socket);
    g_free(options->broker);
    g_free(options->name);
    g_free(options->config);
    g_free(options->group);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

static int fail(int status, const char *problem)
{
    g_autofree char *safe = tdad_text_escape(problem);

    fprintf(stderr, "tdad-mqtt: %s%s\n", safe, status == EX_USAGE ? "; see tdad-mqtt --help" : "");
    return status;
}

/*
 * Parses the command line. Returns an error message, or NULL on success. The message never repeats
 * the value of an unknown option, which could be a password.
 */
static char *parse_options(Options *options, int argc, char **argv)
{
    const GOptionEntry entries[] = {
        {"socket", 0, 0, G_OPTION_ARG_FILENAME, &options->socket,
         "Reach the daemon at PATH, not $TDAD_SOCKET or " TDAD_SOCKET, "PATH"},
        {"broker", 0, 0, G_OPTION_ARG_FILENAME, &options->broker, "Connect to this broker",
         "HOST[:PORT]"},
        {"name", 0, 0, G_OPTION_ARG_FILENAME, &options->name,
         "Call the box this in topics, not by its host name", "BOX"},
        {"config", 0, 0, G_OPTION_ARG_FILENAME, &options->config,
         "Read FILE; without this or --broker, " TDAD_MQTT_CONFIG_FILE " is read", "FILE"},
        {"check-config", 0, 0, G_OPTION_ARG_NONE, &options->check,
         "Check the configuration and the password file, and exit"},
        {"list", 0, 0, G_OPTION_ARG_NONE, &options->list,
         "List the broker's boxes and their problems, and exit"},
        {"group", 0, 0, G_OPTION_ARG_FILENAME, &options->group, "List only this group", "GROUP"},
        {"json", 0, 0, G_OPTION_ARG_NONE, &options->json, "Print the list as JSON"},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, "Show the version and exit"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;

    g_option_context_set_summary(context, "Connects tdad to an MQTT broker.");
    g_option_context_set_description(
        context, "The login and TLS are set in the configuration; see man tdad-mqtt.");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &error))
        return g_strndup(error->message, strcspn(error->message, "="));
    if (argc > 1)
        return g_strdup("there are only options, and no other arguments");
    if ((options->group || options->json) && !options->list)
        return g_strdup("--group and --json belong to --list; a box joins groups with Groups in "
                        "its configuration");
    return NULL;
}

/*
 * Builds the settings from the configuration file and the options. With --broker the default file
 * is not read, so that the password for its broker is never sent to another one.
 */
static int configure(MqttConfig *config, const Options *options)
{
    const char *path = options->config ?: options->broker ? NULL : TDAD_MQTT_CONFIG_FILE;
    g_autoptr(GError) error = NULL;

    if (path && !options->config && !g_file_test(path, G_FILE_TEST_EXISTS))
        return fail(EX_USAGE, "give --broker or --config, or create " TDAD_MQTT_CONFIG_FILE);
    if (path && !mqtt_config_load(config, path, &error))
        return fail(EX_CONFIG, error->message);
    if ((options->broker && !mqtt_config_set_broker(config, options->broker, &error)) ||
        (options->name && !mqtt_config_set_name(config, options->name, &error)))
        return fail(EX_USAGE, error->message);
    if (!mqtt_config_complete(config, g_getenv("CREDENTIALS_DIRECTORY"), &error))
        return fail(EX_CONFIG, error->message);
    return EXIT_SUCCESS;
}

static int summarise(const MqttConfig *config)
{
    g_autofree char *groups = g_strjoinv(", ", config->groups);
    g_autofree char *user = tdad_text_escape(config->username ?: "none");

    printf("The configuration is valid.\nBroker: %s, port %d, %s TLS\nUser: %s, %s a password\n"
           "Topics: %s/%s\nGroups: %s\n",
           config->host, config->port, config->tls ? "with" : "without", user,
           config->password ? "with" : "without", config->prefix, config->name,
           *groups ? groups : "none");
    return EXIT_SUCCESS;
}

static int list_fleet(const MqttConfig *config, const Options *options)
{
    g_autoptr(GError) error = NULL;
    bool healthy;

    if (!mqtt_fleet_list(config, options->group, options->json, &healthy, &error))
        return fail(EX_UNAVAILABLE, error->message);
    return healthy ? EXIT_SUCCESS : EXIT_FAILURE;
}

static gboolean on_stop_signal(gpointer loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_CONTINUE;
}

static int run_bridge(const MqttConfig *config, const Options *options)
{
    static const int signals[] = {SIGTERM, SIGINT, SIGHUP};
    const char *inherited = g_getenv("TDAD_SOCKET");
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    g_autoptr(TdadClock) clock = tdad_clock_new();
    MqttBridge *bridge = mqtt_bridge_new(clock, config,
                                         options->socket
                                             ?: inherited && *inherited ? inherited
                                                                        : TDAD_SOCKET);

    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_unix_signal_add(signals[i], on_stop_signal, loop);
    g_main_loop_run(loop);
    if (!mqtt_bridge_close(bridge))
        _exit(EXIT_SUCCESS);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(MqttConfig) config = mqtt_config_new();
    g_autofree char *problem = NULL;
    int status;

    setlocale(LC_CTYPE, "");
    signal(SIGPIPE, SIG_IGN);
    mallopt(M_MMAP_THRESHOLD, MMAP_THRESHOLD);
    g_log_writer_default_set_use_stderr(TRUE);
    problem = parse_options(&options, argc, argv);
    if (problem)
        return fail(EX_USAGE, problem);
    if (options.version) {
        puts("tdad-mqtt " TDAD_VERSION);
        return EXIT_SUCCESS;
    }
    status = configure(config, &options);
    if (status != EXIT_SUCCESS)
        return status;
    if (options.check)
        return summarise(config);
    mosquitto_lib_init();
    status = options.list ? list_fleet(config, &options) : run_bridge(config, &options);
    mosquitto_lib_cleanup();
    return status;
}
