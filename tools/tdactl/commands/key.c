/* tdactl key: sends remote control keys to another CEC device. */
#include "tdactl/commands/cec-shared.h"

#include "cec/protocol/key-codes.h"
#include "cec/protocol/key-words.h"
#include "input/key-names.h"

/* The most keys that Cec1.SendKeys takes. */
#define KEYS_PER_CALL 64

static void list(Ctl *ctl)
{
    CtlRecord *table = ctl_table(ctl_result(ctl), "keys", "");

    for (const TdadCecValueName *key = tdad_cec_keys; key->name; key++) {
        g_auto(GStrv) everyday = g_strsplit(tdad_key_everyday_names(key->value), " ", -1);
        g_autoptr(GVariant) names =
            g_variant_ref_sink(g_variant_new_strv((const char *const *)everyday, -1));
        CtlRecord *row = ctl_row(table);

        ctl_put(row, "code", json_integer(key->value), "0x%02x", key->value);
        ctl_put_string(row, "name", key->name);
        ctl_put_string(row, "linuxName", tdad_key_name(tdad_cec_key_to_linux(key->value)));
        ctl_put_variant(row, "everydayNames", names);
    }
}

static bool run(Ctl *ctl, GError **error)
{
    g_autoptr(GError) cause = NULL;
    int64_t hold = 0;
    uint8_t address, code;

    if (ctl_flag(ctl, "list")) {
        if (ctl_argument(ctl, 0))
            return ctl_fail_usage(error, "--list takes no KEY");
        list(ctl);
        return true;
    }
    if (!ctl_argument(ctl, 0))
        return ctl_fail_usage(error,
                              "KEY is missing from 'tdactl key KEY...'; --list shows the keys");
    /*
     * Check every key before sending any, so that a typo cannot leave the device halfway through a
     * menu.
     */
    for (const char *const *key = ctl_arguments(ctl); *key; key++)
        if (!tdad_cec_key_parse(*key, &code, &cause))
            return ctl_fail_usage(error, "%s", cause->message);
    if (!ctl_option_duration(ctl, "hold", &hold, error) ||
        !ctl_cec_parse_device(ctl, ctl_option(ctl, "to"), &address, error))
        return false;

    const uint32_t msec = (uint32_t)MIN(hold / TDAD_MSEC, G_MAXUINT32);

    const char *const *keys = ctl_arguments(ctl);

    for (size_t left = g_strv_length((GStrv)keys), count; left > 0; left -= count, keys += count) {
        count = MIN(left, KEYS_PER_CALL);
        if (!ctl_call_void(
                ctl, "Cec1.SendKeys",
                g_variant_new("(y@asu)", address, g_variant_new_strv(keys, (gssize)count), msec),
                error))
            return false;
    }
    return true;
}

static void complete(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    ctl_cec_add_words(words, tdad_cec_keys);
}

const CtlCommand ctl_key_command = {
    .name = "key",
    .group = CTL_GROUP_CEC,
    .summary = "Send remote control keys to the TV or another device",
    .usage = "[KEY...]",
    .description = "KEY is a CEC key name (select, volume-up), a Linux key name (KEY_OK), an "
                   "everyday name (ok, home), a digit, "
                   "or a CEC key code in hex (0x41).\n" CTL_DEVICE_HELP,
    .options = CTL_OPTIONS(
        {"to", "DEVICE", "The device to send them to; by default the TV", CTL_DEVICE_WORDS},
        {"hold", "DURATION", "Hold each key this long, up to 60s"},
        {"list", NULL, "List the keys with all their names, and send nothing"}),
    .complete = complete,
    .examples = CTL_EXAMPLES({"tdactl key 1 2 select", "Choose channel 12"},
                             {"tdactl key --to amp --hold 2s volume-down",
                              "Hold the amplifier's volume-down key for two seconds"}),
    .run = run,
};
