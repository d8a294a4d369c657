/* Reads the command line. */
#include "daemon/options.h"

#include "build-config.h"

static gboolean on_simulate(const char *name, const char *value, gpointer data, GError **error)
{
    TdadOptions *options = data;

    if (!TDAD_HAS_SIMULATOR) {
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                    "--simulate is not available, because this tdad was built without the "
                    "simulator (-Dsimulator=false)");
        return FALSE;
    }
    for (TdadModel model = TDAD_MODEL_TDA9950; model <= TDAD_MODEL_TDA9951; model++) {
        if (g_ascii_strcasecmp(value ? value : "tda9951", tdad_model_name(model)) == 0) {
            options->simulate = model;
            return TRUE;
        }
    }
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                "--simulate takes tda9950 or tda9951");
    return FALSE;
}

static void fill_in_defaults(TdadOptions *options)
{
    const char *runtime = g_getenv("XDG_RUNTIME_DIR");

    options->socket_given = options->socket != NULL;
    if (!options->socket && !options->session)
        options->socket = g_strdup(TDAD_SOCKET);
    else if (!options->socket && runtime && *runtime)
        options->socket = g_build_filename(runtime, "tdad", "socket", NULL);
    /* A simulation must not use the real configuration or stored alarms unless it is told to. */
    if (options->simulate)
        return;
    if (!options->config)
        options->config = g_strdup(TDAD_CONFIG_FILE);
    if (!options->state_dir)
        options->state_dir = g_strdup(TDAD_STATE_DIR);
}

bool tdad_options_parse(TdadOptions *options, int argc, char **argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"config", 0, 0, G_OPTION_ARG_FILENAME, &options->config,
         "Read the configuration from FILE instead of " TDAD_CONFIG_FILE, "FILE"},
        {"session", 0, 0, G_OPTION_ARG_NONE, &options->session,
         "Use the session bus instead of the system bus"},
        {"socket", 0, 0, G_OPTION_ARG_FILENAME, &options->socket,
         "Serve the Varlink socket at PATH instead of " TDAD_SOCKET, "PATH"},
        {"state-dir", 0, 0, G_OPTION_ARG_FILENAME, &options->state_dir,
         "Store alarms, timers and triggers in DIR instead of " TDAD_STATE_DIR, "DIR"},
        {"simulate", 0, G_OPTION_FLAG_OPTIONAL_ARG, G_OPTION_ARG_CALLBACK, on_simulate,
         "Simulate the chip (tda9950 or, by default, tda9951), a TV and an amplifier", "[MODEL]"},
        {"allow-empty", 0, 0, G_OPTION_ARG_NONE, &options->allow_empty,
         "Keep running if no device is configured, so that a reload can add one"},
        {"debug", 0, 0, G_OPTION_ARG_NONE, &options->debug,
         "Log debug messages, which include the keys that are pressed"},
        {"check-config", 0, 0, G_OPTION_ARG_NONE, &options->check_config,
         "Check the configuration and exit"},
        {"strict", 0, 0, G_OPTION_ARG_NONE, &options->strict,
         "With --check-config, fail on any warning"},
        {"list-nodes", 0, 0, G_OPTION_ARG_NONE, &options->list_nodes,
         "List the device nodes that the configuration needs, and exit"},
        {"list-chips", 0, 0, G_OPTION_ARG_NONE, &options->list_chips,
         "List the I2C bus and address of each configured chip, and exit"},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, "Show the version and exit"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    GOptionGroup *group = g_option_group_new("tdad", "", "", options, NULL);

    g_option_context_set_summary(context, "Lets programs share a TDA9950, a TDA9951 or a kernel "
                                          "CEC adapter, over D-Bus and a socket.");
    g_option_group_add_entries(group, entries);
    g_option_context_set_main_group(context, group);
    if (!g_option_context_parse(context, &argc, &argv, error))
        return false;
    if (argc > 1) {
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                    "tdad takes only options; give a configuration file with --config");
        return false;
    }
    if (options->list_nodes && options->simulate) {
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                    "a simulation opens no chip; leave --simulate out with --list-nodes");
        return false;
    }
    if (options->strict && (!options->check_config || options->list_nodes || options->list_chips)) {
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                    "--strict goes with --check-config, and not with a --list option");
        return false;
    }
    fill_in_defaults(options);
    return true;
}

void tdad_options_clear(TdadOptions *options)
{
    g_clear_pointer(&options->config, g_free);
    g_clear_pointer(&options->socket, g_free);
    g_clear_pointer(&options->state_dir, g_free);
}
