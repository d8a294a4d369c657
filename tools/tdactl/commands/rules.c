/* tdactl rules: runs commands and programs when events arrive, or during hours of the week. */
#include "tdactl/rules/service.h"

#include "base/text.h"

static void print_action(gpointer data, const CtlRule *rule, const CtlAction *action,
                         const CtlCause *cause)
{
    Ctl *ctl = data;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%H:%M:%S");
    g_autofree char *line = g_strdup_printf("%s [Rule %s] %s=%s  <- %s", time, rule->name,
                                            action->key, action->text, cause->text);
    g_autofree char *safe = tdad_text_escape(line);

    ctl_print_line(ctl, safe,
                   json_pack("{ss ss ss ss sb sI}", "rule", rule->name, "key", action->key, "value",
                             action->text, "cause", cause->text, "dryRun", ctl_flag(ctl, "dry-run"),
                             "unixUsec", (json_int_t)g_get_real_time()));
}

static bool check(Ctl *ctl, const char *path, GError **error)
{
    g_autoptr(GPtrArray) rules = ctl_service_load(ctl, path, error);

    if (!rules)
        return false;
    ctl_put_json(ctl_result(ctl), "rules", json_integer(rules->len));
    ctl_put_line(ctl_result(ctl), "The file is valid, and has %u rule%s.", rules->len,
                 rules->len == 1 ? "" : "s");
    return true;
}

static bool run(Ctl *ctl, GError **error)
{
    if (ctl_flag(ctl, "check"))
        return check(ctl, ctl_argument(ctl, 0), error);

    g_autoptr(TdadClock) clock = tdad_clock_new();
    const bool dry_run = ctl_flag(ctl, "dry-run");
    const CtlRunnerSettings settings = {
        ctl, clock, dry_run, dry_run || ctl_flag(ctl, "verbose") ? print_action : NULL, ctl};

    ctl_begin_stream(ctl);
    return ctl_service_run(&settings, ctl_argument(ctl, 0), error);
}

const CtlCommand ctl_rules_command = {
    .name = "rules",
    .group = CTL_GROUP_WATCH,
    .summary = "Act on events and times of day, as a file of rules says",
    .usage = "FILE",
    .description =
        "Runs until it is stopped, and waits for the daemon whenever that is not running. SIGHUP "
        "reads FILE again; if it has a mistake, the old rules stay. The system's "
        "tdad-rules.service reads /etc/tdad/rules.conf, and the user's reads "
        "~/.config/tdad/rules.conf.\n"
        "FILE has the syntax of tdad.conf, with one group for each rule:\n"
        "\n"
        "  [Rule play]\n"
        "  When=Key name=KEY_PLAYCD state=pressed\n"
        "  Run=playerctl play\n"
        "  [Rule opening hours]\n"
        "  During=mon-fri 08:00-18:00\n"
        "  Do=input take\n"
        "  Afterwards=power off\n"
        "\n"
        "When= takes the arguments of 'tdactl monitor'. Do= is a tdactl command. Run= is a "
        "program, which is started with no shell and gets the event's values as environment "
        "variables: name as TDAD_NAME, and so on.\n"
        "During= gives days and hours, which may cross midnight, in the system's time zone or in "
        "that of Zone=. Beside When=, it limits the rule to those hours. On its own it describes a "
        "state: Do= and Run= apply within the hours, and Afterwards= and AfterwardsRun= outside "
        "them. A rule catches up after a start, a resume or a change of the clock. "
        "AfterwardsAtStart=no makes it do nothing when it starts outside its hours.\n"
        "Device= limits a rule to one device. A command or program is stopped after Timeout=, "
        "which is one minute by default and can be none. A rule that keeps setting itself off is "
        "interrupted after 100 rounds.",
    .options = CTL_OPTIONS(
        {"check", NULL, "Check the file and exit; no daemon is needed"},
        {"dry-run", NULL, "Print each action as it falls due, but do not run it", .letter = 'n'},
        {"verbose", NULL, "Print each action as it starts", .letter = 'v'}),
    .examples = CTL_EXAMPLES(
        {"tdactl rules --check rules.conf", "Find the mistakes in a file"},
        {"tdactl rules --dry-run rules.conf", "Press keys, and see which rules would fire"},
        {"tdactl rules rules.conf", "Run the rules"}),
    .run = run,
};
