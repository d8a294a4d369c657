/* Implements gpio.h with libgpiod 1.6. */
#include "hw/gpio.h"

struct TdadGpio {
    struct gpiod_line *line;
};

char *tdad_gpio_chip_label(struct gpiod_chip *chip)
{
    return g_strdup(gpiod_chip_label(chip));
}

uint32_t tdad_gpio_chip_count_lines(struct gpiod_chip *chip)
{
    return gpiod_chip_num_lines(chip);
}

char *tdad_gpio_chip_line_name(struct gpiod_chip *chip, uint32_t offset)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip, offset);

    return line ? g_strdup(gpiod_line_name(line)) : NULL;
}

TdadGpio *tdad_gpio_request(struct gpiod_chip *chip, uint32_t offset, const char *consumer,
                            TdadLineMode mode)
{
    const TdadGpio gpio = {gpiod_chip_get_line(chip, offset)};

    if (!gpio.line)
        return NULL;
    if (mode == TDAD_LINE_INPUT
            ? gpiod_line_request_both_edges_events(gpio.line, consumer)
            : gpiod_line_request_output(gpio.line, consumer, mode == TDAD_LINE_OUTPUT_HIGH))
        return NULL;
    return g_memdup2(&gpio, sizeof gpio);
}

void tdad_gpio_release(TdadGpio *gpio)
{
    gpiod_line_release(gpio->line);
    g_free(gpio);
}

int tdad_gpio_get(TdadGpio *gpio)
{
    return gpiod_line_get_value(gpio->line);
}

int tdad_gpio_set(TdadGpio *gpio, bool high)
{
    return gpiod_line_set_value(gpio->line, high);
}

int tdad_gpio_get_fd(TdadGpio *gpio)
{
    return gpiod_line_event_get_fd(gpio->line);
}

int64_t tdad_gpio_read_edges(TdadGpio *gpio)
{
    struct gpiod_line_event events[16];

    if (gpiod_line_event_read_multiple(gpio->line, events, G_N_ELEMENTS(events)) < 1)
        return -1;
    return (int64_t)events[0].ts.tv_sec * 1000000000 + events[0].ts.tv_nsec;
}
