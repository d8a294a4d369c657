/* Models the enable pins of the TPD12S015A and the PCA9527, and checks their order and timing. */
#include "sim/room/shifter.h"

#include "base/signal.h"

enum {
    CONVERTER_START_TIME = 300, /* TPD12S015A, t_start */
    ENABLE_SETUP_TIME = 200,    /* PCA9527, t_su */
};

typedef enum {
    WIRING_AUTO,
    WIRING_NONE,
    WIRING_ONE_GPIO, /* CT_HPD is on a GPIO, and LS_OE is tied to HPD_A */
    WIRING_TWO_GPIO,
    WIRING_CT_HPD_HIGH, /* CT_HPD is tied high, and LS_OE is on a GPIO */
    WIRING_LS_OE_HIGH,  /* LS_OE is tied high, and CT_HPD is on a GPIO with a pull-up */
    WIRING_SHARED_GPIO, /* the CT_HPD line drives both pins */
} Wiring;

struct _SimShifter {
    GObject parent;
    TdadClock *clock;
    SimChip *chip;
    SimPin *ct_hpd;
    SimPin *ls_oe;
    SimPin *en;
    int64_t ct_hpd_rose;
    int64_t en_rose;
    Wiring wiring;
    Wiring requested; /* the wiring that the lines requested by the host imply */
    bool keeps_levels;
};

G_DEFINE_FINAL_TYPE(SimShifter, sim_shifter, G_TYPE_OBJECT)

#define VIOLATION(self, ...) sim_log_add(sim_chip_get_violations((self)->chip), __VA_ARGS__)

static Wiring wiring_of(const SimShifter *self)
{
    return self->wiring == WIRING_AUTO ? self->requested : self->wiring;
}

static int64_t since(const SimShifter *self, int64_t instant)
{
    return tdad_clock_now(self->clock) - instant;
}

static void emit_changed(gpointer self)
{
    g_signal_emit_by_name(self, "changed");
}

static bool has_line(Wiring wiring, TdadLineRole role)
{
    if (role == TDAD_LINE_LS_OE)
        return wiring == WIRING_TWO_GPIO || wiring == WIRING_CT_HPD_HIGH;
    return wiring != WIRING_NONE && wiring != WIRING_CT_HPD_HIGH;
}

bool sim_shifter_gives_5v(SimShifter *self)
{
    return wiring_of(self) == WIRING_NONE || wiring_of(self) == WIRING_CT_HPD_HIGH ||
           sim_pin_is_high(self->ct_hpd);
}

bool sim_shifter_passes(SimShifter *self, bool hotplug)
{
    if (!sim_pin_is_high(self->en) || !sim_shifter_gives_5v(self))
        return false;
    if (has_line(wiring_of(self), TDAD_LINE_LS_OE))
        return sim_pin_is_high(self->ls_oe);
    return wiring_of(self) != WIRING_ONE_GPIO || hotplug;
}

void sim_shifter_note_traffic(SimShifter *self, const char *wires)
{
    /* Assume here that hot plug is high. It can fall at any moment, and that is not the host's
     * fault. */
    if (!sim_pin_is_high(self->en))
        VIOLATION(self, "PCA9527: %s was used while EN was low", wires);
    else if (since(self, self->en_rose) < ENABLE_SETUP_TIME)
        VIOLATION(self, "PCA9527: %s was used less than 200 us after EN rose", wires);
    else if (!sim_shifter_passes(self, true))
        VIOLATION(self, "TPD12S015A: %s was used without both CT_HPD and LS_OE high", wires);
    else if (since(self, self->ct_hpd_rose) < CONVERTER_START_TIME)
        VIOLATION(self, "TPD12S015A: %s was used less than 300 us after CT_HPD rose", wires);
}

static void on_ct_hpd_changed(SimShifter *self)
{
    if (sim_pin_is_high(self->ct_hpd))
        self->ct_hpd_rose = tdad_clock_now(self->clock);
    else if (sim_pin_is_high(self->ls_oe) || wiring_of(self) == WIRING_LS_OE_HIGH)
        VIOLATION(self, "TPD12S015A: CT_HPD fell while LS_OE was high");
    emit_changed(self);
}

static void on_ls_oe_changed(SimShifter *self)
{
    if (sim_pin_is_high(self->ls_oe) && !sim_shifter_gives_5v(self))
        VIOLATION(self, "TPD12S015A: LS_OE rose while CT_HPD was low");
    else if (sim_pin_is_high(self->ls_oe) && since(self, self->ct_hpd_rose) < CONVERTER_START_TIME)
        VIOLATION(self, "TPD12S015A: LS_OE rose less than 300 us after CT_HPD");
    emit_changed(self);
}

static void on_en_changed(SimShifter *self)
{
    if (sim_pin_is_high(self->en))
        self->en_rose = tdad_clock_now(self->clock);
    /*
     * Only the chip's own frames count, as the host cannot see another device's frame until it has
     * ended.
     */
    if (sim_node_count_pending(sim_chip_get_node(self->chip)) > 0)
        VIOLATION(self, "PCA9527: EN changed while the chip was sending on CEC");
    emit_changed(self);
}

