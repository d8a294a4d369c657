/*
 * The probe's first step: opens the I2C bus and finds what answers at each address. It only reads.
 */
#include "tdactl/doctor/probe.h"

#include <glob.h>
#include <grp.h>
#include <sys/stat.h>

#include "chip/part.h"

/* What was found at one of the I2C addresses that the chip can have. */
typedef enum {
    OCCUPANT_NONE,
    OCCUPANT_CHIP,
    OCCUPANT_DOUBTFUL_PART,
    OCCUPANT_OTHER_PART,
    OCCUPANT_KERNEL_DRIVER,
    OCCUPANT_DAEMON,
    OCCUPANT_UNREADABLE,
} Occupant;

typedef struct {
    TdadBoard *board;
    const char *bus;
    CtlFindings *findings;
    bool model_named; /* Model= vouches for a part whose registers hold unexpected values */
} Search;

char *ctl_probe_list_buses(void)
{
    glob_t paths = {0};
    char *list =
        glob("/dev/i2c-*", 0, NULL, &paths) == 0 ? g_strjoinv(", ", paths.gl_pathv) : g_strdup("");

    globfree(&paths);
    return list;
}

static void report_missing_bus(const Search *search)
{
    g_autofree char *buses = ctl_probe_list_buses();

    ctl_findings_add(search->findings, "bus", CTL_VERDICT_PROBLEM, "%s does not exist",
                     search->bus);
    if (*buses)
        ctl_findings_advise(search->findings, "set Bus= to one of %s; 'i2cdetect -l' names them",
                            buses);
    else
        ctl_findings_advise(search->findings,
                            "there is no I2C bus at all: run 'modprobe i2c-dev', and "
                            "enable the controller in the device tree or firmware");
}

static void report_forbidden_bus(const Search *search)
{
    struct stat status;
    const bool shared = stat(search->bus, &status) == 0 && status.st_gid != 0 &&
                        (status.st_mode & (S_IRGRP | S_IWGRP)) == (S_IRGRP | S_IWGRP);
    const struct group *group = shared ? getgrgid(status.st_gid) : NULL;

    ctl_findings_add(search->findings, "access", CTL_VERDICT_PROBLEM, "user %s may not open %s",
                     g_get_user_name(), search->bus);
    if (group)
        ctl_findings_advise(search->findings,
                            "run as root, or 'sudo usermod -aG %s %s' and log in again",
                            group->gr_name, g_get_user_name());
    else
        ctl_findings_advise(search->findings,
                            "run as root, or give the node to a group with a udev rule");
}

static void report_open_failure(const Search *search, const GError *error)
{
    if (error->code == G_IO_ERROR_NOT_FOUND)
        report_missing_bus(search);
    else if (error->code == G_IO_ERROR_PERMISSION_DENIED)
        report_forbidden_bus(search);
    else
        ctl_findings_add_text(search->findings,
                              error->code == G_IO_ERROR_NOT_SUPPORTED ? "adapter" : "bus",
                              CTL_VERDICT_PROBLEM, error->message);
}

static void report_driver(const Search *search, uint8_t address)
{
    g_autofree char *node = realpath(search->bus, NULL);
    const char *dash = node ? strrchr(node, '-') : NULL;
    g_autofree char *client = g_strdup_printf("%s-%04x", dash ? dash + 1 : "N", address);
    g_autofree char *link = g_strdup_printf("/sys/bus/i2c/devices/%s/driver", client);
    g_autofree char *folder = g_file_read_link(link, NULL);
    g_autofree char *driver = folder ? g_path_get_basename(folder) : g_strdup("(unknown)");

    ctl_findings_add(search->findings, "driver", CTL_VERDICT_PROBLEM,
                     "the kernel driver %s holds 0x%02x on %s", driver, address, search->bus);
    /*
     * Other parts, including power controllers, use these addresses too, so unbinding may be
     * unsafe.
     */
    if (g_str_has_prefix(driver, "tda99"))
        ctl_findings_advise(
            search->findings,
            "run 'echo %s >%s/unbind' as root; to make that last, remove the chip from the "
            "device tree or blacklist the module",
            client, link);
    else
        ctl_findings_advise(search->findings,
                            "that may be another part: check Bus= and Address= before "
                            "you unbind it");
}

