/*
 * Gives the devices a limited time to prepare for each transition (suspend, shutdown or daemon
 * exit), then releases logind's lock.
 */
#include "host/transitions.h"

#include <glib/gstdio.h>

#include "base/signal.h"
#include "standby/wake-note.h"

/*
 * This must be less than the time for which logind honours a delay lock, which is 5 s by default.
 */
#define PREPARATION_LIMIT (3 * TDAD_SEC)

/*
 * For this long after tdad_host_transitions_expect_tv_off(), the TV turning off does not suspend
 * the host. TVs take seconds to turn off, and Cec1.Standby polls them for ten seconds.
 */
#define TV_OFF_IGNORE_TIME (15 * TDAD_SEC)

/*
 * tdad-shutdown ignores this suffix, so a simulation's wake note (see standby/wake-note.h) can
 * never affect a real chip.
 */
#define SIMULATED_NOTE_SUFFIX ".wake-simulated"

struct _TdadHostTransitions {
    GObject parent;
    TdadClock *clock;
    TdadLogind *logind;
    char *note_dir;
    const char *note_suffix;
    TdadTransition transition;
    TdadPeer *peer; /* the owner of the devices' requests while they prepare, or NULL */
    unsigned holds;
    TdadTimer *deadline;
    int64_t ignore_tv_off_until;
};

G_DEFINE_FINAL_TYPE(TdadHostTransitions, tdad_host_transitions, G_TYPE_OBJECT)

static void end_preparation(TdadHostTransitions *self)
{
    g_autoptr(TdadPeer) peer = g_steal_pointer(&self->peer);

    tdad_timer_stop(self->deadline);
    self->holds = 0;
    if (peer)
        tdad_peer_leave(peer);
}

static void let_transition_proceed(TdadHostTransitions *self)
{
    end_preparation(self);
    tdad_logind_unlock(self->logind);
}

static void on_deadline(gpointer data)
{
    g_warning("going ahead, although a chip or the TV has not been prepared within %d s; "
              "`tdactl doctor` may tell why",
              (int)(PREPARATION_LIMIT / TDAD_SEC));
    let_transition_proceed(data);
}

TdadPeer *tdad_host_transitions_hold(TdadHostTransitions *self)
{
    self->holds++;
    return g_object_ref(self->peer);
}

void tdad_host_transitions_release(TdadHostTransitions *self, TdadPeer *peer)
{
    if (peer == self->peer && --self->holds == 0)
        let_transition_proceed(self);
    g_object_unref(peer);
}

static void prepare(TdadHostTransitions *self, TdadTransition transition)
{
    TdadPeer *own;

    end_preparation(self);
    self->transition = transition;
    self->peer = tdad_peer_new("the host's power");
    tdad_timer_start(self->deadline, PREPARATION_LIMIT);
    own = tdad_host_transitions_hold(self);
    g_signal_emit_by_name(self, "prepare", (guint)transition);
    tdad_host_transitions_release(self, own);
}

static void on_announced(TdadHostTransitions *self, guint transition)
{
    const TdadTransition last = self->transition;

    if (transition != TDAD_TRANSITION_NONE) {
        prepare(self, transition);
        return;
    }
    end_preparation(self);
    self->transition = TDAD_TRANSITION_NONE;
    /* The chip may still hold a Standby message that the TV sent while the host was suspended,
     * which must not suspend the host again. */
    tdad_host_transitions_expect_tv_off(self);
    g_signal_emit_by_name(self, "return", (guint)last);
}

void tdad_host_transitions_stop(TdadHostTransitions *self)
{
    g_signal_handlers_disconnect_by_data(self->logind, self);
    prepare(self, TDAD_TRANSITION_EXIT);
    while (self->peer)
        g_main_context_iteration(NULL, TRUE);
    tdad_logind_close(self->logind);
}

void tdad_host_transitions_expect_tv_off(TdadHostTransitions *self)
{
    self->ignore_tv_off_until = tdad_clock_now(self->clock) + TV_OFF_IGNORE_TIME;
}

bool tdad_host_transitions_claim_suspend(TdadHostTransitions *self)
{
    if (self->transition != TDAD_TRANSITION_NONE ||
        tdad_clock_now(self->clock) < self->ignore_tv_off_until)
        return false;
    tdad_host_transitions_expect_tv_off(self);
    return true;
}

TdadTransition tdad_host_transitions_get_transition(TdadHostTransitions *self)
{
    return self->transition;
}

TdadLogind *tdad_host_transitions_get_logind(TdadHostTransitions *self)
{
    return self->logind;
}

char *tdad_host_transitions_note_path(TdadHostTransitions *self, const char *device)
{
    return self->note_dir ? g_strconcat(self->note_dir, "/", device, self->note_suffix, NULL)
                          : NULL;
}

/*
 * Removes the wake notes of an earlier run of the daemon, whose devices may since have been renamed
 * or rewired.
 */
static void remove_notes(const TdadHostTransitions *self)
{
    g_autoptr(GDir) dir = self->note_dir ? g_dir_open(self->note_dir, 0, NULL) : NULL;
    const char *name;

    while (dir && (name = g_dir_read_name(dir))) {
        g_autofree char *path = g_build_filename(self->note_dir, name, NULL);

        if (g_str_has_suffix(name, self->note_suffix))
            g_unlink(path);
    }
}

static void finalize(GObject *object)
{
    TdadHostTransitions *self = TDAD_HOST_TRANSITIONS(object);

    end_preparation(self);
    tdad_timer_free(self->deadline);
    tdad_logind_close(self->logind);
    g_object_unref(self->logind);
    g_object_unref(self->clock);
    g_free(self->note_dir);
    G_OBJECT_CLASS(tdad_host_transitions_parent_class)->finalize(object);
}

static void tdad_host_transitions_class_init(TdadHostTransitionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "prepare", 1, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "return", 1, G_TYPE_UINT);
}

static void tdad_host_transitions_init(TdadHostTransitions *self)
{
}

TdadHostTransitions *tdad_host_transitions_new(TdadClock *clock, bool simulated, bool session,
                                               const char *socket_dir)
{
    TdadHostTransitions *self = g_object_new(TDAD_TYPE_HOST_TRANSITIONS, NULL);
    const GBusType simulated_bus = session ? G_BUS_TYPE_SESSION : G_BUS_TYPE_NONE;

    self->clock = g_object_ref(clock);
    self->logind = tdad_logind_new(clock, simulated ? simulated_bus : G_BUS_TYPE_SYSTEM);
    self->note_dir = g_strdup(simulated ? socket_dir : TDAD_WAKE_NOTE_DIR);
    self->note_suffix = simulated ? SIMULATED_NOTE_SUFFIX : TDAD_WAKE_NOTE_SUFFIX;
    self->deadline = tdad_timer_new(clock, on_deadline, self);
    TDAD_LISTEN(self->logind, "announced", on_announced, self);
    remove_notes(self);
    return self;
}
