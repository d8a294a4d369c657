/* Reads root's list of chips, which has one "BUS 0xADDRESS" line for each, and searches it. */
#include "allowed-chips.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "daemon/nodes.h"

GStrv shutdown_allowed_chips_load(const char *path, const char *default_config, GError **error)
{
    g_autofree char *text = NULL;
    struct stat status;
    const bool found = lstat(path, &status) == 0;

    if (!found && errno == ENOENT)
        return tdad_nodes_list_chips(default_config, error);
    if (!found || !S_ISREG(status.st_mode) || status.st_uid != geteuid() ||
        (status.st_mode & (S_IWGRP | S_IWOTH))) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_STORAGE_FAILED,
                    "%s is not a plain file that only root can write; remove it and restart "
                    "tdad.service",
                    path);
        return NULL;
    }
    return g_file_get_contents(path, &text, NULL, error) ? g_strsplit(text, "\n", -1) : NULL;
}

static bool is_same_bus(const char *first, const char *second)
{
    struct stat one;
    struct stat other;

    return g_str_equal(first, second) ||
           (stat(first, &one) == 0 && stat(second, &other) == 0 && S_ISCHR(one.st_mode) &&
            S_ISCHR(other.st_mode) && one.st_rdev == other.st_rdev);
}

bool shutdown_allowed_chips_contain(const char *const *chips, const char *bus, uint8_t address)
{
    g_autofree char *suffix = g_strdup_printf(" 0x%02x", address);

    for (const char *const *chip = chips; *chip; chip++) {
        g_autofree char *listed_bus = NULL;

        if (!g_str_has_suffix(*chip, suffix))
            continue;
        listed_bus = g_strndup(*chip, strlen(*chip) - strlen(suffix));
        if (is_same_bus(listed_bus, bus))
            return true;
    }
    return false;
}
