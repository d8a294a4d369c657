/* Asks the daemon to poll and question the other CEC devices, and judges what comes back. */
#include "tdactl/doctor/room.h"

#include "base/error.h"
#include "cec/protocol/message.h"
#include "cec/protocol/types.h"
#include "tdactl/doctor/cable.h"
#include "tdactl/doctor/line.h"
#include "tdactl/values.h"

typedef struct {
    TdadClient *client;
    const char *device;
    CtlFindings *findings;
    bool kernel_adapter;
    bool in_standby;
    bool hotplug_low;
    GVariant *cec; /* the properties of Cec1 */
    uint16_t own;  /* the daemon's logical addresses */
    uint16_t held; /* `own`, plus the addresses that clients have claimed */
    uint16_t physical;
    CtlSurvey survey;
} Room;

static uint16_t address_mask(GVariant *properties, const char *name)
{
    g_autoptr(GVariant) list = g_variant_lookup_value(properties, name, G_VARIANT_TYPE_BYTESTRING);
    size_t count = 0;
    const uint8_t *addresses = list ? g_variant_get_fixed_array(list, &count, 1) : NULL;
    uint16_t mask = 0;

    for (size_t i = 0; i < count; i++)
        mask |= (uint16_t)(1U << (addresses[i] & 0xf));
    return mask;
}

/* Calls a method of Cec1 that takes a logical address and returns a boolean. */
static bool call_for_address(const Room *room, const char *member, uint8_t address, bool *answer,
                             GError **error)
{
    g_autoptr(GVariant) results =
        tdad_client_call(room->client, room->device, member, g_variant_new("(y)", address), error);
    gboolean value = FALSE;

    if (results)
        g_variant_get(results, "(b)", &value);
    *answer = value;
    return results != NULL;
}

static bool poll_address(gpointer room, uint8_t address, bool *present, GError **error)
{
    return call_for_address(room, "Cec1.Poll", address, present, error);
}

static bool ask(const Room *room, uint8_t address, uint8_t question, uint8_t answer,
                TdadCecMessage *reply, GError **error)
{
    const TdadCecMessage message =
        TDAD_CEC_MESSAGE((uint8_t)g_bit_nth_lsf(room->own, -1), address, question);
    g_autoptr(GVariant) results = tdad_client_call(
        room->client, room->device, "Cec1.Request",
        g_variant_new("(@ayyu)", tdad_cec_message_to_variant(&message), answer, 0), error);
    g_autoptr(GVariant) bytes = results ? g_variant_get_child_value(results, 0) : NULL;

    return bytes && tdad_cec_message_from_variant(reply, bytes, error);
}

static void check_cable(Room *room)
{
    g_autoptr(GVariant) port =
        tdad_client_get_properties(room->client, room->device, "Port1", NULL);
    CtlCable cable = {.edid_address = CEC_PHYS_ADDR_INVALID, .box_address = room->physical};
    gboolean connected = FALSE;
    gboolean powered = TRUE;

    if (!port) {
        ctl_report_cable_unknown(room->findings);
        return;
    }
    g_variant_lookup(port, "Connected", "b", &connected);
    g_variant_lookup(port, "Powered", "b", &powered);
    g_variant_lookup(port, "EdidAddress", "q", &cable.edid_address);
    cable.connected = connected;
    room->hotplug_low = !connected;
    if (powered)
        ctl_check_cable(&cable, room->findings);
    else
        ctl_findings_add(room->findings, "cable", CTL_VERDICT_NOTE,
                         "not examined: the port is not on");
}

static void report_no_physical_address(const Room *room)
{
    /* A TV that acknowledges while hot plug is low is in standby, and can still be woken. */
    const bool asleep =
        room->survey.present & CEC_LOG_ADDR_MASK_TV && (room->hotplug_low || room->kernel_adapter);

    ctl_findings_add(room->findings, "cec", asleep ? CTL_VERDICT_WARNING : CTL_VERDICT_PROBLEM,
                     "the box does not know its physical address");
    ctl_findings_advise(room->findings, "switch the TV on and check the HDMI cable%s",
                        room->kernel_adapter
                            ? "; a USB adapter also needs Connector= or PhysicalAddress="
                            : ", or set PhysicalAddress=1.0.0.0 for the TV's first input");
}

