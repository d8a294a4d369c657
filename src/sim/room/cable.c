/*
 * Derives the state of hot plug, DDC and CEC from the plug, the TV's power status and the level
 * shifters.
 */
#include "sim/room/cable.h"

#include "base/signal.h"
#include "sim/room/edid-rom.h"
#include "sim/room/shifter.h"

/* The shortest low pulse that HDMI allows for a new EDID. */
#define REPLUG_TIME (100 * TDAD_MSEC)
#define SEGMENT_LENGTH 256

typedef enum {
    HOTPLUG_STAYS_HIGH,
    HOTPLUG_GOES_LOW,
    HOTPLUG_FLICKERS,
} StandbyHotplug;

/*
 * One cycle of a TV whose hot plug flickers in standby. Some pulses are shorter than a usual
 * debounce time, and some are longer.
 */
static const struct {
    int32_t msec;
    bool high;
    SimEdidKind edid; /* SIM_EDID_TWO_BLOCKS here means the EDID that tv.edid selects */
} flicker[] = {
    {700, false}, {600, true, SIM_EDID_SILENT},     {30, false},  {600, true, SIM_EDID_NO_ADDRESS},
    {900, false}, {40, true, SIM_EDID_SILENT},      {300, false}, {600, true, SIM_EDID_DAMAGED},
    {400, false}, {800, true, SIM_EDID_TWO_BLOCKS},
};

struct _SimCable {
    GObject parent;
    TdadClock *clock;
    SimChip *chip;
    SimPin *awake; /* high while the TV is on */
    SimShifter *shifter;
    SimPin *hotplug;
    TdadTimer *replug;
    TdadTimer *flicker;
    size_t flicker_step;
    uint64_t reads;

    bool plugged;
    uint16_t input;
    StandbyHotplug standby_hotplug;
    SimEdidKind edid;
    int32_t serial;
    bool has_segment_pointer;
};

#define SIM_TYPE_DDC (sim_ddc_get_type())
G_DECLARE_FINAL_TYPE(SimDdc, sim_ddc, SIM, DDC, TdadI2c)

struct _SimDdc {
    TdadI2c parent;
    SimCable *cable;
};

G_DEFINE_FINAL_TYPE(SimCable, sim_cable, G_TYPE_OBJECT)
G_DEFINE_FINAL_TYPE(SimDdc, sim_ddc, TDAD_TYPE_I2C)

static bool is_plugged_in(const SimCable *self)
{
    return self->plugged && !tdad_timer_is_running(self->replug);
}

static StandbyHotplug hotplug_behaviour(const SimCable *self)
{
    return sim_pin_is_high(self->awake) ? HOTPLUG_STAYS_HIGH : self->standby_hotplug;
}

static void update(gpointer model)
{
    SimCable *self = model;
    const StandbyHotplug now = hotplug_behaviour(self);
    const bool offered =
        now == HOTPLUG_FLICKERS ? flicker[self->flicker_step].high : now != HOTPLUG_GOES_LOW;
    const bool high = offered && is_plugged_in(self) && sim_shifter_gives_5v(self->shifter);

    if (now != HOTPLUG_FLICKERS)
        tdad_timer_stop(self->flicker);
    else if (!tdad_timer_is_running(self->flicker))
        tdad_timer_start(self->flicker, flicker[self->flicker_step].msec * TDAD_MSEC);
    sim_pin_drive(self->hotplug, high);
    sim_node_set_connected(sim_chip_get_node(self->chip),
                           is_plugged_in(self) && sim_shifter_passes(self->shifter, high));
}

static void on_flicker(gpointer data)
{
    SimCable *self = data;

    self->flicker_step = (self->flicker_step + 1) % G_N_ELEMENTS(flicker);
    update(self);
}

static void on_input_changed(gpointer model)
{
    SimCable *self = model;

    /*
     * A change before the host's first EDID read is part of the set-up, and does not pulse hot
     * plug.
     */
    if (self->plugged && self->reads > 0)
        tdad_timer_start(self->replug, REPLUG_TIME);
    update(self);
}

static void on_sending(gpointer data)
{
    sim_shifter_note_traffic(((SimCable *)data)->shifter, "CEC");
}

static size_t build_edid(const SimCable *self, uint8_t rom[SIM_EDID_MAX])
{
    SimEdidKind kind = self->edid;

    if (!sim_pin_is_high(self->hotplug) || !sim_shifter_passes(self->shifter, true))
        return 0;
    if (hotplug_behaviour(self) == HOTPLUG_FLICKERS &&
        flicker[self->flicker_step].edid != SIM_EDID_TWO_BLOCKS)
        kind = flicker[self->flicker_step].edid;
    return sim_edid_build(rom, kind, self->input, (uint8_t)self->serial);
}

static bool read_from(SimCable *self, size_t segment, uint8_t reg, uint8_t *data, size_t length,
                      GError **error)
{
    uint8_t rom[SIM_EDID_MAX];

    self->reads++;
    sim_shifter_note_traffic(self->shifter, "DDC");
    if (build_edid(self, rom) <= segment * SEGMENT_LENGTH) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "nothing answers at 0x%02x",
                    SIM_DDC_ADDRESS);
        return false;
    }
    if (self->edid == SIM_EDID_NOISY)
        rom[SEGMENT_LENGTH - 2] ^= (uint8_t)(self->reads % UINT8_MAX + 1);
    /* The offset wraps round within its segment. */
    for (size_t i = 0; i < length; i++)
        data[i] = rom[segment * SEGMENT_LENGTH + (reg + i) % SEGMENT_LENGTH];
    return true;
}

