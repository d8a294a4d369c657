/* tdactl doctor: decides which devices to examine, and whether directly or through the daemon. */
#include <unistd.h>

#include "base/text.h"
#include "build-config.h"
#include "hw/cec-node.h"
#include "tdactl/ctl.h"
#include "tdactl/doctor/cable.h"
#include "tdactl/doctor/probe-adapter.h"
#include "tdactl/doctor/probe.h"
#include "tdactl/doctor/target.h"
#include "tdactl/doctor/via-daemon.h"

typedef struct {
    Ctl *ctl;
    CtlRecord *list;
    unsigned problems;
    unsigned warnings;
} Report;

static void put_device(Report *report, const char *name, const char *method,
                       const CtlFindings *findings)
{
    g_autofree char *title = g_strdup_printf(
        "%s%s", name, g_str_equal(method, "daemon") ? ", as the running daemon sees it" : "");
    CtlRecord *item = ctl_item(report->list, title);

    ctl_put_json(item, "name", json_string(name));
    ctl_put_json(item, "method", json_string(method));
    ctl_findings_put(findings, item);
    report->problems += ctl_findings_count(findings, CTL_VERDICT_PROBLEM);
    report->warnings += ctl_findings_count(findings, CTL_VERDICT_WARNING);
}

static bool ask_daemon(Report *report, const char *device, GError **error)
{
    g_autoptr(CtlFindings) findings = ctl_findings_new();
    const bool good =
        ctl_examine_via_daemon(ctl_client(report->ctl, NULL), device, findings, error);

    ctl_translate_error(report->ctl, error);
    if (good)
        put_device(report, device, "daemon", findings);
    return good;
}

static bool ask_daemon_about_all(Report *report, GError **error)
{
    GVariant *devices = ctl_devices(report->ctl, error);

    for (size_t i = 0; devices && i < g_variant_n_children(devices); i++) {
        const char *name;

        g_variant_get_child(devices, i, "{&s*}", &name, NULL);
        if (!ask_daemon(report, name, error))
            return false;
    }
    return devices != NULL;
}

/*
 * Returns the name of the daemon's device that uses the chip `target` on the bus `path`, or the
 * kernel adapter `path` if `target` is NULL. Returns NULL if there is none.
 */
static const char *find_owner(Ctl *ctl, const char *path, const CtlTarget *target)
{
    GVariant *devices = ctl_devices(ctl, NULL);

    for (size_t i = 0; devices && i < g_variant_n_children(devices); i++) {
        const char *name;
        const char *bus;
        uint8_t address;
        g_autofree const char **interfaces = NULL;

        g_variant_get_child(devices, i, "{&s^a&s}", &name, &interfaces);

        g_autoptr(GVariant) values =
            tdad_client_get_properties(ctl_client(ctl, NULL), name, "Device1", NULL);

        if (values && !g_strv_contains(interfaces, "org.tdad.Simulator1") &&
            g_variant_lookup(values, "Bus", "&s", &bus) && g_str_equal(bus, path) &&
            g_variant_lookup(values, "Address", "y", &address) &&
            (!target || target->any_address || address == target->chip.address))
            return name;
    }
    return NULL;
}

static void report_owned(Ctl *ctl, CtlFindings *findings)
{
    g_autoptr(GError) error = NULL;

    ctl_findings_add(
        findings, "daemon", CTL_VERDICT_PROBLEM,
        "a running tdad owns the chip, so it was left alone, and that daemon could not be asked");
    if (!ctl_client(ctl, &error) && g_error_matches(error, CTL_ERROR, CTL_ERROR_NOT_ALLOWED))
        ctl_findings_advise(findings, "%s", error->message);
    else
        ctl_findings_advise(findings,
                            "say where that daemon is with --socket or --session, or stop it");
}

