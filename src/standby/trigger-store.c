/* Stores the triggers that clients set, by name, and resolves the names again after each reload. */
#include "standby/trigger-store.h"

#include "base/signal.h"
#include "base/state-file.h"

enum {
    FORMAT = 1,
};

struct _TdadTriggerStore {
    GObject parent;
    TdadContext context;
    TdadStateFile *file;
    TdadKeymap *keymap;
    TdadKeypadConfig keypad;
    TdadTriggers configured;
    /*
     * The triggers that a client has set. Only their names are used, and those are NULL if no
     * client has set any.
     */
    TdadTriggers stored;
    TdadTriggers resolved; /* parsed from the stored names; empty if any of them is invalid */
    char *problem;
};

G_DEFINE_FINAL_TYPE(TdadTriggerStore, tdad_trigger_store, G_TYPE_OBJECT)

static bool parse(TdadTriggerStore *self, TdadTriggers *triggers, const char *const *wake,
                  const char *const *standby, GError **error)
{
    const TdadTriggerRules rules = {self->keymap, &self->keypad, self->configured.unused_code};

    triggers->unused_code = rules.unused_code;
    if (!tdad_named_triggers_parse(&triggers->wake, wake, &rules, error))
        g_prefix_error(error, "wake: ");
    else if (!tdad_named_triggers_parse(&triggers->standby, standby, &rules, error))
        g_prefix_error(error, "standby: ");
    else
        return true;
    tdad_triggers_clear(triggers);
    return false;
}

static void resolve(TdadTriggerStore *self)
{
    g_autofree char *before = g_steal_pointer(&self->problem);
    g_autoptr(GError) error = NULL;

    tdad_triggers_clear(&self->resolved);
    if (self->stored.wake.names &&
        !parse(self, &self->resolved, (const char *const *)self->stored.wake.names,
               (const char *const *)self->stored.standby.names, &error))
        self->problem =
            g_strdup_printf("the configured triggers are in force, in place of the stored ones: %s",
                            error->message);
    if (self->problem && g_strcmp0(self->problem, before) != 0)
        g_warning("%s: %s", self->context.name, self->problem);
    g_signal_emit_by_name(self, "changed");
}

void tdad_trigger_store_configure(TdadTriggerStore *self, const TdadTriggers *configured,
                                  TdadKeymap *keymap, const TdadKeypadConfig *keypad)
{
    tdad_triggers_clear(&self->configured);
    self->configured = tdad_triggers_copy(configured);
    g_clear_pointer(&self->keymap, tdad_keymap_unref);
    self->keymap = tdad_keymap_ref(keymap);
    self->keypad = *keypad;
    resolve(self);
    if (tdad_trigger_store_is_from_client(self))
        g_message("%s: triggers that a client has stored are in force; `tdactl sleep triggers "
                  "--reset` returns to the configured ones",
                  self->context.name);
}

static json_t *names_to_json(GStrv names)
{
    json_t *list = names ? json_array() : json_null();

    for (; names && *names; names++)
        json_array_append_new(list, json_string(*names));
    return list;
}

static GStrv names_from_json(const json_t *list)
{
    g_auto(GStrv) names = g_new0(char *, json_array_size(list) + 1);

    for (size_t i = 0; i < json_array_size(list); i++)
        if (!(names[i] = g_strdup(json_string_value(json_array_get(list, i)))))
            return NULL;
    return json_is_array(list) ? g_steal_pointer(&names) : NULL;
}

static bool read_stored(json_t *root, gpointer target, GError **error)
{
    const json_t *wake = json_object_get(root, "wake");
    const json_t *standby = json_object_get(root, "standby");
    TdadTriggers *stored = target;

    stored->wake.names = names_from_json(wake);
    stored->standby.names = names_from_json(standby);
    if ((stored->wake.names && stored->standby.names) ||
        (json_is_null(wake) && json_is_null(standby)))
        return true;
    tdad_triggers_clear(stored);
    return tdad_state_refuse(error, "wake and standby must both be lists of text, or both null");
}

static void free_triggers(gpointer triggers)
{
    tdad_triggers_clear(triggers);
    g_free(triggers);
}

static void on_saved(GObject *file, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadTriggerStore *self = g_task_get_source_object(task);
    GError *error = NULL;

    if (!tdad_state_file_save_finish(TDAD_STATE_FILE(file), result, &error)) {
        g_signal_emit_by_name(self, "changed");
        g_task_return_error(task, error);
        return;
    }
    tdad_triggers_clear(&self->stored);
    self->stored = tdad_triggers_copy(g_task_get_task_data(task));
    resolve(self);
    g_task_return_boolean(task, TRUE);
}

void tdad_trigger_store_set_async(TdadTriggerStore *self, const char *const *wake,
                                  const char *const *standby, GAsyncReadyCallback callback,
                                  gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
    TdadTriggers *triggers = g_new0(TdadTriggers, 1);
    GError *error = NULL;

    g_task_set_task_data(task, triggers, free_triggers);
    if (wake && !parse(self, triggers, wake, standby, &error)) {
        g_task_return_error(task, error);
        return;
    }
    tdad_state_file_save_async(self->file,
                               json_pack("{so so}", "wake", names_to_json(triggers->wake.names),
                                         "standby", names_to_json(triggers->standby.names)),
                               on_saved, g_steal_pointer(&task));
}

bool tdad_trigger_store_set_finish(TdadTriggerStore *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

bool tdad_trigger_store_is_from_client(TdadTriggerStore *self)
{
    return self->resolved.wake.names != NULL;
}

const TdadTriggers *tdad_trigger_store_get(TdadTriggerStore *self)
{
    return tdad_trigger_store_is_from_client(self) ? &self->resolved : &self->configured;
}

const char *tdad_trigger_store_get_problem(TdadTriggerStore *self)
{
    return self->problem ? self->problem : tdad_state_file_get_problem(self->file);
}

void tdad_trigger_store_close(TdadTriggerStore *self)
{
    tdad_state_file_close(self->file, NULL);
}

static void finalize(GObject *object)
{
    TdadTriggerStore *self = TDAD_TRIGGER_STORE(object);

    tdad_context_clear(&self->context);
    g_object_unref(self->file);
    g_clear_pointer(&self->keymap, tdad_keymap_unref);
    tdad_triggers_clear(&self->configured);
    tdad_triggers_clear(&self->stored);
    tdad_triggers_clear(&self->resolved);
    g_free(self->problem);
    G_OBJECT_CLASS(tdad_trigger_store_parent_class)->finalize(object);
}

static void tdad_trigger_store_class_init(TdadTriggerStoreClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_trigger_store_init(TdadTriggerStore *self)
{
}

TdadTriggerStore *tdad_trigger_store_new(const TdadContext *context, const char *folder)
{
    TdadTriggerStore *self = g_object_new(TDAD_TYPE_TRIGGER_STORE, NULL);

    self->context = tdad_context_copy(context);
    self->file = tdad_state_file_new(context, folder, "triggers", FORMAT);
    tdad_state_file_load(self->file, read_stored, &self->stored);
    return self;
}
