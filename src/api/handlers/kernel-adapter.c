/* The handlers of org.tdad.Device1 for a kernel adapter, which has no I2C address or INT line. */
#include "api/handlers/kernel-adapter.h"

#include "base/signal.h"
#include "chip/fault.h"

static void get_counters(gpointer adapter, TdadCall *call)
{
    tdad_call_return(call, "(@a{st})",
                     tdad_counters_to_variant(tdad_kernel_adapter_get_context(adapter)->counters));
}

static void reset(gpointer adapter, TdadCall *call)
{
    tdad_call_fail(call, TDAD_ERROR_NOT_SUPPORTED,
                   "a kernel CEC adapter cannot be reset; unbind and bind its driver instead");
}

static GVariant *get_model(gpointer adapter)
{
    return g_variant_new_string("kernel");
}

static GVariant *get_state(gpointer adapter)
{
    return g_variant_new_string(tdad_state_name(tdad_cec_adapter_get_state(adapter)));
}

static GVariant *get_problem(gpointer adapter)
{
    return g_variant_new_string(tdad_cec_adapter_get_problem(adapter));
}

static GVariant *get_path(gpointer adapter)
{
    return g_variant_new_string(tdad_kernel_adapter_get_path(adapter));
}

static GVariant *get_zero(gpointer adapter)
{
    return g_variant_new_byte(0);
}

static GVariant *get_empty(gpointer adapter)
{
    return g_variant_new_string("");
}

static void on_overrun(TdadExport *export)
{
    tdad_export_emit(export, "ChipError", "(s)", tdad_fault_info(TDAD_FAULT_OVERRUN)->kind);
}

TdadExport *tdad_export_kernel_adapter(TdadRegistry *registry, const char *device,
                                       TdadKernelAdapter *adapter)
{
    static const TdadMethod methods[] = {{"GetCounters", get_counters}, {"Reset", reset}, {0}};
    static const TdadProperty properties[] = {
        {"Model", get_model},
        {"FirmwareVersion", get_empty},
        {"State", get_state},
        {"Problem", get_problem},
        {"Bus", get_path},
        {"Address", get_zero},
        {"InterruptLine", get_empty},
        {"InterruptProblem", get_empty},
        {0},
    };
    static const TdadHandlers handlers = {"org.tdad.Device1", methods, properties};
    TdadExport *export = tdad_export_new(registry, device, &handlers, adapter);

    TDAD_LISTEN(adapter, "changed", tdad_export_refresh, export);
    TDAD_LISTEN(adapter, "overrun", on_overrun, export);
    return export;
}
