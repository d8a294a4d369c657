/* Turns every entry into Standby into a request to logind, and leaves SBY to the shutdown program.
 */
#include "host/supply-cut.h"

#include "host/transitions.h"
#include "host/wake-note-writer.h"

struct _TdadPowerCut {
    GObject parent;
    TdadContext context;
    TdadHostPower *host;
    TdadStandby *standby;
    TdadHandover *handover; /* NULL once it is closed */
    bool wired;
};

G_DEFINE_FINAL_TYPE(TdadPowerCut, tdad_power_cut, G_TYPE_OBJECT)

typedef struct {
    TdadPowerCut *owner;
    GTask *task;
} Request;

static void on_powering_off(GObject *logind, GAsyncResult *result, gpointer data)
{
    g_autofree Request *request = data;
    g_autoptr(TdadPowerCut) self = request->owner;
    g_autoptr(GTask) entry = request->task;
    GError *error = NULL;
    const TdadTransition transition = tdad_host_power_get_transition(self->host);

    /* Another device or client may have asked first. */
    if (tdad_logind_finish(TDAD_LOGIND(logind), result, &error) ||
        transition == TDAD_TRANSITION_POWER_OFF) {
        g_clear_error(&error);
        g_task_return_boolean(entry, TRUE);
        return;
    }
    if (transition == TDAD_TRANSITION_NONE || transition == TDAD_TRANSITION_SLEEP)
        tdad_power_cut_call_off(self);
    g_task_return_error(entry, error);
}

/* The note comes first: without one, the host would halt with nothing to switch it on again. */
static void enter(gpointer data, const char *cause, GTask *task)
{
    TdadPowerCut *self = data;
    GError *error = NULL;
    Request *request;

    if (!tdad_handover_offer(self->handover, &error)) {
        tdad_handover_call_off(self->handover);
        g_task_return_error(task, error);
        return;
    }
    g_message("%s: powering the host off for Standby (%s)", self->context.name, cause);
    request = g_new(Request, 1);
    *request = (Request){g_object_ref(self), g_object_ref(task)};
    tdad_logind_power_off_async(tdad_host_power_get_logind(self->host), on_powering_off, request);
}

void tdad_power_cut_set_wired(TdadPowerCut *self, bool wired)
{
    if (wired == self->wired)
        return;
    self->wired = wired;
    tdad_handover_call_off(self->handover);
    tdad_standby_set_entry(self->standby, wired ? enter : NULL, self);
}

void tdad_power_cut_prepare(TdadPowerCut *self, bool armed)
{
    g_autoptr(GError) error = NULL;

    if (!self->wired || !armed)
        tdad_handover_withdraw(self->handover);
    else if (!tdad_handover_offer(self->handover, &error))
        g_warning("%s: a power-off will leave SBY low: %s", self->context.name, error->message);
}

void tdad_power_cut_call_off(TdadPowerCut *self)
{
    if (self->handover)
        tdad_handover_call_off(self->handover);
}

/* The entry stays replaced. Putting it back would give the chip triggers that cut the power. */
void tdad_power_cut_close(TdadPowerCut *self)
{
    tdad_handover_close(self->handover);
    g_clear_object(&self->handover);
}

static void finalize(GObject *object)
{
    TdadPowerCut *self = TDAD_POWER_CUT(object);

    g_object_unref(self->standby);
    g_object_unref(self->host);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_power_cut_parent_class)->finalize(object);
}

static void tdad_power_cut_class_init(TdadPowerCutClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_power_cut_init(TdadPowerCut *self)
{
}

TdadPowerCut *tdad_power_cut_new(const TdadParts *parts)
{
    TdadPowerCut *self = g_object_new(TDAD_TYPE_POWER_CUT, NULL);
    g_autofree char *path = tdad_host_power_note_path(parts->host->power, parts->context.name);

    self->context = tdad_context_copy(&parts->context);
    self->host = g_object_ref(parts->host->power);
    self->standby = g_object_ref(parts->standby);
    self->handover = tdad_handover_new(parts->chip, parts->rtc, parts->standby, path);
    return self;
}