static Occupant identify(const Search *search, TdadI2c *i2c, GError **error)
{
    const TdadPart part = tdad_part_examine(i2c, NULL, error);

    if (part == TDAD_PART_UNREADABLE)
        return g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) ? OCCUPANT_NONE
                                                                         : OCCUPANT_UNREADABLE;
    if (part == TDAD_PART_DOUBTFUL && !search->model_named)
        return OCCUPANT_DOUBTFUL_PART;
    return part == TDAD_PART_OTHER ? OCCUPANT_OTHER_PART : OCCUPANT_CHIP;
}

/*
 * Finds out what is at one address. The exclusive open fails if a daemon owns the address, so a
 * daemon's chip is never read.
 */
static Occupant probe_address(const Search *search, uint8_t address, TdadI2c **i2c, GError **error)
{
    *i2c = tdad_board_open_i2c(search->board, search->bus, address, TDAD_I2C_EXCLUSIVE, error);
    if (*i2c)
        return identify(search, *i2c, error);
    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE))
        return OCCUPANT_DAEMON;
    return g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_BUSY) ? OCCUPANT_KERNEL_DRIVER
                                                                : OCCUPANT_UNREADABLE;
}

/* Returns the first address other than `skip` that has the `wanted` occupant, or 0 if none has. */
static uint8_t find_address(const Occupant *occupants, Occupant wanted, uint8_t skip)
{
    for (int address = TDAD_ADDRESS_FIRST; address <= TDAD_ADDRESS_LAST; address++)
        if (address != skip && occupants[address - TDAD_ADDRESS_FIRST] == wanted)
            return (uint8_t)address;
    return 0;
}

static void report_others(const Search *search, const Occupant *occupants, uint8_t own)
{
    static const char *const words[] = {
        [OCCUPANT_CHIP] = "another TDA9950 or TDA9951 answers",
        [OCCUPANT_DOUBTFUL_PART] = "a part with unexpected register values answers",
        [OCCUPANT_OTHER_PART] = "some other part answers",
        [OCCUPANT_KERNEL_DRIVER] = "a kernel driver holds the address",
        [OCCUPANT_DAEMON] = "a running tdad owns the address",
        [OCCUPANT_UNREADABLE] = "transfers fail",
    };

    for (int address = TDAD_ADDRESS_FIRST; address <= TDAD_ADDRESS_LAST; address++)
        if (address != own && occupants[address - TDAD_ADDRESS_FIRST] != OCCUPANT_NONE)
            ctl_findings_add(search->findings, "address", CTL_VERDICT_NOTE, "at 0x%02x %s", address,
                             words[occupants[address - TDAD_ADDRESS_FIRST]]);
}

static void report_absence(const Search *search, const Occupant *occupants, uint8_t address)
{
    const bool empty = occupants[address - TDAD_ADDRESS_FIRST] == OCCUPANT_NONE;
    const uint8_t chip = find_address(occupants, OCCUPANT_CHIP, address);
    const uint8_t held = find_address(occupants, OCCUPANT_KERNEL_DRIVER, address);
    const char *what = empty ? "nothing answers" : "a part that is no TDA9950 or TDA9951 answers";

    if (chip) {
        ctl_findings_add(search->findings, "address", CTL_VERDICT_PROBLEM,
                         "%s at 0x%02x on %s, but the chip does at 0x%02x", what, address,
                         search->bus, chip);
        ctl_findings_advise(search->findings, "set Address=0x%02x, or change the A0 and A1 pins",
                            chip);
        return;
    }
    if (occupants[address - TDAD_ADDRESS_FIRST] == OCCUPANT_DOUBTFUL_PART) {
        ctl_findings_add(search->findings, "address", CTL_VERDICT_PROBLEM,
                         "the part at 0x%02x on %s does not look like a TDA9950 or TDA9951",
                         address, search->bus);
        ctl_findings_advise(search->findings,
                            "check Bus= and Address=, or set Model= to use it anyway");
        return;
    }
    ctl_findings_add(search->findings, "address", CTL_VERDICT_PROBLEM,
                     "%s at 0x%02x on %s, and no free chip does from 0x34 to 0x37", what, address,
                     search->bus);
    ctl_findings_advise(
        search->findings,
        "check that this is the right bus, and the chip's 3.3 V supply, crystal and reset "
        "pin; SDA and SCL may be swapped; a TDA9951 also needs PSEN high");
    if (held)
        report_driver(search, held);
    else
        report_others(search, occupants, address);
}

