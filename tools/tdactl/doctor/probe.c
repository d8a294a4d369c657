/*
 * The probe's second step: sends the chip one request, to identify its model and to test the wiring
 * of INT. It then lets line.c send polls through the chip.
 */
#include "tdactl/doctor/probe.h"

#include <linux/cec.h>

#include "base/error.h"
#include "chip/frame.h"
#include "chip/registers.h"
#include "tdactl/doctor/line.h"

/*
 * Longer than the slowest valid CEC transmission. A daemon that was killed may have left one in
 * progress.
 */
#define ANSWER_TIMEOUT (3 * TDAD_SEC)
#define POLL_INTERVAL (5 * TDAD_MSEC)
#define LINE_SETTLE_TIME (200 * TDAD_MSEC)

enum {
    FRAMES_MAX = 64,
    LEVEL_UNKNOWN = -1,
};

typedef struct {
    TdadBoard *board;
    TdadClock *clock;
    const CtlTarget *target;
    CtlFindings *findings;
    TdadI2c *i2c;
    TdadLine *line;
    GError *line_error;
    uint8_t status;
    uint8_t version;
    uint8_t control;
    uint8_t configuration;
    TdadModel model;
    TdadFrame answer;
    /* The GPIO line's level while CSR showed INT as inactive (index 0) and as active (index 1). */
    int level[2];
    unsigned edges;
    unsigned discarded;
} Probe;

static void on_pause_over(gpointer data)
{
    *(bool *)data = true;
}