/*
 * Adds a finding if the box is configured as a device type, but holds no logical address of that
 * type.
 */
static void report_missing_address(const Room *room, const TdadCecType *type)
{
    g_autofree char *candidates = ctl_format_address_mask(type->candidates);

    if (!room->survey.works) {
        ctl_findings_add(room->findings, "cec", CTL_VERDICT_NOTE,
                         "the box has no logical address of type %s; that needs the CEC line",
                         type->name);
    } else if (type->candidates & ~(room->survey.present | room->held)) {
        ctl_findings_add(room->findings, "cec", CTL_VERDICT_WARNING,
                         "the box holds no %s address, although one is free", type->name);
        ctl_findings_advise(room->findings, "wait a minute for the daemon's next attempt");
    } else {
        ctl_findings_add(
            room->findings, "cec", room->own ? CTL_VERDICT_WARNING : CTL_VERDICT_PROBLEM,
            "other devices hold every address for %s devices: %s", type->name, candidates);
        ctl_findings_advise(room->findings,
                            "switch CEC off on one of them, or change DeviceTypes=");
    }
}

static void check_logical_addresses(const Room *room)
{
    g_autofree const char **types = NULL;
    g_autoptr(GVariant) addresses = g_variant_lookup_value(room->cec, "LogicalAddresses", NULL);
    g_autofree char *held = addresses ? ctl_format_value("addresses", addresses) : NULL;
    g_autofree char *place = tdad_cec_physical_format(room->physical);

    if (room->own)
        ctl_findings_add(room->findings, "cec", CTL_VERDICT_OK, "the box is %s at %s", held, place);
    if (!g_variant_lookup(room->cec, "DeviceTypes", "^a&s", &types))
        return;
    if (!*types)
        ctl_findings_add(room->findings, "cec", CTL_VERDICT_NOTE,
                         "DeviceTypes= is none, so only clients take logical addresses");
    for (const char **name = types; *name; name++) {
        const TdadCecType *type = tdad_cec_type_by_name(*name);

        if (type && !(type->candidates & room->own))
            report_missing_address(room, type);
    }
}

static void check_logical_conflict(const Room *room, uint8_t address)
{
    g_autoptr(GError) error = NULL;
    bool conflict;

    if (!call_for_address(room, "Cec1.CheckAddress", address, &conflict, &error)) {
        ctl_findings_add(room->findings, "cec", CTL_VERDICT_NOTE,
                         "not examined whether another device has address %u too: %s", address,
                         error->message);
    } else if (conflict) {
        ctl_findings_add(room->findings, "cec", CTL_VERDICT_PROBLEM,
                         "another device also has logical address %u", address);
        ctl_findings_advise(room->findings,
                            "set LogicalAddresses=auto and restart the daemon, or restart that "
                            "device");
    }
}

static void check_physical_conflict(const Room *room, uint8_t address)
{
    g_autofree char *place = tdad_cec_physical_format(room->physical);
    TdadCecMessage reply;

    if (!ask(room, address, CEC_MSG_GIVE_PHYSICAL_ADDR, CEC_MSG_REPORT_PHYSICAL_ADDR, &reply,
             NULL) ||
        reply.length < 4 || tdad_cec_physical_at(&reply, 2) != room->physical)
        return;
    ctl_findings_add(room->findings, "cec", CTL_VERDICT_PROBLEM,
                     "another device (%s) also has the physical address %s",
                     tdad_cec_address_name(address), place);
    ctl_findings_advise(room->findings,
                        "set PhysicalAddress= to auto or to the box's own input; an HDMI switch "
                        "without CEC can also give all its inputs one address");
}

static void check_conflicts(const Room *room)
{
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++) {
        if (room->held >> address & 1)
            check_logical_conflict(room, address);
        else if (address != CEC_LOG_ADDR_TV && room->survey.present >> address & 1 && room->own &&
                 !room->in_standby)
            check_physical_conflict(room, address);
    }
}

