/* Polls the logical addresses, and turns the results into findings about the line and the TV. */
#include "tdactl/doctor/line.h"

#include <linux/cec.h>

#include "base/error.h"

/* A fault is taken to be permanent once this many polls in a row have failed with one. */
#define ATTEMPTS 3

#define UNPLUG "unplug the other HDMI devices one by one until the fault goes"
#define START_DAEMON "start the daemon, and run the doctor again"

typedef struct {
    TdadError code;
    const char *message;
    const char *remedy;
} Fault;

static const Fault faults[] = {
    {TDAD_ERROR_LINE_BUSY, "the CEC line is held low",
     UNPLUG "; a device without mains power can do this. If it stays, check the cable and the "
            "board's pull-up resistor"},
    {TDAD_ERROR_BIT_TIMING, "the bit timing on the CEC line is wrong",
     "try a shorter or better cable, and " UNPLUG},
    {TDAD_ERROR_ARBITRATION_LOST,
     "the box loses arbitration: a device floods the CEC line or pulls it low", UNPLUG},
    /* Most kernel drivers report a line that is held low as one of these two general errors. */
    {TDAD_ERROR_TIMEOUT, "a poll does not finish, as when the CEC line is held low", UNPLUG},
    {TDAD_ERROR_FAILED, "the adapter cannot send a poll, as when the CEC line is held low",
     UNPLUG ", and see the kernel's log"},
};

static const Fault *find_fault(const GError *error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        if (g_error_matches(error, TDAD_ERROR, (gint)faults[i].code))
            return &faults[i];
    return NULL;
}

char *ctl_format_address_mask(uint16_t mask)
{
    GString *text = g_string_new(NULL);

    for (unsigned address = 0; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (mask >> address & 1)
            g_string_append_printf(text, "%s%u", text->len ? ", " : "", address);
    return g_string_free(text, FALSE);
}

/* Polls an address, and tries again if the CEC line has a fault. The fault is stored in *seen. */
static bool poll_with_retries(CtlPoll poll, gpointer data, uint8_t address, bool *present,
                              const Fault **seen, GError **error)
{
    for (unsigned attempt = 1;; attempt++) {
        g_autoptr(GError) cause = NULL;

        if (poll(data, address, present, &cause))
            return true;
        if (!find_fault(cause) || attempt == ATTEMPTS) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
        *seen = find_fault(cause);
    }
}

static void report_failure(const GError *error, CtlFindings *findings)
{
    const Fault *fault = find_fault(error);
    g_autofree char *text = g_strconcat("not examined: ", error->message, NULL);

    if (fault) {
        ctl_findings_add(findings, "line", CTL_VERDICT_PROBLEM, "%s", fault->message);
        ctl_findings_advise(findings, "%s", fault->remedy);
    } else {
        ctl_findings_add_text(findings, "line", CTL_VERDICT_NOTE, text);
    }
}

static void report_survey(const CtlSurvey *survey, const Fault *seen, CtlFindings *findings)
{
    g_autofree char *present = ctl_format_address_mask(survey->present);

    if (!survey->present) {
        ctl_findings_add(findings, "line", CTL_VERDICT_PROBLEM, "no device acknowledges a poll");
        ctl_findings_advise(findings,
                            "plug the cable in, and switch CEC on in the TV's menu, where each "
                            "maker has its own name for it. Some cables, adapters and splitters "
                            "do not connect pin 13, which carries CEC");
    } else if (seen) {
        ctl_findings_add(findings, "line", CTL_VERDICT_WARNING, "at times %s", seen->message);
        ctl_findings_advise(findings, "%s", seen->remedy);
    } else {
        ctl_findings_add(findings, "line", CTL_VERDICT_OK,
                         "the CEC line works, and these addresses acknowledge: %s", present);
    }
}

CtlSurvey ctl_examine_line(CtlPoll poll, gpointer data, uint16_t own, CtlFindings *findings)
{
    CtlSurvey survey = {0};
    const Fault *seen = NULL;

    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++) {
        g_autoptr(GError) error = NULL;
        bool present = false;

        if (own >> address & 1 || poll_with_retries(poll, data, address, &present, &seen, &error)) {
            survey.present |= (uint16_t)(present << address);
            continue;
        }
        /* A kernel adapter without a physical address polls only the TV. */
        if (address > 0 && g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NO_PHYSICAL_ADDRESS))
            break;
        report_failure(error, findings);
        return survey;
    }
    report_survey(&survey, seen, findings);
    survey.works = survey.present != 0;
    return survey;
}

bool ctl_check_tv_is_present(const CtlSurvey *survey, uint16_t own, CtlFindings *findings)
{
    if (own & CEC_LOG_ADDR_MASK_TV) {
        ctl_findings_add(findings, "tv", CTL_VERDICT_NOTE, "the box itself is the TV");
    } else if (!survey->works) {
        ctl_findings_add(findings, "tv", CTL_VERDICT_NOTE, "not examined: that needs the CEC line");
    } else if (survey->present & CEC_LOG_ADDR_MASK_TV) {
        return true;
    } else if (survey->present & CEC_LOG_ADDR_MASK_AUDIOSYSTEM) {
        ctl_findings_add(findings, "tv", CTL_VERDICT_NOTE,
                         "no TV acknowledges but a receiver does, as with a projector without CEC");
        ctl_findings_advise(findings, "if the display has CEC, switch that on in its menu");
    } else {
        ctl_findings_add(findings, "tv", CTL_VERDICT_PROBLEM,
                         "the TV does not acknowledge a poll, although other devices do");
        ctl_findings_advise(findings,
                            "switch the TV on, switch CEC on in its menu, and check its cable");
    }
    return false;
}

void ctl_examine_line_alone(CtlPoll poll, gpointer data, uint16_t own, CtlFindings *findings)
{
    const CtlSurvey survey = ctl_examine_line(poll, data, own, findings);

    if (!ctl_check_tv_is_present(&survey, own, findings))
        return;
    ctl_findings_add(findings, "tv", CTL_VERDICT_NOTE,
                     "the TV acknowledges polls; its answers and the box's logical addresses were "
                     "not examined");
    ctl_findings_advise(findings, START_DAEMON);
}

void ctl_report_line_needs_daemon(const char *reason, CtlFindings *findings)
{
    ctl_findings_add(findings, "line", CTL_VERDICT_NOTE,
                     "the CEC line, the logical addresses and the TV were not examined: %s",
                     reason);
    ctl_findings_advise(findings, START_DAEMON);
}
