/* Tests the lircd protocol, and how the server deals with clients that misbehave. */
#include <glib/gstdio.h>
#include <linux/input-event-codes.h>

#include "base/unix-socket.h"
#include "input/lircd-protocol.h"
#include "input/lircd.h"
#include "support/loop.h"
#include "support/match.h"

#define UP(count) "0000000000000067 " count " KEY_UP den\n"
#define REPLY(command, result, line) "BEGIN\n" command "\n" result "\nDATA\n1\n" line "\nEND\n"

typedef struct {
    char *folder;
    char *path;
    TdadContext context;
    TdadInput *input;
    TdadLircd *lircd;
} Rig;

static void assert_replies(const char *commands, const char *pattern)
{
    g_autoptr(GString) replies = g_string_new(NULL);
    TdadLircdReader reader = {0};

    for (; *commands; commands++)
        tdad_lircd_answer(&reader, commands, 1, "den", replies);
    test_assert_match(replies->str, pattern);
}

static void test_commands(void)
{
    g_autofree char *flood = g_strnfill(1000, 'x');
    g_autofree char *after_flood = g_strconcat(flood, "\nLIST\n", NULL);

    assert_replies("LIST", "");
    assert_replies("list\r\n", REPLY("list", "SUCCESS", "den"));
    assert_replies("VERSION\n", REPLY("VERSION", "SUCCESS", "tdad-*"));
    assert_replies("LIST den\n", "BEGIN\nLIST den\nSUCCESS\nDATA\n*\n*160 KEY_OK\n*END\n");
    assert_replies("LIST den key_up\n", REPLY("*", "SUCCESS", "0000000000000067 KEY_UP"));
    assert_replies("LIST den x\n", REPLY("*", "ERROR", "unknown command: \"x\""));
    assert_replies("LIST tv\n", REPLY("*", "ERROR", "unknown remote: \"tv\""));
    assert_replies("LIST a b c d e\n", REPLY("*", "ERROR", "bad send packet"));
    assert_replies("SEND_ONCE den KEY_UP 2\n", REPLY("*", "ERROR", "hardware does not support *"));
    assert_replies("SIMULATE 0 0 KEY_UP den\n", REPLY("*", "ERROR", "SIMULATE * disabled"));
    assert_replies("\n", REPLY("", "ERROR", "bad send packet"));
    assert_replies(after_flood, REPLY("x*", "ERROR", "* too long") REPLY("LIST", "SUCCESS", "den"));
}

static void test_escapes(void)
{
    g_autoptr(GString) replies = g_string_new(NULL);
    TdadLircdReader reader = {0};

    tdad_lircd_answer(&reader, "\033a\0b\n", 5, "den", replies);
    g_assert_cmpstr(replies->str, ==, REPLY("?a?b", "ERROR", "unknown directive: \"?a?b\""));
}

static void test_long_hold(void)
{
    g_autofree char *line = tdad_lircd_format_key(KEY_UP, 5000, "den");

    g_assert_cmpstr(line, ==, UP("fff"));
}

static void set_up(Rig *rig, gconstpointer unused)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);

    test_allow_warnings();
    rig->folder = g_dir_make_tmp("tdad-test-XXXXXX", NULL);
    rig->path = g_build_filename(rig->folder, "lircd", NULL);
    rig->context = tdad_context_new("hdmi0", clock);
    rig->input = tdad_input_new();
    rig->lircd = tdad_lircd_new(&rig->context, rig->input, rig->path, NULL);
    tdad_lircd_configure(rig->lircd, "den",
                         1U << TDAD_KEY_SOURCE_CEC | 1U << TDAD_KEY_SOURCE_INFRARED);
}

static void tear_down(Rig *rig, gconstpointer unused)
{
    g_object_unref(rig->lircd);
    g_object_unref(rig->input);
    tdad_context_clear(&rig->context);
    g_assert_no_errno(g_rmdir(rig->folder));
    g_free(rig->path);
    g_free(rig->folder);
}

static int join(const Rig *rig)
{
    const int fd = tdad_unix_connect(rig->path, 1);

    g_assert_no_errno(fd);
    test_drain_loop();
    return fd;
}

static void emit(const Rig *rig, TdadKeySource source, TdadKeyState state)
{
    tdad_input_emit(rig->input, &(TdadKeyEvent){source, KEY_UP, state, 0});
}

static void assert_reads(int fd, const char *expected)
{
    char text[512] = "";

    g_assert_no_errno((int)read(fd, text, sizeof text - 1));
    g_assert_cmpstr(text, ==, expected);
}

