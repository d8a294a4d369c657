/* Parses and checks the command line. Options may appear anywhere before "--". */
#include "tdactl/parser.h"

#include "tdactl/command-table.h"
#include "tdactl/failure.h"
#include "tdactl/shortcuts.h"

static const CtlOption *find_option(const CtlArguments *self, const char *word, GError **error)
{
    g_autoptr(GPtrArray) known = ctl_arguments_known_options(self);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, g_free, TRUE);

    for (unsigned i = 0; i < known->len; i++) {
        const CtlOption *option = known->pdata[i];

        g_ptr_array_add(names, g_strconcat("--", option->name, NULL));
        if (g_str_equal(word, names->pdata[i]) ||
            (option->letter && word[1] == option->letter && !word[2]))
            return option;
    }
    ctl_fail_unknown(error, "option", word, (const char *const *)names->pdata);
    return NULL;
}

static void store(CtlArguments *self, const CtlOption *option, const char *value)
{
    GPtrArray *values = g_hash_table_lookup(self->options, option->name);

    if (!values) {
        values = g_ptr_array_new_null_terminated(1, NULL, TRUE);
        g_hash_table_insert(self->options, (gpointer)option->name, values);
    }
    g_ptr_array_add(values, (gpointer)value);
}

static bool take_option(CtlArguments *self, const char *word, GError **error)
{
    const char *equals = strchr(word, '=');
    g_autofree char *name = g_strndup(word, strcspn(word, "="));
    const CtlOption *option = find_option(self, name, error);

    if (!option)
        return false;
    if (equals && !option->value)
        return ctl_fail_usage(error, "--%s takes no value", option->name);
    if (option->value && !equals)
        self->unfinished = option;
    else
        store(self, option, equals ? equals + 1 : "");
    return true;
}

/*
 * Returns the command whose summary contains the word, or NULL unless there is exactly one. This
 * helps a user who types a topic, such as "wiring", instead of a command's name.
 */
static const CtlCommand *find_by_topic(const char *word)
{
    const CtlCommand *found = NULL;

    for (const CtlCommand *const *each = ctl_commands; *each && strlen(word) >= 4; each++) {
        if (!g_str_match_string(word, (*each)->summary, FALSE))
            continue;
        if (found)
            return NULL;
        found = *each;
    }
    return found;
}

static bool fail_unknown(const CtlCommand *parent, const char *word, GError **error)
{
    g_auto(GStrv) names = ctl_command_names(parent);
    g_autofree char *text =
        ctl_describe_unknown(parent ? "subcommand" : "command", word, (const char *const *)names);
    const CtlCommand *topic = !parent && !g_str_has_suffix(text, "?") && g_str_is_ascii(word)
                                  ? find_by_topic(word)
                                  : NULL;

    if (topic)
        return ctl_fail_usage(error, "%s; did you mean '%s' (%s)?", text, topic->name,
                              topic->summary);
    return ctl_fail_usage(error, "%s", text);
}

static bool take_word(CtlArguments *self, const char *word, GError **error)
{
    const CtlCommand *parent = self->command;

    if (self->words->len == 0 && !self->subcommand && (!parent || parent->subcommands)) {
        const CtlCommand *found = ctl_command_find(parent, word);

        if (found) {
            *(parent ? &self->subcommand : &self->command) = found;
            return true;
        }
        if (!parent && g_str_equal(word, "help")) {
            return take_option(self, "--help", error);
        }
        if (!parent || !parent->run || !parent->usage) {
            g_ptr_array_add(self->words, (gpointer)word);
            return fail_unknown(parent, word, error);
        }
    }
    g_ptr_array_add(self->words, (gpointer)word);
    return true;
}

/*
 * Handles a word that is not an option. In the position of a command or subcommand, the word may be
 * a shortcut such as "off".
 */
static bool take_word_or_shortcut(CtlArguments *self, const char *word, GError **error)
{
    const CtlShortcut *shortcut =
        self->words->len == 0 && !self->subcommand ? ctl_shortcut_find(self->command, word) : NULL;

    if (!shortcut)
        return take_word(self, word, error);
    for (const char *const *each = shortcut->meaning; *each; each++)
        if (!take_word(self, *each, error))
            return false;
    return true;
}

/* "-" is not an option, because it names standard input or output. Nor is a number like "-5". */
static bool looks_like_option(const char *word)
{
    return word[0] == '-' && (word[1] == '-' || g_ascii_isalpha(word[1]));
}

bool ctl_arguments_parse(CtlArguments *self, const char *const *words, GError **error)
{
    bool options_ended = false;
    bool good = true;

    *self = (CtlArguments){
        .words = g_ptr_array_new_null_terminated(1, NULL, TRUE),
        .options =
            g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref),
    };
    for (; *words; words++) {
        GError **first = good ? error : NULL;

        if (self->unfinished)
            store(self, g_steal_pointer(&self->unfinished), *words);
        else if (!options_ended && g_str_equal(*words, "--"))
            options_ended = true;
        else if (!options_ended && looks_like_option(*words))
            good = take_option(self, *words, first) && good;
        else
            good = take_word_or_shortcut(self, *words, first) && good;
    }
    return good;
}

/*
 * Fails if an argument is not UTF-8, which is all that D-Bus and JSON can carry. File names and
 * shell commands are exempt.
 */
static bool check_encoding(const char *placeholder, const char *text, GError **error)
{
    static const char *const any_bytes[] = {"FILE", "PATH", "COMMAND", NULL};

    return g_utf8_validate(text, -1, NULL) || g_strv_contains(any_bytes, placeholder) ||
           ctl_fail_usage(error, "'%s' is not UTF-8; convert it with iconv", text);
}

static bool check_encodings(const CtlArguments *self, GError **error)
{
    g_autoptr(GPtrArray) known = ctl_arguments_known_options(self);

    for (unsigned i = 0; i < self->words->len; i++) {
        g_autofree char *name = ctl_command_argument_name(ctl_arguments_target(self), i);

        if (!check_encoding(name, self->words->pdata[i], error))
            return false;
    }
    for (unsigned i = 0; i < known->len; i++) {
        const CtlOption *option = known->pdata[i];
        const GPtrArray *values = g_hash_table_lookup(self->options, option->name);

        for (unsigned j = 0; values && j < values->len; j++)
            if (!check_encoding(option->value, values->pdata[j], error))
                return false;
    }
    return true;
}

bool ctl_arguments_check(const CtlArguments *self, GError **error)
{
    const CtlCommand *target = ctl_arguments_target(self);
    unsigned least;
    unsigned most;

    if (self->unfinished)
        return ctl_fail_usage(error, "--%s needs a value, %s", self->unfinished->name,
                              self->unfinished->value);
    if (!target || !target->run) {
        g_auto(GStrv) names = ctl_command_names(target);
        g_autofree char *list = g_strjoinv(", ", names);

        return ctl_fail_usage(error, "a command is missing; name one of: %s", list);
    }

    g_autofree char *path = ctl_arguments_path(self);

    ctl_command_count_arguments(target, &least, &most);
    if (self->words->len < least) {
        g_autofree char *name = ctl_command_argument_name(target, self->words->len);

        return ctl_fail_usage(error, "%s is missing from '%s %s'", name, path, target->usage);
    }
    if (self->words->len > most)
        return ctl_fail_usage(error, "'%s' is one argument too many: '%s' takes %s",
                              (const char *)self->words->pdata[most], path,
                              target->usage ? target->usage : "none");
    return check_encodings(self, error);
}
