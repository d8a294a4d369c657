/* Fuzz targets for tdad-mqtt: a command from the broker, and the configuration file. */
#include "mqtt/command.h"
#include "target.h"

/* The first line is the command's name, and the rest is its payload. */
bool fuzz_mqtt_command(const uint8_t *data, size_t size)
{
    const uint8_t *end = size ? memchr(data, '\n', size) : NULL;
    g_autofree char *name = end ? g_strndup((const char *)data, (size_t)(end - data)) : NULL;
    g_autoptr(MqttConfig) config = mqtt_config_new();
    g_auto(MqttCommand) command = {0};
    g_autoptr(GError) error = NULL;
    MqttDevice *device;
    bool accepted;

    if (!end)
        return false;
    config->allow_raw_frames = config->allow_standby = true;
    device = mqtt_device_new("hdmi0");
    accepted =
        mqtt_command_parse(&command, name, end + 1, size - (size_t)(end + 1 - data), &error) &&
        mqtt_command_translate(&command, config, device, 1930000000, NULL, &error);
    mqtt_device_free(device);
    return fuzz_check_outcome(accepted, error);
}

bool fuzz_mqtt_config(const uint8_t *data, size_t size)
{
    g_autofree char *text = fuzz_decode(data, size);
    g_autoptr(MqttConfig) config = mqtt_config_new();
    g_autoptr(GError) error = NULL;
    const bool accepted = text && mqtt_config_parse(config, text, "input", &error);

    if (accepted && config->name)
        g_assert_null(strpbrk(config->name, "/+#"));
    if (accepted)
        g_assert_null(strpbrk(config->prefix, "+#"));
    return text && fuzz_check_outcome(accepted, error);
}
