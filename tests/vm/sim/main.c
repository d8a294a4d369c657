/*
 * tdad-sim: the simulator process that serves the test kernel module, and the client that controls
 * it.
 */
#include <glib-unix.h>
#include <locale.h>
#include <stdio.h>

#include "control.h"

typedef struct {
    char *control;
    gboolean serve;
    char *model;
    gboolean interrupt_high;
} Options;

static void options_clear(Options *options)
{
    g_free(options->control);
    g_free(options->model);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

static bool parse_options(Options *options, int *argc, char ***argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"control", 0, 0, G_OPTION_ARG_FILENAME, &options->control, "The control socket", "PATH"},
        {"serve", 0, 0, G_OPTION_ARG_NONE, &options->serve, "Be the simulator, not its client"},
        {"model", 0, 0, G_OPTION_ARG_STRING, &options->model, "tda9950, or else tda9951", "MODEL"},
        {"int-high", 0, 0, G_OPTION_ARG_NONE, &options->interrupt_high, "INT is active high"},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("[NAME=VALUE | NAME | list]...");

    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, argc, argv, error))
        return false;
    if (!options->control)
        return sim_setting_refuse(error, "--control is required");
    if (options->model &&
        !g_strv_contains((const char *[]){"tda9950", "tda9951", NULL}, options->model))
        return sim_setting_refuse(error, "--model is tda9950 or tda9951, not %s", options->model);
    return true;
}

static gboolean on_terminate(gpointer loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_REMOVE;
}

static bool serve(const Options *options, char **commands, GError **error)
{
    const SimModel model = g_strcmp0(options->model, "tda9950") == 0 ? SIM_TDA9950 : SIM_TDA9951;
    g_autoptr(Rig) rig = rig_new(model, options->interrupt_high, error);
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    g_autoptr(GString) output = g_string_new(NULL);
    g_autoptr(GSocketService) control = NULL;

    if (!rig)
        return false;
    for (char **command = commands; *command; command++) {
        if (!rig_run_command(rig, *command, output, error))
            return false;
    }
    control = rig_control_listen(rig, options->control, error);
    if (!control)
        return false;
    g_unix_signal_add(SIGTERM, on_terminate, loop);
    printf("%sready\n", output->str);
    fflush(stdout);
    g_main_loop_run(loop);
    g_socket_service_stop(control);
    return true;
}

static bool steer(const Options *options, char **commands, GError **error)
{
    g_autofree char *output = rig_control_ask(options->control, commands, error);

    if (output)
        fputs(output, stdout);
    return output != NULL;
}

int main(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;

    setlocale(LC_ALL, "");
    if (parse_options(&options, &argc, &argv, &error) &&
        (options.serve ? serve : steer)(&options, argv + 1, &error))
        return EXIT_SUCCESS;
    g_printerr("tdad-sim: %s\n", error->message);
    return EXIT_FAILURE;
}
