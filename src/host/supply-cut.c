/*
 * Replaces each request to enter Standby with a request to logind to power off. The tdad-shutdown
 * program sets the chip's SBY bit later, at the very end of the shutdown.
 */
#include "host/supply-cut.h"

#include "host/transitions.h"
#include "host/wake-note-writer.h"

struct _TdadSupplyCut {
    GObject parent;
    TdadContext context;
    TdadHostTransitions *host;
    TdadStandby *standby;
    TdadWakeNoteWriter *note_writer; /* NULL after closing */
    bool wired;
};

G_DEFINE_FINAL_TYPE(TdadSupplyCut, tdad_supply_cut, G_TYPE_OBJECT)

typedef struct {
    TdadSupplyCut *owner;
    GTask *task;
} Request;

static void on_powering_off(GObject *logind, GAsyncResult *result, gpointer data)
{
    g_autofree Request *request = data;
    g_autoptr(TdadSupplyCut) self = request->owner;
    g_autoptr(GTask) entry = request->task;
    GError *error = NULL;
    const TdadTransition transition = tdad_host_transitions_get_transition(self->host);

    /* A refusal does not matter if another device or client has already started a power-off. */
    if (tdad_logind_finish(TDAD_LOGIND(logind), result, &error) ||
        transition == TDAD_TRANSITION_POWER_OFF) {
        g_clear_error(&error);
        g_task_return_boolean(entry, TRUE);
        return;
    }
    if (transition == TDAD_TRANSITION_NONE || transition == TDAD_TRANSITION_SLEEP)
        tdad_supply_cut_cancel(self);
    g_task_return_error(entry, error);
}

/*
 * Writes the wake note, the file that tells tdad-shutdown that the chip can wake the box, and then
 * asks logind for the power-off. Without that file, the host would halt with nothing to switch it
 * on again.
 */
static void enter(gpointer data, const char *cause, GTask *task)
{
    TdadSupplyCut *self = data;
    GError *error = NULL;
    Request *request;

    if (!tdad_wake_note_writer_write(self->note_writer, &error)) {
        tdad_wake_note_writer_cancel(self->note_writer);
        g_task_return_error(task, error);
        return;
    }
    g_message("%s: powering the host off for Standby (%s)", self->context.name, cause);
    request = g_new(Request, 1);
    *request = (Request){g_object_ref(self), g_object_ref(task)};
    tdad_logind_power_off_async(tdad_host_transitions_get_logind(self->host), on_powering_off,
                                request);
}

void tdad_supply_cut_set_wired(TdadSupplyCut *self, bool wired)
{
    if (wired == self->wired)
        return;
    self->wired = wired;
    tdad_wake_note_writer_cancel(self->note_writer);
    tdad_standby_set_entry(self->standby, wired ? enter : NULL, self);
}

void tdad_supply_cut_prepare(TdadSupplyCut *self, bool armed)
{
    g_autoptr(GError) error = NULL;

    if (!self->wired || !armed)
        tdad_wake_note_writer_remove(self->note_writer);
    else if (!tdad_wake_note_writer_write(self->note_writer, &error))
        g_warning("%s: a power-off will leave SBY low: %s", self->context.name, error->message);
}

void tdad_supply_cut_cancel(TdadSupplyCut *self)
{
    if (self->note_writer)
        tdad_wake_note_writer_cancel(self->note_writer);
}

/*
 * Closing does not restore the Standby service's default entry function. If it did, the service
 * would write standby triggers to the chip, and those would cut the host's power without a
 * shutdown.
 */
void tdad_supply_cut_close(TdadSupplyCut *self)
{
    tdad_wake_note_writer_close(self->note_writer);
    g_clear_object(&self->note_writer);
}

static void finalize(GObject *object)
{
    TdadSupplyCut *self = TDAD_SUPPLY_CUT(object);

    g_object_unref(self->standby);
    g_object_unref(self->host);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_supply_cut_parent_class)->finalize(object);
}

static void tdad_supply_cut_class_init(TdadSupplyCutClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_supply_cut_init(TdadSupplyCut *self)
{
}

TdadSupplyCut *tdad_supply_cut_new(const TdadHostParts *parts)
{
    TdadSupplyCut *self = g_object_new(TDAD_TYPE_SUPPLY_CUT, NULL);
    g_autofree char *path =
        tdad_host_transitions_note_path(parts->transitions, parts->context->name);

    self->context = tdad_context_copy(parts->context);
    self->host = g_object_ref(parts->transitions);
    self->standby = g_object_ref(parts->standby);
    self->note_writer = tdad_wake_note_writer_new(parts->chip, parts->rtc, parts->standby, path);
    return self;
}
