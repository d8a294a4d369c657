/*
 * Tests that the shutdown program accepts wake notes only for the chips that record-config has
 * listed.
 */
#include "shutdown/allowed-chips.h"

#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "shutdown/notes.h"
#include "support/child.h"
#include "support/files.h"

/* The format in which the first release writes a note. */
#define NOTE(adapter, address)                                                                     \
    "[TDA9951]\nAdapter=" #adapter "\nAddress=" #address                                           \
    "\nControl=64\nLogicalAddressMask=16\nTriggers=1\nWakeTime=0\n"

typedef struct {
    char *folder; /* stands for /run/tdad and /etc/tdad */
    char *record; /* stands for /run/tdad-config */
    char *chips;
    char *default_config;
} Files;

static void set_up(Files *files, gconstpointer unused)
{
    files->folder = test_folder_new();
    files->record = g_build_filename(files->folder, "record", NULL);
    files->chips = g_build_filename(files->record, "chips", NULL);
    files->default_config = g_build_filename(files->folder, "default.conf", NULL);
    test_file_write(files->folder, "default.conf", "[Device a]\nBus=900\n");
    test_file_write(files->folder, "my box.conf", "[Device a]\nBus=901\n");
}

static void tear_down(Files *files, gconstpointer unused)
{
    test_folder_remove(files->folder);
    g_free(files->folder);
    g_free(files->record);
    g_free(files->chips);
    g_free(files->default_config);
}

/* Runs the script as tdad.service does, with one option in TDAD_OPTIONS. */
static void record(const Files *files, const char *occasion, const char *option)
{
    g_autofree char *relative =
        g_test_build_filename(G_TEST_DIST, "data/systemd/record-config", NULL);
    g_autofree char *script = g_canonicalize_filename(relative, NULL);
    g_autofree char *tdad = test_program("src/tdad");
    const char *argv[] = {script, files->record, occasion, tdad, option, NULL};
    int status;

    g_assert_true(g_spawn_sync(files->folder, (char **)argv, NULL, G_SPAWN_DEFAULT, NULL, NULL,
                               NULL, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
}

/* `refusal` is part of the one refusal that is expected, or NULL if there must be none. */
static void assert_collects(const Files *files, guint accepted, const char *refusal)
{
    g_auto(ShutdownNotes) notes =
        shutdown_notes_collect(files->folder, files->chips, files->default_config);

    g_assert_cmpuint(notes.accepted->len, ==, accepted);
    g_assert_cmpuint(notes.refusals->len, ==, refusal ? 1 : 0);
    if (refusal && !strstr(notes.refusals->pdata[0], refusal))
        g_error("\"%s\" lacks \"%s\"", (const char *)notes.refusals->pdata[0], refusal);
}

static void assert_accepted(const Files *files, const char *note)
{
    test_file_write(files->folder, "a.wake", note);
    assert_collects(files, 1, NULL);
}

static void assert_refused(const Files *files, const char *note)
{
    test_file_write(files->folder, "a.wake", note);
    assert_collects(files, 0, "not a configured chip");
}

static void test_only_configured(Files *files, gconstpointer unused)
{
    record(files, "start", "--config=my box.conf");
    assert_accepted(files, NOTE(901, 52));
    assert_refused(files, NOTE(901, 53));
    assert_refused(files, NOTE(90, 52));
    assert_refused(files, NOTE(900, 52));
}

static void test_reload(Files *files, gconstpointer unused)
{
    record(files, "start", "--config=my box.conf");
    test_file_write(files->folder, "my box.conf", "[Device a]\nBus=902\nAddress=0x35\n");
    record(files, "reload", "--config=my box.conf");
    assert_accepted(files, NOTE(902, 53));
    assert_refused(files, NOTE(901, 52));
    test_file_write(files->folder, "my box.conf", "[Device a]\nBus=903\nRetries=99\n");
    record(files, "reload", "--config=my box.conf");
    assert_accepted(files, NOTE(902, 53));
    test_file_write(files->folder, "my box.conf", "");
    record(files, "reload", "--config=my box.conf");
    assert_refused(files, NOTE(902, 53));
}

static void test_edited_unit(Files *files, gconstpointer unused)
{
    record(files, "start", "--config=my box.conf");
    record(files, "reload", "--config=default.conf");
    assert_accepted(files, NOTE(901, 52));
    record(files, "start", "--config=default.conf");
    assert_refused(files, NOTE(901, 52));
}

static void test_simulation(Files *files, gconstpointer unused)
{
    record(files, "start", "--config=default.conf");
    record(files, "start", "--simulate");
    assert_refused(files, NOTE(900, 52));
}

static void test_no_list(Files *files, gconstpointer unused)
{
    assert_accepted(files, NOTE(900, 52));
    assert_refused(files, NOTE(901, 52));
    g_assert_cmpint(g_unlink(files->default_config), ==, 0);
    assert_collects(files, 0, "cannot tell which chips");
}

static void test_no_note(Files *files, gconstpointer unused)
{
    g_assert_cmpint(g_unlink(files->default_config), ==, 0);
    assert_collects(files, 0, NULL);
}

static void test_writable_list(Files *files, gconstpointer unused)
{
    record(files, "start", "--config=default.conf");
    assert_accepted(files, NOTE(900, 52));
    g_assert_cmpint(chmod(files->chips, 0664), ==, 0);
    assert_collects(files, 0, "only root can write");
}

static void test_linked_bus(Files *files, gconstpointer unused)
{
    g_autofree char *link = g_build_filename(files->folder, "my bus", NULL);
    g_autofree char *line = g_strconcat(link, " 0x34", NULL);
    const char *const chips[] = {line, NULL};

    g_assert_cmpint(symlink("/dev/null", link), ==, 0);
    g_assert_true(shutdown_allowed_chips_contain(chips, "/dev/null", 0x34));
    g_assert_false(shutdown_allowed_chips_contain(chips, "/dev/zero", 0x34));
}

static void test_second_note(Files *files, gconstpointer unused)
{
    test_file_write(files->folder, "a.wake", NOTE(900, 52));
    test_file_write(files->folder, "b.wake", NOTE(900, 52));
    assert_collects(files, 1, "second note");
}

static void test_flooded_folder(Files *files, gconstpointer unused)
{
    for (int i = 0; i < SHUTDOWN_MAX_FOLDER_ENTRIES; i++) {
        g_autofree char *name = g_strdup_printf("%d", i);

        test_file_write(files->folder, name, "");
    }
    assert_collects(files, 0, "the rest are ignored");
}

#define ADD(name, test) g_test_add("/allowed-chips/" name, Files, NULL, set_up, test, tear_down)

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD("only-the-configured-bus-and-address-are-accepted", test_only_configured);
    ADD("list-follows-each-valid-reload", test_reload);
    ADD("changed-options-apply-at-the-next-start", test_edited_unit);
    ADD("simulation-has-no-chips", test_simulation);
    ADD("default-configuration-replaces-a-missing-list", test_no_list);
    ADD("nothing-is-reported-without-a-note", test_no_note);
    ADD("list-that-others-can-write-is-refused", test_writable_list);
    ADD("bus-may-be-a-link", test_linked_bus);
    ADD("each-chip-gets-one-note", test_second_note);
    ADD("flooded-folder-is-not-read-to-its-end", test_flooded_folder);
    return g_test_run();
}
