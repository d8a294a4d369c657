/* Compares the names that the user types with the names of the API's interfaces and members. */
#include "tdactl/members.h"

#include "api/schema.h"
#include "base/text.h"
#include "cec/protocol/opcodes.h"

bool ctl_names_interface(const char *word, const GDBusInterfaceInfo *interface)
{
    const char *name = tdad_schema_short_name(interface);
    g_autofree char *unnumbered = g_strndup(name, strlen(name) - 1);

    if (g_str_has_prefix(word, "org.tdad."))
        word += strlen("org.tdad.");
    return tdad_text_same_name(word, name) || tdad_text_same_name(word, unnumbered);
}

bool ctl_names_member(const char *word, const GDBusInterfaceInfo *interface, const char *member)
{
    const char *dot = strrchr(word, '.');
    g_autofree char *qualifier = dot ? g_strndup(word, (size_t)(dot - word)) : NULL;

    return tdad_text_same_name(dot ? dot + 1 : word, member) &&
           (!qualifier || ctl_names_interface(qualifier, interface));
}

char *ctl_member_name(const GDBusInterfaceInfo *interface, const char *member)
{
    return g_strconcat(tdad_schema_short_name(interface), ".", member, NULL);
}

void ctl_add_message_names(GStrvBuilder *words)
{
    for (const TdadCecOpcode *opcode = tdad_cec_opcodes; opcode->name; opcode++) {
        g_autofree char *word = g_ascii_strdown(opcode->name, -1);

        g_strv_builder_add(words, g_strdelimit(word, " ", '-'));
    }
}
