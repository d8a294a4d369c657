/* Turns a device's properties and counters into findings. */
#include "tdactl/doctor/via-daemon.h"

#include "api/schema.h"
#include "cec/protocol/message.h"
#include "chip/fault.h"
#include "tdactl/values.h"

static const char *text_of(GVariant *properties, const char *name)
{
    const char *text;

    return g_variant_lookup(properties, name, "&s", &text) ? text : "";
}

static bool is_kernel_adapter(GVariant *properties)
{
    return g_str_equal(text_of(properties, "Model"), "kernel");
}

static bool check_chip(GVariant *properties, CtlFindings *findings)
{
    const char *state = text_of(properties, "State");
    uint8_t address;

    if (g_str_equal(state, "unreachable"))
        return ctl_findings_add_text(findings, "chip", CTL_VERDICT_PROBLEM,
                                     text_of(properties, "Problem"));
    if (!g_str_equal(state, "ready")) {
        ctl_findings_add(findings, "chip", CTL_VERDICT_WARNING,
                         "the daemon is still setting the chip up");
        ctl_findings_advise(findings, "try again after 'tdactl wait State=ready --timeout 10s'");
        return false;
    }
    if (is_kernel_adapter(properties))
        return ctl_findings_add(findings, "adapter", CTL_VERDICT_OK, "the daemon has %s open",
                                text_of(properties, "Bus"));
    if (g_variant_lookup(properties, "Address", "y", &address))
        ctl_findings_add(findings, "address", CTL_VERDICT_OK, "the chip answers at 0x%02x on %s",
                         address, text_of(properties, "Bus"));
    return ctl_findings_add(findings, "model", CTL_VERDICT_OK, "it is a %s with firmware %s",
                            text_of(properties, "Model"), text_of(properties, "FirmwareVersion"));
}

static void check_interrupt(GVariant *properties, CtlFindings *findings)
{
    const char *line = text_of(properties, "InterruptLine");
    const char *problem = text_of(properties, "InterruptProblem");

    if (*problem) {
        ctl_findings_add_text(findings, "interrupt", CTL_VERDICT_PROBLEM, problem);
        ctl_findings_add(findings, "interrupt", CTL_VERDICT_NOTE,
                         "with the daemon stopped, 'tdactl doctor --direct' shows whether the "
                         "wiring or the polarity is wrong");
    } else if (*line) {
        ctl_findings_add(findings, "interrupt", CTL_VERDICT_OK,
                         "the daemon has seen no fault of INT on %s", line);
    } else {
        ctl_findings_add(findings, "interrupt", CTL_VERDICT_NOTE,
                         "no line is named for INT, so the daemon polls, which is slower");
        ctl_findings_advise(findings, "if INT is wired, set InterruptLine=");
    }
}

static void check_counters(GVariant *counters, CtlFindings *findings)
{
    for (TdadFault fault = 0; fault < TDAD_FAULT_COUNT; fault++) {
        const TdadFaultInfo *info = tdad_fault_info(fault);
        guint64 count = 0;

        if (!g_variant_lookup(counters, info->counter, "t", &count) || count == 0)
            continue;
        ctl_findings_add(findings, "faults", CTL_VERDICT_WARNING, "%s is %" G_GUINT64_FORMAT ": %s",
                         info->counter, count, info->advice);
    }
}

static void check_cec(GVariant *properties, CtlFindings *findings)
{
    g_autoptr(GVariant) addresses = g_variant_lookup_value(properties, "LogicalAddresses", NULL);
    g_autofree char *held = addresses ? ctl_format_value("addresses", addresses) : g_strdup("");
    uint16_t physical = CEC_PHYS_ADDR_INVALID;

    g_variant_lookup(properties, "PhysicalAddress", "q", &physical);

    g_autofree char *place = tdad_cec_physical_format(physical);

    if (physical == CEC_PHYS_ADDR_INVALID) {
        ctl_findings_add(findings, "cec", CTL_VERDICT_WARNING,
                         "the box does not know its physical address");
        ctl_findings_advise(findings,
                            "check the HDMI cable, or set PhysicalAddress=1.0.0.0 for the TV's "
                            "first input");
    } else if (!*held) {
        ctl_findings_add(findings, "cec", CTL_VERDICT_WARNING, "the box holds no logical address");
        ctl_findings_advise(findings,
                            "the CEC line may be held low, or all addresses of its DeviceTypes= "
                            "are taken; the daemon's log says which");
    } else {
        ctl_findings_add(findings, "cec", CTL_VERDICT_OK, "the box is %s at %s", held, place);
    }
}

/*
 * Checks one interface. By convention, it reports trouble in a property whose name ends in
 * "Problem".
 */
static void check_feature(const char *interface, GVariant *properties, CtlFindings *findings)
{
    g_autofree char *check = g_ascii_strdown(interface, (gssize)strlen(interface) - 1);
    gboolean standby = FALSE;

    for (size_t i = 0; i < g_variant_n_children(properties); i++) {
        const char *name;

        g_variant_get_child(properties, i, "{&sv}", &name, NULL);
        if (g_str_has_suffix(name, "Problem") && *text_of(properties, name))
            ctl_findings_add_text(findings, g_intern_string(check), CTL_VERDICT_PROBLEM,
                                  text_of(properties, name));
    }
    if (g_str_equal(interface, "Cec1"))
        check_cec(properties, findings);
    if (g_str_equal(interface, "Standby1") &&
        g_variant_lookup(properties, "Active", "b", &standby) && standby) {
        ctl_findings_add(findings, "standby", CTL_VERDICT_WARNING,
                         "the chip is in Standby, where it passes on no message or key");
        ctl_findings_advise(findings, "%s",
                            g_str_equal(text_of(properties, "PowerSource"), "battery")
                                ? "it is on battery: PSEN must be high while there is mains power"
                                : "run 'tdactl sleep leave'");
    }
}

bool ctl_examine_via_daemon(TdadClient *client, const char *device, CtlFindings *findings,
                            GError **error)
{
    g_autoptr(GVariant) properties = tdad_client_get_properties(client, device, "Device1", error);
    g_autoptr(GVariant) results = NULL;

    if (!properties)
        return false;
    if (!check_chip(properties, findings))
        return true;
    if (!is_kernel_adapter(properties))
        check_interrupt(properties, findings);
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        const char *name = tdad_schema_short_name(*each);
        g_autoptr(GVariant) values = tdad_client_get_properties(client, device, name, NULL);

        if (values && !g_str_equal(name, "Device1"))
            check_feature(name, values, findings);
    }
    results = tdad_client_call(client, device, "Device1.GetCounters", NULL, error);
    if (!results)
        return false;

    g_autoptr(GVariant) counters = g_variant_get_child_value(results, 0);

    check_counters(counters, findings);
    return true;
}
