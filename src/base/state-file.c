/* Loads a state file, renames it if it is damaged, and replaces it safely on disk. */
#include "base/state-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/error.h"
#include "base/signal.h"
#include "base/text.h"

enum {
    SIZE_LIMIT = 16 * 1024 * 1024,
    FOLDER_MODE = 0750,
    FILE_MODE = 0640,
};

struct _TdadStateFile {
    GObject parent;
    TdadContext context;
    char *folder;
    char *path;
    int32_t version;
    char *load_problem;
    char *save_problem;
    /* The file could not be loaded and may hold valuable data, so it must not be replaced. */
    bool read_only;
    bool closed;

    /*
     * The GTasks of the saves to this path, each with its JSON as data. A thread is writing the
     * first. The queue is shared with earlier TdadStateFile objects for the same path, which a
     * restart of the device has replaced.
     */
    GQueue *saves;

    char *aside;         /* the new name for a damaged file; it does not change after loading */
    gint needs_renaming; /* atomic: the damaged file has not been given that name yet */
};

G_DEFINE_FINAL_TYPE(TdadStateFile, tdad_state_file, G_TYPE_OBJECT)

bool tdad_state_refuse(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(TDAD_ERROR, TDAD_ERROR_STORAGE_FAILED, format, arguments));
    va_end(arguments);
    return false;
}

/* The functions from here to replace() return 0 or an errno value. */

static int sync_and_close(int fd)
{
    const int code = fsync(fd) < 0 ? errno : 0;

    return close(fd) < 0 && !code ? errno : code;
}

static int sync_folder(const char *path)
{
    const int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    return fd < 0 ? errno : sync_and_close(fd);
}

/*
 * Creates a folder and its parents. A new folder survives a power cut only after its parent has
 * been synced.
 */
static int make_folder(const char *path)
{
    g_autofree char *parent = g_path_get_dirname(path);
    int code;

    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return 0;
    if (!g_str_equal(parent, path) && (code = make_folder(parent)))
        return code;
    return g_mkdir(path, FOLDER_MODE) < 0 && errno != EEXIST ? errno : sync_folder(parent);
}

static int write_new(const char *path, const char *text)
{
    const int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, FILE_MODE);

    if (fd < 0)
        return errno;
    for (size_t left = strlen(text); left > 0;) {
        const ssize_t written = TEMP_FAILURE_RETRY(write(fd, text, left));

        if (written < 0) {
            const int code = errno;

            close(fd);
            return code;
        }
        text += written;
        left -= (size_t)written;
    }
    return sync_and_close(fd);
}

static int move_aside(TdadStateFile *self)
{
    /*
     * If the new name exists, an earlier TdadStateFile for this path has already renamed the
     * damaged file.
     */
    if (g_atomic_int_get(&self->needs_renaming) && !g_file_test(self->aside, G_FILE_TEST_EXISTS) &&
        g_rename(self->path, self->aside) < 0 && errno != ENOENT)
        return errno;
    g_atomic_int_set(&self->needs_renaming, FALSE);
    return 0;
}

/*
 * Replaces the file atomically. g_file_set_contents_full() is not used because it ignores a failure
 * to sync the folder, and leaves another temporary file behind each time that the daemon is killed.
 */
static int replace(TdadStateFile *self, const char *text)
{
    g_autofree char *temporary = g_strconcat(self->path, ".new", NULL);
    int code = make_folder(self->folder);

    code = code ? code : move_aside(self);
    code = code ? code : write_new(temporary, text);
    if (!code && g_rename(temporary, self->path) < 0)
        code = errno;
    if (!code)
        return sync_folder(self->folder);
    g_unlink(temporary);
    return code;
}

static bool write_file(TdadStateFile *self, json_t *root, GError **error)
{
    json_auto_t *whole = json_pack("{si}", "version", self->version);
    g_autofree char *dump = NULL;
    g_autofree char *text = NULL;
    int code;

    if (self->read_only)
        return tdad_state_refuse(error, "%s", self->load_problem);
    json_object_update(whole, root);
    dump = json_dumps(whole, JSON_INDENT(2));
    text = g_strconcat(dump, "\n", NULL);
    code = dump ? replace(self, text) : ENOMEM;
    if (code)
        return tdad_state_refuse(error,
                                 "cannot write %s: %s; the daemon needs a folder that it may write "
                                 "and that has room (see --state-dir)",
                                 self->path, g_strerror(code));
    return true;
}

