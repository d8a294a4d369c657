/* The doctor's first half: the bus, and who answers on it. Nothing here changes a chip. */
#include "tdactl/doctor/probe.h"

#include <glob.h>
#include <grp.h>
#include <sys/stat.h>

#include "chip/registers.h"

typedef enum {
    SEAT_EMPTY,
    SEAT_CHIP,
    SEAT_STRANGER,
    SEAT_DRIVER,
    SEAT_DAEMON,
    SEAT_BROKEN,
} Seat;

typedef struct {
    TdadBoard *board;
    const char *bus;
    CtlFindings *findings;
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

    ctl_find(search->findings, "bus", CTL_VERDICT_PROBLEM, "%s does not exist", search->bus);
    if (*buses)
        ctl_advise(search->findings, "set Bus= to one of %s; 'i2cdetect -l' names them", buses);
    else
        ctl_advise(search->findings, "there is no I2C bus at all: run 'modprobe i2c-dev', and "
                                     "enable the controller in the device tree or firmware");
}

static void report_forbidden_bus(const Search *search)
{
    struct stat status;
    const bool shared = stat(search->bus, &status) == 0 && status.st_gid != 0 &&
                        (status.st_mode & (S_IRGRP | S_IWGRP)) == (S_IRGRP | S_IWGRP);
    const struct group *group = shared ? getgrgid(status.st_gid) : NULL;

    ctl_find(search->findings, "access", CTL_VERDICT_PROBLEM, "user %s may not open %s",
             g_get_user_name(), search->bus);
    if (group)
        ctl_advise(search->findings, "run as root, or 'sudo usermod -aG %s %s' and log in again",
                   group->gr_name, g_get_user_name());
    else
        ctl_advise(search->findings, "run as root, or give the node to a group with a udev rule");
}

static void report_closed_bus(const Search *search, const GError *error)
{
    if (error->code == G_IO_ERROR_NOT_FOUND)
        report_missing_bus(search);
    else if (error->code == G_IO_ERROR_PERMISSION_DENIED)
        report_forbidden_bus(search);
    else
        ctl_find_told(search->findings, error->code == G_IO_ERROR_NOT_SUPPORTED ? "adapter" : "bus",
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

    ctl_find(search->findings, "driver", CTL_VERDICT_PROBLEM,
             "the kernel driver %s holds 0x%02x on %s", driver, address, search->bus);
    /* Other parts, power controllers among them, live at these addresses too. */
    if (g_str_has_prefix(driver, "tda99"))
        ctl_advise(search->findings,
                   "run 'echo %s >%s/unbind' as root; to make that last, remove the chip from the "
                   "device tree or blacklist the module",
                   client, link);
    else
        ctl_advise(search->findings, "that may be another part: check Bus= and Address= before "
                                     "you unbind it");
}

/*
 * Other parts share these addresses, and one must not be sent a request. The chips are known by
 * their address pointer, which stays at 00h and advances elsewhere. These reads avoid CER, which
 * reading clears, and the data registers, which reading empties.
 */
static Seat identify(TdadI2c *i2c, GError **error)
{
    const uint8_t steady = (uint8_t) ~(TDAD_CSR_BUSY | TDAD_CSR_INT | TDAD_CSR_ERR);
    uint8_t status[3];
    uint8_t settings[TDAD_REG_CCONR - TDAD_REG_CVR + 1];
    bool varied = false;

    if (!tdad_i2c_read(i2c, TDAD_REG_CSR, status, sizeof status, error))
        return g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) ? SEAT_EMPTY : SEAT_BROKEN;
    if (((status[0] ^ status[1]) | (status[0] ^ status[2])) & steady)
        return SEAT_STRANGER;
    if (!tdad_i2c_read(i2c, TDAD_REG_CVR, settings, sizeof settings, error))
        return SEAT_BROKEN;
    for (size_t i = 0; i < sizeof settings; i++)
        varied = varied || settings[i] != status[0];
    return varied ? SEAT_CHIP : SEAT_STRANGER;
}

/* The exclusive open keeps this away from a daemon's chip. */
static Seat look(const Search *search, uint8_t address, TdadI2c **i2c, GError **error)
{
    *i2c = tdad_board_open_i2c(search->board, search->bus, address, TDAD_I2C_EXCLUSIVE, error);
    if (*i2c)
        return identify(*i2c, error);
    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE))
        return SEAT_DAEMON;
    return g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_BUSY) ? SEAT_DRIVER : SEAT_BROKEN;
}

/* The first address other than `skip` whose seat is `wanted`; 0 if there is none. */
static uint8_t find_seat(const Seat *seats, Seat wanted, uint8_t skip)
{
    for (int address = TDAD_ADDRESS_FIRST; address <= TDAD_ADDRESS_LAST; address++)
        if (address != skip && seats[address - TDAD_ADDRESS_FIRST] == wanted)
            return (uint8_t)address;
    return 0;
}

