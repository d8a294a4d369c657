/*
 * systemd runs this program as root at the very end of a shutdown, when the file systems are
 * read-only. On a power-off it sets the SBY bit of each configured TDA9951 for which the daemon has
 * left a wake note, which is a file that says how the chip is set up to wake the box. On some
 * boards that cuts the host's supply.
 */
#include <stdlib.h>
#include <unistd.h>

#include "allowed-chips.h"
#include "base/text.h"
#include "build-config.h"
#include "hw/linux-i2c.h"
#include "notes.h"
#include "siblings.h"
#include "switch-off.h"

#define SIBLING_TIMEOUT (10 * TDAD_SEC)
#define SIBLING_POLL_INTERVAL (100 * TDAD_MSEC)

static void pause_for(gpointer unused, int64_t duration)
{
    g_usleep((gulong)duration);
}

/*
 * Waits for systemd's other shutdown programs, which may be stopping a disk array. Then syncs, in
 * case a file system could not be made read-only.
 */
static void wait_for_siblings_and_sync(void)
{
    const int64_t deadline = g_get_monotonic_time() + SIBLING_TIMEOUT;

    while (shutdown_has_siblings() && g_get_monotonic_time() < deadline)
        pause_for(NULL, SIBLING_POLL_INTERVAL);
    sync();
}

static void print_problem(const char *reason)
{
    g_autofree char *escaped = tdad_text_escape(reason);

    g_printerr("tdad-shutdown: leaving SBY low: %s\n", escaped);
}

static bool switch_off_chip(const TdadWakeNote *note)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *bus = shutdown_note_bus(note);
    g_autoptr(TdadI2c) i2c = tdad_linux_i2c_open(bus, note->address, TDAD_I2C_EXCLUSIVE, &error);

    if (i2c && shutdown_switch_off(&(ShutdownChip){i2c, pause_for, NULL}, note, &error))
        return true;
    print_problem(error->message);
    return false;
}

static bool switch_off_chips(void)
{
    g_auto(ShutdownNotes) notes =
        shutdown_notes_collect(TDAD_WAKE_NOTE_DIR, SHUTDOWN_ALLOWED_CHIPS_FILE, TDAD_CONFIG_FILE);
    bool success = notes.refusals->len == 0;

    for (guint i = 0; i < notes.refusals->len; i++)
        print_problem(notes.refusals->pdata[i]);
    if (notes.accepted->len > 0)
        wait_for_siblings_and_sync();
    for (guint i = 0; i < notes.accepted->len; i++)
        success &= switch_off_chip(&g_array_index(notes.accepted, TdadWakeNote, i));
    return success;
}

int main(int argc, char **argv)
{
    if (argc != 2 || argv[1][0] == '-') {
        g_printerr("tdad-shutdown: systemd runs this with poweroff, halt, reboot or kexec; "
                   "to switch the box off, use `tdactl sleep enter`\n");
        return 2;
    }
    return !g_str_equal(argv[1], "poweroff") || switch_off_chips() ? EXIT_SUCCESS : EXIT_FAILURE;
}