static void write_in_thread(GTask *task, gpointer source, gpointer root, GCancellable *unused)
{
    TdadStateFile *self = source;
    GError *error = NULL;

    if (!write_file(self, root, &error))
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void note_outcome(TdadStateFile *self, const GError *error)
{
    const char *problem = error ? error->message : NULL;

    if (error)
        tdad_counters_add(self->context.counters, "stateWritesFailed", 1);
    if (g_strcmp0(problem, self->save_problem) == 0)
        return;
    if (error && !self->read_only)
        g_warning("%s: %s", self->context.name, problem);
    g_free(self->save_problem);
    self->save_problem = g_strdup(problem);
    g_signal_emit_by_name(self, "changed");
}

static void cancel_save(gpointer data)
{
    g_autoptr(GTask) save = data;

    g_task_return_new_error(save, TDAD_ERROR, TDAD_ERROR_CANCELLED,
                            "the device is being shut down");
}

static void start_save(GQueue *saves);

static void on_written(GObject *source, GAsyncResult *result, gpointer unused)
{
    TdadStateFile *self = TDAD_STATE_FILE(source);
    g_autoptr(GTask) save = g_queue_pop_head(self->saves);
    GError *error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    if (!self->closed)
        note_outcome(self, error);
    if (!g_queue_is_empty(self->saves))
        start_save(self->saves);
    if (error)
        g_task_return_error(save, error);
    else
        g_task_return_boolean(save, TRUE);
}

static void free_json(gpointer root)
{
    json_decref(root);
}

static void start_save(GQueue *saves)
{
    GTask *save = g_queue_peek_head(saves);
    TdadStateFile *owner = g_task_get_source_object(save);
    g_autoptr(GTask) task = g_task_new(owner, NULL, on_written, NULL);

    g_task_set_task_data(task, json_incref(g_task_get_task_data(save)), free_json);
    tdad_clock_run_in_thread(owner->context.clock, task, write_in_thread);
}

void tdad_state_file_save_async(TdadStateFile *self, json_t *root, GAsyncReadyCallback callback,
                                gpointer data)
{
    GTask *save = g_task_new(self, NULL, callback, data);

    g_task_set_task_data(save, root, free_json);
    if (self->closed) {
        cancel_save(save);
        return;
    }
    g_queue_push_tail(self->saves, save);
    if (self->saves->length == 1)
        start_save(self->saves);
}

bool tdad_state_file_save_finish(TdadStateFile *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void on_last_saved(GObject *source, GAsyncResult *result, gpointer unused)
{
    TdadStateFile *self = TDAD_STATE_FILE(source);
    g_autoptr(GError) error = NULL;

    if (!tdad_state_file_save_finish(self, result, &error) && !self->save_problem &&
        !g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CANCELLED))
        g_warning("%s: %s", self->context.name, error->message);
}

void tdad_state_file_close(TdadStateFile *self, json_t *last)
{
    GQueue cancelled = G_QUEUE_INIT;

    /*
     * Keep the final save of an earlier TdadStateFile for this path, unless `last` supersedes it.
     */
    while (self->saves->length > 1 &&
           (last || g_task_get_source_object(g_queue_peek_tail(self->saves)) == self))
        g_queue_push_head(&cancelled, g_queue_pop_tail(self->saves));
    if (last)
        tdad_state_file_save_async(self, last, on_last_saved, NULL);
    self->closed = true;
    g_queue_clear_full(&cancelled, cancel_save);
}

static void report(TdadStateFile *self, char *problem)
{
    self->load_problem = problem;
    g_warning("%s: %s", self->context.name, problem);
}

static void keep_aside(TdadStateFile *self, const char *reason)
{
    g_autofree char *safe = tdad_text_escape(reason);

    for (unsigned n = 1; !self->aside || g_file_test(self->aside, G_FILE_TEST_EXISTS); n++) {
        g_free(self->aside);
        self->aside = g_strdup_printf("%s.damaged-%u", self->path, n);
    }
    tdad_counters_add(self->context.counters, "stateFilesDamaged", 1);
    report(self, g_strdup_printf("%s is damaged (%s), so its contents are ignored; it is kept as "
                                 "%s, where you can look up what to set again",
                                 self->path, safe, self->aside));
    self->needs_renaming = TRUE;
    /* If the rename fails, each save tries it again before writing. */
    move_aside(self);
}

static json_t *parse(const char *bytes, size_t length, json_int_t *version, GError **error)
{
    g_autofree char *text = tdad_text_decode((const uint8_t *)bytes, length, "the file", error);
    json_error_t failure;
    json_auto_t *root = text ? json_loads(text, JSON_REJECT_DUPLICATES, &failure) : NULL;

    if (text && !root)
        tdad_state_refuse(error, "line %d: %s", failure.line, failure.text);
    else if (root && (*version = json_integer_value(json_object_get(root, "version"))) < 1)
        tdad_state_refuse(error, "it has no version");
    else
        return json_incref(root);
    return NULL;
}

static bool read_file(TdadStateFile *self, char **bytes, size_t *length, GError **error)
{
    GStatBuf status;

    if (g_stat(self->path, &status) == 0 &&
        (!S_ISREG(status.st_mode) || status.st_size > SIZE_LIMIT))
        return tdad_state_refuse(error, "%s is not a plain file of at most %d bytes", self->path,
                                 SIZE_LIMIT);
    return g_file_get_contents(self->path, bytes, length, error);
}

/*
 * If an earlier TdadStateFile for this path still has saves pending, loads the data of its last
 * save instead of the file.
 */
static bool load_unwritten(TdadStateFile *self, TdadStateReader read, gpointer target)
{
    GTask *save = g_queue_peek_tail(self->saves);
    TdadStateFile *previous = save ? g_task_get_source_object(save) : NULL;

    if (!save || previous->read_only || !read(g_task_get_task_data(save), target, NULL))
        return false;
    self->aside = g_strdup(previous->aside);
    self->needs_renaming = g_atomic_int_get(&previous->needs_renaming);
    return true;
}

void tdad_state_file_load(TdadStateFile *self, TdadStateReader read, gpointer target)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *bytes = NULL;
    json_auto_t *root = NULL;
    json_int_t version = 0;
    size_t length = 0;

    if (load_unwritten(self, read, target))
        return;
    if (!read_file(self, &bytes, &length, &error)) {
        self->read_only = !g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT) &&
                          !g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOTDIR);
        if (self->read_only)
            report(self, g_strdup_printf("%s; fix that and restart the daemon, which stores "
                                         "nothing there until then",
                                         error->message));
        return;
    }
    root = parse(bytes, length, &version, &error);
    if (root && version > self->version) {
        self->read_only = true;
        report(self, g_strdup_printf("%s has format %" JSON_INTEGER_FORMAT ", and this release "
                                     "reads up to %d; upgrade, or move the file away and restart",
                                     self->path, version, self->version));
    } else if (!root || !read(root, target, &error)) {
        keep_aside(self, error->message);
    }
}

