/* The daemon's command line. */
#pragma once

#include "chip/config.h"

typedef struct {
    char *config; /* NULL where --simulate runs without one */
    gboolean session;
    char *socket; /* NULL where there is no place for one */
    bool socket_given;
    char *state_dir; /* NULL where --simulate has not been given one */
    TdadModel simulate;
    gboolean allow_empty;
    gboolean debug;
    gboolean check_config;
    gboolean strict;
    gboolean list_nodes;
    gboolean list_chips;
    gboolean version;
} TdadOptions;

/* Fills in the defaults too. --help ends the process. */
bool tdad_options_parse(TdadOptions *options, int argc, char **argv, GError **error);
void tdad_options_clear(TdadOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadOptions, tdad_options_clear)