static bool ddc_read(TdadI2c *i2c, uint8_t reg, uint8_t *data, size_t length, GError **error)
{
    return read_from(SIM_DDC(i2c)->cable, 0, reg, data, length, error);
}

static bool ddc_read_segment(TdadI2c *i2c, uint8_t segment, uint8_t reg, uint8_t *data,
                             size_t length, GError **error)
{
    SimCable *self = SIM_DDC(i2c)->cable;

    if (self->has_segment_pointer)
        return read_from(self, segment, reg, data, length, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                "the controller cannot set the segment pointer");
    return false;
}

static bool ddc_write(TdadI2c *i2c, uint8_t reg, const uint8_t *data, size_t length, GError **error)
{
    sim_log_add(sim_chip_get_violations(SIM_DDC(i2c)->cable->chip),
                "DDC: the host wrote to the TV's EDID, which some displays would store");
    return true;
}

static void ddc_finalize(GObject *object)
{
    g_object_unref(SIM_DDC(object)->cable);
    G_OBJECT_CLASS(sim_ddc_parent_class)->finalize(object);
}

static void sim_ddc_class_init(SimDdcClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ddc_finalize;
    TDAD_I2C_CLASS(class)->read = ddc_read;
    TDAD_I2C_CLASS(class)->read_segment = ddc_read_segment;
    TDAD_I2C_CLASS(class)->write = ddc_write;
}

static void sim_ddc_init(SimDdc *self)
{
}

TdadI2c *sim_cable_open_ddc(SimCable *self)
{
    SimDdc *ddc = g_object_new(SIM_TYPE_DDC, NULL);

    ddc->cable = g_object_ref(self);
    return TDAD_I2C(ddc);
}

TdadLine *sim_cable_open_line(SimCable *self, TdadLineRole role, TdadLineMode mode, GError **error)
{
    if (role == TDAD_LINE_HOTPLUG)
        return sim_pin_open(self->hotplug, self->clock, mode, error);
    return sim_shifter_open_line(self->shifter, role, mode, error);
}

static char *get_hotplug(gpointer model)
{
    return g_strdup(sim_pin_is_high(((SimCable *)model)->hotplug) ? "high" : "low");
}

static char *get_reads(gpointer model)
{
    return g_strdup_printf("%" G_GUINT64_FORMAT, ((SimCable *)model)->reads);
}

void sim_cable_add_settings(SimCable *self, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"cable.plugged", "The box's HDMI cable is plugged in", SIM_FLAG(SimCable, plugged),
         .changed = update},
        {"cable.input", "The address of the input that it goes to; a change replugs it",
         SIM_ADDRESS(SimCable, input), .changed = on_input_changed},
        {"cable.hotplug", "The level of hot plug at the box", SIM_READ_ONLY(get_hotplug)},
        {"cable.ddc-reads", "How many reads the host has tried on DDC", SIM_READ_ONLY(get_reads)},
        {"cable.segment-pointer", "The box's DDC controller can read past 256 bytes",
         SIM_FLAG(SimCable, has_segment_pointer)},
        {"tv.standby-hotplug", "What hot plug, and the EDID with it, does while it is in standby",
         SIM_CHOICE(SimCable, standby_hotplug, "high|low|flicker"), .changed = update},
        {"tv.edid", "Its EDID; a change does not pulse hot plug",
         SIM_CHOICE(SimCable, edid, SIM_EDID_KINDS)},
        {"tv.serial", "The serial number in its EDID; another makes it another TV",
         SIM_NUMBER(SimCable, serial, 0, 255)},
        {0},
    };

    sim_settings_add(settings, table, self);
    sim_shifter_add_settings(self->shifter, settings);
}

static void finalize(GObject *object)
{
    SimCable *self = SIM_CABLE(object);

    sim_node_watch_sends(sim_chip_get_node(self->chip), NULL, NULL);
    tdad_timer_free(self->replug);
    tdad_timer_free(self->flicker);
    g_object_unref(self->hotplug);
    g_object_unref(self->awake);
    g_object_unref(self->shifter);
    g_object_unref(self->chip);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(sim_cable_parent_class)->finalize(object);
}

static void sim_cable_class_init(SimCableClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void sim_cable_init(SimCable *self)
{
    self->hotplug = sim_pin_new(true);
    self->plugged = true;
    self->input = 0x1000;
    self->serial = 1;
    self->has_segment_pointer = true;
}

SimCable *sim_cable_new(SimWire *wire, SimChip *chip, SimTv *tv)
{
    SimCable *self = g_object_new(SIM_TYPE_CABLE, NULL);

    self->clock = g_object_ref(sim_wire_get_clock(wire));
    self->chip = g_object_ref(chip);
    self->awake = g_object_ref(sim_tv_get_device(tv)->awake);
    self->shifter = sim_shifter_new(self->clock, chip);
    self->replug = tdad_timer_new(self->clock, update, self);
    self->flicker = tdad_timer_new(self->clock, on_flicker, self);
    TDAD_LISTEN(self->shifter, "changed", update, self);
    TDAD_LISTEN(self->awake, "changed", update, self);
    sim_node_watch_sends(sim_chip_get_node(chip), on_sending, self);
    return self;
}
