/* Finds what keeps the box from sending or receiving CEC messages. */
#include "cec/line/causes.h"

#include "base/error.h"

/* Returns why messages cannot be sent, or NULL. */
static const char *find_obstacle(TdadCecBus *bus)
{
    TdadCecAdapter *adapter = tdad_cec_bus_get_adapter(bus);

    if (tdad_cec_adapter_get_state(adapter) == TDAD_STATE_UNREACHABLE)
        return tdad_cec_adapter_get_problem(adapter);
    if (tdad_cec_bus_get_down_reason(bus))
        return tdad_cec_bus_get_down_reason(bus);
    return tdad_cec_adapter_get_line_fault(adapter);
}

static void set_message(GError *error, char *message)
{
    g_free(error->message);
    error->message = message;
}

void tdad_cec_name_cause(TdadCecBus *bus, GError *error)
{
    if (!error)
        return;

    const char *name = tdad_cec_bus_get_context(bus)->name;
    const char *obstacle = find_obstacle(bus);
    const char *deafness = tdad_cec_adapter_get_deaf_reason(tdad_cec_bus_get_adapter(bus));
    const TdadError code = tdad_error_code(error);

    if (obstacle && code == TDAD_ERROR_NO_LOGICAL_ADDRESS && !tdad_cec_bus_has_address(bus))
        set_message(error, g_strdup_printf("%s has no logical address: %s", name, obstacle));
    else if (obstacle && code == TDAD_ERROR_NO_PHYSICAL_ADDRESS)
        set_message(error, g_strdup_printf("%s has no physical address: %s", name, obstacle));
    else if ((obstacle || deafness) && (code == TDAD_ERROR_TIMEOUT || code == TDAD_ERROR_NO_EFFECT))
        set_message(error,
                    g_strdup_printf("the message may have been sent, but %s cannot get a reply: %s",
                                    name, obstacle ? obstacle : deafness));
}
