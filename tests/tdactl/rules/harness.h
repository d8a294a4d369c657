/*
 * Starts `tdactl rules` on a file in a TestDaemon's folder, and watches what its rules leave there.
 */
#pragma once

#include "support/files.h"
#include "support/loop.h"
#include "support/tdactl.h"

/* Writes the rules file. Each @ in the text stands for the daemon's folder. */
static inline void rules_write(TestDaemon *daemon, const char *text)
{
    g_autoptr(GString) whole = g_string_new(text);

    g_string_replace(whole, "@", daemon->folder, 0);
    test_file_write(daemon->folder, "rules.conf", whole->str);
}

static inline TestTdactl *rules_launch(TestDaemon *daemon, const char *options, const char *text)
{
    g_autofree char *line = g_strdup_printf("rules %s '%s/rules.conf'", options, daemon->folder);

    rules_write(daemon, text);
    return test_tdactl_start(daemon, line);
}

static inline TestTdactl *rules_start(TestDaemon *daemon, const char *options, const char *text)
{
    TestTdactl *run = rules_launch(daemon, options, text);

    test_tdactl_wait_for(run, "Listening");
    return run;
}

/* Makes the TV send the key with that CEC code: 1 is up, 2 is down and 3 is left. */
static inline void rules_press(TestDaemon *daemon, int code)
{
    test_do(daemon, "Simulator1.Send", "<04:44:%02x>", code);
    test_do(daemon, "Simulator1.Send", "<04:45>");
}

static inline unsigned rules_count(const GString *text, const char *words)
{
    unsigned count = 0;

    for (const char *at = text->str; (at = strstr(at, words)); at++)
        count++;
    return count;
}

/* True if a file in the daemon's folder exists and matches a glob pattern. */
static inline bool rules_file_matches(TestDaemon *daemon, const char *name, const char *pattern)
{
    g_autofree char *path = g_build_filename(daemon->folder, name, NULL);
    g_autofree char *text = NULL;

    return g_file_get_contents(path, &text, NULL, NULL) && g_pattern_match_simple(pattern, text);
}

#define RULE_ON(key) "[Rule " key "]\nWhen=Key name=KEY_" key " state=pressed\n"
