/* Stores a device's properties, and answers questions about them. */
#include "device.h"

MqttDevice *mqtt_device_new(const char *name)
{
    MqttDevice *self = g_new0(MqttDevice, 1);

    self->name = g_strdup(name);
    self->interfaces =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_hash_table_unref);
    self->volume = self->muted = MQTT_UNKNOWN;
    return self;
}

void mqtt_device_free(MqttDevice *self)
{
    g_hash_table_unref(self->interfaces);
    json_decref(self->described);
    g_free(self->name);
    g_free(self);
}

void mqtt_device_store(MqttDevice *self, const char *interface, GVariant *properties,
                       bool overwrite)
{
    GHashTable *table = g_hash_table_lookup(self->interfaces, interface);
    GVariantIter iter;
    const char *name;
    GVariant *value;

    if (!table) {
        table =
            g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_variant_unref);
        g_hash_table_insert(self->interfaces, g_strdup(interface), table);
    }
    g_variant_iter_init(&iter, properties);
    /*
     * Interned strings are never freed. That is safe here, because the property names come from the
     * interface XML and so are few.
     */
    while (g_variant_iter_loop(&iter, "{&sv}", &name, &value))
        if (overwrite || !g_hash_table_contains(table, name))
            g_hash_table_insert(table, (gpointer)g_intern_string(name), g_variant_ref(value));
}

bool mqtt_device_has(const MqttDevice *self, const char *interface)
{
    return g_hash_table_contains(self->interfaces, interface);
}

GVariant *mqtt_device_get(const MqttDevice *self, const char *interface, const char *property)
{
    GHashTable *table = g_hash_table_lookup(self->interfaces, interface);

    return table ? g_hash_table_lookup(table, property) : NULL;
}

const char *mqtt_device_get_text(const MqttDevice *self, const char *interface,
                                 const char *property)
{
    GVariant *value = mqtt_device_get(self, interface, property);

    return value ? g_variant_get_string(value, NULL) : "";
}

bool mqtt_device_get_flag(const MqttDevice *self, const char *interface, const char *property)
{
    GVariant *value = mqtt_device_get(self, interface, property);

    return value && g_variant_get_boolean(value);
}

bool mqtt_device_is_ready(const MqttDevice *self)
{
    return g_str_equal(mqtt_device_get_text(self, "Device1", "State"), "ready");
}

bool mqtt_device_is_listening(const MqttDevice *self)
{
    return mqtt_device_is_ready(self) && !mqtt_device_get_flag(self, "Standby1", "Active");
}

bool mqtt_device_has_address(const MqttDevice *self)
{
    GVariant *addresses = mqtt_device_get(self, "Cec1", "LogicalAddresses");

    return addresses && g_variant_n_children(addresses) > 0;
}

json_t *mqtt_device_list_room(const MqttDevice *self)
{
    GVariant *records = mqtt_device_get(self, "Cec1", "Devices");

    return records ? tdad_json_from_variant(records) : json_array();
}

GVariant *mqtt_device_find(const MqttDevice *self, uint8_t address)
{
    GVariant *records = mqtt_device_get(self, "Cec1", "Devices");

    for (size_t i = 0; records && i < g_variant_n_children(records); i++) {
        g_autoptr(GVariant) record = g_variant_get_child_value(records, i);
        gboolean own = FALSE;
        uint8_t found;

        if (!g_variant_lookup(record, "address", "y", &found) || found != address)
            continue;
        g_variant_lookup(record, "own", "b", &own);
        if (!own)
            return g_steal_pointer(&record);
    }
    return NULL;
}

bool mqtt_device_lacks(const MqttDevice *self, uint8_t address)
{
    g_autoptr(GVariant) record = mqtt_device_find(self, address);

    return !record && self->probed & 1U << address;
}

int mqtt_device_get_power(const MqttDevice *self, uint8_t address)
{
    g_autoptr(GVariant) record = mqtt_device_find(self, address);
    const char *status;

    if (!record || !mqtt_device_is_listening(self) ||
        !g_variant_lookup(record, "powerStatus", "&s", &status))
        return MQTT_UNKNOWN;
    if (g_str_equal(status, "on") || g_str_equal(status, "to-on"))
        return 1;
    return g_str_has_suffix(status, "standby") ? 0 : MQTT_UNKNOWN;
}

char *mqtt_input_name(uint16_t physical)
{
    if (physical == 0)
        return g_strdup("tv");
    return physical & 0x0fff ? tdad_cec_physical_format(physical)
                             : g_strdup_printf("hdmi%d", physical >> 12);
}

char *mqtt_device_get_input(const MqttDevice *self)
{
    GVariant *source = mqtt_device_get(self, "Cec1", "ActiveSource");

    return source && mqtt_device_is_listening(self) &&
                   g_variant_get_uint16(source) != CEC_PHYS_ADDR_INVALID
               ? mqtt_input_name(g_variant_get_uint16(source))
               : NULL;
}
