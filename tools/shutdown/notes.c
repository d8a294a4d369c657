/*
 * Reads the daemon's wake notes, which are files that say how each chip is set up to wake the box.
 * Each note is checked against root's list of allowed chips.
 */
#include "notes.h"

#include "allowed-chips.h"
#include "base/error.h"

char *shutdown_note_bus(const TdadWakeNote *note)
{
    return g_strdup_printf("/dev/i2c-%d", note->adapter);
}

/* Returns the paths of the notes. The limit keeps a flooded folder from delaying the shutdown. */
static GPtrArray *list_notes(const char *folder, GPtrArray *refusals)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    const char *name;

    for (unsigned count = 0; dir && (name = g_dir_read_name(dir)); count++) {
        if (count == SHUTDOWN_MAX_FOLDER_ENTRIES) {
            g_ptr_array_add(refusals,
                            g_strdup_printf("%s has more than %d entries; the rest are ignored",
                                            folder, SHUTDOWN_MAX_FOLDER_ENTRIES));
            break;
        }
        if (g_str_has_suffix(name, TDAD_WAKE_NOTE_SUFFIX))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    return paths;
}

static bool has_note_for_chip(const GArray *notes, const TdadWakeNote *note)
{
    for (guint i = 0; i < notes->len; i++) {
        const TdadWakeNote *other = &g_array_index(notes, TdadWakeNote, i);

        if (other->adapter == note->adapter && other->address == note->address)
            return true;
    }
    return false;
}

static bool accept_note(GArray *accepted, const char *path, const char *const *chips,
                        GError **error)
{
    g_autofree char *bus = NULL;
    TdadWakeNote note;

    if (!tdad_wake_note_read(&note, path, error))
        return false;
    bus = shutdown_note_bus(&note);
    if (!shutdown_allowed_chips_contain(chips, bus, note.address)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%s names 0x%02x on %s, which is not a configured chip; after changing Bus= or "
                    "Address=, run `systemctl reload tdad`",
                    path, note.address, bus);
        return false;
    }
    if (has_note_for_chip(accepted, &note)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%s is a second note for 0x%02x on %s", path, note.address, bus);
        return false;
    }
    g_array_append_val(accepted, note);
    return true;
}

ShutdownNotes shutdown_notes_collect(const char *folder, const char *chips_file,
                                     const char *default_config)
{
    const ShutdownNotes notes = {g_array_new(FALSE, FALSE, sizeof(TdadWakeNote)),
                                 g_ptr_array_new_with_free_func(g_free)};
    g_autoptr(GPtrArray) paths = list_notes(folder, notes.refusals);
    g_autoptr(GError) no_list = NULL;
    g_auto(GStrv) chips =
        paths->len > 0 ? shutdown_allowed_chips_load(chips_file, default_config, &no_list) : NULL;

    if (no_list)
        g_ptr_array_add(
            notes.refusals,
            g_strdup_printf("cannot tell which chips are configured: %s", no_list->message));
    for (guint i = 0; chips && i < paths->len; i++) {
        g_autoptr(GError) error = NULL;

        if (!accept_note(notes.accepted, paths->pdata[i], (const char *const *)chips, &error))
            g_ptr_array_add(notes.refusals, g_strdup(error->message));
    }
    return notes;
}

void shutdown_notes_clear(ShutdownNotes *notes)
{
    g_clear_pointer(&notes->accepted, g_array_unref);
    g_clear_pointer(&notes->refusals, g_ptr_array_unref);
}