typedef struct {
    SimShifter *shifter;
    SimPin *pin;
} Hold;

static void on_released(gpointer data, GObject *line)
{
    g_autofree Hold *hold = data;
    g_autoptr(SimShifter) self = hold->shifter;

    /* EN has an internal pull-up. The board pulls the other two down, unless LS_OE is tied high. */
    if (!self->keeps_levels)
        sim_pin_drive(hold->pin, hold->pin == self->en || wiring_of(self) == WIRING_LS_OE_HIGH);
}

/* Works out the wiring for port.shifter=auto from the lines that the host has requested so far. */
static void note_request(SimShifter *self, TdadLineRole role)
{
    if (self->requested == WIRING_NONE) {
        self->requested = role == TDAD_LINE_LS_OE ? WIRING_CT_HPD_HIGH : WIRING_ONE_GPIO;
    } else if (!has_line(self->requested, role)) {
        self->requested = WIRING_TWO_GPIO;
        /* The host has now requested CT_HPD, so that pin is not tied high after all. If LS_OE is
         * already high, it was raised too early. */
        if (self->wiring == WIRING_AUTO && role == TDAD_LINE_CT_HPD)
            on_ls_oe_changed(self);
    }
}

TdadLine *sim_shifter_open_line(SimShifter *self, TdadLineRole role, TdadLineMode mode,
                                GError **error)
{
    Hold hold = {self, role == TDAD_LINE_LS_OE ? self->ls_oe : self->ct_hpd};
    TdadLine *line;

    if (role == TDAD_LINE_EN) {
        hold.pin = self->en;
    } else if (self->wiring != WIRING_AUTO && !has_line(self->wiring, role)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    "the simulated board has no such line; change port.shifter");
        return NULL;
    } else {
        note_request(self, role);
    }
    if (!(line = sim_pin_open(hold.pin, self->clock, mode, error)))
        return NULL;
    g_object_ref(self);
    g_object_weak_ref(G_OBJECT(line), on_released, g_memdup2(&hold, sizeof hold));
    emit_changed(self);
    return line;
}

static char *get_pins(gpointer model)
{
    const SimShifter *self = model;
    const Wiring wiring = wiring_of(self);
    const bool ct_hpd = wiring == WIRING_CT_HPD_HIGH || sim_pin_is_high(self->ct_hpd);
    const bool ls_oe = wiring == WIRING_LS_OE_HIGH || (wiring == WIRING_SHARED_GPIO && ct_hpd) ||
                       sim_pin_is_high(self->ls_oe);

    return g_strdup_printf("CT_HPD=%d LS_OE=%d EN=%d", ct_hpd, ls_oe, sim_pin_is_high(self->en));
}

static void on_wiring_changed(gpointer model)
{
    SimShifter *self = model;

    if (self->wiring == WIRING_LS_OE_HIGH)
        sim_pin_drive(self->ct_hpd, true);
    emit_changed(self);
}

void sim_shifter_add_settings(SimShifter *self, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"port.shifter", "How a TPD12S015A is wired; auto follows the lines that the host requests",
         SIM_CHOICE(SimShifter, wiring,
                    "auto|none|one-gpio|two-gpio|ct-hpd-high|ls-oe-high|shared-gpio"),
         .changed = on_wiring_changed},
        {"port.keeps-levels", "A released GPIO keeps its level, rather than follow its resistor",
         SIM_FLAG(SimShifter, keeps_levels)},
        {"port.pins", "The levels that the host gives CT_HPD, LS_OE and EN",
         SIM_READ_ONLY(get_pins)},
        {0},
    };

    sim_settings_add(settings, table, self);
}

static void finalize(GObject *object)
{
    SimShifter *self = SIM_SHIFTER(object);

    g_object_unref(self->ct_hpd);
    g_object_unref(self->ls_oe);
    g_object_unref(self->en);
    g_object_unref(self->chip);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(sim_shifter_parent_class)->finalize(object);
}

static void sim_shifter_class_init(SimShifterClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void sim_shifter_init(SimShifter *self)
{
    self->ct_hpd = sim_pin_new(false);
    self->ls_oe = sim_pin_new(false);
    self->en = sim_pin_new(true);
    self->requested = WIRING_NONE;
    TDAD_LISTEN(self->ct_hpd, "changed", on_ct_hpd_changed, self);
    TDAD_LISTEN(self->ls_oe, "changed", on_ls_oe_changed, self);
    TDAD_LISTEN(self->en, "changed", on_en_changed, self);
}

SimShifter *sim_shifter_new(TdadClock *clock, SimChip *chip)
{
    SimShifter *self = g_object_new(SIM_TYPE_SHIFTER, NULL);

    self->clock = g_object_ref(clock);
    self->chip = g_object_ref(chip);
    return self;
}
