/* Tests tdad-pulse8 byte for byte, as a program on its pseudo-terminal sees it. */
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include "support/loop.h"
#include "support/tool.h"

#define SUCCEEDED "ff10fe"
#define NOT_ACKNOWLEDGED "ff12fe"
#define LINE_FAILED "ff14fe"

typedef struct {
    TestDaemon *daemon;
    TestTool *bridge;
    char *link;
    int fd;
} Rig;

static int open_link(const char *link)
{
    const int fd = open(link, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    g_assert_no_errno(fd);
    return fd;
}

static void say(int fd, const char *hex)
{
    for (; *hex; hex += 2) {
        const uint8_t byte =
            (uint8_t)(g_ascii_xdigit_value(hex[0]) * 16 + g_ascii_xdigit_value(hex[1]));

        TEST_WAIT_UNTIL(write(fd, &byte, 1) == 1);
    }
}

static char *hear(int fd, size_t digits)
{
    GString *heard = g_string_new(NULL);

    for (uint8_t byte = 0; heard->len < digits; g_string_append_printf(heard, "%02x", byte))
        TEST_WAIT_UNTIL(read(fd, &byte, 1) == 1);
    return g_string_free(heard, FALSE);
}

/* Asserts that the next bytes from the terminal are exactly `hex`. */
static void expect(int fd, const char *hex)
{
    g_autofree char *heard = hear(fd, strlen(hex));

    g_assert_cmpstr(heard, ==, hex);
}

static void ping(int fd)
{
    say(fd, "ff01fe");
    expect(fd, "ff0801fe");
}

static void hand_over(int fd, const char *message)
{
    for (; *message; message += 2) {
        const char *code = message[2] ? "0b" : "0c";
        g_autofree char *command = g_strdup_printf("ff%s%.2sfe", code, message);
        g_autofree char *answer = g_strdup_printf("ff08%sfe", code);

        say(fd, command);
        expect(fd, answer);
    }
}

static void transmit(int fd, const char *message, const char *result)
{
    hand_over(fd, message);
    expect(fd, result);
}

static void take_address_8(const Rig *rig)
{
    transmit(rig->fd, "88", NOT_ACKNOWLEDGED);
    say(rig->fd, "ff0a0100fe");
    expect(rig->fd, "ff080afe");
    test_wait_property(rig->daemon, "Cec1.ClaimedAddresses", "<08>");
}

static void set_up(Rig *rig, gconstpointer unused)
{
    rig->daemon = test_daemon_start("tda9950", "PhysicalAddress=2.0.0.0");
    rig->bridge = test_pulse8_start(rig->daemon, "link");
    rig->link = test_pulse8_link(rig->daemon, "link");
    rig->fd = open_link(rig->link);
}

static void tear_down(Rig *rig, gconstpointer unused)
{
    g_autofree char *lock = g_strconcat(rig->link, ".lock", NULL);

    g_assert_cmpint(test_tool_end(rig->bridge, SIGTERM), ==, 0);
    g_assert_false(g_file_test(rig->link, G_FILE_TEST_IS_SYMLINK));
    g_assert_false(g_file_test(lock, G_FILE_TEST_EXISTS));
    close(rig->fd);
    test_tool_free(rig->bridge);
    test_daemon_free(rig->daemon);
    g_free(rig->link);
}

static void test_self_polls(Rig *rig, gconstpointer unused)
{
    transmit(rig->fd, "44", SUCCEEDED);
    transmit(rig->fd, "55", SUCCEEDED);
    take_address_8(rig);
    transmit(rig->fd, "88", NOT_ACKNOWLEDGED);
    transmit(rig->fd, "80", SUCCEEDED);
    transmit(rig->fd, "84", SUCCEEDED);
    transmit(rig->fd, "8b", NOT_ACKNOWLEDGED);
    say(rig->fd, "ff0a0000fe");
    test_wait_property(rig->daemon, "Cec1.ClaimedAddresses", "<>");
}

static void test_race(Rig *rig, gconstpointer unused)
{
    g_autoptr(TestTool) other = test_pulse8_start(rig->daemon, "other");
    g_autofree char *link = test_pulse8_link(rig->daemon, "other");
    const int fd = open_link(link);

    hand_over(rig->fd, "88");
    hand_over(fd, "88");

    g_autofree char *one = hear(rig->fd, strlen(SUCCEEDED));

    expect(fd, g_str_equal(one, SUCCEEDED) ? NOT_ACKNOWLEDGED : SUCCEEDED);
    g_assert_cmpint(test_tool_end(other, SIGTERM), ==, 0);
    close(fd);
}

static void test_borrowing(Rig *rig, gconstpointer unused)
{
    transmit(rig->fd, "1004", SUCCEEDED);
    test_expect(rig->daemon, "Cec1.ClaimedAddresses=<01>");
    test_sim_wait(rig->daemon, "tv.power", "on");
    transmit(rig->fd, "5004", LINE_FAILED);
    test_wait_property(rig->daemon, "Cec1.ClaimedAddresses", "<>");
}

static void test_delivery(Rig *rig, gconstpointer unused)
{
    take_address_8(rig);
    /* The program receives neither its own broadcasts nor messages addressed to the daemon. */
    transmit(rig->fd, "8f87001582", SUCCEEDED);
    transmit(rig->fd, "ff87001582", SUCCEEDED);
    test_do(rig->daemon, "Simulator1.Send", "<04:44:01>");
    test_do(rig->daemon, "Simulator1.Send", "<08:89:ff>");
    expect(rig->fd, "ff4508feff4689feffc6fdfcfe");
    test_do(rig->daemon, "Cec1.Transmit", "<4f:85>");
    expect(rig->fd, "ff054ffeff8685fe");
    test_do(rig->daemon, "Cec1.Transmit", "<48:8f>");
    expect(rig->fd, "ff4548feffc68ffe");
}

static void test_quick_reply(Rig *rig, gconstpointer unused)
{
    take_address_8(rig);
    for (int i = 0; i < 10; i++) {
        transmit(rig->fd, "848f", SUCCEEDED);
        expect(rig->fd, "ff4548feff4690feffc600fe");
    }
}

static void test_next_program(Rig *rig, gconstpointer unused)
{
    struct termios settings;
    int exclusive = -1;

    take_address_8(rig);
    test_do(rig->daemon, "Cec1.Transmit", "<48:8f>");
    say(rig->fd, "ff0b80feff0b");
    g_assert_no_errno(flock(rig->fd, LOCK_EX));
    g_assert_no_errno(ioctl(rig->fd, TIOCEXCL));
    g_assert_no_errno(tcgetattr(rig->fd, &settings));
    settings.c_lflag |= ICANON;
    g_assert_no_errno(tcsetattr(rig->fd, TCSANOW, &settings));
    close(rig->fd);
    test_wait_property(rig->daemon, "Cec1.ClaimedAddresses", "<>");

    rig->fd = open_link(rig->link);
    g_assert_no_errno(flock(rig->fd, LOCK_EX | LOCK_NB));
    g_assert_no_errno(ioctl(rig->fd, TIOCGEXCL, &exclusive));
    g_assert_cmpint(exclusive, ==, 0);
    ping(rig->fd);
    take_address_8(rig);
}

static void test_restart(Rig *rig, gconstpointer unused)
{
    take_address_8(rig);
    transmit(rig->fd, "8f84100004", SUCCEEDED);
    test_expect(rig->daemon, "Cec1.MessageSent <8f:84:20:00:04>, *");
    test_daemon_stop(rig->daemon, SIGKILL);
    transmit(rig->fd, "80", LINE_FAILED);
    ping(rig->fd);

    /* Pause the bridge, so that the test is subscribed before the bridge reconnects and sends. */
    g_subprocess_send_signal(rig->bridge->process, SIGSTOP);
    test_daemon_configure(rig->daemon, "PhysicalAddress=1.2.0.0\nDeviceTypes=");
    test_daemon_launch(rig->daemon);
    test_daemon_wait_ready(rig->daemon);
    g_subprocess_send_signal(rig->bridge->process, SIGCONT);
    test_expect(rig->daemon, "Cec1.MessageSent <8f:84:12:00:04>, 'ok', *");
    test_do(rig->daemon, "Simulator1.Send", "<08:44:01>");
    expect(rig->fd, "ff4508feff4644feffc601fe");
    say(rig->fd, "ff1ffe");
    expect(rig->fd, "ff1f1200fe");
}

static void test_reload(Rig *rig, gconstpointer unused)
{
    take_address_8(rig);
    test_daemon_reload(rig->daemon, "PhysicalAddress=2.0.0.0\nInterruptLine=");
    test_tool_expect(rig->bridge, "connected again");
    test_wait_property(rig->daemon, "Cec1.ClaimedAddresses", "<08>");
}

static void test_taken_address(Rig *rig, gconstpointer unused)
{
    test_do(rig->daemon, "Cec1.ClaimAddress", "8");
    say(rig->fd, "ff0a0100fe");
    expect(rig->fd, "ff080afe");
    test_tool_expect(rig->bridge, "cannot have logical address 8 for now: another client");
    test_do(rig->daemon, "Cec1.Transmit", "<48:44:01>");
    transmit(rig->fd, "8004", LINE_FAILED);
    test_forget_events(rig->daemon);
    test_do(rig->daemon, "Cec1.ReleaseAddress", "8");
    test_wait_property(rig->daemon, "Cec1.ClaimedAddresses", "<08>");
    transmit(rig->fd, "80", SUCCEEDED);
}

static void share_as_11(const Rig *rig)
{
    test_sim_set(rig->daemon, "wire.strangers", "8+11");
    transmit(rig->fd, "44", SUCCEEDED);
    transmit(rig->fd, "88", SUCCEEDED);
    transmit(rig->fd, "bb", NOT_ACKNOWLEDGED);
    say(rig->fd, "ff0a0800fe");
    expect(rig->fd, "ff080afe");
    transmit(rig->fd, "bf84100004", SUCCEEDED);
    test_wait_property(rig->daemon, "Cec1.JoinedClients", "1");
}

static void test_sharing(Rig *rig, gconstpointer unused)
{
    share_as_11(rig);
    transmit(rig->fd, "bb", NOT_ACKNOWLEDGED);
    transmit(rig->fd, "b08f", SUCCEEDED);
    expect(rig->fd, "ff450bfeff4690feffc601fe");
    test_do(rig->daemon, "Simulator1.Send", "<0f:85>");
    test_do(rig->daemon, "Simulator1.Send", "<04:44:01>");
    expect(rig->fd, "ff050ffeff8685feff450bfeff4644feffc601fe");
    close(rig->fd);
    test_wait_property(rig->daemon, "Cec1.JoinedClients", "0");

    /* The next program gets an address of its own if one has come free. */
    test_sim_set(rig->daemon, "wire.strangers", "none");
    rig->fd = open_link(rig->link);
    take_address_8(rig);
    test_wait_property(rig->daemon, "Cec1.JoinedClients", "0");
}

static void test_sharing_after_restart(Rig *rig, gconstpointer unused)
{
    share_as_11(rig);
    test_daemon_stop(rig->daemon, SIGKILL);
    transmit(rig->fd, "b0", LINE_FAILED);
    test_daemon_configure(rig->daemon, "PhysicalAddress=1.2.0.0\nDeviceTypes=tuner");
    test_daemon_launch(rig->daemon);
    test_daemon_wait_ready(rig->daemon);
    test_wait_property(rig->daemon, "Cec1.JoinedClients", "1");
    transmit(rig->fd, "bf821000", SUCCEEDED);
    test_expect(rig->daemon, "Cec1.MessageSent <3f:82:12:00>, 'ok', *");
    test_do(rig->daemon, "Simulator1.Send", "<03:44:01>");
    expect(rig->fd, "ff450bfeff4644feffc601fe");
}

static void test_deaf_program(Rig *rig, gconstpointer unused)
{
    const int64_t deadline = g_get_monotonic_time() + TEST_TIMEOUT;

    while (!test_tool_count(rig->bridge, "has stopped reading")) {
        g_assert_cmpint(g_get_monotonic_time(), <, deadline);
        for (int i = 0; i < 500; i++)
            say(rig->fd, "ff17fe");
    }
    close(rig->fd);
    rig->fd = -1;
}

static mode_t next_mode(Rig *rig)
{
    struct stat file;

    take_address_8(rig);
    close(rig->fd);
    test_wait_property(rig->daemon, "Cec1.ClaimedAddresses", "<>");
    rig->fd = open_link(rig->link);
    g_assert_no_errno(fstat(rig->fd, &file));
    g_assert_cmpuint(file.st_gid, ==, getegid());
    return file.st_mode & ALLPERMS;
}

static void test_access(Rig *rig, gconstpointer unused)
{
    /* The socket has mode 0660, but no other user can enter its folder. */
    g_assert_cmpuint(next_mode(rig), ==, 0600);
    g_assert_no_errno(chmod(rig->daemon->folder, 0755));
    g_assert_cmpuint(next_mode(rig), ==, 0660);
    g_assert_no_errno(chmod(rig->daemon->socket, 0600));
    g_assert_cmpuint(next_mode(rig), ==, 0600);
}

static void assert_refused(const Rig *rig, const char *option, const char *link, int status,
                           const char *pattern)
{
    g_autofree char *program = test_pulse8_program();
    g_autoptr(TestTool) bridge = TEST_TOOL(rig->daemon, program, option, link);

    g_assert_cmpint(test_tool_end(bridge, 0), ==, status);
    test_tool_expect(bridge, pattern);
}

static void test_paths(Rig *rig, gconstpointer unused)
{
    g_autofree char *alias = test_pulse8_link(rig->daemon, "alias");

    g_assert_no_errno(symlink("tdad.conf", alias));
    assert_refused(rig, "--", "tdad.conf", 1, "tdad.conf exists and is not a link");
    assert_refused(rig, "--", "alias", 1, "alias exists and is not a link");
    g_assert_true(g_file_test(alias, G_FILE_TEST_IS_REGULAR));
    assert_refused(rig, "--", "link", 1, "another tdad-pulse8 already offers link");
    assert_refused(rig, "--", "absent/link", 1, "cannot create absent/link.*No such file");
    ping(rig->fd);

    test_tool_free(rig->bridge);
    g_assert_true(g_file_test(rig->link, G_FILE_TEST_IS_SYMLINK));
    rig->bridge = test_pulse8_start(rig->daemon, "link");
    close(rig->fd);
    rig->fd = open_link(rig->link);
    ping(rig->fd);
}

static void test_command_line(Rig *rig, gconstpointer unused)
{
    assert_refused(rig, "--", NULL, 64, "give one LINK");
    assert_refused(rig, "--colour", "x", 64, "--colour");
    assert_refused(rig, "--socket=absent", "x", 1, "absent");
    assert_refused(rig, "--device=hdmi9", "x", 1, "hdmi9");
    assert_refused(rig, "--version", NULL, 0, "^tdad-pulse8 [0-9]");
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        void (*run)(Rig *rig, gconstpointer unused);
    } tests[] = {
        {"/pulse8/poll-from-itself-finds-a-free-address", test_self_polls},
        {"/pulse8/one-of-two-programs-wins-an-address", test_race},
        {"/pulse8/address-outside-the-mask-is-claimed-only-temporarily", test_borrowing},
        {"/pulse8/program-hears-only-what-is-for-it", test_delivery},
        {"/pulse8/reply-from-inside-the-box-follows-the-result", test_quick_reply},
        {"/pulse8/next-program-finds-no-trace-of-the-last", test_next_program},
        {"/pulse8/address-is-claimed-and-reported-after-a-restart", test_restart},
        {"/pulse8/address-is-claimed-after-the-device-restarts", test_reload},
        {"/pulse8/taken-address-is-not-used-until-it-is-free", test_taken_address},
        {"/pulse8/daemon-address-is-shared-when-none-is-free", test_sharing},
        {"/pulse8/daemon-address-is-shared-again-after-a-restart", test_sharing_after_restart},
        {"/pulse8/program-that-stops-reading-does-not-block-the-bridge", test_deaf_program},
        {"/pulse8/terminal-is-as-open-as-the-socket", test_access},
        {"/pulse8/only-a-stale-link-is-replaced", test_paths},
        {"/pulse8/bad-command-line-names-the-cause", test_command_line},
    };

    test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Rig, NULL, set_up, tests[i].run, tear_down);
    return test_run();
}
