/* The declaration of a command. Help, the man page and shell completion are generated from it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* One run of tdactl: its command line, its connection and its output. */
typedef struct Ctl Ctl;

/* The heading under which a command is listed in help and in the man page. */
typedef enum {
    CTL_GROUP_WATCH,
    CTL_GROUP_CEC,
    CTL_GROUP_PORT,
    CTL_GROUP_PANEL,
    CTL_GROUP_CLOCK,
    CTL_GROUP_DEBUG,
    CTL_GROUP_COUNT
} CtlGroup;

typedef struct {
    const char *name; /* "timeout" for --timeout */
    /*
     * The placeholder for the option's value, such as "DURATION", or NULL for a flag. FILE and PATH
     * make the shell complete file names.
     */
    const char *value;
    const char *summary;
    const char *words; /* values for shell completion, separated by spaces */
    char letter;       /* 'h' for -h; 0 for none */
} CtlOption;

typedef struct {
    const char *line; /* the whole command line, including "tdactl" */
    const char *summary;
} CtlExample;

typedef struct CtlCommand CtlCommand;

struct CtlCommand {
    const char *name;
    CtlGroup group;
    const char *summary; /* a capitalised phrase of at most 60 characters, with no full stop */
    /*
     * The positional arguments, such as "NAME on|off [FILE] [BYTE...]". The number of arguments is
     * checked against this before `run` is called. The shell completes FILE with file names, and
     * on|off with those words.
     */
    const char *usage;
    /* Paragraphs separated by "\n". Each is wrapped when shown, unless it starts with a space. */
    const char *description;
    const CtlOption *options;      /* the subcommands accept these too */
    const CtlCommand *subcommands; /* if none is named, this command's own `run` is used */
    const char *words;             /* arguments for shell completion, separated by spaces */
    /* Adds completions for argument number `index` to `words`. It may call the daemon. */
    void (*complete)(Ctl *ctl, unsigned index, GStrvBuilder *words);
    const CtlExample *examples;
    bool (*run)(Ctl *ctl, GError **error);
};

/* Each macro makes an array that is terminated by a zeroed entry. */
#define CTL_OPTIONS(...) ((const CtlOption[]){__VA_ARGS__, {0}})
#define CTL_EXAMPLES(...) ((const CtlExample[]){__VA_ARGS__, {0}})
#define CTL_SUBCOMMANDS(...) ((const CtlCommand[]){__VA_ARGS__, {0}})

/* The options that every command takes. */
extern const CtlOption ctl_global_options[];

/* Returns the text of the group's heading. */
const char *ctl_group_title(CtlGroup group);

/* Gets the minimum and maximum number of arguments that the command's usage allows. */
void ctl_command_count_arguments(const CtlCommand *command, unsigned *least, unsigned *most);

/*
 * Returns the placeholder that the usage gives argument `index`, without brackets and dots, such as
 * "FILE". Returns NULL if the command takes no such argument.
 */
char *ctl_command_argument_name(const CtlCommand *command, unsigned index);
