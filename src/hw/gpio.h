/*
 * Hides the differences between libgpiod 1.6 and 2.x. On failure, functions return NULL or -1 and
 * set errno.
 */
#pragma once

#include <gpiod.h>

#include "hw/board.h"

typedef struct TdadGpio TdadGpio;

/* Returns the GPIO chip's label. The caller frees it. */
char *tdad_gpio_chip_label(struct gpiod_chip *chip);

/* Returns the number of lines, or 0 if the GPIO chip cannot be queried. */
uint32_t tdad_gpio_chip_count_lines(struct gpiod_chip *chip);

/*
 * Returns the line's name, which the caller frees, or NULL if it has none. Names need not be
 * unique, even on one GPIO chip.
 */
char *tdad_gpio_chip_line_name(struct gpiod_chip *chip, uint32_t offset);

/*
 * Requests a line. `chip` must outlive the result. An output starts at the level that `mode` gives,
 * without a glitch.
 */
TdadGpio *tdad_gpio_request(struct gpiod_chip *chip, uint32_t offset, const char *consumer,
                            TdadLineMode mode);

/* Releases the line and frees `gpio`. */
void tdad_gpio_release(TdadGpio *gpio);

/* Returns the line's level: 1 for high and 0 for low. */
int tdad_gpio_get(TdadGpio *gpio);

/* Sets the level of an output, and returns 0. */
int tdad_gpio_set(TdadGpio *gpio, bool high);

/*
 * Returns the file descriptor of an input line. poll() reports POLLIN on it while edge events are
 * pending.
 */
int tdad_gpio_get_fd(TdadGpio *gpio);

/* Reads pending edge events, and returns the kernel's timestamp of the first, in nanoseconds. */
int64_t tdad_gpio_read_edges(TdadGpio *gpio);
