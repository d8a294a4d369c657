/* One TDA9950 or TDA9951: finds it, keeps it configured, and carries requests and indications. */
#pragma once

#include "base/context.h"
#include "base/state.h"
#include "chip/config.h"
#include "chip/frame.h"
#include "chip/registers.h"
#include "hw/board.h"

/*
 * Signals:
 *   "changed" ()           The state, model, version or a problem has changed.
 *   "restore" ()           The chip is about to be ready: at start, after an absence or after it
 *                          lost its settings. Send again whatever it should hold. Requests made
 *                          here are served before any that waited.
 *   "indication" (const TdadFrame *, int64_t usec)
 *                          A well-formed indication other than CECData.err.
 *   "fault" (const char *kind)
 *                          A ChipError of org.tdad.Device1. Any may mean that a frame was lost.
 *   "power-changed" ()     TDA9951: Standby or the power source has changed, whoever caused it.
 *   "alarm-borrowed" ()    TDA9951: an attempt to leave Standby has ended; set the alarm again.
 *   "listening-changed" () The addresses or the enabled interfaces have changed.
 */
#define TDAD_TYPE_CHIP (tdad_chip_get_type())
G_DECLARE_FINAL_TYPE(TdadChip, tdad_chip, TDAD, CHIP, GObject)

/* Starts looking for the chip on the next turn of the main loop. */
TdadChip *tdad_chip_new(const TdadContext *context, TdadBoard *board, const TdadChipConfig *config);

/*
 * Fails every request and lets go of the hardware. The chip stops acknowledging CEC addresses,
 * except that a TDA9951 keeps them, so that a message can still wake it.
 */
void tdad_chip_close(TdadChip *self);

const TdadContext *tdad_chip_get_context(TdadChip *self);
TdadState tdad_chip_get_state(TdadChip *self);
TdadModel tdad_chip_get_model(TdadChip *self);
const char *tdad_chip_get_version(TdadChip *self);

/* Why the chip is unreachable, with the remedy; else "". */
const char *tdad_chip_get_problem(TdadChip *self);

/* Why the chip is polled although an INT line is configured, with the remedy; else "". */
const char *tdad_chip_get_interrupt_problem(TdadChip *self);
const TdadChipConfig *tdad_chip_get_config(TdadChip *self);

/*
 * Sends a request once and waits for its confirmation. Requests are served in order, except that
 * CEC, the display and the rest take turns. They wait while the chip is starting, and fail at once
 * while it is unreachable. Cancelling withdraws a request that has not been written; one that has
 * runs to its end. Either way the callback then gets G_IO_ERROR_CANCELLED.
 */
void tdad_chip_request_async(TdadChip *self, const TdadFrame *request, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data);

/* A result code other than success is an error. `confirmation` may be NULL. */
bool tdad_chip_request_finish(TdadChip *self, GAsyncResult *result, TdadFrame *confirmation,
                              GError **error);

/* The logical addresses to acknowledge, bit 0 for address 0. Kept across resets. */
void tdad_chip_set_addresses(TdadChip *self, uint16_t mask);
uint16_t tdad_chip_get_addresses(TdadChip *self);

/* TDA9951: switches any of TDAD_CCR_RC5, _RC6, _KEY and _VFD. Kept across resets. */
void tdad_chip_set_enabled(TdadChip *self, TdadCcrBit interfaces, bool enabled);
bool tdad_chip_is_enabled(TdadChip *self, TdadCcrBit interface);

/* Reads the status and settings now, instead of at the next health check. */
void tdad_chip_check(TdadChip *self);

/* TDA9951, as last seen. */
bool tdad_chip_is_in_standby(TdadChip *self);
bool tdad_chip_is_on_battery(TdadChip *self);

/*
 * TDA9951: whether it may hold a trigger that begins Standby, as is assumed at first. If not, a
 * Standby that nobody asked for is put down to a dip in mains power, and is left.
 */
void tdad_chip_set_standby_triggers(TdadChip *self, bool held);

/* TDA9951: sets the SBY bit, which may cut the host's power. */
bool tdad_chip_enter_standby(TdadChip *self, GError **error);

/*
 * TDA9951: takes up to two seconds, and borrows the alarm. The chip does this by itself at start,
 * and where a reset or a spell on battery has put it into Standby.
 */
void tdad_chip_leave_standby_async(TdadChip *self, GAsyncReadyCallback callback, gpointer data);
bool tdad_chip_leave_standby_finish(TdadChip *self, GAsyncResult *result, GError **error);
bool tdad_chip_is_leaving_standby(TdadChip *self);

/*
 * TDA9951: whether leaving Standby found the clock unset since the last call. It has then set it
 * from the system clock, right or wrong, or to TDAD_RTC_TIME_MIN if that is out of range.
 */
bool tdad_chip_take_clock_was_unset(TdadChip *self);