static void pause_briefly(const Probe *probe)
{
    bool over = false;
    g_autoptr(TdadTimer) timer = tdad_timer_new(probe->clock, on_pause_over, &over);

    tdad_timer_start(timer, POLL_INTERVAL);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

static bool read_registers(const Probe *probe, TdadRegister first, uint8_t *data, size_t length)
{
    g_autoptr(GError) error = NULL;

    if (tdad_i2c_read(probe->i2c, (uint8_t)first, data, length, &error))
        return true;
    ctl_findings_add(probe->findings, "bus", CTL_VERDICT_PROBLEM, "the chip answered, but then: %s",
                     error->message);
    return ctl_findings_advise(probe->findings,
                               "check the supply, the pull-up resistors and the bus speed");
}

static bool read_status(Probe *probe)
{
    return read_registers(probe, TDAD_REG_CSR, &probe->status, 1);
}

/* Reads all 19 bytes in one transfer, because a shorter read would lose the frame. */
static bool read_frame(const Probe *probe, TdadFrame *frame)
{
    return read_registers(probe, TDAD_REG_CDR, (uint8_t *)frame, sizeof *frame);
}

/*
 * Records the GPIO line's level for the state of INT that CSR has just shown. A GPIO expander may
 * lag, so if the level equals that of the other state, it is read again for up to LINE_SETTLE_TIME.
 */
static bool sample_line(Probe *probe)
{
    const bool active = probe->status & TDAD_CSR_INT;
    const int64_t deadline = tdad_clock_now(probe->clock) + LINE_SETTLE_TIME;
    bool high;

    while (probe->line && !probe->line_error) {
        pause_briefly(probe);
        if (!tdad_line_get(probe->line, &high, &probe->line_error))
            break;
        if (!read_status(probe))
            return false;
        if (active != !!(probe->status & TDAD_CSR_INT))
            break;
        probe->level[active] = high;
        if ((high != probe->level[!active] && (!active || probe->edges > 0)) ||
            tdad_clock_now(probe->clock) >= deadline)
            break;
    }
    return true;
}

/*
 * Discards pending frames and waits until the chip is idle. A request may be written only after the
 * previous request's confirmation has been read.
 */
static bool empty_mailbox(Probe *probe)
{
    const int64_t deadline = tdad_clock_now(probe->clock) + ANSWER_TIMEOUT;
    TdadFrame frame;

    while (read_status(probe)) {
        if (!(probe->status & (TDAD_CSR_BUSY | TDAD_CSR_INT)))
            return true;
        if (tdad_clock_now(probe->clock) >= deadline || probe->discarded >= FRAMES_MAX) {
            ctl_findings_add(probe->findings, "chip", CTL_VERDICT_PROBLEM, "the chip %s",
                             probe->status & TDAD_CSR_BUSY ? "stays busy"
                                                           : "keeps delivering frames without end");
            return ctl_findings_advise(
                probe->findings,
                "check that the CEC line is not held low and the crystal runs, then "
                "switch the board off and on");
        }
        if (!(probe->status & TDAD_CSR_INT))
            frame.count = 0;
        else if (!read_frame(probe, &frame))
            return false;
        if (frame.count > 0)
            probe->discarded++;
        else
            pause_briefly(probe);
    }
    return false;
}

static bool report_no_confirmation(const Probe *probe)
{
    ctl_findings_add(probe->findings, "chip", CTL_VERDICT_PROBLEM,
                     "the chip does not confirm a request%s",
                     probe->status & TDAD_CSR_SBY ? ", and is in Standby" : "");
    if (!(probe->control & TDAD_CCR_CEC))
        return ctl_findings_advise(probe->findings,
                                   "it has not been switched on, which may be why: start "
                                   "the daemon, which does that, and try again");
    return ctl_findings_advise(
        probe->findings, "%s",
        probe->status & TDAD_CSR_SBY
            ? "check that PSEN is high, wake it with a key, and try again"
            : "check its crystal and supply, then switch the board off and on");
}

/* Sends a request, and stores its confirmation in probe->answer. */
static bool exchange(Probe *probe, TdadFrame request)
{
    const int64_t deadline = tdad_clock_now(probe->clock) + ANSWER_TIMEOUT;
    g_autoptr(GError) error = NULL;

    if (!tdad_i2c_write(probe->i2c, TDAD_REG_CDR, (const uint8_t *)&request, request.count,
                        &error)) {
        ctl_findings_add(probe->findings, "bus", CTL_VERDICT_PROBLEM,
                         "reading works, but not writing: %s", error->message);
        return ctl_findings_advise(probe->findings,
                                   "check the pull-up resistors and the bus speed");
    }
    while (read_status(probe)) {
        TdadFrame *answer = &probe->answer;

        if (probe->status & TDAD_CSR_INT) {
            if (!sample_line(probe) || !read_frame(probe, answer))
                return false;
            if (tdad_frame_classify(answer) == TDAD_FRAME_CONFIRMATION &&
                tdad_frame_confirms(answer, &request))
                return true;
            probe->discarded += answer->count > 0;
        }
        if (tdad_clock_now(probe->clock) >= deadline)
            return report_no_confirmation(probe);
        pause_briefly(probe);
    }
    return false;
}

/*
 * Only a TDA9951 confirms a request for the time. A chip that is switched off may refuse every
 * request, though. In that case CSR identifies a TDA9951, which always has either SBY or PSEN set.
 */
static TdadModel identify_model(const Probe *probe)
{
    g_autoptr(GError) error = NULL;

    if (probe->answer.selector == TDAD_RTC_DATA_CNF)
        return TDAD_MODEL_TDA9951;
    tdad_frame_check_result(&probe->answer, &error);
    return g_error_matches(error, TDAD_ERROR, TDAD_ERROR_CEC_OFF) &&
                   (probe->status & (TDAD_CSR_SBY | TDAD_CSR_PSEN))
               ? TDAD_MODEL_TDA9951
               : TDAD_MODEL_TDA9950;
}

static void report_model(Probe *probe)
{
    const TdadModel wanted = probe->target->chip.model;

    probe->model = identify_model(probe);
    if (wanted == TDAD_MODEL_UNKNOWN || wanted == probe->model) {
        ctl_findings_add(probe->findings, "model", CTL_VERDICT_OK, "it is a %s with firmware %u.%u",
                         tdad_model_name(probe->model), probe->version >> 4, probe->version & 0x0f);
        return;
    }
    ctl_findings_add(probe->findings, "model", CTL_VERDICT_PROBLEM,
                     "it is a %s, but the configuration says %s", tdad_model_name(probe->model),
                     tdad_model_name(wanted));
    ctl_findings_advise(probe->findings, "set Model=auto");
}

static const char *level_name(bool high)
{
    return high ? "high" : "low";
}

static void report_polarity(const Probe *probe, const char *line, bool high)
{
    const CtlTarget *target = probe->target;

    /* The daemon sets a TDA9951's interrupt polarity (INT_POL) from the configuration, so either
     * polarity is fine. */
    if (probe->model == TDAD_MODEL_TDA9951) {
        if (high == !!(probe->configuration & TDAD_CCONR_INT_POL)) {
            ctl_findings_add(
                probe->findings, "interrupt", CTL_VERDICT_OK,
                "INT reaches %s; it is active %s now, and the daemon sets the polarity", line,
                level_name(high));
            return;
        }
        ctl_findings_add(probe->findings, "interrupt", CTL_VERDICT_PROBLEM,
                         "INT reaches %s inverted, so no InterruptActive= can match the chip",
                         line);
        ctl_findings_advise(probe->findings,
                            "remove the inverter, or remove InterruptLine= to poll");
    } else if (target->any_polarity || high == target->chip.interrupt_high) {
        ctl_findings_add(probe->findings, "interrupt", CTL_VERDICT_OK,
                         "INT reaches %s and is active %s", line, level_name(high));
        if (high != target->chip.interrupt_high)
            ctl_findings_advise(probe->findings, "set InterruptActive=%s", level_name(high));
    } else {
        ctl_findings_add(probe->findings, "interrupt", CTL_VERDICT_PROBLEM,
                         "INT on %s is active %s, but the configuration says %s", line,
                         level_name(high), level_name(!high));
        ctl_findings_advise(probe->findings, "set InterruptActive=%s, or change the INT_POL pin",
                            level_name(high));
    }
}

static void report_interrupt(const Probe *probe)
{
    const char *line = probe->target->chip.interrupt_line;
    CtlFindings *findings = probe->findings;

    if (!line) {
        ctl_findings_add(findings, "interrupt", CTL_VERDICT_NOTE,
                         "no line is named for INT, so the daemon polls, which is slower");
        ctl_findings_advise(findings,
                            "if INT is wired, try it with --interrupt-line CHIP:OFFSET, and set "
                            "InterruptLine=");
    } else if (probe->line_error) {
        ctl_findings_add_text(findings, "interrupt", CTL_VERDICT_PROBLEM,
                              probe->line_error->message);
    } else if (probe->level[false] == LEVEL_UNKNOWN || probe->level[true] == LEVEL_UNKNOWN) {
        ctl_findings_add(findings, "interrupt", CTL_VERDICT_WARNING,
                         "frames came too fast to test INT on %s", line);
        ctl_findings_advise(findings, "try again while the CEC line is quiet");
    } else if (probe->level[false] == probe->level[true]) {
        ctl_findings_add(findings, "interrupt", CTL_VERDICT_PROBLEM,
                         "%s stays %s while the chip raises INT, so INT is not wired to it", line,
                         level_name(probe->level[true]));
        ctl_findings_advise(findings,
                            "check the wire, the line's number ('gpioinfo') and that the pin is "
                            "set up as a GPIO; or remove InterruptLine= to poll");
    } else if (probe->edges == 0) {
        ctl_findings_add(findings, "interrupt", CTL_VERDICT_PROBLEM,
                         "%s follows INT, but reports no edges", line);
        ctl_findings_advise(findings,
                            "choose a line that can raise interrupts, or remove InterruptLine= "
                            "to poll");
    } else {
        report_polarity(probe, line, probe->level[true]);
    }
}

static void report_standby_line(const Probe *probe)
{
    const char *spec = probe->target->chip.standby_line;
    const bool wanted = probe->status & TDAD_CSR_SBY;
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadLine) line =
        tdad_board_open_line(probe->board, spec, TDAD_LINE_STANDBY, TDAD_LINE_INPUT, &error);
    bool high;

    if (!line || !tdad_line_get(line, &high, &error)) {
        ctl_findings_add_text(probe->findings, "standby", CTL_VERDICT_PROBLEM, error->message);
    } else if (high == wanted) {
        ctl_findings_add(probe->findings, "standby", CTL_VERDICT_OK,
                         "%s is %s, as SBY is; the other level cannot be tried safely", spec,
                         level_name(high));
    } else {
        ctl_findings_add(probe->findings, "standby", CTL_VERDICT_PROBLEM,
                         "%s is %s while SBY is %s, so SBY is not wired straight to it", spec,
                         level_name(high), level_name(wanted));
        ctl_findings_advise(probe->findings,
                            "check the wire and the line's number, or remove StandbyLine=");
    }
}

