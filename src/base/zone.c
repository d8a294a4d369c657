/*
 * Finds zones in the tz database. GLib alone is not strict enough: it takes "CET3" for a POSIX rule
 * and a path for a zone file, and some of its calls answer an unknown name with UTC.
 */
#include "base/zone.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"

enum {
    NAME_LENGTH_MAX = 64,
};

static const char *database_folder(void)
{
    const char *folder = g_getenv("TZDIR");

    return folder && g_path_is_absolute(folder) ? folder : "/usr/share/zoneinfo";
}

/*
 * True if `name` has the form of a zone's name. The zones in right/ are refused because they count
 * leap seconds, which Unix time does not.
 */
static bool is_zone_name(const char *name)
{
    return strlen(name) <= NAME_LENGTH_MAX && g_ascii_isalpha(name[0]) &&
           !name[strspn(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "/_+-")] &&
           !g_str_has_prefix(name, "right/") && !g_str_equal(name, "localtime");
}

/* Checks that the file is a zone file, because the database's folder also holds text tables. */
static bool is_zone_file(const char *path)
{
    FILE *file = fopen(path, "re");
    char magic[4];
    bool good;

    if (!file)
        return false;
    good = fread(magic, sizeof magic, 1, file) == 1 && memcmp(magic, "TZif", sizeof magic) == 0;
    return fclose(file) == 0 && good;
}

/* Returns the zone name that is most similar to `name`, or NULL if there is no database. */
static char *suggest(const char *name)
{
    g_autofree char *path = g_build_filename(database_folder(), "zone.tab", NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *table = NULL;

    if (!g_file_get_contents(path, &table, NULL, NULL))
        return NULL;

    g_auto(GStrv) lines = g_strsplit(table, "\n", -1);

    for (char **line = lines; *line; line++) {
        g_auto(GStrv) columns = g_strsplit(*line, "\t", -1);
        const char *city = g_strv_length(columns) > 2 ? strrchr(columns[2], '/') : NULL;

        if (!city || **line == '#')
            continue;
        if (tdad_text_same_name(name, city + 1))
            return g_strdup(columns[2]);
        g_strv_builder_add(builder, columns[2]);
    }
    g_strv_builder_add(builder, "UTC");

    g_auto(GStrv) names = g_strv_builder_end(builder);

    return g_strdup(tdad_text_nearest(name, (const char *const *)names));
}

static void refuse(const char *name, GError **error)
{
    g_autofree char *start = g_strndup(name, NAME_LENGTH_MAX);
    g_autofree char *shown = tdad_text_escape(start);
    g_autofree char *guess = error ? suggest(start) : NULL;

    if (guess)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a time zone; did you mean '%s'? `timedatectl list-timezones` "
                    "lists them",
                    shown, guess);
    else
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "the time zone '%s' cannot be found, because %s has no zones; install tzdata",
                    shown, database_folder());
}

/* Returns the file that holds the system's zone, or NULL if $TZ gives a name or a rule instead. */
static const char *system_zone_file(void)
{
    const char *variable = g_getenv("TZ");
    const char *path = variable ? variable + (variable[0] == ':') : "/etc/localtime";

    return g_path_is_absolute(path) ? path : NULL;
}

/*
 * GLib caches zones by name. It is therefore given the target of the symbolic link, which changes
 * with the zone, and not the link's own path.
 */
static GTimeZone *load_system_zone(void)
{
    const char *file = system_zone_file();
    g_autofree char *target = file ? realpath(file, NULL) : NULL;
    GTimeZone *zone = NULL;

    if (!file)
        zone = g_time_zone_new_identifier(g_getenv("TZ"));
    else if (target && is_zone_file(target))
        zone = g_time_zone_new_identifier(target);
    return zone ? zone : g_time_zone_new_utc();
}

GTimeZone *tdad_zone_load(const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(database_folder(), name, NULL);
    GTimeZone *zone = NULL;

    if (!*name)
        return load_system_zone();
    if (g_ascii_strcasecmp(name, "UTC") == 0)
        return g_time_zone_new_utc();
    if (is_zone_name(name) && is_zone_file(path))
        zone = g_time_zone_new_identifier(path);
    if (!zone)
        refuse(name, error);
    return zone;
}

GFileMonitor *tdad_zone_monitor_new(void)
{
    g_autoptr(GFile) file =
        g_vfs_get_file_for_path(g_vfs_get_local(), system_zone_file() ?: "/etc/localtime");

    return g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
}