static void probe_other_addresses(const Search *search, Occupant *occupants, uint8_t known)
{
    for (int address = TDAD_ADDRESS_FIRST; address <= TDAD_ADDRESS_LAST; address++) {
        g_autoptr(TdadI2c) i2c = NULL;
        g_autoptr(GError) error = NULL;

        if (address != known)
            occupants[address - TDAD_ADDRESS_FIRST] =
                probe_address(search, (uint8_t)address, &i2c, &error);
    }
}

/*
 * Chooses an address when the user gave none. It prefers a free chip, then one that a daemon owns,
 * then one that a kernel driver holds.
 */
static uint8_t choose_address(const Search *search)
{
    static const Occupant order[] = {OCCUPANT_CHIP, OCCUPANT_DAEMON, OCCUPANT_KERNEL_DRIVER};
    Occupant occupants[TDAD_ADDRESS_LAST - TDAD_ADDRESS_FIRST + 1];

    probe_other_addresses(search, occupants, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (find_address(occupants, order[i], 0))
            return find_address(occupants, order[i], 0);
    return TDAD_ADDRESS_FIRST;
}

TdadI2c *ctl_probe_locate(TdadBoard *board, const CtlTarget *target, CtlFindings *findings,
                          bool *owned)
{
    const Search search = {board, target->chip.bus, findings,
                           target->chip.model != TDAD_MODEL_UNKNOWN};
    const uint8_t address = target->any_address ? choose_address(&search) : target->chip.address;
    Occupant occupants[TDAD_ADDRESS_LAST - TDAD_ADDRESS_FIRST + 1];
    g_autoptr(TdadI2c) i2c = NULL;
    g_autoptr(GError) error = NULL;
    const Occupant occupant = occupants[address - TDAD_ADDRESS_FIRST] =
        probe_address(&search, address, &i2c, &error);

    *owned = occupant == OCCUPANT_DAEMON;
    if (occupant == OCCUPANT_UNREADABLE && !i2c)
        report_open_failure(&search, error);
    if (*owned || (occupant == OCCUPANT_UNREADABLE && !i2c))
        return NULL;
    ctl_findings_add(findings, "access", CTL_VERDICT_OK, "user %s can open %s", g_get_user_name(),
                     search.bus);
    ctl_findings_add(findings, "adapter", CTL_VERDICT_OK,
                     "the controller can do I2C-block transfers");
    if (occupant == OCCUPANT_KERNEL_DRIVER) {
        report_driver(&search, address);
        return NULL;
    }
    if (occupant == OCCUPANT_UNREADABLE) {
        ctl_findings_add(findings, "bus", CTL_VERDICT_PROBLEM, "%s", error->message);
        ctl_findings_advise(findings,
                            "SDA or SCL may be held low: check their pull-up resistors, shorts, "
                            "and parts on the bus that have no power; the limit is 400 kHz");
        return NULL;
    }
    probe_other_addresses(&search, occupants, address);
    if (occupant != OCCUPANT_CHIP) {
        report_absence(&search, occupants, address);
        return NULL;
    }
    ctl_findings_add(findings, "address", CTL_VERDICT_OK,
                     "the chip answers at 0x%02x, and no kernel driver holds it", address);
    if (target->any_address && address != TDAD_ADDRESS_FIRST)
        ctl_findings_advise(findings, "set Address=0x%02x", address);
    report_others(&search, occupants, address);
    return g_steal_pointer(&i2c);
}
