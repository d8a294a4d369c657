/* Finds what keeps the box from sending or receiving CEC messages. */
#include "cec/line/causes.h"

#include "base/error.h"

/* Returns why messages cannot be sent, or NULL. */
static const char *find_line_problem(TdadCecBus *bus)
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
    const char *line_problem = find_line_problem(bus);
    const char *receive_problem =
        tdad_cec_adapter_get_receive_problem(tdad_cec_bus_get_adapter(bus));
    const TdadError code = tdad_error_code(error);

    if (line_problem && code == TDAD_ERROR_NO_LOGICAL_ADDRESS && !tdad_cec_bus_has_address(bus))
        set_message(error, g_strdup_printf("%s has no logical address: %s", name, line_problem));
    else if (line_problem && code == TDAD_ERROR_NO_PHYSICAL_ADDRESS)
        set_message(error, g_strdup_printf("%s has no physical address: %s", name, line_problem));
    else if ((line_problem || receive_problem) &&
             (code == TDAD_ERROR_TIMEOUT || code == TDAD_ERROR_NO_EFFECT))
        set_message(error,
                    g_strdup_printf("the message may have been sent, but %s cannot get a reply: %s",
                                    name, line_problem ? line_problem : receive_problem));
}
