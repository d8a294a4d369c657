/* Reads the display's settings. */
#include "display/config.h"

#include "base/clock.h"
#include "display/layout-file.h"

enum {
    DEFAULT_SCROLL_MSEC = 300,
    SCROLL_MSEC_MIN = 50,
    SCROLL_MSEC_MAX = 10000,
    CLOCK_DIGITS = 4,
};

static bool read_layout(TdadDisplayConfig *config, TdadSection *section, GError **error)
{
    const char *name = tdad_section_get_string(section, "DisplayLayout");
    g_autofree char *path = tdad_section_get_path(section, "DisplayLayout");
    g_autoptr(GError) cause = NULL;

    if (!name || !*name)
        return true;
    config->layout =
        strpbrk(name, "./") ? tdad_layout_load(path, &cause) : tdad_layout_load_named(name, &cause);
    return config->layout ||
           tdad_section_fail(section, "DisplayLayout", error, "%s", cause->message);
}

bool tdad_display_config_read(TdadDisplayConfig *config, TdadSection *section, GError **error)
{
    static const char *const clocks[] = {"no", "24h", "12h", NULL};
    static const char *const exits[] = {"off", "keep", NULL};
    static const char *const bit_orders[] = {"lsb-first", "msb-first", NULL};
    int32_t scroll = DEFAULT_SCROLL_MSEC;
    int32_t idle_content = TDAD_IDLE_BLANK;
    int32_t on_exit = 0;
    int32_t bit_order = 0;

    *config = (TdadDisplayConfig){0};
    if (!read_layout(config, section, error) ||
        !tdad_section_get_int(section, "DisplayScrollMsec", 0, SCROLL_MSEC_MAX, &scroll, error) ||
        !tdad_section_get_choice(section, "DisplayClock", clocks, &idle_content, error) ||
        !tdad_section_get_choice(section, "DisplayOnExit", exits, &on_exit, error) ||
        !tdad_section_get_choice(section, "DisplayBitOrder", bit_orders, &bit_order, error))
        return false;
    if (scroll > 0 && scroll < SCROLL_MSEC_MIN)
        return tdad_section_fail(section, "DisplayScrollMsec", error,
                                 "use %d to %d, or 0 for no scrolling", SCROLL_MSEC_MIN,
                                 SCROLL_MSEC_MAX);
    if (idle_content != TDAD_IDLE_BLANK &&
        (!config->layout || config->layout->positions->len < CLOCK_DIGITS))
        return tdad_section_fail(section, "DisplayClock", error,
                                 "a clock needs a DisplayLayout with at least %d characters",
                                 CLOCK_DIGITS);
    config->scroll_step = scroll * TDAD_MSEC;
    config->idle_content = idle_content;
    config->keep_on_exit = on_exit;
    config->msb_first = bit_order;
    return true;
}

TdadDisplayConfig tdad_display_config_copy(const TdadDisplayConfig *config)
{
    if (config->layout)
        tdad_layout_ref(config->layout);
    return *config;
}

void tdad_display_config_clear(TdadDisplayConfig *config)
{
    g_clear_pointer(&config->layout, tdad_layout_unref);
}
