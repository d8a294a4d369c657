/*
 * Keeps the chip's five trigger tables (Table 31 of the TDA9951 data sheet) up to date. They cannot
 * be read back.
 */
#pragma once

#include "chip/chip.h"
#include "standby/triggers.h"

/* Returns the value with which the unused slots of a table are filled. No real input has it. */
uint8_t tdad_trigger_filler(TdadTriggerSource source);

/* The tables are written after each change and each "restore" of the chip. Failures are retried. */
#define TDAD_TYPE_TRIGGER_TABLES (tdad_trigger_tables_get_type())
G_DECLARE_FINAL_TYPE(TdadTriggerTables, tdad_trigger_tables, TDAD, TRIGGER_TABLES, GObject)

TdadTriggerTables *tdad_trigger_tables_new(const TdadContext *context, TdadChip *chip);

/* Fails all pending operations. The chip keeps its tables. */
void tdad_trigger_tables_close(TdadTriggerTables *self);

/* Sets the triggers that the chip should hold. They are written in the background. */
void tdad_trigger_tables_set(TdadTriggerTables *self, const TdadTriggerList *wake,
                             const TdadTriggerList *standby);

/* Returns true if the chip holds the triggers that were last set. */
bool tdad_trigger_tables_are_written(TdadTriggerTables *self);

/* Completes when the chip holds the triggers that were last set, or when a write has failed. */
void tdad_trigger_tables_sync_async(TdadTriggerTables *self, GAsyncReadyCallback callback,
                                    gpointer data);
bool tdad_trigger_tables_sync_finish(TdadTriggerTables *self, GAsyncResult *result, GError **error);
