/* What a command declares about itself. Help, the man page and completion all derive from it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* One run of tdactl: its command line, its connection and its output. */
typedef struct Ctl Ctl;

/* The headings of the list of commands. */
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
    const char *name;  /* "timeout" for --timeout */
    const char *value; /* "DURATION"; NULL for a flag. FILE and PATH complete as files. */
    const char *summary;
    const char *words; /* values to complete, between spaces */
    char letter;       /* 'h' for -h; 0 for none */
} CtlOption;

typedef struct {
    const char *line; /* as typed, with "tdactl" */
    const char *summary;
} CtlExample;

typedef struct CtlCommand CtlCommand;

struct CtlCommand {
    const char *name;
    CtlGroup group;
    const char *summary; /* a capitalised phrase of at most 60 characters, with no full stop */
    /*
     * The arguments, such as "NAME on|off [FILE] [BYTE...]". Their number is checked against this
     * before `run`; FILE completes as a file, and on|off as those words.
     */
    const char *usage;
    /* Paragraphs between "\n", wrapped when shown. One that starts with a space stays as it is. */
    const char *description;
    const CtlOption *options;      /* they also hold for the subcommands */
    const CtlCommand *subcommands; /* `run`, if there is one, serves when none is named */
    const char *words;             /* arguments to complete, between spaces */
    /* Adds the words that argument number `index` can be. It may ask the daemon. */
    void (*complete)(Ctl *ctl, unsigned index, GStrvBuilder *words);
    const CtlExample *examples;
    bool (*run)(Ctl *ctl, GError **error);
};

/* Each makes a list that ends with a nameless entry. */
#define CTL_OPTIONS(...) ((const CtlOption[]){__VA_ARGS__, {0}})
#define CTL_EXAMPLES(...) ((const CtlExample[]){__VA_ARGS__, {0}})
#define CTL_SUBCOMMANDS(...) ((const CtlCommand[]){__VA_ARGS__, {0}})

/* Every command, NULL-terminated. cmd-NAME.c defines `const CtlCommand ctl_NAME_command`. */
extern const CtlCommand *const ctl_commands[];

/* The options that every command takes. */
extern const CtlOption ctl_global_options[];

const char *ctl_group_title(CtlGroup group);

/* The subcommand of `parent`, or the command where that is NULL; NULL if none has the name. */
const CtlCommand *ctl_command_find(const CtlCommand *parent, const char *name);

/* The names that ctl_command_find() knows. */
GStrv ctl_command_names(const CtlCommand *parent);

/* How many arguments the usage asks for, and how many it allows. */
void ctl_command_count_arguments(const CtlCommand *command, unsigned *least, unsigned *most);

/* The usage's word for an argument, without brackets and dots; NULL past the last. */
char *ctl_command_argument_name(const CtlCommand *command, unsigned index);
