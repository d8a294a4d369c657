/* One JSON file of the state folder: versioned, replaced atomically, and never destroyed unread. */
#pragma once

#include <jansson.h>

#include "base/context.h"

/* Signal: "changed" (), when the problem has. */
#define TDAD_TYPE_STATE_FILE (tdad_state_file_get_type())
G_DECLARE_FINAL_TYPE(TdadStateFile, tdad_state_file, TDAD, STATE_FILE, GObject)

/* Fills `target` from a file's top-level object, or fails and leaves it as it was. */
typedef bool (*TdadStateReader)(json_t *root, gpointer target, GError **error);

/* FOLDER/DEVICE.SUBJECT.json. `version` is the format that is written, and the newest to be read.
 */
TdadStateFile *tdad_state_file_new(const TdadContext *context, const char *folder,
                                   const char *subject, int32_t version);

/*
 * Reads the file, if there is one; call it once, before saving. A damaged file is renamed. One that
 * cannot be read, or is of a newer format, stays where it is and makes every save fail.
 */
void tdad_state_file_load(TdadStateFile *self, TdadStateReader read, gpointer target);

/* Takes the object `root`. Saves are made in order, and are durable once they have finished. */
void tdad_state_file_save_async(TdadStateFile *self, json_t *root, GAsyncReadyCallback callback,
                                gpointer data);
bool tdad_state_file_save_finish(TdadStateFile *self, GAsyncResult *result, GError **error);

/*
 * Cancels the saves that have not begun. Then takes and saves `last`, unless that is NULL. This
 * does not wait for the disk: a new TdadStateFile with the same path and clock loads what is still
 * being written, and its own saves follow. Before exiting, wait until the clock has no threads.
 */
void tdad_state_file_close(TdadStateFile *self, json_t *last);

/* What went wrong with the last save or else the load, with the remedy; "" if nothing did. */
const char *tdad_state_file_get_problem(TdadStateFile *self);

/* For readers: sets `error`, and returns false. */
bool tdad_state_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
