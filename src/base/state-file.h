/*
 * One JSON file in the state folder. It has a format version and is replaced atomically. A file
 * that could not be loaded is never overwritten.
 */
#pragma once

#include <jansson.h>

#include "base/context.h"

/* Emits the signal "changed" () when the result of tdad_state_file_get_problem() has changed. */
#define TDAD_TYPE_STATE_FILE (tdad_state_file_get_type())
G_DECLARE_FINAL_TYPE(TdadStateFile, tdad_state_file, TDAD, STATE_FILE, GObject)

/* Fills `target` from a file's top-level object. On failure, it must leave `target` unchanged. */
typedef bool (*TdadStateReader)(json_t *root, gpointer target, GError **error);

/*
 * Creates the object for the file FOLDER/DEVICE.SUBJECT.json. `version` is the format version that
 * is written, and the newest one that can be read.
 */
TdadStateFile *tdad_state_file_new(const TdadContext *context, const char *folder,
                                   const char *subject, int32_t version);

/* Returns true if the file FOLDER/DEVICE.SUBJECT.json exists. */
bool tdad_state_file_exists(const TdadContext *context, const char *folder, const char *subject);

/*
 * Loads the file, if it exists, and passes it to `read`. Call this once, before any save. A damaged
 * file is renamed to NAME.damaged-N. A file that cannot be read, or that has a newer format, is
 * left in place and makes every save fail.
 */
void tdad_state_file_load(TdadStateFile *self, TdadStateReader read, gpointer target);

/*
 * Saves `root`, and takes ownership of it. Saves are written in order by a thread, and the data is
 * on disk when a save has completed.
 */
void tdad_state_file_save_async(TdadStateFile *self, json_t *root, GAsyncReadyCallback callback,
                                gpointer data);
bool tdad_state_file_save_finish(TdadStateFile *self, GAsyncResult *result, GError **error);

/*
 * Cancels the saves that have not started. Then saves `last` and takes ownership of it, unless it
 * is NULL. This does not wait for the disk. A new TdadStateFile with the same path and clock loads
 * the data that is still being written, and queues its own saves behind it. Before exiting, wait
 * until tdad_clock_has_threads() is false.
 */
void tdad_state_file_close(TdadStateFile *self, json_t *last);

/*
 * Returns the error message of the last save, or else of the load, with advice on how to fix the
 * problem. Returns "" if both succeeded.
 */
const char *tdad_state_file_get_problem(TdadStateFile *self);

/*
 * Sets `error` to TDAD_ERROR_STORAGE_FAILED and returns false. It is meant for a TdadStateReader.
 */
bool tdad_state_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
