/* The handlers of org.tdad.Cec1 for the box's own state, opcode claims and the other devices. */
#include "api/handlers/cec-device.h"

#include "base/signal.h"
#include "cec/device/amplifier.h"

static const TdadCecStatus *status(gpointer device)
{
    return tdad_cec_device_get_status(device);
}

static void set_osd_name(gpointer device, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const char *name;

    tdad_call_get(call, "(&s)", &name);
    tdad_cec_device_set_name(device, tdad_call_get_peer(call), name, &error);
    tdad_call_finish(call, error);
}

static void set_power_status(gpointer device, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const char *name;
    uint8_t power;

    tdad_call_get(call, "(&s)", &name);
    if (tdad_cec_value_parse(tdad_cec_power_states, "power status", name, &power, &error))
        tdad_cec_device_set_power(device, tdad_call_get_peer(call), power);
    tdad_call_finish(call, error);
}

static void set_deck_status(gpointer device, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const char *name;
    uint8_t deck;

    tdad_call_get(call, "(&s)", &name);
    if (tdad_cec_value_parse(tdad_cec_deck_states, "deck status", name, &deck, &error))
        tdad_cec_device_set_deck(device, tdad_call_get_peer(call), deck);
    tdad_call_finish(call, error);
}

static void set_menu_active(gpointer device, TdadCall *call)
{
    gboolean active;

    tdad_call_get(call, "(b)", &active);
    tdad_cec_device_set_menu_active(device, tdad_call_get_peer(call), active);
    tdad_call_finish(call, NULL);
}

static void set_audio_status(gpointer device, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t volume;
    gboolean muted;

    tdad_call_get(call, "(yb)", &volume, &muted);
    tdad_cec_amplifier_set_status(device, tdad_call_get_peer(call), volume, muted, &error);
    tdad_call_finish(call, error);
}

static void claim_opcode(gpointer device, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t opcode;

    tdad_call_get(call, "(y)", &opcode);
    tdad_cec_claims_add(tdad_cec_device_get_claims(device), tdad_call_get_peer(call), opcode,
                        &error);
    tdad_call_finish(call, error);
}

static void release_opcode(gpointer device, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t opcode;

    tdad_call_get(call, "(y)", &opcode);
    tdad_cec_claims_release(tdad_cec_device_get_claims(device), tdad_call_get_peer(call), opcode,
                            &error);
    tdad_call_finish(call, error);
}

static void on_scanned(GObject *scan, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_cec_scan_run_finish(TDAD_CEC_SCAN(scan), result, &error);
    tdad_call_finish(call, error);
}

static void scan(gpointer device, TdadCall *call)
{
    tdad_cec_scan_run_async(tdad_cec_device_get_scan(device), tdad_call_get_peer(call), on_scanned,
                            call);
}

static GVariant *get_is_active_source(gpointer device)
{
    return g_variant_new_boolean(status(device)->active_source);
}

static GVariant *get_active_path(gpointer device)
{
    return g_variant_new_uint16(status(device)->active_path);
}

static GVariant *get_osd_name(gpointer device)
{
    return g_variant_new_string(status(device)->name);
}

static GVariant *get_power_status(gpointer device)
{
    return g_variant_new_string(tdad_cec_value_name(tdad_cec_power_states, status(device)->power));
}

static GVariant *get_deck_status(gpointer device)
{
    return g_variant_new_string(tdad_cec_value_name(tdad_cec_deck_states, status(device)->deck));
}

static GVariant *get_menu_active(gpointer device)
{
    return g_variant_new_boolean(status(device)->menu_active);
}

static GVariant *get_menu_language(gpointer device)
{
    return g_variant_new_string(status(device)->menu_language);
}

static GVariant *get_address_problem(gpointer device)
{
    g_autofree char *problem =
        tdad_cec_addresses_describe_problem(tdad_cec_device_get_addresses(device));

    return g_variant_new_string(problem ? problem : "");
}

static GVariant *get_system_audio(gpointer device)
{
    return g_variant_new_string(
        tdad_cec_value_name(tdad_cec_off_on, tdad_cec_device_get_system_audio(device))
            ?: "unknown");
}

static GVariant *get_box_volume(gpointer device)
{
    return g_variant_new_byte(tdad_cec_amplifier_get_status(device)->volume);
}

static GVariant *get_box_muted(gpointer device)
{
    return g_variant_new_boolean(tdad_cec_amplifier_get_status(device)->muted);
}

static GVariant *get_arc_active(gpointer device)
{
    return g_variant_new_boolean(tdad_cec_amplifier_get_status(device)->arc);
}

static GVariant *get_quirks(gpointer device)
{
    const TdadCecQuirks *quirks = tdad_cec_device_get_quirks(device);

    return g_variant_new_string(quirks ? quirks->name : "");
}

static GVariant *get_claimed_opcodes(gpointer device)
{
    GVariantBuilder opcodes;

    g_variant_builder_init(&opcodes, G_VARIANT_TYPE_BYTESTRING);
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++)
        if (tdad_cec_claims_has(tdad_cec_device_get_claims(device), (uint8_t)opcode))
            g_variant_builder_add(&opcodes, "y", opcode);
    return g_variant_builder_end(&opcodes);
}

