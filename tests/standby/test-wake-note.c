/* Tests the wake note, which the daemon writes and the shutdown program reads as root. */
#include "standby/wake-note.h"

#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* A shutdown program must read what the daemon of an earlier release has left. */
#define FIRST_FORMAT                                                                               \
    "[TDA9951]\nAdapter=1\nAddress=53\nControl=84\nLogicalAddressMask=16\nTriggers=0\n"            \
    "WakeTime=4102444799\n"

static void assert_refused(const char *path, const char *words)
{
    g_autoptr(GError) error = NULL;
    TdadWakeNote note;

    g_assert_false(tdad_wake_note_read(&note, path, &error));
    if (!strstr(error->message, words) || !strstr(error->message, path))
        g_test_fail_printf("\"%s\" lacks \"%s\" or the path", error->message, words);
}

static void test_round_trip(void)
{
    const char *path = "note";
    g_autofree char *text = NULL;
    TdadWakeNote note;

    g_assert_true(g_file_set_contents(path, FIRST_FORMAT, -1, NULL));
    g_assert_true(tdad_wake_note_read(&note, path, NULL));
    g_assert_cmpuint(note.address, ==, 0x35);
    g_assert_cmpuint(note.control, ==, TDAD_CCR_CEC | TDAD_CCR_RC6 | TDAD_CCR_VFD);
    g_assert_cmpint(g_unlink(path), ==, 0);
    g_assert_true(tdad_wake_note_write(&note, path, NULL));
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, FIRST_FORMAT);
}

static void test_bad_values(void)
{
    static const char *const edits[][3] = {
        {"Adapter=1", "Adapter=-1", "Adapter"},
        {"Adapter=1", "Adapter=/dev/i2c-1", "Adapter"},
        {"Address=53", "Address=54", "52 to 53"},
        {"Control=84", "Control=212", "Control"},
        {"Control=84", "Control=85", "interface"},
        {"Control=84", "Control=20", "Control"},
        {"Triggers=0\n", "", "Triggers"},
        {"WakeTime=4102444799", "WakeTime=0", "nothing could wake"},
        {"WakeTime=4102444799", "WakeTime=4102444800", "WakeTime"},
        {"TDA9951", "TDA9950", "[TDA9951]"},
        {FIRST_FORMAT, "", "[TDA9951]"},
    };
    const char *path = "note";

    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(GString) text = g_string_new(FIRST_FORMAT);

        g_assert_cmpuint(g_string_replace(text, edits[i][0], edits[i][1], 0), ==, 1);
        g_assert_true(g_file_set_contents(path, text->str, -1, NULL));
        assert_refused(path, edits[i][2]);
    }
}

static void test_odd_files(void)
{
    const char *path = "note";
    const char *link = "link";
    const char *fifo = "fifo";
    g_autofree char *padding = g_strnfill(2000, '\n');
    g_autofree char *large = g_strconcat(FIRST_FORMAT, padding, NULL);

    g_assert_true(g_file_set_contents(path, FIRST_FORMAT, -1, NULL));
    g_assert_cmpint(symlink(path, link), ==, 0);
    assert_refused(link, "cannot open");
    g_assert_cmpint(mkfifo(fifo, 0600), ==, 0);
    assert_refused(fifo, "not a plain file");
    g_assert_true(g_file_set_contents(path, large, -1, NULL));
    assert_refused(path, "1024 bytes");
}

int main(int argc, char **argv)
{
    g_autofree char *folder = g_dir_make_tmp("tdad-test-XXXXXX", NULL);
    int status;

    g_test_init(&argc, &argv, NULL);
    g_assert_cmpint(g_chdir(folder), ==, 0);
    g_test_add_func("/wake-note/first-format-is-read-and-written", test_round_trip);
    g_test_add_func("/wake-note/bad-values-are-refused", test_bad_values);
    g_test_add_func("/wake-note/link-pipe-and-large-file-are-refused", test_odd_files);
    status = g_test_run();
    g_unlink("note");
    g_unlink("link");
    g_unlink("fifo");
    g_rmdir(folder);
    return status;
}
