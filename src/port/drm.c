/* Reads DRM connectors in sysfs: folders named CARD-TYPE-NUMBER with a status and an edid file. */
#include "port/drm.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "port/edid-file.h"

static bool matches(const char *entry, const char *wanted)
{
    const char *dash = strchr(entry, '-');

    if (!g_str_has_prefix(entry, "card") || !dash)
        return false;
    if (!wanted)
        return g_str_has_prefix(dash + 1, "HDMI-");
    return strcmp(wanted, "*") == 0 || tdad_text_same_name(entry, wanted) ||
           tdad_text_same_name(dash + 1, wanted);
}

static gint compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static GStrv list_connectors(const char *folder, const char *wanted)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *names = g_ptr_array_new();

    for (const char *entry; dir && (entry = g_dir_read_name(dir));)
        if (matches(entry, wanted) && g_str_is_ascii(entry))
            g_ptr_array_add(names, g_strdup(entry));
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

char *tdad_drm_find_connector(const char *folder, const char *wanted, GError **error)
{
    g_auto(GStrv) found = list_connectors(folder, wanted);

    if (found[0] && !found[1])
        return g_strdup(found[0]);

    g_auto(GStrv) all = list_connectors(folder, "*");
    g_autofree char *choices = g_strjoinv(", ", found[0] ? found : all);

    if (found[0])
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED,
                    "the CEC line could belong to any of %s; name one with Connector=", choices);
    else if (all[0])
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                    "%s has no connector %s; set Connector= to one of %s", folder,
                    wanted ? wanted : "for HDMI", choices);
    else
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                    "%s has no connectors; load the display driver, or set DdcBus=, EdidFile= or "
                    "PhysicalAddress=",
                    folder);
    return NULL;
}

char *tdad_drm_find_connector_by_id(const char *folder, uint32_t card, uint32_t id)
{
    g_auto(GStrv) all = list_connectors(folder, "*");
    g_autofree char *prefix = g_strdup_printf("card%u-", card);
    const char *candidate = NULL;
    unsigned candidates = 0;

    for (char **name = all; *name; name++) {
        g_autofree char *path = g_build_filename(folder, *name, "connector_id", NULL);
        g_autofree char *text = NULL;

        if (!g_str_has_prefix(*name, prefix))
            continue;
        if (g_file_get_contents(path, &text, NULL, NULL) && g_ascii_strtoull(text, NULL, 10) == id)
            return g_strdup(*name);
        if (!text && matches(*name, NULL)) {
            candidate = *name;
            candidates++;
        }
    }
    return candidates == 1 ? g_strdup(candidate) : NULL;
}

TdadHotplug tdad_drm_read_status(const char *folder, const char *connector)
{
    g_autofree char *path = g_build_filename(folder, connector, "status", NULL);
    g_autofree char *status = NULL;

    if (!g_file_get_contents(path, &status, NULL, NULL))
        return TDAD_HOTPLUG_UNKNOWN;
    if (g_str_has_prefix(status, "connected"))
        return TDAD_HOTPLUG_HIGH;
    return g_str_has_prefix(status, "disconnected") ? TDAD_HOTPLUG_LOW : TDAD_HOTPLUG_UNKNOWN;
}

GBytes *tdad_drm_read_edid(const char *folder, const char *connector, TdadEdid *edid,
                           GError **error)
{
    g_autofree char *path = g_build_filename(folder, connector, "edid", NULL);

    return tdad_edid_file_load(path, edid, error);
}
