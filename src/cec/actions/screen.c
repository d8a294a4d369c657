/* The actions that change what the TV shows: switching or releasing an input, and showing text. */
#include "cec/actions/power.h"

/* How long to wait for Active Source after Set Stream Path. The source may have to wake first. */
#define SOURCE_TIMEOUT (3 * TDAD_SEC)

typedef struct {
    TdadCecAction parent;
    uint16_t physical;
    TdadCecMessage message;
} ScreenAction;

static ScreenAction *screen_action_new(TdadCecActions *owner, TdadCecCaller caller)
{
    return (ScreenAction *)tdad_cec_action_new(owner, caller, sizeof(ScreenAction),
                                               TDAD_CEC_ACTION_OTHER, CEC_LOG_ADDR_TV);
}

/* The box stops being the active source even if there is no TV to tell. */
static void on_input_given_up(TdadCecAction *action)
{
    if (!tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED)) {
        tdad_cec_action_await_refusal(action);
        return;
    }
    tdad_cec_routing_set_path(action->device, CEC_PHYS_ADDR_INVALID, false);
    g_clear_error(&action->error);
    tdad_cec_action_end(action);
}

static void give_up_input(TdadCecAction *action)
{
    const TdadCecMessage message =
        tdad_cec_routing_message(action->device, CEC_LOG_ADDR_TV, CEC_MSG_INACTIVE_SOURCE);

    tdad_cec_routing_cancel_input_request(action->device);
    if (tdad_cec_device_get_status(action->device)->active_source)
        tdad_cec_action_command(action, &message, on_input_given_up);
    else
        tdad_cec_action_end(action);
}

void tdad_cec_release_input(TdadCecActions *self, TdadCecCaller caller)
{
    tdad_cec_action_start(&screen_action_new(self, caller)->parent, give_up_input);
}

static TdadCecMessage path_message(TdadCecAction *action, uint8_t opcode)
{
    const uint16_t physical = ((ScreenAction *)action)->physical;

    return TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address(action->device),
                            CEC_LOG_ADDR_BROADCAST, opcode, TDAD_CEC_PHYSICAL(physical));
}

/*
 * Sends Active Source for the requested input. TVs switch on that message and not on Set Stream
 * Path, so the box sends it if no other device does.
 */
static void announce_path(TdadCecAction *action)
{
    const TdadCecMessage message = path_message(action, CEC_MSG_ACTIVE_SOURCE);

    tdad_cec_action_send(action, &message, tdad_cec_action_end);
}

/* True if `path` is `physical`, or an input of a receiver or switch that is at `physical`. */
static bool leads_to(uint16_t path, uint16_t physical)
{
    uint16_t mask = 0xffff;

    while (physical && (physical & (uint16_t)(mask << 4)) == physical)
        mask = (uint16_t)(mask << 4);
    return (path & mask) == physical;
}

/*
 * Another source may announce itself first, so only Active Source for the requested input ends the
 * wait.
 */
static void note_source(TdadCecAction *action, const TdadCecMessage *message)
{
    if (!tdad_cec_has_opcode(message, CEC_MSG_ACTIVE_SOURCE) ||
        !leads_to(tdad_cec_physical_at(message, 2), ((ScreenAction *)action)->physical))
        return;
    action->outcome.confirmed = true;
    tdad_cec_action_skip_wait(action);
}

static void on_source_awaited(TdadCecAction *action)
{
    /* The box itself may have become the active source, if it is behind an AV receiver at the
     * requested address. */
    action->outcome.confirmed |= tdad_cec_device_get_status(action->device)->active_source &&
                                 leads_to(tdad_cec_device_get_status(action->device)->active_path,
                                          ((ScreenAction *)action)->physical);
    if (action->outcome.confirmed)
        tdad_cec_action_end(action);
    else
        announce_path(action);
}

static void await_source(TdadCecAction *action)
{
    if (action->error || action->outcome.confirmed)
        tdad_cec_action_end(action);
    else
        tdad_cec_action_wait(action, SOURCE_TIMEOUT, on_source_awaited);
}

static void ask_source(TdadCecAction *action)
{
    const TdadCecMessage message = path_message(action, CEC_MSG_SET_STREAM_PATH);

    tdad_cec_routing_cancel_input_request(action->device);
    action->outcome.confirmed = tdad_cec_action_has_address(action) &&
                                ((ScreenAction *)action)->physical ==
                                    tdad_cec_addresses_get_physical(action->owner->addresses);
    if (action->outcome.confirmed)
        announce_path(action);
    else if (tdad_cec_action_has_address(action))
        tdad_cec_action_send(action, &message, await_source);
    else if (!tdad_cec_power_action_fail_if_no_free_address(action))
        tdad_cec_action_fail(action, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                             "%s has no logical address; connect the TV, or set PhysicalAddress",
                             action->owner->context->name);
}

void tdad_cec_switch_input(TdadCecActions *self, TdadCecCaller caller, uint16_t physical)
{
    ScreenAction *action = screen_action_new(self, caller);
    g_autofree char *text = tdad_cec_physical_format(physical);

    action->physical = physical;
    action->parent.on_message = note_source;
    if (physical != CEC_PHYS_ADDR_INVALID && tdad_cec_physical_fits_a_tree(physical))
        tdad_cec_action_start(&action->parent, ask_source);
    else
        tdad_cec_action_fail(&action->parent, TDAD_ERROR_INVALID_ARGUMENT,
                             "%s is not a valid physical address; the TV's second input is 2.0.0.0 "
                             "(0x2000)",
                             text);
}

static void send_string(TdadCecAction *action)
{
    TdadCecMessage *message = &((ScreenAction *)action)->message;

    message->bytes[0] = (uint8_t)(tdad_cec_device_get_source_address(action->device) << 4);
    tdad_cec_action_command(action, message, tdad_cec_action_await_refusal);
}

void tdad_cec_show_osd_string(TdadCecActions *self, TdadCecCaller caller, const char *text,
                              uint8_t display)
{
    ScreenAction *action = screen_action_new(self, caller);

    if (!tdad_cec_text_check(text, TDAD_CEC_OSD_STRING_MAX, &action->parent.error)) {
        tdad_cec_action_end(&action->parent);
        return;
    }
    action->message = TDAD_CEC_MESSAGE(0, 0, CEC_MSG_SET_OSD_STRING, display);
    for (const char *c = text; *c; c++)
        action->message.bytes[action->message.length++] = (uint8_t)*c;
    tdad_cec_action_start(&action->parent, send_string);
}
