/* The handlers of org.tdad.Device1. */
#include "api/handlers/chip.h"

#include "base/signal.h"

static void get_counters(gpointer chip, TdadCall *call)
{
    tdad_call_return(call, "(@a{st})",
                     tdad_counters_to_variant(tdad_chip_get_context(chip)->counters));
}

static void reset(gpointer chip, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    gboolean confirmed;

    tdad_call_get(call, "(b)", &confirmed);
    tdad_chip_reset(chip, confirmed, &error);
    tdad_call_finish(call, error);
}

static GVariant *get_model(gpointer chip)
{
    return g_variant_new_string(tdad_model_name(tdad_chip_get_model(chip)));
}

static GVariant *get_firmware_version(gpointer chip)
{
    return g_variant_new_string(tdad_chip_get_version(chip));
}

static GVariant *get_state(gpointer chip)
{
    return g_variant_new_string(tdad_state_name(tdad_chip_get_state(chip)));
}

static GVariant *get_problem(gpointer chip)
{
    return g_variant_new_string(tdad_chip_get_problem(chip));
}

static GVariant *get_bus(gpointer chip)
{
    return g_variant_new_string(tdad_chip_get_config(chip)->bus);
}

static GVariant *get_address(gpointer chip)
{
    return g_variant_new_byte(tdad_chip_get_config(chip)->address);
}

static GVariant *get_interrupt_line(gpointer chip)
{
    const char *line = tdad_chip_get_config(chip)->interrupt_line;

    return g_variant_new_string(line ? line : "");
}

static GVariant *get_interrupt_problem(gpointer chip)
{
    return g_variant_new_string(tdad_chip_get_interrupt_problem(chip));
}

static void on_fault(TdadExport *export, const char *kind)
{
    tdad_export_emit(export, "ChipError", "(s)", kind);
}

TdadExport *tdad_export_chip(TdadRegistry *registry, const char *device, TdadChip *chip)
{
    static const TdadMethod methods[] = {{"GetCounters", get_counters}, {"Reset", reset}, {0}};
    static const TdadProperty properties[] = {
        {"Model", get_model},
        {"FirmwareVersion", get_firmware_version},
        {"State", get_state},
        {"Problem", get_problem},
        {"Bus", get_bus},
        {"Address", get_address},
        {"InterruptLine", get_interrupt_line},
        {"InterruptProblem", get_interrupt_problem},
        {0},
    };
    static const TdadHandlers handlers = {"org.tdad.Device1", methods, properties};
    TdadExport *export = tdad_export_new(registry, device, &handlers, chip);

    TDAD_LISTEN(chip, "changed", tdad_export_refresh, export);
    TDAD_LISTEN(chip, "fault", on_fault, export);
    return export;
}