static void add_word(GVariantBuilder *record, const char *field, const char *word)
{
    if (word && *word)
        g_variant_builder_add(record, "{sv}", field, g_variant_new_string(word));
}

static GVariant *describe(TdadCecDevice *device, uint8_t address, bool own,
                          const TdadCecNeighbour *entry)
{
    const uint8_t power =
        own ? status(device)->power
            : tdad_cec_facts_get_last_power(tdad_cec_device_get_facts(device), address);
    GVariantBuilder record;

    g_variant_builder_init(&record, G_VARIANT_TYPE_VARDICT);
    g_variant_builder_add(&record, "{sv}", "address", g_variant_new_byte(address));
    g_variant_builder_add(&record, "{sv}", "own", g_variant_new_boolean(own));
    add_word(&record, "type", tdad_cec_value_name(tdad_cec_device_types, entry->type));
    if (entry->physical != CEC_PHYS_ADDR_INVALID)
        g_variant_builder_add(&record, "{sv}", "physicalAddress",
                              g_variant_new_uint16(entry->physical));
    add_word(&record, "osdName", entry->name);
    if (entry->vendor != CEC_VENDOR_ID_NONE)
        g_variant_builder_add(&record, "{sv}", "vendorId", g_variant_new_uint32(entry->vendor));
    add_word(&record, "cecVersion", tdad_cec_value_name(tdad_cec_versions, entry->version));
    add_word(&record, "powerStatus", tdad_cec_value_name(tdad_cec_power_states, power));
    return g_variant_builder_end(&record);
}

static GVariant *get_devices(gpointer device)
{
    const uint16_t owned = tdad_cec_addresses_get_own(tdad_cec_device_get_addresses(device));
    TdadCecNeighbours *neighbours = tdad_cec_device_get_neighbours(device);
    GVariantBuilder records;

    g_variant_builder_init(&records, G_VARIANT_TYPE("aa{sv}"));
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++) {
        const bool own = owned & 1u << address;
        const TdadCecNeighbour entry = own ? tdad_cec_device_describe(device, address)
                                           : *tdad_cec_neighbours_get(neighbours, address);

        if (entry.present)
            g_variant_builder_add_value(&records, describe(device, address, own, &entry));
    }
    return g_variant_builder_end(&records);
}

/* Calls of Scan never wait in the call queue, since those that run together share one scan. */
static const TdadCallLimits scan_limits = {"scans", 1024, 1024};

static const TdadHandlers handlers = {
    .interface = "org.tdad.Cec1",
    .bounds_own_calls = true,
    .methods =
        (const TdadMethod[]){
            {"SetOsdName", set_osd_name},
            {"SetPowerStatus", set_power_status},
            {"SetDeckStatus", set_deck_status},
            {"SetMenuActive", set_menu_active},
            {"SetAudioStatus", set_audio_status},
            {"ClaimOpcode", claim_opcode},
            {"ReleaseOpcode", release_opcode},
            {"Scan", scan, &scan_limits},
            {0},
        },
    .properties =
        (const TdadProperty[]){
            {"IsActiveSource", get_is_active_source},
            {"ActiveSource", get_active_path},
            {"OsdName", get_osd_name},
            {"PowerStatus", get_power_status},
            {"DeckStatus", get_deck_status},
            {"MenuActive", get_menu_active},
            {"MenuLanguage", get_menu_language},
            {"AddressProblem", get_address_problem},
            {"SystemAudio", get_system_audio},
            {"BoxVolume", get_box_volume},
            {"BoxMuted", get_box_muted},
            {"ArcActive", get_arc_active},
            {"Quirks", get_quirks},
            {"ClaimedOpcodes", get_claimed_opcodes},
            {"Devices", get_devices},
            {0},
        },
};

static void on_power_requested(TdadExport *export, gboolean on, guint initiator)
{
    tdad_export_emit(export, "PowerRequested", "(sy)", on ? "on" : "standby", initiator);
}

static void on_tv_on(TdadExport *export)
{
    tdad_export_emit(export, "TvTurnedOn", "()");
}

static void on_tv_off(TdadExport *export, gboolean was_active_source)
{
    tdad_export_emit(export, "TvTurnedOff", "(b)", was_active_source);
}

static void on_audio_requested(TdadExport *export, guint volume, gboolean muted)
{
    tdad_export_emit(export, "AudioRequested", "(yb)", volume, muted);
}

static void on_conflict(TdadExport *export, const char *kind, guint address)
{
    tdad_export_emit(export, "AddressConflict", "(sy)", kind, address);
}

TdadExport *tdad_export_cec_device(TdadRegistry *registry, const char *name, TdadCecDevice *device)
{
    TdadExport *export = tdad_export_new(registry, name, &handlers, device);

    TDAD_LISTEN(device, "changed", tdad_export_refresh, export);
    TDAD_LISTEN(device, "power-requested", on_power_requested, export);
    TDAD_LISTEN(device, "tv-on", on_tv_on, export);
    TDAD_LISTEN(device, "tv-off", on_tv_off, export);
    TDAD_LISTEN(device, "audio-requested", on_audio_requested, export);
    TDAD_LISTEN(device, "conflict", on_conflict, export);
    return export;
}