static void test_scrolling(Rig *rig, gconstpointer unused)
{
    const int fd = join(rig);
    TdadClock *clock = rig->context.clock;

    /* Until the TV repeats the key, it may be a tap whose release has been lost. */
    emit(rig, TDAD_KEY_SOURCE_CEC, TDAD_KEY_PRESSED);
    test_clock_advance(clock, 450 * TDAD_MSEC);
    assert_reads(fd, UP("00"));
    emit(rig, TDAD_KEY_SOURCE_CEC, TDAD_KEY_REPEATED);
    test_clock_advance(clock, 450 * TDAD_MSEC);
    emit(rig, TDAD_KEY_SOURCE_CEC, TDAD_KEY_REPEATED);
    emit(rig, TDAD_KEY_SOURCE_CEC, TDAD_KEY_RELEASED);
    test_clock_advance(clock, TDAD_SEC);
    assert_reads(fd, UP("01") UP("02") UP("03") UP("04") UP("05"));

    emit(rig, TDAD_KEY_SOURCE_INFRARED, TDAD_KEY_PRESSED);
    emit(rig, TDAD_KEY_SOURCE_INFRARED, TDAD_KEY_REPEATED);
    tdad_input_emit(rig->input,
                    &(TdadKeyEvent){TDAD_KEY_SOURCE_CEC, KEY_VOLUMEUP, TDAD_KEY_REPEATED, 0});
    test_clock_advance(clock, TDAD_SEC);
    assert_reads(fd, UP("00") UP("01") "0000000000000073 01 KEY_VOLUMEUP den\n");
    close(fd);
}

static void test_counts(Rig *rig, gconstpointer unused)
{
    const int fd = join(rig);

    emit(rig, TDAD_KEY_SOURCE_INFRARED, TDAD_KEY_PRESSED);
    emit(rig, TDAD_KEY_SOURCE_INFRARED, TDAD_KEY_REPEATED);
    emit(rig, TDAD_KEY_SOURCE_PANEL, TDAD_KEY_PRESSED);
    emit(rig, TDAD_KEY_SOURCE_CEC, TDAD_KEY_PRESSED);
    emit(rig, TDAD_KEY_SOURCE_INFRARED, TDAD_KEY_REPEATED);
    emit(rig, TDAD_KEY_SOURCE_INFRARED, TDAD_KEY_RELEASED);
    emit(rig, TDAD_KEY_SOURCE_INFRARED, TDAD_KEY_PRESSED);
    assert_reads(fd, UP("00") UP("01") UP("00") UP("02") UP("00"));
    close(fd);
}

static void test_deaf_client(Rig *rig, gconstpointer unused)
{
    const int deaf = join(rig);
    const int keen = join(rig);

    close(join(rig));
    for (int i = 0; i < 20000; i++) {
        emit(rig, TDAD_KEY_SOURCE_CEC, TDAD_KEY_PRESSED);
        assert_reads(keen, UP("00"));
    }
    g_assert_cmpuint(tdad_counters_get(rig->context.counters, "lircdClientsDropped"), ==, 1);
    close(deaf);
    close(keen);
}

static void test_crowd(Rig *rig, gconstpointer unused)
{
    int fds[TDAD_LIRCD_CLIENTS_MAX + 1];

    for (size_t i = 0; i < G_N_ELEMENTS(fds); i++)
        fds[i] = join(rig);
    assert_reads(fds[TDAD_LIRCD_CLIENTS_MAX], "");
    g_assert_cmpuint(tdad_counters_get(rig->context.counters, "lircdClientsRefused"), ==, 1);
    close(fds[0]);
    test_drain_loop();
    fds[0] = join(rig);
    emit(rig, TDAD_KEY_SOURCE_CEC, TDAD_KEY_PRESSED);
    assert_reads(fds[0], UP("00"));
    for (size_t i = 0; i < G_N_ELEMENTS(fds); i++)
        close(fds[i]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lircd/every-command-gets-one-reply", test_commands);
    g_test_add_func("/lircd/control-characters-are-not-quoted-back", test_escapes);
    g_test_add_func("/lircd/count-stays-within-three-digits", test_long_hold);
    g_test_add("/lircd/each-source-counts-its-repeats", Rig, NULL, set_up, test_counts, tear_down);
    g_test_add("/lircd/held-tv-arrow-repeats-as-fast-as-infrared", Rig, NULL, set_up,
               test_scrolling, tear_down);
    g_test_add("/lircd/client-that-stops-reading-slows-no-one", Rig, NULL, set_up, test_deaf_client,
               tear_down);
    g_test_add("/lircd/client-beyond-the-limit-is-refused", Rig, NULL, set_up, test_crowd,
               tear_down);
    return g_test_run();
}
