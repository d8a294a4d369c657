/* Parses the interface XML that is compiled into the program, on first use. */
#include "api/schema.h"

#include "base/resource.h"

#define PREFIX "org.tdad."

static GDBusInterfaceInfo **load(void)
{
    g_auto(GStrv) names = tdad_resource_list("dbus");
    GDBusInterfaceInfo **interfaces = g_new0(GDBusInterfaceInfo *, g_strv_length(names) + 1);

    for (size_t i = 0; names[i]; i++) {
        g_autofree char *path = g_strconcat("dbus/", names[i], NULL);
        g_autoptr(GError) error = NULL;
        g_autoptr(GDBusNodeInfo) node =
            g_dbus_node_info_new_for_xml(tdad_resource_text(path), &error);

        if (!node)
            g_error("%s: %s", path, error->message);
        interfaces[i] = g_dbus_interface_info_ref(node->interfaces[0]);
    }
    return interfaces;
}

GDBusInterfaceInfo *const *tdad_schema_interfaces(void)
{
    static GDBusInterfaceInfo **interfaces;

    if (g_once_init_enter(&interfaces))
        g_once_init_leave(&interfaces, load());
    return interfaces;
}

const char *tdad_schema_short_name(const GDBusInterfaceInfo *interface)
{
    return interface->name + strlen(PREFIX);
}

GDBusInterfaceInfo *tdad_schema_find(const char *name)
{
    if (g_str_has_prefix(name, PREFIX))
        name += strlen(PREFIX);
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++)
        if (g_str_equal(tdad_schema_short_name(*each), name))
            return *each;
    return NULL;
}

GVariantType *tdad_schema_tuple_type(GDBusArgInfo *const *arguments)
{
    g_autoptr(GString) type = g_string_new("(");

    for (; arguments && *arguments; arguments++)
        g_string_append(type, (*arguments)->signature);
    g_string_append_c(type, ')');
    return g_variant_type_new(type->str);
}