static void report_tda9951(const Probe *probe)
{
    g_autoptr(GError) error = NULL;

    if (!(probe->status & TDAD_CSR_PSEN)) {
        ctl_findings_add(
            probe->findings, "power", CTL_VERDICT_PROBLEM,
            "PSEN is low, so the chip assumes that it is on battery and stops its interfaces");
        ctl_findings_advise(probe->findings, "PSEN must be high while there is mains power");
    } else if (probe->status & TDAD_CSR_SBY) {
        ctl_findings_add(
            probe->findings, "standby", CTL_VERDICT_NOTE,
            "the chip is in Standby, as after a power-up; the daemon wakes it when it starts");
    }
    if (probe->target->chip.standby_line)
        report_standby_line(probe);
    if (!tdad_frame_check_result(&probe->answer, &error) && error->code == TDAD_ERROR_CLOCK_NOT_SET)
        ctl_findings_add(probe->findings, "clock", CTL_VERDICT_NOTE,
                         "the chip's clock has not been set");
}

static void on_edge(Probe *probe)
{
    probe->edges++;
}

static bool poll_address(gpointer data, uint8_t address, bool *present, GError **error)
{
    Probe *probe = data;
    const uint8_t header = (uint8_t)(CEC_LOG_ADDR_UNREGISTERED << 4 | address);
    g_autoptr(GError) cause = NULL;

    if (!exchange(probe, tdad_frame_cec(&header, 1))) {
        g_set_error_literal(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE,
                            "the chip stopped answering");
        return false;
    }
    *present = tdad_frame_check_result(&probe->answer, &cause);
    if (*present || cause->code == TDAD_ERROR_NOT_ACKNOWLEDGED)
        return true;
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

static void examine_cec(Probe *probe)
{
    uint8_t acknowledged[2];

    /* The check of INT is finished, and sampling its GPIO line would slow down every poll. */
    if (probe->line)
        g_signal_handlers_disconnect_by_data(probe->line, probe);
    g_clear_object(&probe->line);
    if (probe->model == TDAD_MODEL_TDA9951 && !(probe->status & TDAD_CSR_PSEN))
        ctl_findings_add(probe->findings, "line", CTL_VERDICT_NOTE,
                         "not examined: the chip sends nothing while it is on battery");
    else if (!(probe->control & TDAD_CCR_CEC))
        ctl_report_line_needs_daemon(
            "the chip's CEC interface is off, and the doctor changes no setting", probe->findings);
    else if (read_registers(probe, TDAD_REG_ACKH, acknowledged, sizeof acknowledged))
        ctl_examine_line_alone(poll_address, probe,
                               (uint16_t)(acknowledged[0] << 8 | acknowledged[1]), probe->findings);
}

static void examine(Probe *probe)
{
    if (!read_registers(probe, TDAD_REG_CVR, &probe->version, 1) ||
        !read_registers(probe, TDAD_REG_CCR, &probe->control, 1) ||
        !read_registers(probe, TDAD_REG_CCONR, &probe->configuration, 1) || !empty_mailbox(probe) ||
        !sample_line(probe) || !empty_mailbox(probe) || !exchange(probe, tdad_frame_rtc_read()))
        return;
    if (!read_status(probe) || (!(probe->status & TDAD_CSR_INT) && !sample_line(probe)))
        return;
    report_model(probe);
    report_interrupt(probe);
    if (probe->model == TDAD_MODEL_TDA9951)
        report_tda9951(probe);
    examine_cec(probe);
}

CtlProbeResult ctl_probe(TdadBoard *board, TdadClock *clock, const CtlTarget *target,
                         CtlFindings *findings)
{
    bool owned;
    g_autoptr(TdadI2c) i2c = ctl_probe_locate(board, target, findings, &owned);
    Probe probe = {board, clock, target, findings, i2c, .level = {LEVEL_UNKNOWN, LEVEL_UNKNOWN}};

    if (!i2c)
        return owned ? CTL_PROBE_OWNED : CTL_PROBE_DONE;
    if (target->chip.interrupt_line)
        probe.line = tdad_board_open_line(board, target->chip.interrupt_line, TDAD_LINE_INTERRUPT,
                                          TDAD_LINE_INPUT, &probe.line_error);
    if (probe.line)
        g_signal_connect_swapped(probe.line, "edge", G_CALLBACK(on_edge), &probe);
    examine(&probe);
    if (probe.discarded > 0)
        ctl_findings_add(findings, "chip", CTL_VERDICT_NOTE,
                         "unread frames were waiting in the chip, and were dropped: %u",
                         probe.discarded);
    if (probe.line)
        g_signal_handlers_disconnect_by_data(probe.line, &probe);
    g_clear_object(&probe.line);
    g_clear_error(&probe.line_error);
    return CTL_PROBE_DONE;
}
