/* tdactl learn: asks for the buttons of a remote one by one, and writes a keymap. */
#include "tdactl/ctl.h"

#include <errno.h>
#include <linux/input-event-codes.h>
#include <unistd.h>

#include "cec/protocol/key-words.h"
#include "input/key-names.h"
#include "input/keymap-file.h"

#define DEFAULT_TIMEOUT (10 * TDAD_SEC)

/*
 * Identical frames that are further apart than this count as two presses. This is needed for
 * remotes that do not change their toggle bit.
 */
#define HOLD_GAP (1 * TDAD_SEC)

static const uint16_t usual_keys[] = {
    KEY_UP,          KEY_DOWN,      KEY_LEFT,      KEY_RIGHT,      KEY_OK,        KEY_BACK,
    KEY_MENU,        KEY_INFO,      KEY_VOLUMEUP,  KEY_VOLUMEDOWN, KEY_MUTE,      KEY_CHANNELUP,
    KEY_CHANNELDOWN, KEY_PLAY,      KEY_PAUSE,     KEY_STOP,       KEY_REWIND,    KEY_FASTFORWARD,
    KEY_NUMERIC_1,   KEY_NUMERIC_2, KEY_NUMERIC_3, KEY_NUMERIC_4,  KEY_NUMERIC_5, KEY_NUMERIC_6,
    KEY_NUMERIC_7,   KEY_NUMERIC_8, KEY_NUMERIC_9, KEY_NUMERIC_0,  KEY_POWER,
};

typedef struct {
    Ctl *ctl;
    int64_t timeout;
    TdadKeymap *file;    /* the keymap to write, including buttons kept by --add */
    TdadKeymap *learned; /* only the buttons learned in this run */
    unsigned count;
    TdadScancode last; /* the newest frame */
    gboolean last_toggle;
    int64_t last_usec;
} Learner;

static GArray *read_keys(Ctl *ctl, GError **error)
{
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(uint16_t));

    for (unsigned i = 1; i < ctl_argument_count(ctl); i++) {
        uint16_t key;

        if (!tdad_key_parse_any(ctl_argument(ctl, i), &key, error))
            return NULL;
        g_array_append_val(keys, key);
    }
    if (keys->len == 0)
        g_array_append_vals(keys, usual_keys, G_N_ELEMENTS(usual_keys));
    return g_steal_pointer(&keys);
}

/*
 * Checks that the file can be written before the user presses any button, and loads it for --add.
 */
static bool open_file(Learner *learner, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);

    if (access(folder, W_OK | X_OK) != 0)
        return ctl_fail(error, TDAD_ERROR_STORAGE_FAILED,
                        "cannot write in %s: %s; choose another folder", folder, g_strerror(errno));
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    if (!ctl_flag(learner->ctl, "add"))
        return ctl_fail_usage(error, "%s exists; give --add to keep its buttons, or another name",
                              path);
    return tdad_keymap_load(learner->file, path, NULL, error);
}

/* Remembers the frame. Returns true if it starts a new press, and false if it is a repeat. */
static bool take_frame(Learner *learner, GVariant *frame)
{
    const Learner before = *learner;
    const char *protocol;
    guint64 usec;

    g_variant_get(frame, "(&syybt)", &protocol, &learner->last.address, &learner->last.command,
                  &learner->last_toggle, &usec);
    learner->last.rc6 = g_str_equal(protocol, "rc6");
    learner->last_usec = (int64_t)usec;
    return !tdad_scancode_equal(learner->last, before.last) ||
           learner->last_toggle != before.last_toggle ||
           learner->last_usec - before.last_usec > HOLD_GAP;
}

