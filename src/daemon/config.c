/* Checks the configuration's [Device] groups, and makes a TdadDevice from each. */
#include "daemon/config.h"

#include "base/error.h"
#include "base/text.h"

enum {
    NAME_LENGTH_MAX = 32,
    DEVICES_MAX = 32,
};

static bool is_device(const TdadSection *section)
{
    return tdad_text_same_name(tdad_section_kind(section), "Device");
}

/* A device's name is restricted because it becomes part of a D-Bus path and of file names. */
static bool check_name(const TdadSection *section, GError **error)
{
    const char *name = tdad_section_name(section);
    const size_t length = strspn(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_");

    return (length > 0 && length <= NAME_LENGTH_MAX && !name[length]) ||
           tdad_section_fail(section, NULL, error,
                             "a device needs a name of 1 to %d letters, digits and underscores, "
                             "as in [Device hdmi0]",
                             NAME_LENGTH_MAX);
}

static bool same_chip(TdadSection *a, TdadSection *b)
{
    g_auto(TdadChipConfig) first = {0};
    g_auto(TdadChipConfig) second = {0};
    const char *adapter = tdad_section_get_string(a, "Adapter");

    if (adapter && *adapter)
        return g_strcmp0(adapter, tdad_section_get_string(b, "Adapter")) == 0;
    return tdad_chip_config_read(&first, a, NULL) && tdad_chip_config_read(&second, b, NULL) &&
           first.address == second.address && g_str_equal(first.bus, second.bus);
}

static bool check_distinct(const GPtrArray *groups, GError **error)
{
    for (guint i = 0; i < groups->len; i++) {
        TdadSection *section = groups->pdata[i];

        for (guint j = 0; j < i; j++) {
            const char *earlier = tdad_section_name(groups->pdata[j]);

            if (g_ascii_strcasecmp(earlier, tdad_section_name(section)) == 0)
                return tdad_section_fail(section, NULL, error,
                                         "an earlier group has this name; rename or merge them");
            if (same_chip(groups->pdata[j], section))
                return tdad_section_fail(section, NULL, error,
                                         "this is the same chip as %s; give it another Bus, "
                                         "Address or Adapter",
                                         earlier);
        }
    }
    return true;
}

static GPtrArray *find_groups(const TdadKeyFile *file, const char *origin, GError **error)
{
    const GPtrArray *sections = tdad_key_file_sections(file);
    g_autoptr(GPtrArray) groups = g_ptr_array_new();

    for (guint i = 0; i < sections->len; i++) {
        g_autoptr(GError) unknown = NULL;

        if (is_device(sections->pdata[i])) {
            g_ptr_array_add(groups, sections->pdata[i]);
            continue;
        }
        tdad_section_fail(sections->pdata[i], NULL, &unknown,
                          "unknown group is ignored; the only known one is [Device NAME]");
        g_warning("%s", unknown->message);
    }
    if (groups->len == 0)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED,
                    "%s: no device is configured; add a group [Device hdmi0] with a line like "
                    "Bus=/dev/i2c-1",
                    origin);
    else if (groups->len > DEVICES_MAX)
        tdad_section_fail(groups->pdata[DEVICES_MAX], NULL, error, "%d devices are the limit",
                          DEVICES_MAX);
    else
        return g_steal_pointer(&groups);
    return NULL;
}

static void warn_of_unknown_keys(const TdadSection *section)
{
    g_auto(GStrv) warnings = tdad_section_unknown_keys(section);

    for (char **warning = warnings; *warning; warning++)
        g_warning("%s", *warning);
}

GPtrArray *tdad_config_load(const char *path, const TdadEnvironment *environment, GError **error)
{
    g_autofree char *built_in = path ? NULL : tdad_device_simulated_config(environment->simulate);
    const char *origin = path ? path : "(simulation)";
    g_autoptr(TdadKeyFile) file =
        path ? tdad_key_file_load(path, error) : tdad_key_file_parse(built_in, origin, error);
    g_autoptr(GPtrArray) groups = file ? find_groups(file, origin, error) : NULL;
    g_autoptr(GPtrArray) devices = g_ptr_array_new_with_free_func(g_object_unref);

    if (!groups)
        return NULL;
    for (guint i = 0; i < groups->len; i++) {
        TdadSection *section = groups->pdata[i];
        TdadDevice *device =
            check_name(section, error) ? tdad_device_new(environment, file, section, error) : NULL;

        if (!device)
            return NULL;
        warn_of_unknown_keys(section);
        g_ptr_array_add(devices, device);
    }
    return check_distinct(groups, error) ? g_steal_pointer(&devices) : NULL;
}
