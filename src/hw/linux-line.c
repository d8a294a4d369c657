/* Requests a GPIO line, and turns its edges into signals. */
#include "hw/linux-line.h"

#include <errno.h>

#include "base/descriptor.h"
#include "hw/gpio.h"
#include "hw/line-chips.h"

G_DECLARE_FINAL_TYPE(TdadLinuxLine, tdad_linux_line, TDAD, LINUX_LINE, TdadLine)

struct _TdadLinuxLine {
    TdadLine parent;
    char *spec;
    struct gpiod_chip *chip;
    uint32_t offset;
    TdadGpio *gpio;
    guint watch;
};

G_DEFINE_FINAL_TYPE(TdadLinuxLine, tdad_linux_line, TDAD_TYPE_LINE)

#define SEE_GPIOINFO "see `gpioinfo` for the chips and lines"
#define GRANT_ACCESS "give this user read and write access to its /dev/gpiochipN"
#define CHOOSE_ANOTHER "choose a line that can raise interrupts"

/*
 * The explanation for each errno. One cause can give different values, depending on the version of
 * libgpiod and of the kernel's GPIO interface.
 */
static const struct {
    const char *verb; /* the operation that failed, or NULL to match any */
    int cause;
    const char *reason; /* NULL to use strerror() */
    const char *remedy;
} explanations[] = {
    {"find", ENOENT, "there is no such line", SEE_GPIOINFO},
    {"open", ENOENT, "there is no such chip", SEE_GPIOINFO},
    {"open", ENOTTY, "that is not a GPIO chip", SEE_GPIOINFO},
    {"open", ENODEV, "that is not a GPIO chip", SEE_GPIOINFO},
    {"request", ENODEV, "it reports no edges", CHOOSE_ANOTHER}, /* GPIO interface v1 */
    {"request", ENXIO, "it reports no edges", CHOOSE_ANOTHER},  /* GPIO interface v2 */
    {"request", EBUSY, "it is in use",
     "`gpioinfo` shows who holds it, which is tdad if two settings name this line"},
    {"use", ENODEV, "its chip has gone", SEE_GPIOINFO},
    {NULL, EACCES, NULL, GRANT_ACCESS},
    {NULL, EPERM, NULL, GRANT_ACCESS},
};

static bool fail(const TdadLinuxLine *self, int cause, const char *verb, GError **error)
{
    const char *reason = NULL;
    const char *remedy = SEE_GPIOINFO;

    for (size_t i = 0; i < G_N_ELEMENTS(explanations); i++) {
        if (explanations[i].cause == cause &&
            (!explanations[i].verb || g_str_equal(explanations[i].verb, verb))) {
            reason = explanations[i].reason;
            remedy = explanations[i].remedy;
        }
    }
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause), "cannot %s GPIO line %s: %s; %s",
                verb, self->spec, reason ? reason : g_strerror(cause), remedy);
    return false;
}

static void release(TdadLinuxLine *self)
{
    g_clear_handle_id(&self->watch, g_source_remove);
    g_clear_pointer(&self->gpio, tdad_gpio_release);
    g_clear_pointer(&self->chip, gpiod_chip_close);
}

/*
 * Reports a failed read or write. If the GPIO chip has been removed, closes it now, since this
 * object may live on for a long time.
 */
static bool fail_in_use(TdadLinuxLine *self, GError **error)
{
    const int cause = self->gpio ? errno : ENODEV;

    if (cause == ENODEV)
        release(self);
    return fail(self, cause, "use", error);
}

static bool get(TdadLine *line, bool *high, GError **error)
{
    TdadLinuxLine *self = TDAD_LINUX_LINE(line);
    const int value = self->gpio ? tdad_gpio_get(self->gpio) : -1;

    *high = value > 0;
    return value >= 0 || fail_in_use(self, error);
}

static bool set(TdadLine *line, bool high, GError **error)
{
    TdadLinuxLine *self = TDAD_LINUX_LINE(line);

    return (self->gpio && tdad_gpio_set(self->gpio, high) == 0) || fail_in_use(self, error);
}

static gboolean on_readable(gint fd, GIOCondition condition, gpointer data)
{
    g_autoptr(TdadLinuxLine) self = g_object_ref(data);
    const int64_t nsec = condition == G_IO_IN ? tdad_gpio_read_edges(self->gpio) : -1;
    const int64_t now = g_get_monotonic_time();

    if (nsec < 0)
        release(self);
    /*
     * Before Linux 5.7, timestamps use CLOCK_REALTIME, which is far ahead of the monotonic clock.
     */
    tdad_line_emit_edge(TDAD_LINE(self), nsec < 0 ? now : MIN(nsec / 1000, now));
    return nsec >= 0;
}

static void finalize(GObject *object)
{
    TdadLinuxLine *self = TDAD_LINUX_LINE(object);

    release(self);
    g_free(self->spec);
    G_OBJECT_CLASS(tdad_linux_line_parent_class)->finalize(object);
}

static void tdad_linux_line_class_init(TdadLinuxLineClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_LINE_CLASS(class)->get = get;
    TDAD_LINE_CLASS(class)->set = set;
}

static void tdad_linux_line_init(TdadLinuxLine *self)
{
}

static bool find_line(TdadLinuxLine *self, GError **error)
{
    int cause;
    g_autoptr(GArray) places = tdad_line_chips_find(self->spec, &cause);

    if (places->len == 0)
        return fail(self, cause, "find", error);
    if (places->len > 1) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    "%u GPIO lines match %s; name one like gpiochip0:17", places->len, self->spec);
        return false;
    }
    self->offset = g_array_index(places, TdadLinePlace, 0).offset;
    self->chip = gpiod_chip_open(g_array_index(places, TdadLinePlace, 0).chip);
    return self->chip || fail(self, errno, "open", error);
}

static bool check_offset(const TdadLinuxLine *self, GError **error)
{
    const uint32_t count = tdad_gpio_chip_count_lines(self->chip);

    if (self->offset < count)
        return true;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                "cannot find GPIO line %s: the chip has only %u lines; " SEE_GPIOINFO, self->spec,
                count);
    return false;
}

TdadLine *tdad_linux_line_open(const char *spec, const char *consumer, TdadLineMode mode,
                               GError **error)
{
    g_autoptr(TdadLinuxLine) self = g_object_new(tdad_linux_line_get_type(), NULL);

    self->spec = g_strdup(spec);
    if (!find_line(self, error) || !check_offset(self, error))
        return NULL;
    self->gpio = tdad_gpio_request(self->chip, self->offset, consumer, mode);
    if (!self->gpio) {
        fail(self, errno, "request", error);
        return NULL;
    }
    if (mode == TDAD_LINE_INPUT)
        self->watch =
            tdad_descriptor_watch(tdad_gpio_get_fd(self->gpio), G_IO_IN, on_readable, self);
    return TDAD_LINE(g_steal_pointer(&self));
}
