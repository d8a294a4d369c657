/* Events written as text. */
#pragma once

#include "api/event.h"
#include "api/schema.h"

/* A signal's tuple; or with no signal, an a{sv} of changes. The caller unrefs its `values`. */
static inline TdadEvent sample_event(const char *interface, const char *signal, const char *values)
{
    TdadEvent event = {signal ? TDAD_EVENT_SIGNAL : TDAD_EVENT_PROPERTIES, "hdmi0",
                       tdad_schema_find(interface)};
    g_autoptr(GError) error = NULL;

    if (signal)
        event.signal = g_dbus_interface_info_lookup_signal(event.interface, signal);

    g_autoptr(GVariantType) type =
        event.signal ? tdad_schema_tuple_type(event.signal->args) : g_variant_type_new("a{sv}");

    event.values = g_variant_parse(type, values, NULL, NULL, &error);
    g_assert_no_error(error);
    return event;
}
