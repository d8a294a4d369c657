/* The feature that uses a Linux CEC adapter (/dev/cecN) instead of a chip. */
#include "api/handlers/kernel-adapter.h"
#include "cec/adapter/kernel-api.h"
#include "cec/line/addresses.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature feature;
    char *path; /* NULL if the device uses a chip instead */
    TdadParts *parts;
    TdadExport *export;
} KernelAdapterFeature;

static bool check_addresses(TdadSection *section, GError **error)
{
    g_autoptr(GError) cause = NULL;
    TdadCecAddressConfig config;
    TdadCecAddressRequest request = {0};

    if (!tdad_cec_address_config_read(&config, section, error))
        return false;
    if (config.fixed)
        return tdad_section_fail(section, "LogicalAddresses", error,
                                 "on an Adapter the kernel picks the addresses; the only allowed "
                                 "value is auto");
    request.count = config.count;
    memcpy(request.types, config.types, config.count);
    return tdad_kernel_check_address_request(&request, CEC_MAX_LOG_ADDRS, &cause) ||
           tdad_section_fail(section, "DeviceTypes", error, "%s", cause->message);
}

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    KernelAdapterFeature *self = (KernelAdapterFeature *)feature;
    const char *path = tdad_section_get_string(section, "Adapter");
    const char *bus;

    if (!path || !*path)
        return true;
    bus = tdad_section_get_string(section, "Bus");
    if (bus && *bus)
        return tdad_section_fail(section, "Adapter", error,
                                 "a device has either an Adapter or a Bus; remove one of them");
    if (g_regex_match_simple("^(/dev/)?i2c-[0-9]+$", path, G_REGEX_CASELESS, 0))
        return tdad_section_fail(section, "Adapter", error,
                                 "that is an I2C bus and not a kernel CEC adapter; write Bus= "
                                 "instead");
    if (!g_path_is_absolute(path))
        return tdad_section_fail(section, "Adapter", error, "give a path like /dev/cec0");
    self->path = g_strdup(path);
    if (!check_addresses(section, error))
        return false;
    /*
     * Leave the address settings that were just read out of this feature's digest, the record of
     * its settings that a reload compares. They belong to another feature, and changing them must
     * not restart the device.
     */
    g_free(tdad_section_take_digest(section));
    tdad_section_get_string(section, "Adapter");
    return true;
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    KernelAdapterFeature *self = (KernelAdapterFeature *)feature;
    TdadKernelAdapter *adapter;

    if (!self->path)
        return;
    adapter = tdad_kernel_adapter_new(&parts->context, self->path);
    self->parts = parts;
    parts->adapter = TDAD_CEC_ADAPTER(adapter);
    self->export =
        tdad_export_kernel_adapter(parts->environment->registry, parts->context.name, adapter);
}

static void clear(TdadFeature *feature)
{
    KernelAdapterFeature *self = (KernelAdapterFeature *)feature;

    if (self->parts) {
        g_object_unref(self->export);
        tdad_kernel_adapter_close(TDAD_KERNEL_ADAPTER(self->parts->adapter));
        g_clear_object(&self->parts->adapter);
    }
    g_free(self->path);
}

const TdadFeatureClass tdad_kernel_adapter_feature = {
    .size = sizeof(KernelAdapterFeature),
    .read = read_settings,
    .start = start,
    .clear = clear,
};
