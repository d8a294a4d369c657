/* What differs between libgpiod 1.6 and 2.x. Failures are NULL or -1, with errno set. */
#pragma once

#include <gpiod.h>

#include "hw/board.h"

typedef struct TdadGpio TdadGpio;

/* The chip's label, to be freed. */
char *tdad_gpio_chip_label(struct gpiod_chip *chip);

/* 0 where the chip cannot be asked. */
uint32_t tdad_gpio_chip_count_lines(struct gpiod_chip *chip);

/* The line's name, to be freed; NULL if it has none. Names need not be unique, even on one chip. */
char *tdad_gpio_chip_line_name(struct gpiod_chip *chip, uint32_t offset);

/* `chip` must outlive the result. An output has its level from the first moment. */
TdadGpio *tdad_gpio_request(struct gpiod_chip *chip, uint32_t offset, const char *consumer,
                            TdadLineMode mode);
void tdad_gpio_release(TdadGpio *gpio);
int tdad_gpio_get(TdadGpio *gpio);
int tdad_gpio_set(TdadGpio *gpio, bool high);

/* An input's descriptor, which is readable while edges wait. */
int tdad_gpio_get_fd(TdadGpio *gpio);

/* Takes the waiting edges, and gives the kernel's time for the first, in nanoseconds. */
int64_t tdad_gpio_read_edges(TdadGpio *gpio);