static bool learn_key(Learner *learner, uint16_t key, GError **error)
{
    const int64_t deadline = g_get_monotonic_time() + learner->timeout;
    g_autoptr(GError) cause = NULL;
    const TdadEvent *event;

    ctl_note(learner->ctl, "Press %s", tdad_key_name(key));
    while ((event = ctl_next_event(learner->ctl, deadline, &cause))) {
        uint16_t earlier;

        if (!ctl_event_is(event, "Infrared1.Received") || !take_frame(learner, event->values))
            continue;
        earlier = tdad_keymap_lookup(learner->learned, learner->last);
        if (earlier != KEY_RESERVED) {
            ctl_note(learner->ctl, "  that button is %s; press another", tdad_key_name(earlier));
            continue;
        }
        tdad_keymap_set(learner->learned, learner->last, key);
        tdad_keymap_set(learner->file, learner->last, key);
        learner->count++;
        ctl_note(learner->ctl, "  %s 0x%02x%02x", tdad_scancode_protocol(learner->last),
                 learner->last.address, learner->last.command);
        return true;
    }
    if (g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_TIMEOUT)) {
        ctl_note(learner->ctl, "  skipped");
        return true;
    }
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

static bool save(const Learner *learner, const char *path, GError **error)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *text = NULL;

    if (g_str_has_suffix(name, ".toml"))
        *strrchr(name, '.') = '\0';
    text = tdad_keymap_format(learner->file, name);
    if (!g_file_set_contents(path, text, -1, error))
        return false;
    ctl_put_string(ctl_result(learner->ctl), "file", path);
    ctl_put_int(ctl_result(learner->ctl), "learned", learner->count);
    ctl_put_line(ctl_result(learner->ctl),
                 "Name the file in Keymaps= and reload the daemon to use it.");
    return true;
}

static bool learn(Ctl *ctl, GError **error)
{
    const char *path = ctl_argument(ctl, 0);
    g_autoptr(TdadKeymap) file = tdad_keymap_new();
    g_autoptr(TdadKeymap) learned = tdad_keymap_new();
    g_autoptr(GArray) keys = read_keys(ctl, error);
    g_autoptr(GError) end = NULL;
    g_autofree char *timeout_text = NULL;
    Learner learner = {ctl, DEFAULT_TIMEOUT, file, learned};

    if (!keys || !ctl_option_duration(ctl, "timeout", &learner.timeout, error) ||
        !open_file(&learner, path, error) || !ctl_device(ctl, "Infrared1", error) ||
        !ctl_subscribe(ctl, error))
        return false;
    timeout_text = ctl_format_duration(learner.timeout);
    ctl_note(ctl, "Wait %s to skip a button. Ctrl-C saves and ends.", timeout_text);
    for (unsigned i = 0; i < keys->len && !end; i++)
        learn_key(&learner, g_array_index(keys, uint16_t, i), &end);

    /* Save what has been learned, even if the connection to the daemon was lost. */
    if (learner.count > 0 && !save(&learner, path, error))
        return false;
    if (end && (learner.count == 0 || !g_error_matches(end, CTL_ERROR, CTL_ERROR_INTERRUPTED))) {
        g_propagate_error(error, g_steal_pointer(&end));
        return false;
    }
    return learner.count > 0 ||
           ctl_fail(error, TDAD_ERROR_TIMEOUT,
                    "no button was received; the chip decodes only RC5 and RC6 mode 0, and "
                    "'tdactl infrared' shows which of them are on");
}

const CtlCommand ctl_learn_command = {
    .name = "learn",
    .group = CTL_GROUP_PANEL,
    .summary = "Learn an infrared remote and write its keymap",
    .usage = "FILE [KEY...]",
    .description =
        "Asks you to press the button for each KEY in turn, and writes the keymap to FILE in "
        "ir-keytable's format. With no KEY, it asks for the usual buttons of a media remote. "
        "Buttons that the daemon already knows keep working meanwhile.\n" CTL_DURATION_HELP,
    .options = CTL_OPTIONS({"timeout", "DURATION", "Skip a button after this long; by default 10s"},
                           {"add", NULL, "Add to an existing FILE; its comments are lost"}),
    .examples =
        CTL_EXAMPLES({"tdactl learn sofa.toml", "Learn the usual buttons"},
                     {"tdactl learn --add sofa.toml KEY_RED KEY_GREEN", "Add two more buttons"}),
    .run = learn,
};
