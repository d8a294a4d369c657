/* Reads the infrared receiver's settings. */
#include "keys/infrared-config.h"

#include "base/clock.h"
#include "base/error.h"
#include "base/text.h"
#include "input/keymap-file.h"

enum {
    RC5_PLAIN_COMMAND_MAX = 63,
    DEFAULT_DELAY_MSEC = 300,
    DELAY_MSEC_MAX = 10000,
};

/* The names are in the order of the bits of TdadIrProtocols. */
static const char *const protocol_names[] = {"rc5", "rc5-extended", "rc6"};

TdadIrProtocols tdad_ir_protocol_of(TdadScancode scancode)
{
    if (scancode.rc6)
        return TDAD_IR_PROTOCOL_RC6;
    return scancode.command > RC5_PLAIN_COMMAND_MAX ? TDAD_IR_PROTOCOL_RC5_EXTENDED
                                                    : TDAD_IR_PROTOCOL_RC5;
}

const char *tdad_ir_protocol_name(TdadIrProtocols protocol)
{
    return protocol_names[g_bit_nth_lsf(protocol, -1)];
}

static TdadIrProtocols find_protocol(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(protocol_names); i++) {
        if (tdad_text_same_name(name, protocol_names[i]))
            return 1U << i;
    }
    return 0;
}

bool tdad_ir_protocols_parse(const char *const *names, TdadIrProtocols *protocols, GError **error)
{
    TdadIrProtocols found = 0;
    const bool none = names[0] && !names[1] && tdad_text_same_name(names[0], "none");

    for (; !none && *names; names++) {
        if (!find_protocol(*names)) {
            g_autofree char *shown = tdad_text_escape(*names);

            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                        "the TDA9951 cannot decode '%s'; use any of rc5, rc5-extended and rc6, or "
                        "else none",
                        shown);
            return false;
        }
        found |= find_protocol(*names);
    }
    *protocols = found;
    return true;
}

static bool load_keymap(TdadInfraredConfig *config, TdadSection *section, const char *item,
                        GError **error)
{
    g_autofree char *lower = g_ascii_strdown(item, -1);
    g_autofree char *path = tdad_section_resolve_path(section, item);
    g_autoptr(GError) cause = NULL;

    if (strchr(item, '/') || g_str_has_suffix(lower, ".toml"))
        return tdad_keymap_load(config->keymap, path, config->notes, error);
    if (tdad_keymap_load_named(config->keymap, item, config->notes, &cause))
        return true;
    /*
     * A keymap file in ir-keytable's older form may have any suffix or none, so what looks like a
     * keymap's name may be a file name.
     */
    if (g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_NOT_FOUND) &&
        g_file_test(path, G_FILE_TEST_EXISTS))
        return tdad_keymap_load(config->keymap, path, config->notes, error);
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

bool tdad_infrared_config_read(TdadInfraredConfig *config, TdadSection *section, GError **error)
{
    g_auto(GStrv) protocols = tdad_section_get_list(section, "InfraredProtocols");
    g_auto(GStrv) keymaps = tdad_section_get_file_list(section, "Keymaps");
    g_autoptr(GError) cause = NULL;
    int32_t delay = DEFAULT_DELAY_MSEC;

    *config = (TdadInfraredConfig){
        .protocols = TDAD_IR_PROTOCOL_ALL,
        .keymap = tdad_keymap_new(),
        .notes = g_ptr_array_new_with_free_func(g_free),
    };
    if (!tdad_section_get_int(section, "InfraredRepeatDelayMsec", 0, DELAY_MSEC_MAX, &delay, error))
        return false;
    config->repeat_delay = delay * TDAD_MSEC;

    if (protocols &&
        !tdad_ir_protocols_parse((const char *const *)protocols, &config->protocols, &cause))
        return tdad_section_fail(section, "InfraredProtocols", error, "%s", cause->message);
    for (char **item = keymaps; item && *item; item++) {
        if (!load_keymap(config, section, *item, &cause))
            return tdad_section_fail(section, "Keymaps", error, "%s", cause->message);
    }
    return true;
}

TdadInfraredConfig tdad_infrared_config_copy(const TdadInfraredConfig *config)
{
    TdadInfraredConfig copy = *config;

    tdad_keymap_ref(copy.keymap);
    g_ptr_array_ref(copy.notes);
    return copy;
}

void tdad_infrared_config_clear(TdadInfraredConfig *config)
{
    g_clear_pointer(&config->keymap, tdad_keymap_unref);
    g_clear_pointer(&config->notes, g_ptr_array_unref);
}
