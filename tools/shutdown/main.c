/* Run by systemd when the file systems are read-only: sets SBY where the daemon has asked for it.
 */
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "hw/linux-i2c.h"
#include "siblings.h"
#include "switch-off.h"

#define SIBLING_PATIENCE (10 * TDAD_SEC)
#define SIBLING_INTERVAL (100 * TDAD_MSEC)

static void pause_for(gpointer unused, int64_t duration)
{
    g_usleep((gulong)duration);
}

/* Others may be stopping a disk array, and a file system may have refused to become read-only. */
static void come_last(void)
{
    const int64_t deadline = g_get_monotonic_time() + SIBLING_PATIENCE;

    while (shutdown_has_siblings() && g_get_monotonic_time() < deadline)
        pause_for(NULL, SIBLING_INTERVAL);
    sync();
}

static bool obey(const char *path, GError **error)
{
    TdadWakeNote note;
    g_autofree char *bus = NULL;
    g_autoptr(TdadI2c) i2c = NULL;

    if (!tdad_wake_note_read(&note, path, error))
        return false;
    bus = g_strdup_printf("/dev/i2c-%d", note.adapter);
    i2c = tdad_linux_i2c_open(bus, note.address, TDAD_I2C_EXCLUSIVE, error);
    return i2c && shutdown_switch_off(&(ShutdownChip){i2c, pause_for, NULL}, &note, error);
}

static bool obey_notes(void)
{
    g_autoptr(GDir) dir = g_dir_open(TDAD_WAKE_NOTE_DIR, 0, NULL);
    const char *name;
    bool waited = false;
    bool all_well = true;

    while (dir && (name = g_dir_read_name(dir))) {
        g_autofree char *path = g_build_filename(TDAD_WAKE_NOTE_DIR, name, NULL);
        g_autoptr(GError) error = NULL;
        g_autofree char *reason = NULL;

        if (!g_str_has_suffix(name, TDAD_WAKE_NOTE_SUFFIX))
            continue;
        if (!waited)
            come_last();
        waited = true;
        if (obey(path, &error))
            continue;
        reason = tdad_text_escape(error->message);
        g_printerr("tdad-shutdown: leaving SBY low: %s\n", reason);
        all_well = false;
    }
    return all_well;
}

int main(int argc, char **argv)
{
    if (argc != 2 || argv[1][0] == '-') {
        g_printerr("tdad-shutdown: systemd runs this with poweroff, halt, reboot or kexec; "
                   "to switch the box off, use `tdactl sleep enter`\n");
        return 2;
    }
    return !g_str_equal(argv[1], "poweroff") || obey_notes() ? EXIT_SUCCESS : EXIT_FAILURE;
}
