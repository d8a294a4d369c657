/* Holds the active triggers: those that a client has stored, or else the configured ones. */
#pragma once

#include "base/context.h"
#include "standby/triggers.h"

/*
 * Signal: "changed" () is emitted when the triggers or the result of
 * tdad_trigger_store_get_problem() may have changed.
 */
#define TDAD_TYPE_TRIGGER_STORE (tdad_trigger_store_get_type())
G_DECLARE_FINAL_TYPE(TdadTriggerStore, tdad_trigger_store, TDAD, TRIGGER_STORE, GObject)

/*
 * Loads the stored triggers from `folder`. Call tdad_trigger_store_configure() before any other
 * use.
 */
TdadTriggerStore *tdad_trigger_store_new(const TdadContext *context, const char *folder);
void tdad_trigger_store_close(TdadTriggerStore *self);

/*
 * Copies the settings and resolves the stored names with them. If a stored name is not valid under
 * these settings, the `configured` triggers are used.
 */
void tdad_trigger_store_configure(TdadTriggerStore *self, const TdadTriggers *configured,
                                  TdadKeymap *keymap, const TdadKeypadConfig *keypad);

/*
 * Stores a client's triggers, which take effect once they are on disk. If both lists are NULL, the
 * configured triggers apply again.
 */
void tdad_trigger_store_set_async(TdadTriggerStore *self, const char *const *wake,
                                  const char *const *standby, GAsyncReadyCallback callback,
                                  gpointer data);
bool tdad_trigger_store_set_finish(TdadTriggerStore *self, GAsyncResult *result, GError **error);

/* These return the active triggers, and whether a client set them. */
const TdadTriggers *tdad_trigger_store_get(TdadTriggerStore *self);
bool tdad_trigger_store_is_from_client(TdadTriggerStore *self);

/* Returns what is wrong with the file or the names in it, with the remedy, or "". */
const char *tdad_trigger_store_get_problem(TdadTriggerStore *self);