static void report_unanswered(const Room *room, const GError *error)
{
    const bool refused = g_error_matches(error, TDAD_ERROR, TDAD_ERROR_FEATURE_ABORTED) ||
                         g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DATA_NOT_ACKNOWLEDGED);
    TdadCecMessage reply;

    if (!refused && !g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT)) {
        ctl_findings_add(room->findings, "tv", CTL_VERDICT_WARNING, "the TV could not be asked: %s",
                         error->message);
        ctl_findings_advise(room->findings, "run the doctor again");
    } else if (ask(room, CEC_LOG_ADDR_TV, CEC_MSG_GIVE_PHYSICAL_ADDR, CEC_MSG_REPORT_PHYSICAL_ADDR,
                   &reply, NULL)) {
        ctl_findings_add(room->findings, "tv", CTL_VERDICT_WARNING,
                         "the TV answers, but %s report its power status",
                         refused ? "refuses to" : "does not");
        ctl_findings_advise(room->findings, "allow power control over CEC in the TV's menu");
    } else {
        ctl_findings_add(
            room->findings, "tv", CTL_VERDICT_PROBLEM, "the TV acknowledges polls, but %s",
            refused ? "refuses the box's questions" : "answers none of the box's questions");
        ctl_findings_advise(room->findings,
                            "switch the TV on, since some say nothing in standby, and switch CEC "
                            "on in its menu. If that does not help, unplug its mains for a minute");
    }
}

static void check_tv(const Room *room)
{
    g_autoptr(GError) error = NULL;
    TdadCecMessage reply;

    if (!ctl_check_tv_is_present(&room->survey, room->held, room->findings))
        return;
    if (room->in_standby || !room->own)
        ctl_findings_add(room->findings, "tv", CTL_VERDICT_NOTE,
                         "the TV acknowledges polls, but its answers were not examined: %s",
                         room->in_standby ? "the chip passes none on in Standby"
                                          : "they need a logical address to go to");
    else if (!ask(room, CEC_LOG_ADDR_TV, CEC_MSG_GIVE_DEVICE_POWER_STATUS,
                  CEC_MSG_REPORT_POWER_STATUS, &reply, &error))
        report_unanswered(room, error);
    else
        ctl_findings_add(room->findings, "tv", CTL_VERDICT_OK, "the TV answers%s",
                         reply.length > 2 && reply.bytes[2] == CEC_OP_POWER_STATUS_STANDBY
                             ? ", and is in standby"
                             : "");
}

static void examine(Room *room)
{
    room->own = address_mask(room->cec, "LogicalAddresses");
    room->held = room->own | address_mask(room->cec, "ClaimedAddresses");
    g_variant_lookup(room->cec, "PhysicalAddress", "q", &room->physical);
    check_cable(room);
    room->survey = ctl_examine_line(poll_address, room, room->held, room->findings);
    if (room->physical == CEC_PHYS_ADDR_INVALID)
        report_no_physical_address(room);
    else
        check_logical_addresses(room);
    if (room->survey.works)
        check_conflicts(room);
    check_tv(room);
}

bool ctl_examine_room(TdadClient *client, const char *device, bool kernel_adapter,
                      CtlFindings *findings, GError **error)
{
    g_autoptr(GVariant) standby = tdad_client_get_properties(client, device, "Standby1", NULL);
    g_autoptr(GVariant) cec = tdad_client_get_properties(client, device, "Cec1", error);
    Room room = {client, device, findings, kernel_adapter, .physical = CEC_PHYS_ADDR_INVALID};
    gboolean active = FALSE;
    bool present;

    room.in_standby = standby && g_variant_lookup(standby, "Active", "b", &active) && active;
    /*
     * The daemon answers a poll only after it has finished allocating addresses, so the properties
     * that are read afterwards are final.
     */
    if (cec && !address_mask(cec, "LogicalAddresses")) {
        poll_address(&room, CEC_LOG_ADDR_TV, &present, NULL);
        g_variant_unref(cec);
        cec = tdad_client_get_properties(client, device, "Cec1", error);
    }
    room.cec = cec;
    if (cec)
        examine(&room);
    return cec != NULL;
}
