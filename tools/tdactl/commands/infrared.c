/* tdactl infrared: shows and sets the receiver's protocols, lists keymaps and prints frames. */
#include "tdactl/ctl.h"

#include "cec/protocol/key-words.h"
#include "input/key-names.h"
#include "input/keymap-file.h"

static TdadKeymap *fetch_keymap(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) reply = ctl_call(ctl, "Infrared1.GetKeymap", NULL, error);
    g_autoptr(GVariant) buttons = reply ? g_variant_get_child_value(reply, 0) : NULL;
    TdadKeymap *keymap = reply ? tdad_keymap_new() : NULL;

    for (size_t i = 0; reply && i < g_variant_n_children(buttons); i++) {
        g_autoptr(GVariant) button = g_variant_get_child_value(buttons, i);
        TdadScancode scancode = {0};
        const char *protocol = "";
        const char *name = "";
        uint16_t key;

        g_variant_lookup(button, "protocol", "&s", &protocol);
        g_variant_lookup(button, "address", "y", &scancode.address);
        g_variant_lookup(button, "command", "y", &scancode.command);
        g_variant_lookup(button, "name", "&s", &name);
        scancode.rc6 = g_str_equal(protocol, "rc6");
        if (tdad_key_parse(name, &key, NULL))
            tdad_keymap_set(keymap, scancode, key);
    }
    return keymap;
}

static void put_keymap(Ctl *ctl, const TdadKeymap *keymap)
{
    g_autoptr(GArray) scancodes = tdad_keymap_list(keymap);
    CtlRecord *table =
        ctl_table(ctl_result(ctl), "buttons", "No keymap; set Keymaps=, or see 'tdactl learn'.");

    for (unsigned i = 0; i < scancodes->len; i++) {
        const TdadScancode code = g_array_index(scancodes, TdadScancode, i);
        const unsigned number = (unsigned)code.address << 8 | code.command;
        CtlRecord *row = ctl_row(table);

        ctl_put_string(row, "protocol", tdad_scancode_protocol(code));
        ctl_put(row, "scancode", json_integer(number), "0x%04x", number);
        ctl_put_string(row, "name", tdad_key_name(tdad_keymap_lookup(keymap, code)));
    }
}

static bool show(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) properties = ctl_properties(ctl, "Infrared1", error);
    g_autoptr(TdadKeymap) keymap = properties ? fetch_keymap(ctl, error) : NULL;

    if (!keymap)
        return false;
    ctl_put_all(ctl_result(ctl), properties);
    put_keymap(ctl, keymap);
    return true;
}

static bool set_protocols(Ctl *ctl, GError **error)
{
    g_autofree char *line = g_strdelimit(ctl_join_arguments(ctl, 0), ",", ' ');
    g_auto(GStrv) names = g_regex_split_simple(" +", g_strstrip(line), 0, 0);

    return ctl_call_void(ctl, "Infrared1.SetProtocols", g_variant_new("(^as)", names), error);
}

static bool check(Ctl *ctl, GError **error)
{
    const char *file = ctl_argument(ctl, 0);
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    const bool named = !strpbrk(file, "./") && !g_file_test(file, G_FILE_TEST_EXISTS);

    if (!(named ? tdad_keymap_load_named : tdad_keymap_load)(keymap, file, notes, error))
        return false;
    for (unsigned i = 0; i < notes->len; i++)
        ctl_note(ctl, "%s", (const char *)g_ptr_array_index(notes, i));
    put_keymap(ctl, keymap);
    return true;
}

static void print_frame(Ctl *ctl, const TdadKeymap *keymap, GVariant *frame)
{
    g_autofree char *line = NULL;
    TdadScancode code;
    const char *protocol;
    const char *name;
    gboolean toggle;
    guint64 usec;

    g_variant_get(frame, "(&syybt)", &protocol, &code.address, &code.command, &toggle, &usec);
    code.rc6 = g_str_equal(protocol, "rc6");
    name = tdad_key_name(tdad_keymap_lookup(keymap, code));
    line = g_strdup_printf("%s 0x%02x%02x toggle %d %s", tdad_scancode_protocol(code), code.address,
                           code.command, toggle, name ? name : "(not in the keymap)");
    ctl_print_line(ctl, line,
                   json_pack("{ss si si sb ss? sI}", "protocol", protocol, "address", code.address,
                             "command", code.command, "toggle", toggle, "name", name, "usec",
                             (json_int_t)usec));
}

static bool watch(Ctl *ctl, GError **error)
{
    g_autoptr(TdadKeymap) keymap = fetch_keymap(ctl, error);
    const TdadEvent *event;

    if (!keymap || !ctl_subscribe(ctl, error))
        return false;
    ctl_note(ctl, "Point a remote at the receiver. Ctrl-C ends.");
    while ((event = ctl_next_event(ctl, CTL_FOR_EVER, error))) {
        if (ctl_event_is(event, "Infrared1.Received"))
            print_frame(ctl, keymap, event->values);
    }
    return false;
}

static bool press(Ctl *ctl, GError **error)
{
    g_autoptr(TdadKeymap) keymap = NULL;
    g_autoptr(GArray) found = NULL;
    const TdadScancode *code;
    int64_t hold = 0;
    TdadKeyMeanings meanings;
    const uint16_t *key = meanings.keys;

    if (!tdad_key_meanings_parse(ctl_argument(ctl, 0), &meanings, error) ||
        !ctl_option_duration(ctl, "hold", &hold, error))
        return false;
    keymap = fetch_keymap(ctl, error);
    if (!keymap)
        return false;
    while ((found = tdad_keymap_find(keymap, *key))->len == 0 && *++key)
        g_array_unref(found);
    if (found->len == 0)
        return ctl_fail(error, TDAD_ERROR_NOT_FOUND,
                        "no keymap has %s; 'tdactl infrared' lists the buttons",
                        tdad_key_name(meanings.keys[0]));
    code = &g_array_index(found, TdadScancode, 0);
    return ctl_call_void(ctl, "Simulator1.PressInfrared",
                         g_variant_new("(syyu)", tdad_scancode_protocol(*code), code->address,
                                       code->command, (guint32)MIN(hold / TDAD_MSEC, G_MAXUINT32)),
                         error);
}

const CtlCommand ctl_infrared_command = {
    .name = "infrared",
    .group = CTL_GROUP_PANEL,
    .summary = "Show the infrared protocols and keymap",
    .run = show,
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "watch", .summary = "Print each infrared frame that arrives", .run = watch},
        {.name = "protocols",
         .usage = "PROTOCOL...",
         .summary = "Switch these protocols on and the others off",
         .description = "PROTOCOL is rc5, rc5-extended or rc6; none switches them all off. The "
                        "choice lasts until the daemon reloads its configuration.",
         .words = "rc5 rc5-extended rc6 none",
         .run = set_protocols},
        {.name = "check",
         .usage = "FILE",
         .summary = "Check a keymap and list its buttons",
         .description = "FILE can also be the name of a keymap, such as hauppauge. No daemon is "
                        "needed.",
         .run = check},
        {.name = "press",
         .usage = "KEY",
         .summary = "Press a button on the simulated remote",
         .options = CTL_OPTIONS({"hold", "DURATION", "How long to hold the button"}),
         .run = press}),
    .examples = CTL_EXAMPLES(
        {"tdactl infrared watch", "See what a remote sends"},
        {"tdactl infrared protocols rc6", "Ignore RC5 remotes"},
        {"tdactl infrared check hauppauge", "See whether one of ir-keytable's keymaps will work"},
        {"tdactl infrared press KEY_UP --hold 1s", "Hold a button of the simulated remote"}),
};
