/* Reads a kernel adapter's addresses, and polls the CEC line through it. */
#include "tdactl/doctor/probe-adapter.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>

#include "base/error.h"
#include "cec/adapter/kernel-api.h"
#include "tdactl/doctor/line.h"

static bool poll_address(gpointer data, uint8_t address, bool *present, GError **error)
{
    const TdadCecMessage poll = tdad_cec_poll_message(CEC_LOG_ADDR_UNREGISTERED, address);
    struct cec_msg frame = {.len = 1, .msg = {poll.bytes[0]}};
    g_autoptr(GError) cause = ioctl(GPOINTER_TO_INT(data), CEC_TRANSMIT, &frame) < 0
                                  ? tdad_kernel_refusal_error(errno, &poll)
                                  : tdad_kernel_status_error(frame.tx_status);

    *present = !cause;
    if (!cause || g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED))
        return true;
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

static void check_physical_address(int fd, CtlFindings *findings)
{
    struct cec_caps caps = {0};
    uint16_t physical = CEC_PHYS_ADDR_INVALID;

    ioctl(fd, CEC_ADAP_G_CAPS, &caps);
    ioctl(fd, CEC_ADAP_G_PHYS_ADDR, &physical);

    g_autofree char *place = tdad_cec_physical_format(physical);

    if (physical != CEC_PHYS_ADDR_INVALID) {
        ctl_findings_add(findings, "cec", CTL_VERDICT_OK, "the adapter's physical address is %s",
                         place);
    } else if (caps.capabilities & CEC_CAP_PHYS_ADDR) {
        ctl_findings_add(findings, "cec", CTL_VERDICT_NOTE,
                         "this adapter has no physical address until the daemon gives it one");
    } else {
        ctl_findings_add(findings, "cec", CTL_VERDICT_WARNING,
                         "the kernel has no physical address, so hot plug is low or the EDID has "
                         "none");
        ctl_findings_advise(findings, "switch the TV on, and check that its cable is in the HDMI "
                                      "socket of this adapter");
    }
}

void ctl_probe_adapter(int fd, CtlFindings *findings)
{
    struct cec_log_addrs addresses = {0};

    check_physical_address(fd, findings);
    ioctl(fd, CEC_ADAP_G_LOG_ADDRS, &addresses);
    if (addresses.num_log_addrs == 0) {
        ctl_report_line_needs_daemon("the kernel sends nothing until the adapter is configured",
                                     findings);
        return;
    }
    /* On a blocking descriptor, CEC_TRANSMIT returns the result. */
    fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) & ~O_NONBLOCK);
    ctl_examine_line_alone(poll_address, GINT_TO_POINTER(fd), addresses.log_addr_mask, findings);
}
