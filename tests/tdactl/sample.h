/* Builds events for tests from GVariant text. */
#pragma once

#include "api/event.h"
#include "api/schema.h"

/*
 * Makes an event whose values are a signal's tuple or, if the signal is NULL, an a{sv} of changed
 * properties. The caller unrefs the event's `values`.
 */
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
