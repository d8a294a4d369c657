/* Parses the daemon's command line. */
#pragma once

#include "chip/config.h"

typedef struct {
    char *config; /* NULL with --simulate, unless --config is given */
    gboolean session;
    char *socket; /* NULL with --session if XDG_RUNTIME_DIR is not set */
    bool socket_given;
    char *state_dir; /* NULL with --simulate, unless --state-dir is given */
    TdadModel simulate;
    gboolean allow_empty;
    gboolean debug;
    gboolean check_config;
    gboolean strict;
    gboolean list_nodes;
    gboolean list_chips;
    gboolean version;
} TdadOptions;

/* Parses the arguments and fills in the defaults. With --help, it prints the help and exits. */
bool tdad_options_parse(TdadOptions *options, int argc, char **argv, GError **error);
void tdad_options_clear(TdadOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadOptions, tdad_options_clear)
