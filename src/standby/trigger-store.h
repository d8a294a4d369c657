/* The triggers in force: those that a client has stored, or else the configured ones. */
#pragma once

#include "base/context.h"
#include "standby/triggers.h"

/* Signal: "changed" (), when the triggers or the problem may have. */
#define TDAD_TYPE_TRIGGER_STORE (tdad_trigger_store_get_type())
G_DECLARE_FINAL_TYPE(TdadTriggerStore, tdad_trigger_store, TDAD, TRIGGER_STORE, GObject)

/* Loads the file. Configure the store before anything else. */
TdadTriggerStore *tdad_trigger_store_new(const TdadContext *context, const char *folder);
void tdad_trigger_store_close(TdadTriggerStore *self);

/* Copies the settings. Stored names that they leave without a meaning give way to `configured`. */
void tdad_trigger_store_configure(TdadTriggerStore *self, const TdadTriggers *configured,
                                  TdadKeymap *keymap, const TdadKeypadConfig *keypad);

/* Takes effect once it is durable. With both lists NULL, it returns to the configured triggers. */
void tdad_trigger_store_set_async(TdadTriggerStore *self, const char *const *wake,
                                  const char *const *standby, GAsyncReadyCallback callback,
                                  gpointer data);
bool tdad_trigger_store_set_finish(TdadTriggerStore *self, GAsyncResult *result, GError **error);

const TdadTriggers *tdad_trigger_store_get(TdadTriggerStore *self);
bool tdad_trigger_store_is_from_client(TdadTriggerStore *self);

/* What is wrong with the file or the names in it, with the remedy; else "". */
const char *tdad_trigger_store_get_problem(TdadTriggerStore *self);
