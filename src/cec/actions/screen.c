/* The actions that change what the TV shows: switching or releasing an input, and showing text. */
#include "cec/actions/action.h"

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

static void give_up_input(TdadCecAction *action)
{
    const TdadCecMessage message =
        tdad_cec_routing_message(action->device, CEC_LOG_ADDR_TV, CEC_MSG_INACTIVE_SOURCE);

    tdad_cec_routing_cancel_input_request(action->device);
    if (tdad_cec_device_get_status(action->device)->active_source)
        tdad_cec_action_command(action, &message, tdad_cec_action_await_refusal);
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

static void on_source_reply(TdadCecAction *action)
{
    action->outcome.confirmed = !action->error && tdad_cec_physical_at(&action->reply, 2) ==
                                                      ((ScreenAction *)action)->physical;
    if (action->outcome.confirmed ||
        (action->error && !tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT)))
        tdad_cec_action_end(action);
    else
        announce_path(action);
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
    else
        tdad_cec_action_ask(action, &message, SOURCE_TIMEOUT, on_source_reply);
}

void tdad_cec_switch_input(TdadCecActions *self, TdadCecCaller caller, uint16_t physical)
{
    ScreenAction *action = screen_action_new(self, caller);
    g_autofree char *text = tdad_cec_physical_format(physical);

    action->physical = physical;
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
