/* Looks up the command and the valid options of a parsed command line. */
#include "tdactl/arguments.h"

const CtlCommand *ctl_arguments_target(const CtlArguments *self)
{
    return self->subcommand ? self->subcommand : self->command;
}

char *ctl_arguments_path(const CtlArguments *self)
{
    return g_strjoin(" ", "tdactl", self->command ? self->command->name : NULL,
                     self->subcommand ? self->subcommand->name : NULL, NULL);
}

GPtrArray *ctl_arguments_known_options(const CtlArguments *self)
{
    const CtlOption *const lists[] = {self->subcommand ? self->subcommand->options : NULL,
                                      self->command ? self->command->options : NULL,
                                      ctl_global_options};
    GPtrArray *known = g_ptr_array_new();

    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const CtlOption *option = lists[i]; option && option->name; option++)
            g_ptr_array_add(known, (gpointer)option);
    return known;
}

void ctl_arguments_clear(CtlArguments *self)
{
    g_clear_pointer(&self->words, g_ptr_array_unref);
    g_clear_pointer(&self->options, g_hash_table_unref);
}
