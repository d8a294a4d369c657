/*
 * Turns the state of hot plug and the EDID into findings, and reads hot plug and the EDID directly
 * if no daemon is running.
 */
#include "tdactl/doctor/cable.h"

#include "cec/line/addresses.h"
#include "port/edid-probe.h"

void ctl_check_cable(const CtlCable *cable, CtlFindings *findings)
{
    g_autofree char *given = tdad_cec_physical_format(cable->edid_address);
    g_autofree char *used = tdad_cec_physical_format(cable->box_address);

    if (!cable->connected) {
        ctl_findings_add(findings, "cable", CTL_VERDICT_WARNING, "no display signals hot plug");
        ctl_findings_advise(findings, "plug the cable in and switch the TV on; many TVs drop hot "
                                      "plug in standby, which is no fault");
    } else if (cable->edid_address == CEC_PHYS_ADDR_INVALID) {
        ctl_findings_add(findings, "cable", CTL_VERDICT_NOTE,
                         "a display is connected, but no EDID gives a physical address");
    } else if (cable->box_address != CEC_PHYS_ADDR_INVALID &&
               cable->box_address != cable->edid_address) {
        ctl_findings_add(findings, "cable", CTL_VERDICT_WARNING,
                         "the box uses %s but the EDID gives %s, so the TV may show another input",
                         used, given);
        ctl_findings_advise(findings, "set PhysicalAddress=auto, unless the EDID is wrong");
    } else {
        ctl_findings_add(findings, "cable", CTL_VERDICT_OK,
                         "a display is connected, and its EDID gives %s", given);
    }
}

void ctl_report_cable_unknown(CtlFindings *findings)
{
    ctl_findings_add(findings, "cable", CTL_VERDICT_NOTE,
                     "not examined: the device has no source of hot plug or an EDID");
    ctl_findings_advise(findings, "to have it examined, set Connector= or DdcBus=");
}

void ctl_report_port_problem(const char *text, CtlFindings *findings)
{
    ctl_findings_add_text(findings, "port", CTL_VERDICT_PROBLEM, text);
    if (!strstr(text, "; "))
        ctl_findings_advise(findings, "check the cable and any switch, or set PhysicalAddress=");
}

static void store_probe(GObject *source, GAsyncResult *result, gpointer data)
{
    *(TdadEdidProbe **)data = tdad_edid_probe_finish(result);
}

static TdadEdidProbe *read_edid(TdadPortConfig *config)
{
    g_autoptr(TdadBoard) board = tdad_linux_board_new();
    g_autoptr(TdadClock) clock = tdad_clock_new();
    TdadEdidProbe *probe = NULL;

    tdad_edid_probe_async(clock, config, board, TDAD_HOTPLUG_UNKNOWN, store_probe, &probe);
    while (!probe)
        g_main_context_iteration(NULL, TRUE);
    return probe;
}

static void report_probe(const TdadEdidProbe *probe, uint16_t configured, CtlFindings *findings)
{
    const bool has_address = probe->bytes && probe->edid.address != 0;
    /* A missing DRM connector is a failure only if no fixed physical address is configured. */
    const GError *failure = probe->failure || configured != CEC_PHYS_ADDR_INVALID
                                ? probe->failure
                                : probe->no_connector;

    if (probe->bytes && probe->edid.warning)
        ctl_findings_add_text(findings, "port", CTL_VERDICT_WARNING, probe->edid.warning);
    if (failure && !probe->optional)
        ctl_report_port_problem(failure->message, findings);
    else if (!probe->bytes && probe->hotplug == TDAD_HOTPLUG_UNKNOWN)
        ctl_report_cable_unknown(findings);
    else
        ctl_check_cable(&(CtlCable){probe->hotplug != TDAD_HOTPLUG_LOW,
                                    has_address ? probe->edid.address : CEC_PHYS_ADDR_INVALID,
                                    probe->optional ? CEC_PHYS_ADDR_INVALID : configured},
                        findings);
}

void ctl_probe_cable(TdadSection *section, CtlFindings *findings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadPortConfig) config =
        section ? tdad_port_config_read(section, false, &error) : NULL;
    TdadCecAddressConfig addresses;

    if (!section) {
        ctl_findings_add(findings, "cable", CTL_VERDICT_NOTE,
                         "not examined: that needs a configuration");
    } else if (!config || !tdad_cec_address_config_read(&addresses, section, &error)) {
        ctl_findings_add_text(findings, "config", CTL_VERDICT_PROBLEM, error->message);
    } else if (config->ddc_bus &&
               (config->ls_oe != TDAD_LS_OE_ABSENT || config->outputs[TDAD_PORT_EN])) {
        ctl_findings_add(findings, "cable", CTL_VERDICT_NOTE,
                         "not examined: only the daemon switches the port's level shifter on");
    } else {
        g_autoptr(TdadEdidProbe) probe = read_edid(config);

        report_probe(probe, addresses.physical, findings);
    }
}
