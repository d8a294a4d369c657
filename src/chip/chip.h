/*
 * The driver for one TDA9950 or TDA9951. It finds the chip, keeps it configured, sends requests to
 * it and delivers its indications (frames that the chip sends unasked).
 */
#pragma once

#include "base/context.h"
#include "base/state.h"
#include "chip/config.h"
#include "chip/frame.h"
#include "chip/registers.h"
#include "hw/board.h"

/*
 * Signals:
 *   "changed" ()           The state, model, version or a problem text has changed.
 *   "restore" ()           The chip is about to become ready: at start, after it was unreachable,
 *                          or after it lost its settings. Listeners send again whatever the chip
 *                          should hold. Requests made in the handler go before all waiting ones.
 *   "indication" (const TdadFrame *, int64_t usec)
 *                          The chip has sent a well-formed indication other than CECData.err.
 *   "fault" (const char *kind)
 *                          A fault has occurred, and a frame may have been lost. `kind` is the
 *                          name that the ChipError signal of org.tdad.Device1 uses.
 *   "power-changed" ()     A TDA9951 has entered or left Standby, or changed its power source.
 *   "alarm-overwritten" () An attempt to take a TDA9951 out of Standby has ended. It may have
 *                          overwritten the RTC's alarm or timer 2, so listeners set them again.
 *   "listening-changed" () The acknowledged addresses or the enabled interfaces have changed.
 */
#define TDAD_TYPE_CHIP (tdad_chip_get_type())
G_DECLARE_FINAL_TYPE(TdadChip, tdad_chip, TDAD, CHIP, GObject)

/* Creates the driver, which starts probing for the chip in the next main loop iteration. */
TdadChip *tdad_chip_new(const TdadContext *context, TdadBoard *board, const TdadChipConfig *config);

/*
 * Fails all requests and closes the I2C device and the GPIO lines. A TDA9950 stops acknowledging
 * its CEC addresses. A TDA9951 keeps them, so that a CEC message can still wake it.
 */
void tdad_chip_close(TdadChip *self);

/*
 * These return the chip's basic properties. The model is unknown, and the version is "", until the
 * chip has been identified.
 */
const TdadContext *tdad_chip_get_context(TdadChip *self);
TdadState tdad_chip_get_state(TdadChip *self);
TdadModel tdad_chip_get_model(TdadChip *self);
const char *tdad_chip_get_version(TdadChip *self);

/* Returns why the chip is unreachable and what to do about it, or "" if it is reachable. */
const char *tdad_chip_get_problem(TdadChip *self);

/* Returns why the configured INT line is not in use and what to do about it, or "". */
const char *tdad_chip_get_interrupt_problem(TdadChip *self);

/* Returns the driver's own copy of the configuration that it was created with. */
const TdadChipConfig *tdad_chip_get_config(TdadChip *self);

/*
 * Sends a request once and waits for its confirmation. CEC requests, display requests and all
 * others have a queue each; the queues take turns, and each is served in order. Requests wait while
 * the chip is starting, and fail at once while it is unreachable. Cancelling drops a request that
 * has not been written to the chip yet; one that has been written is completed first. In both cases
 * the callback gets G_IO_ERROR_CANCELLED.
 */
void tdad_chip_request_async(TdadChip *self, const TdadFrame *request, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data);

/*
 * Stores the chip's answer in `confirmation`, which may be NULL. Fails if there was no answer, or
 * if its result code is not success.
 */
bool tdad_chip_request_finish(TdadChip *self, GAsyncResult *result, TdadFrame *confirmation,
                              GError **error);

/*
 * Sets or returns the logical addresses that the chip acknowledges, with bit 0 for address 0. The
 * driver restores them after a reset.
 */
void tdad_chip_set_addresses(TdadChip *self, uint16_t mask);
uint16_t tdad_chip_get_addresses(TdadChip *self);

/*
 * Lowers the number of retries of a CEC message to one, or restores the configured number. Call it
 * between CEC requests. It writes to the chip only if the number changes.
 */
void tdad_chip_set_retry_once(TdadChip *self, bool once);

/*
 * Switches interfaces of a TDA9951 on or off. `interfaces` is any combination of TDAD_CCR_RC5,
 * TDAD_CCR_RC6, TDAD_CCR_KEY and TDAD_CCR_VFD. The driver restores them after a reset.
 */
void tdad_chip_set_enabled(TdadChip *self, TdadCcrBit interfaces, bool enabled);

/* Returns true if the driver wants the interface on. This does not read the chip. */
bool tdad_chip_is_enabled(TdadChip *self, TdadCcrBit interface);

/* Reads the chip's status and settings now, without waiting for the next health check. */
void tdad_chip_check(TdadChip *self);

/*
 * Resets the chip on a user's request, through its reset line or else its RESET bit, and starts to
 * set it up again. If the chip is or might be a TDA9951, this fails unless `confirmed` is true, and
 * the error says what the reset would cost.
 */
bool tdad_chip_reset(TdadChip *self, bool confirmed, GError **error);

/*
 * Tells the driver whether anything outside its own settings suggests that the chip is a TDA9951.
 * If so, Model=tda9950 is not enough to reset a chip that has never answered.
 */
void tdad_chip_set_tda9951_suspected(TdadChip *self, bool suspected);

/* These return the state of a TDA9951 as of the last read of its status register. */
bool tdad_chip_is_in_standby(TdadChip *self);
bool tdad_chip_is_on_battery(TdadChip *self);

/*
 * Returns true if the driver found at its start that tdad-shutdown had put the chip into Standby,
 * and that a trigger or an alarm had since ended that Standby.
 */
bool tdad_chip_has_woken_host(TdadChip *self);

/*
 * Tells the driver whether a TDA9951 may hold a trigger that enters Standby. The default is true.
 * If it holds none, the driver assumes that an unrequested Standby was caused by a short mains
 * outage, and wakes the chip.
 */
void tdad_chip_set_standby_triggers(TdadChip *self, bool has_triggers);

/* Puts a TDA9951 into Standby by setting its SBY bit. This may cut the host's power. */
bool tdad_chip_enter_standby(TdadChip *self, GError **error);

/*
 * Takes a TDA9951 out of Standby by setting the RTC's alarm up to two seconds ahead, which
 * overwrites any earlier alarm. The driver also does this unasked at start, and when a reset or a
 * mains outage has put the chip into Standby.
 */
void tdad_chip_leave_standby_async(TdadChip *self, GAsyncReadyCallback callback, gpointer data);
bool tdad_chip_leave_standby_finish(TdadChip *self, GAsyncResult *result, GError **error);

/* Returns true while an attempt to leave Standby is in progress. */
bool tdad_chip_is_leaving_standby(TdadChip *self);

/*
 * Returns true if, since the last call, the driver found the RTC unset while leaving Standby. The
 * driver has then set the RTC from the system clock, which may itself be wrong, or to
 * TDAD_RTC_TIME_MIN if the system time is outside the RTC's range.
 */
bool tdad_chip_take_clock_was_unset(TdadChip *self);
