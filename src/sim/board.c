/*
 * Connects the simulated chip, buses and devices, and presents them to the daemon as a TdadBoard.
 */
#include "sim/board.h"

#include "sim/chip/i2c-bus.h"
#include "sim/room/cable.h"
#include "sim/room/room.h"
#include "sim/room/viewer.h"

struct _SimBoard {
    TdadBoard parent;
    SimSettings *settings;
    SimWire *wire;
    SimChip *chip;
    SimBus *bus;
    SimRoom *room;
    SimCable *cable;
    SimViewer *viewer;
};

G_DEFINE_FINAL_TYPE(SimBoard, sim_board, TDAD_TYPE_BOARD)

static TdadI2c *open_i2c(TdadBoard *board, const char *bus, uint8_t address, TdadI2cAccess access,
                         GError **error)
{
    if (address == SIM_DDC_ADDRESS)
        return sim_cable_open_ddc(SIM_BOARD(board)->cable);
    return sim_bus_open(SIM_BOARD(board)->bus, address, access, error);
}

static SimPin *find_pin(SimBoard *self, TdadLineRole role)
{
    if (role == TDAD_LINE_INTERRUPT)
        return sim_chip_get_interrupt_pin(self->chip);
    if (role == TDAD_LINE_STANDBY)
        return sim_chip_get_standby_pin(self->chip);
    if (role == TDAD_LINE_RESET)
        return sim_chip_get_reset_pin(self->chip);
    return NULL;
}

static TdadLine *open_line(TdadBoard *board, const char *spec, TdadLineRole role, TdadLineMode mode,
                           GError **error)
{
    SimBoard *self = SIM_BOARD(board);
    SimPin *pin = find_pin(self, role);

    if (pin)
        return sim_pin_open(pin, sim_wire_get_clock(self->wire), mode, error);
    return sim_cable_open_line(self->cable, role, mode, error);
}

static void finalize(GObject *object)
{
    SimBoard *self = SIM_BOARD(object);

    sim_settings_free(self->settings);
    sim_viewer_free(self->viewer);
    g_object_unref(self->cable);
    sim_room_free(self->room);
    g_object_unref(self->bus);
    g_object_unref(self->chip);
    g_object_unref(self->wire);
    G_OBJECT_CLASS(sim_board_parent_class)->finalize(object);
}

static void sim_board_class_init(SimBoardClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_BOARD_CLASS(class)->open_i2c = open_i2c;
    TDAD_BOARD_CLASS(class)->open_line = open_line;
}

static void sim_board_init(SimBoard *self)
{
    self->settings = sim_settings_new();
}

SimBoard *sim_board_new(TdadClock *clock, SimModel model, uint8_t address,
                        bool interrupt_active_high)
{
    SimBoard *self = g_object_new(SIM_TYPE_BOARD, NULL);

    self->wire = sim_wire_new(clock);
    self->chip = sim_chip_new(self->wire, model, interrupt_active_high);
    self->bus = sim_bus_new(clock, self->chip, address);
    self->room = sim_room_new(self->wire);
    self->cable = sim_cable_new(self->wire, self->chip, sim_room_get_tv(self->room));
    self->viewer = sim_viewer_new(clock, self->chip);
    sim_wire_add_settings(self->wire, self->settings);
    sim_chip_add_settings(self->chip, self->settings);
    sim_bus_add_settings(self->bus, self->settings);
    sim_room_add_settings(self->room, self->settings);
    sim_cable_add_settings(self->cable, self->settings);
    return self;
}

bool sim_board_set(SimBoard *self, const char *name, const char *value, GError **error)
{
    return sim_settings_set(self->settings, name, value, error);
}

char *sim_board_get(SimBoard *self, const char *name, GError **error)
{
    return sim_settings_get(self->settings, name, error);
}

SimLog *sim_board_get_violations(SimBoard *self)
{
    return sim_chip_get_violations(self->chip);
}

SimLog *sim_board_get_wire_log(SimBoard *self)
{
    return sim_wire_get_log(self->wire);
}

SimLog *sim_board_get_i2c_log(SimBoard *self)
{
    return sim_bus_get_log(self->bus);
}

void sim_board_send(SimBoard *self, const SimMessage *message, SimSentFunc sent, gpointer data)
{
    sim_room_send(self->room, message, sent, data);
}

unsigned sim_board_count_pending(SimBoard *self)
{
    return sim_room_count_pending(self->room);
}

SimSettings *sim_board_get_settings(SimBoard *self)
{
    return self->settings;
}

SimWire *sim_board_get_wire(SimBoard *self)
{
    return self->wire;
}

SimChip *sim_board_get_chip(SimBoard *self)
{
    return self->chip;
}

SimTv *sim_board_get_tv(SimBoard *self)
{
    return sim_room_get_tv(self->room);
}

SimViewer *sim_board_get_viewer(SimBoard *self)
{
    return self->viewer;
}
