/* The chip's five trigger tables (Table 31), which can be written but not read back. */
#pragma once

#include "chip/chip.h"
#include "standby/triggers.h"

/* Writes the tables at each "restore" and after each change, and tries again until that works. */
#define TDAD_TYPE_TRIGGER_TABLES (tdad_trigger_tables_get_type())
G_DECLARE_FINAL_TYPE(TdadTriggerTables, tdad_trigger_tables, TDAD, TRIGGER_TABLES, GObject)

TdadTriggerTables *tdad_trigger_tables_new(const TdadContext *context, TdadChip *chip);

/* Fails what is out. The chip keeps its tables. */
void tdad_trigger_tables_close(TdadTriggerTables *self);

void tdad_trigger_tables_set(TdadTriggerTables *self, const TdadTriggerList *wake,
                             const TdadTriggerList *standby);

/* Whether the chip holds what was last set, and a wait until it does or a write has failed. */
bool tdad_trigger_tables_are_written(TdadTriggerTables *self);
void tdad_trigger_tables_sync_async(TdadTriggerTables *self, GAsyncReadyCallback callback,
                                    gpointer data);
bool tdad_trigger_tables_sync_finish(TdadTriggerTables *self, GAsyncResult *result, GError **error);