static bool examine(Report *report, TdadSection *section, const CtlTarget *target, GError **error)
{
    g_autoptr(CtlFindings) findings = ctl_findings_new();
    g_autoptr(TdadBoard) board = tdad_linux_board_new();
    g_autoptr(TdadClock) clock = tdad_clock_new();

    /*
     * Connect to the daemon only once the probe shows that it is running, because connecting could
     * make systemd start it.
     */
    if (ctl_probe(board, clock, target, findings) == CTL_PROBE_OWNED) {
        const char *owner = find_owner(report->ctl, target->chip.bus, target);

        if (owner)
            return ask_daemon(report, owner, error);
        report_owned(report->ctl, findings);
    } else {
        ctl_probe_cable(section, findings);
    }
    put_device(report, section ? tdad_section_name(section) : target->chip.bus, "direct", findings);
    return true;
}

/* Examines a kernel adapter (/dev/cecN). Its wiring is left to its driver. */
static bool examine_adapter(Report *report, TdadSection *section, const char *path, GError **error)
{
    g_autoptr(CtlFindings) findings = ctl_findings_new();
    g_autoptr(GError) cause = NULL;
    struct cec_caps capabilities;
    const int fd = tdad_cec_node_open(path, &capabilities, &cause);
    const char *owner = fd < 0 ? find_owner(report->ctl, path, NULL) : NULL;

    if (owner)
        return ask_daemon(report, owner, error);
    if (fd < 0) {
        ctl_findings_add_text(findings, "adapter", CTL_VERDICT_PROBLEM, cause->message);
    } else {
        ctl_findings_add(findings, "adapter", CTL_VERDICT_OK, "%s is free, and its driver is %.*s",
                         path, (int)sizeof capabilities.driver, capabilities.driver);
        ctl_probe_adapter(fd, findings);
        close(fd);
    }
    ctl_probe_cable(section, findings);
    put_device(report, tdad_section_name(section), "direct", findings);
    return true;
}

static bool examine_section(Report *report, TdadSection *section, GError **error)
{
    g_auto(CtlTarget) target = {0};

    return ctl_target_read(report->ctl, section, &target, error) &&
           examine(report, section, &target, error);
}

static void report_configuration(Report *report, const char *name, const char *text)
{
    g_autoptr(CtlFindings) findings = ctl_findings_new();

    ctl_findings_add_text(findings, "config", CTL_VERDICT_PROBLEM, text);
    put_device(report, name, "direct", findings);
}

static void report_nothing_to_examine(Report *report, const char *path, const char *cause)
{
    g_autofree char *buses = ctl_probe_list_buses();
    g_autofree char *text = g_strdup_printf(
        "%s; name the chip's bus with --bus: %s%s", cause,
        *buses ? "there are " : "there is none yet, so run 'modprobe i2c-dev'", buses);

    report_configuration(report, path, text);
}

static bool examine_group(Report *report, TdadSection *section, GError **error)
{
    const char *adapter = tdad_section_get_string(section, "Adapter");
    g_auto(TdadChipConfig) config = {0};
    g_autoptr(GError) cause = NULL;

    if (adapter && *adapter)
        return examine_adapter(report, section, adapter, error);
    if (tdad_chip_config_read(&config, section, &cause))
        return examine_section(report, section, error);
    report_configuration(report, tdad_section_name(section), cause->message);
    return true;
}

static bool examine_configured(Report *report, GError **error)
{
    const char *named = ctl_option(report->ctl, "config");
    const char *path = named ? named : TDAD_CONFIG_FILE;
    const char *wanted = ctl_option(report->ctl, "device");
    g_autoptr(GError) cause = NULL;
    g_autoptr(TdadKeyFile) file = tdad_key_file_load(path, &cause);
    unsigned count = 0;

    if (!file && !named && cause->domain == G_IO_ERROR)
        report_nothing_to_examine(report, path, cause->message);
    else if (!file)
        report_configuration(report, path, cause->message);
    for (unsigned i = 0; file && i < tdad_key_file_sections(file)->len; i++) {
        TdadSection *section = tdad_key_file_sections(file)->pdata[i];

        if (!tdad_text_same_name(tdad_section_kind(section), "Device") ||
            (wanted && !g_str_equal(wanted, tdad_section_name(section))))
            continue;
        count++;
        if (!examine_group(report, section, error))
            return false;
    }
    if (file && count == 0 && wanted)
        return ctl_fail(error, TDAD_ERROR_NO_SUCH_DEVICE, "%s has no [Device %s]", path, wanted);
    if (file && count == 0)
        report_configuration(report, path, "the file has no device; add [Device hdmi0] and Bus=");
    return true;
}

