/* Searches the system's GPIO chips for a chip's label or a line's name. */
#include "hw/line-chips.h"

#include <errno.h>
#include <glob.h>

#include "hw/gpio.h"
#include "hw/line-spec.h"

typedef struct {
    const char *spec;
    const char *label; /* the GPIO chip's label, or NULL if `spec` is a line's name */
    uint32_t offset;
    GArray *places;
} Search;

static void clear_place(gpointer place)
{
    g_free(((TdadLinePlace *)place)->chip);
}

static void add_place(const Search *search, const char *path, uint32_t offset)
{
    const TdadLinePlace place = {g_strdup(path), offset};

    g_array_append_val(search->places, place);
}

static void search_chip(const Search *search, struct gpiod_chip *chip, const char *path)
{
    g_autofree char *label = tdad_gpio_chip_label(chip);
    const uint32_t count = tdad_gpio_chip_count_lines(chip);

    if (search->label && g_strcmp0(search->label, label) == 0)
        add_place(search, path, search->offset);
    for (uint32_t offset = 0; !search->label && offset < count; offset++) {
        g_autofree char *name = tdad_gpio_chip_line_name(chip, offset);

        if (g_strcmp0(name, search->spec) == 0)
            add_place(search, path, offset);
    }
}

/* Searches every GPIO chip. Returns the errno of one that failed to open, or else ENOENT. */
static int search_chips(const Search *search)
{
    glob_t paths = {0};
    int cause = ENOENT;

    glob("/dev/gpiochip*", 0, NULL, &paths);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        struct gpiod_chip *chip = NULL;

        /*
         * Skip links, such as one that preserves a chip's former number, or lines would match
         * twice.
         */
        if (g_file_test(paths.gl_pathv[i], G_FILE_TEST_IS_SYMLINK))
            continue;
        chip = gpiod_chip_open(paths.gl_pathv[i]);
        if (!chip) {
            cause = errno;
            continue;
        }
        search_chip(search, chip, paths.gl_pathv[i]);
        gpiod_chip_close(chip);
    }
    globfree(&paths);
    return cause;
}

GArray *tdad_line_chips_find(const char *spec, int *cause)
{
    uint32_t offset = 0;
    g_autofree char *chip = tdad_line_spec_split(spec, &offset);
    g_autofree char *path = chip ? tdad_line_spec_chip_path(chip) : NULL;
    const Search search = {spec, chip, offset, g_array_new(FALSE, FALSE, sizeof(TdadLinePlace))};
    int failure = ENOENT;

    g_array_set_clear_func(search.places, clear_place);
    if (path)
        add_place(&search, path, offset);
    else
        failure = search_chips(&search);
    if (cause)
        *cause = failure;
    return search.places;
}
