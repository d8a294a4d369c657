/* Looks through the GPIO chips for a label or a line's name. */
#include "hw/line-chips.h"

#include <glob.h>

#include "hw/gpio.h"
#include "hw/line-spec.h"

/* By `label`, or without one by the name of a line. */
static bool fits(struct gpiod_chip *chip, const char *label, const char *line)
{
    g_autofree char *its_label = tdad_gpio_chip_label(chip);
    const uint32_t count = tdad_gpio_chip_count_lines(chip);

    if (label)
        return g_strcmp0(label, its_label) == 0;
    for (uint32_t offset = 0; offset < count; offset++) {
        g_autofree char *name = tdad_gpio_chip_line_name(chip, offset);

        if (g_strcmp0(name, line) == 0)
            return true;
    }
    return false;
}

static void search(GStrvBuilder *found, const char *label, const char *line)
{
    glob_t paths = {0};

    glob("/dev/gpiochip*", 0, NULL, &paths);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        struct gpiod_chip *chip = gpiod_chip_open(paths.gl_pathv[i]);

        if (!chip)
            continue;
        if (fits(chip, label, line))
            g_strv_builder_add(found, paths.gl_pathv[i]);
        gpiod_chip_close(chip);
    }
    globfree(&paths);
}

GStrv tdad_line_chips_find(const char *spec)
{
    uint32_t offset;
    g_autofree char *chip = tdad_line_spec_split(spec, &offset);
    g_autofree char *path = chip ? tdad_line_spec_chip_path(chip) : NULL;
    g_autoptr(GStrvBuilder) found = g_strv_builder_new();

    if (path)
        g_strv_builder_add(found, path);
    else
        search(found, chip, spec);
    return g_strv_builder_end(found);
}