static bool examine_all(Report *report, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (ctl_flag(report->ctl, "bus"))
        return examine_section(report, NULL, error);
    if (ctl_target_is_named(report->ctl) || ctl_flag(report->ctl, "direct"))
        return examine_configured(report, error);
    if (ctl_client(report->ctl, &cause))
        return ask_daemon_about_all(report, error);
    if (!g_error_matches(cause, CTL_ERROR, CTL_ERROR_NOT_ALLOWED))
        return examine_configured(report, error);

    g_autoptr(CtlFindings) findings = ctl_findings_new();

    ctl_findings_add_text(findings, "access", CTL_VERDICT_PROBLEM, cause->message);
    put_device(report, "tdad", "direct", findings);
    return true;
}

static bool run(Ctl *ctl, GError **error)
{
    Report report = {ctl, ctl_list(ctl_result(ctl), "devices", NULL)};

    if (!ctl_target_check_options(ctl, error) || !examine_all(&report, error))
        return false;
    if (ctl_record_is_empty(report.list))
        report_configuration(&report, "tdad",
                             "the daemon has no device; add [Device hdmi0] and Bus=");
    ctl_put_json(ctl_result(ctl), "problems", json_integer(report.problems));
    ctl_put_json(ctl_result(ctl), "warnings", json_integer(report.warnings));
    if (report.problems > 0) {
        g_set_error(error, CTL_ERROR, CTL_ERROR_PROBLEMS_FOUND, "found %u problem%s",
                    report.problems, report.problems == 1 ? "" : "s");
        return false;
    }
    ctl_put_line(ctl_result(ctl), "%s", "");
    ctl_put_line(ctl_result(ctl), "No problems found%s.",
                 report.warnings ? ", but see the warnings" : "");
    ctl_style(ctl_result(ctl), report.warnings ? CTL_STYLE_WARNING : CTL_STYLE_GOOD);
    return true;
}

const CtlCommand ctl_doctor_command = {
    .name = "doctor",
    .group = CTL_GROUP_DEBUG,
    .summary = "Check the board, its wiring and CEC, and say what to fix",
    .description =
        "Checks the permissions, the I2C controller, whether a kernel driver holds the chip, which "
        "of the addresses 0x34 to 0x37 answer, the chip's model, and the wiring and polarity of "
        "its INT pin. It then checks the HDMI cable, the CEC line, the box's addresses and the "
        "TV's "
        "answers. It wakes nothing. The exit status is 12 if there is a problem.\n"
        "The doctor never touches a chip that a running daemon owns; it asks the daemon instead. "
        "If no daemon is running, the devices in " TDAD_CONFIG_FILE
        " are examined directly, and the options below override their configuration keys. The "
        "doctor changes no setting and never resets a chip. It asks the chip for the time, and "
        "polls the CEC line if the chip's CEC interface is already on. It says what it could not "
        "examine without the daemon.",
    .options =
        CTL_OPTIONS({"direct", NULL,
                     "Examine the hardware first, and contact the daemon only if it owns the chip, "
                     "so that systemd does not start it"},
                    CTL_TARGET_OPTIONS),
    .examples = CTL_EXAMPLES({"tdactl doctor", "Check the configured devices"},
                             {"tdactl doctor --bus /dev/i2c-1 --interrupt-line gpiochip0:17",
                              "Check a new board before it has a configuration"}),
    .run = run,
};