const char *tdad_state_file_get_problem(TdadStateFile *self)
{
    if (self->save_problem)
        return self->save_problem;
    return self->load_problem ? self->load_problem : "";
}

static void finalize(GObject *object)
{
    TdadStateFile *self = TDAD_STATE_FILE(object);

    tdad_context_clear(&self->context);
    g_free(self->folder);
    g_free(self->path);
    g_free(self->load_problem);
    g_free(self->save_problem);
    g_free(self->aside);
    G_OBJECT_CLASS(tdad_state_file_parent_class)->finalize(object);
}

static void tdad_state_file_class_init(TdadStateFileClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_state_file_init(TdadStateFile *self)
{
}

/*
 * Returns the queue of saves for a path. The queues are attached to the TdadClock, which outlives
 * every device and runs the threads.
 */
static GQueue *find_saves(TdadClock *clock, const char *path)
{
    GQueue *saves = g_object_get_data(G_OBJECT(clock), path);

    if (!saves) {
        saves = g_queue_new();
        g_object_set_data_full(G_OBJECT(clock), path, saves, (GDestroyNotify)g_queue_free);
    }
    return saves;
}

static char *build_path(const TdadContext *context, const char *folder, const char *subject)
{
    g_autofree char *name = g_strdup_printf("%s.%s.json", context->name, subject);

    return g_build_filename(folder, name, NULL);
}

bool tdad_state_file_exists(const TdadContext *context, const char *folder, const char *subject)
{
    g_autofree char *path = build_path(context, folder, subject);

    return g_file_test(path, G_FILE_TEST_EXISTS);
}

TdadStateFile *tdad_state_file_new(const TdadContext *context, const char *folder,
                                   const char *subject, int32_t version)
{
    TdadStateFile *self = g_object_new(TDAD_TYPE_STATE_FILE, NULL);

    self->context = tdad_context_copy(context);
    self->folder = g_strdup(folder);
    self->path = build_path(context, folder, subject);
    self->saves = find_saves(context->clock, self->path);
    self->version = version;
    tdad_counters_add(context->counters, "stateFilesDamaged", 0);
    tdad_counters_add(context->counters, "stateWritesFailed", 0);
    return self;
}
