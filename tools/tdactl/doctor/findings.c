/* Collects and shows the doctor's findings. */
#include "tdactl/doctor/findings.h"

static void free_finding(gpointer data)
{
    CtlFinding *finding = data;

    g_free(finding->message);
    g_free(finding->remedy);
    g_free(finding);
}

CtlFindings *ctl_findings_new(void)
{
    return g_ptr_array_new_with_free_func(free_finding);
}

bool ctl_findings_add(CtlFindings *findings, const char *check, CtlVerdict verdict,
                      const char *format, ...)
{
    CtlFinding *finding = g_new(CtlFinding, 1);
    va_list arguments;

    va_start(arguments, format);
    *finding = (CtlFinding){check, verdict, g_strdup_vprintf(format, arguments), NULL};
    va_end(arguments);
    g_ptr_array_add(findings, finding);
    return verdict != CTL_VERDICT_PROBLEM;
}

bool ctl_findings_add_text(CtlFindings *findings, const char *check, CtlVerdict verdict,
                           const char *text)
{
    g_auto(GStrv) parts = g_strsplit(text, "; ", 2);
    const bool good = ctl_findings_add(findings, check, verdict, "%s", parts[0] ? parts[0] : "");

    return parts[0] && parts[1] ? ctl_findings_advise(findings, "%s", parts[1]) : good;
}

bool ctl_findings_advise(CtlFindings *findings, const char *format, ...)
{
    CtlFinding *finding = findings->pdata[findings->len - 1];
    va_list arguments;

    g_free(finding->remedy);
    va_start(arguments, format);
    finding->remedy = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return finding->verdict != CTL_VERDICT_PROBLEM;
}

unsigned ctl_findings_count(const CtlFindings *findings, CtlVerdict verdict)
{
    unsigned count = 0;

    for (unsigned i = 0; i < findings->len; i++)
        count += ((const CtlFinding *)findings->pdata[i])->verdict == verdict;
    return count;
}

void ctl_findings_put(const CtlFindings *findings, CtlRecord *record)
{
    static const struct {
        const char *name;
        CtlStyle style;
    } verdicts[] = {
        [CTL_VERDICT_OK] = {"ok", CTL_STYLE_PLAIN},
        [CTL_VERDICT_NOTE] = {"note", CTL_STYLE_ACCENT},
        [CTL_VERDICT_WARNING] = {"warning", CTL_STYLE_WARNING},
        [CTL_VERDICT_PROBLEM] = {"problem", CTL_STYLE_BAD},
    };
    json_t *list = json_array();

    for (unsigned i = 0; i < findings->len; i++) {
        const CtlFinding *finding = findings->pdata[i];
        g_autoptr(CtlRecord) fields = ctl_record_new();

        ctl_put_string(fields, "check", finding->check);
        ctl_put_string(fields, "verdict", verdicts[finding->verdict].name);
        ctl_put_string(fields, "message", finding->message);
        ctl_put_string(fields, "remedy", finding->remedy);
        json_array_append_new(list, ctl_record_to_json(fields));
        ctl_put_line(record, "%-8s %-10s %s", verdicts[finding->verdict].name, finding->check,
                     finding->message);
        ctl_style(record, verdicts[finding->verdict].style);
        if (finding->remedy)
            ctl_put_line(record, "%-19s -> %s", "", finding->remedy);
    }
    ctl_put_json(record, "findings", list);
}
