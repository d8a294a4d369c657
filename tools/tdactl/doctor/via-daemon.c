/* Turns a device's properties and counters into findings. */
#include "tdactl/doctor/via-daemon.h"

#include "api/schema.h"
#include "chip/fault.h"
#include "tdactl/doctor/cable.h"
#include "tdactl/doctor/room.h"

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

static void check_standby(GVariant *properties, CtlFindings *findings)
{
    gboolean standby = FALSE;

    if (g_str_equal(text_of(properties, "PowerSource"), "battery")) {
        ctl_findings_add(findings, "standby", CTL_VERDICT_PROBLEM,
                         "the chip is in Standby on its battery, where CEC and all keys stop");
        ctl_findings_advise(findings, "PSEN must be high while there is mains power");
    } else if (g_variant_lookup(properties, "Active", "b", &standby) && standby) {
        ctl_findings_add(findings, "standby", CTL_VERDICT_WARNING,
                         "the chip is in Standby, where it passes on no message or key");
        ctl_findings_advise(findings, "run 'tdactl sleep leave'");
    }
}

/*
 * Checks one interface. By convention, it reports trouble in properties whose names end in
 * "Problem" or "Warning".
 */
static void check_feature(const char *interface, GVariant *properties, CtlFindings *findings)
{
    g_autofree char *check = g_ascii_strdown(interface, (gssize)strlen(interface) - 1);

    for (size_t i = 0; i < g_variant_n_children(properties); i++) {
        const char *name;

        g_variant_get_child(properties, i, "{&sv}", &name, NULL);

        const char *text = text_of(properties, name);

        if (*text && g_str_equal(interface, "Port1") && g_str_equal(name, "Problem"))
            ctl_report_port_problem(text, findings);
        else if (*text && g_str_has_suffix(name, "Problem"))
            ctl_findings_add_text(findings, g_intern_string(check), CTL_VERDICT_PROBLEM, text);
        else if (*text && g_str_has_suffix(name, "Warning"))
            ctl_findings_add_text(findings, g_intern_string(check), CTL_VERDICT_WARNING, text);
    }
    if (g_str_equal(interface, "Standby1"))
        check_standby(properties, findings);
}

bool ctl_examine_via_daemon(TdadClient *client, const char *device, CtlFindings *findings,
                            GError **error)
{
    g_autoptr(GVariant) properties = tdad_client_get_properties(client, device, "Device1", error);
    g_autoptr(GVariant) results = NULL;

    if (!properties)
        return false;
    if (!check_chip(properties, findings)) {
        ctl_findings_add(findings, "line", CTL_VERDICT_NOTE,
                         "the CEC line, the addresses and the TV were not examined");
        return true;
    }
    if (!is_kernel_adapter(properties))
        check_interrupt(properties, findings);
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        const char *name = tdad_schema_short_name(*each);
        g_autoptr(GVariant) values = tdad_client_get_properties(client, device, name, NULL);

        /* Device1 and Cec1 have checks of their own. */
        if (values && !g_str_equal(name, "Device1") && !g_str_equal(name, "Cec1"))
            check_feature(name, values, findings);
    }
    if (!ctl_examine_room(client, device, is_kernel_adapter(properties), findings, error))
        return false;
    results = tdad_client_call(client, device, "Device1.GetCounters", NULL, error);
    if (!results)
        return false;

    g_autoptr(GVariant) counters = g_variant_get_child_value(results, 0);

    check_counters(counters, findings);
    return true;
}