static void report_others(const Search *search, const Seat *seats, uint8_t own)
{
    static const char *const words[] = {
        [SEAT_CHIP] = "another TDA9950 or TDA9951 answers",
        [SEAT_STRANGER] = "some other part answers",
        [SEAT_DRIVER] = "a kernel driver holds the address",
        [SEAT_DAEMON] = "a running tdad owns the address",
        [SEAT_BROKEN] = "transfers fail",
    };

    for (int address = TDAD_ADDRESS_FIRST; address <= TDAD_ADDRESS_LAST; address++)
        if (address != own && seats[address - TDAD_ADDRESS_FIRST] != SEAT_EMPTY)
            ctl_find(search->findings, "address", CTL_VERDICT_NOTE, "at 0x%02x %s", address,
                     words[seats[address - TDAD_ADDRESS_FIRST]]);
}

static void report_absence(const Search *search, const Seat *seats, uint8_t address)
{
    const bool empty = seats[address - TDAD_ADDRESS_FIRST] == SEAT_EMPTY;
    const uint8_t chip = find_seat(seats, SEAT_CHIP, address);
    const uint8_t held = find_seat(seats, SEAT_DRIVER, address);
    const char *what = empty ? "nothing answers" : "a part that is no TDA9950 or TDA9951 answers";

    if (chip) {
        ctl_find(search->findings, "address", CTL_VERDICT_PROBLEM,
                 "%s at 0x%02x on %s, but the chip does at 0x%02x", what, address, search->bus,
                 chip);
        ctl_advise(search->findings, "set Address=0x%02x, or change the A0 and A1 pins", chip);
        return;
    }
    ctl_find(search->findings, "address", CTL_VERDICT_PROBLEM,
             "%s at 0x%02x on %s, and no free chip does from 0x34 to 0x37", what, address,
             search->bus);
    ctl_advise(search->findings,
               "check that this is the right bus, and the chip's 3.3 V supply, crystal and reset "
               "pin; SDA and SCL may be swapped; a TDA9951 also needs PSEN high");
    if (held)
        report_driver(search, held);
    else
        report_others(search, seats, address);
}

static void survey(const Search *search, Seat *seats, uint8_t known)
{
    for (int address = TDAD_ADDRESS_FIRST; address <= TDAD_ADDRESS_LAST; address++) {
        g_autoptr(TdadI2c) i2c = NULL;
        g_autoptr(GError) error = NULL;

        if (address != known)
            seats[address - TDAD_ADDRESS_FIRST] = look(search, (uint8_t)address, &i2c, &error);
    }
}

/* Where no address was given: the one most worth a report. */
static uint8_t choose_address(const Search *search)
{
    static const Seat order[] = {SEAT_CHIP, SEAT_DAEMON, SEAT_DRIVER};
    Seat seats[TDAD_ADDRESS_LAST - TDAD_ADDRESS_FIRST + 1];

    survey(search, seats, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (find_seat(seats, order[i], 0))
            return find_seat(seats, order[i], 0);
    return TDAD_ADDRESS_FIRST;
}

TdadI2c *ctl_probe_locate(TdadBoard *board, const CtlTarget *target, CtlFindings *findings,
                          bool *owned)
{
    const Search search = {board, target->chip.bus, findings};
    const uint8_t address = target->any_address ? choose_address(&search) : target->chip.address;
    Seat seats[TDAD_ADDRESS_LAST - TDAD_ADDRESS_FIRST + 1];
    g_autoptr(TdadI2c) i2c = NULL;
    g_autoptr(GError) error = NULL;
    const Seat seat = seats[address - TDAD_ADDRESS_FIRST] = look(&search, address, &i2c, &error);

    *owned = seat == SEAT_DAEMON;
    if (seat == SEAT_BROKEN && !i2c)
        report_closed_bus(&search, error);
    if (*owned || (seat == SEAT_BROKEN && !i2c))
        return NULL;
    ctl_find(findings, "access", CTL_VERDICT_OK, "user %s can open %s", g_get_user_name(),
             search.bus);
    ctl_find(findings, "adapter", CTL_VERDICT_OK, "the controller can do I2C-block transfers");
    if (seat == SEAT_DRIVER) {
        report_driver(&search, address);
        return NULL;
    }
    if (seat == SEAT_BROKEN) {
        ctl_find(findings, "bus", CTL_VERDICT_PROBLEM, "%s", error->message);
        ctl_advise(findings, "SDA or SCL may be held low: check their pull-up resistors, shorts, "
                             "and parts on the bus that have no power; the limit is 400 kHz");
        return NULL;
    }
    survey(&search, seats, address);
    if (seat != SEAT_CHIP) {
        report_absence(&search, seats, address);
        return NULL;
    }
    ctl_find(findings, "address", CTL_VERDICT_OK,
             "the chip answers at 0x%02x, and no kernel driver holds it", address);
    if (target->any_address && address != TDAD_ADDRESS_FIRST)
        ctl_advise(findings, "set Address=0x%02x", address);
    report_others(&search, seats, address);
    return g_steal_pointer(&i2c);
}
