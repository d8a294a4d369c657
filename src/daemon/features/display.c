/* The feature that drives a TDA9951's display. */
#include "api/handlers/display.h"
#include "daemon/features/feature.h"
#include "host/transitions.h"

typedef struct {
    TdadFeature parent;
    TdadDisplayConfig config;
    TdadDisplay *display;
    TdadHostTransitions *transitions;
    TdadExport *export;
} DisplayFeature;

/*
 * Delays the daemon's exit while the display is being blanked. This structure may outlive the
 * feature.
 */
typedef struct {
    TdadHostTransitions *transitions;
    TdadPeer *peer;
} ExitHold;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    return tdad_display_config_read(&((DisplayFeature *)feature)->config, section, error);
}

static void on_ready_for_exit(GObject *display, GAsyncResult *result, gpointer data)
{
    g_autofree ExitHold *hold = data;

    tdad_host_transitions_release(hold->transitions, hold->peer);
    g_object_unref(hold->transitions);
}

/* Blanking takes several requests to the chip, so it is done while the main loop still runs. */
static void on_prepare(DisplayFeature *self, guint transition)
{
    ExitHold *hold;

    if (transition != TDAD_TRANSITION_EXIT)
        return;
    hold = g_new(ExitHold, 1);
    *hold =
        (ExitHold){g_object_ref(self->transitions), tdad_host_transitions_hold(self->transitions)};
    tdad_display_prepare_exit_async(self->display, on_ready_for_exit, hold);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    DisplayFeature *self = (DisplayFeature *)feature;

    self->display = tdad_display_new(&parts->context, parts->chip, &self->config);
    self->transitions = parts->environment->transitions;
    g_signal_connect_swapped(self->transitions, "prepare", G_CALLBACK(on_prepare), self);
    self->export =
        tdad_export_display(parts->environment->registry, parts->context.name, self->display);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_display_configure(((DisplayFeature *)feature)->display,
                           &((DisplayFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    DisplayFeature *self = (DisplayFeature *)feature;

    g_clear_object(&self->export);
    if (self->display) {
        g_signal_handlers_disconnect_by_data(self->transitions, self);
        tdad_display_close(self->display);
    }
    g_clear_object(&self->display);
    tdad_display_config_clear(&self->config);
}

const TdadFeatureClass tdad_display_feature = {
    .size = sizeof(DisplayFeature),
    .needs_tda9951 = true,
    .simulated_settings = "DisplayLayout=14-segment\n",
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
