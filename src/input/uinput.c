/* Creates the virtual keyboard with libevdev, and writes key events to it. */
#include "input/uinput.h"

#include <errno.h>
#include <libevdev/libevdev-uinput.h>

#include "base/signal.h"
#include "input/desktop-keys.h"
#include "input/key-names.h"

#define RETRY_INTERVAL (5 * TDAD_SEC)

struct _TdadUinput {
    GObject parent;
    TdadContext context;
    TdadUinputConfig config;
    struct libevdev_uinput *keyboard; /* NULL until the keyboard has been created */
    TdadTimer *retry;
    bool warned;
    uint8_t holders[KEY_CNT]; /* for each key, a bit for each TdadKeySource that holds it down */
};

G_DEFINE_FINAL_TYPE(TdadUinput, tdad_uinput, G_TYPE_OBJECT)

static bool is_button(uint16_t code)
{
    const char *name = tdad_key_name(code);

    return (code >= BTN_MISC && code < KEY_OK) || code >= BTN_TRIGGER_HAPPY ||
           (name && g_str_has_prefix(name, "BTN_"));
}

/* True for the keys on which logind powers off, suspends, hibernates or reboots the host. */
static bool is_power_key(uint16_t code)
{
    return code == KEY_POWER || code == KEY_POWER2 || code == KEY_SLEEP || code == KEY_SUSPEND ||
           code == KEY_RESTART;
}

static bool is_withheld(const TdadUinput *self, uint16_t code)
{
    return self->config.no_power_keys && is_power_key(code);
}

void tdad_uinput_config_add(TdadUinputConfig *config, uint16_t code)
{
    if (code < KEY_CNT && is_button(code))
        config->buttons[code] = true;
}

bool tdad_uinput_config_equal(const TdadUinputConfig *a, const TdadUinputConfig *b)
{
    return a->sources == b->sources && a->desktop_names == b->desktop_names &&
           a->no_power_keys == b->no_power_keys &&
           memcmp(a->buttons, b->buttons, sizeof a->buttons) == 0;
}

/* Creates the uinput device. Returns 0 or a negative errno. */
static int create_keyboard(TdadUinput *self)
{
    g_autofree char *name = g_strdup_printf("tdad %s", self->context.name);
    struct libevdev *description = libevdev_new();
    int status;

    if (!description)
        return -ENOMEM;
    libevdev_set_name(description, name);
    libevdev_set_id_bustype(description, BUS_VIRTUAL);
    /*
     * EV_REP is left out, because the kernel would add its own repeats to those that the key
     * sources already send.
     */
    for (uint16_t code = KEY_ESC; code < KEY_MAX; code++) {
        if (is_button(code) ? self->config.buttons[code] : !is_withheld(self, code))
            libevdev_enable_event_code(description, EV_KEY, code, NULL);
    }
    status = libevdev_uinput_create_from_device(description, LIBEVDEV_UINPUT_OPEN_MANAGED,
                                                &self->keyboard);
    libevdev_free(description);
    return status;
}

static void open_keyboard(gpointer data)
{
    TdadUinput *self = data;
    const int status = create_keyboard(self);

    if (status == 0) {
        const char *node = libevdev_uinput_get_devnode(self->keyboard);

        g_message("%s: keys go to %s", self->context.name, node ? node : "a virtual keyboard");
        return;
    }
    if (!self->warned)
        g_warning("%s: no virtual keyboard: /dev/uinput: %s; %s, or set Uinput=no",
                  self->context.name, g_strerror(-status),
                  status == -EACCES || status == -EPERM ? "let the daemon's user write to it"
                                                        : "load the uinput module");
    self->warned = true;
    tdad_timer_start(self->retry, RETRY_INTERVAL);
}

static void write_key(TdadUinput *self, uint16_t code, TdadKeyState state)
{
    if (libevdev_uinput_write_event(self->keyboard, EV_KEY, code, (int)state) < 0 ||
        libevdev_uinput_write_event(self->keyboard, EV_SYN, SYN_REPORT, 0) < 0)
        tdad_counters_add(self->context.counters, "uinputKeysLost", 1);
}

static void on_key(TdadUinput *self, const TdadKeyEvent *event)
{
    const uint8_t source = (uint8_t)(1U << event->source);
    const uint16_t code = self->config.desktop_names ? tdad_desktop_key(event->code) : event->code;
    uint8_t *holders;

    if (!(self->config.sources & source) || code >= KEY_CNT || is_withheld(self, code))
        return;
    if (!self->keyboard) {
        tdad_counters_add(self->context.counters, "uinputKeysLost", 1);
        return;
    }

    /* The kernel keeps one state for each key, so a key stays down while any source holds it. */
    holders = &self->holders[code];
    if (event->state == TDAD_KEY_PRESSED) {
        write_key(self, code, *holders ? TDAD_KEY_REPEATED : TDAD_KEY_PRESSED);
        *holders |= source;
    } else if (*holders & source) {
        if (event->state == TDAD_KEY_RELEASED)
            *holders &= (uint8_t)~source;
        if (event->state == TDAD_KEY_REPEATED || !*holders)
            write_key(self, code, event->state);
    }
}

TdadUinput *tdad_uinput_new(const TdadContext *context, TdadInput *input,
                            const TdadUinputConfig *config)
{
    TdadUinput *self = g_object_new(TDAD_TYPE_UINPUT, NULL);

    self->context = tdad_context_copy(context);
    self->config = *config;
    self->retry = tdad_timer_new(context->clock, open_keyboard, self);
    tdad_counters_add(context->counters, "uinputKeysLost", 0);
    TDAD_LISTEN(input, "key", on_key, self);
    open_keyboard(self);
    return self;
}

/* Held keys need no release here: the kernel releases them when the device is destroyed. */
static void finalize(GObject *object)
{
    TdadUinput *self = TDAD_UINPUT(object);

    g_clear_pointer(&self->keyboard, libevdev_uinput_destroy);
    tdad_timer_free(self->retry);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_uinput_parent_class)->finalize(object);
}

static void tdad_uinput_class_init(TdadUinputClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_uinput_init(TdadUinput *self)
{
}
