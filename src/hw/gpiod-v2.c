/* Implements gpio.h with libgpiod 2.x. */
#include "hw/gpio.h"

#include <errno.h>

enum {
    EDGES_PER_READ = 16
};

struct TdadGpio {
    struct gpiod_line_request *request;
    struct gpiod_edge_event_buffer *edges;
    uint32_t offset;
};

char *tdad_gpio_chip_label(struct gpiod_chip *chip)
{
    struct gpiod_chip_info *info = gpiod_chip_get_info(chip);
    char *label = info ? g_strdup(gpiod_chip_info_get_label(info)) : NULL;

    g_clear_pointer(&info, gpiod_chip_info_free);
    return label;
}

uint32_t tdad_gpio_chip_count_lines(struct gpiod_chip *chip)
{
    struct gpiod_chip_info *info = gpiod_chip_get_info(chip);
    const size_t count = info ? gpiod_chip_info_get_num_lines(info) : 0;

    g_clear_pointer(&info, gpiod_chip_info_free);
    return (uint32_t)count;
}

char *tdad_gpio_chip_line_name(struct gpiod_chip *chip, uint32_t offset)
{
    struct gpiod_line_info *info = gpiod_chip_get_line_info(chip, offset);
    char *name = info ? g_strdup(gpiod_line_info_get_name(info)) : NULL;

    g_clear_pointer(&info, gpiod_line_info_free);
    return name;
}

static enum gpiod_line_value to_value(bool high)
{
    return high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

static void describe_mode(struct gpiod_line_settings *settings, TdadLineMode mode)
{
    if (mode == TDAD_LINE_INPUT) {
        gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT);
        gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
    } else {
        gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT);
        gpiod_line_settings_set_output_value(settings, to_value(mode == TDAD_LINE_OUTPUT_HIGH));
    }
}

TdadGpio *tdad_gpio_request(struct gpiod_chip *chip, uint32_t offset, const char *consumer,
                            TdadLineMode mode)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *lines = gpiod_line_config_new();
    struct gpiod_request_config *config = gpiod_request_config_new();
    TdadGpio gpio = {.edges = gpiod_edge_event_buffer_new(EDGES_PER_READ), .offset = offset};
    int cause;

    if (settings && lines && config && gpio.edges) {
        describe_mode(settings, mode);
        gpiod_request_config_set_consumer(config, consumer);
        if (gpiod_line_config_add_line_settings(lines, &offset, 1, settings) == 0)
            gpio.request = gpiod_chip_request_lines(chip, config, lines);
    }
    cause = errno;
    gpiod_request_config_free(config);
    gpiod_line_config_free(lines);
    gpiod_line_settings_free(settings);
    if (gpio.request)
        return g_memdup2(&gpio, sizeof gpio);
    gpiod_edge_event_buffer_free(gpio.edges);
    errno = cause;
    return NULL;
}

void tdad_gpio_release(TdadGpio *gpio)
{
    gpiod_line_request_release(gpio->request);
    gpiod_edge_event_buffer_free(gpio->edges);
    g_free(gpio);
}

int tdad_gpio_get(TdadGpio *gpio)
{
    return gpiod_line_request_get_value(gpio->request, gpio->offset);
}

int tdad_gpio_set(TdadGpio *gpio, bool high)
{
    return gpiod_line_request_set_value(gpio->request, gpio->offset, to_value(high));
}

int tdad_gpio_get_fd(TdadGpio *gpio)
{
    return gpiod_line_request_get_fd(gpio->request);
}

int64_t tdad_gpio_read_edges(TdadGpio *gpio)
{
    if (gpiod_line_request_read_edge_events(gpio->request, gpio->edges, EDGES_PER_READ) < 1)
        return -1;
    return (int64_t)gpiod_edge_event_get_timestamp_ns(
        gpiod_edge_event_buffer_get_event(gpio->edges, 0));
}
