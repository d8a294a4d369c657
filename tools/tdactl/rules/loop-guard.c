/*
 * Detects loops of rules, by counting consecutive events that could have been caused by the rules'
 * own actions.
 */
#include "tdactl/rules/loop-guard.h"

#include "api/schema.h"
#include "tdactl/events.h"

/* For this long after an action has ended, an event could still be its result. */
#define RESULT_WINDOW (500 * TDAD_MSEC)

enum {
    SERIES_MAX = 100,
    /* the limit for key events, which a held key produces in a long series */
    KEY_SERIES_MAX = 1000,
};

static bool comes_from_key(const TdadEvent *event)
{
    static const char *const interfaces[] = {"Input1", "Infrared1", "Panel1", NULL};
    TdadCecMessage message;

    if (ctl_event_is(event, "Cec1.MessageReceived") && ctl_event_message(event, &message))
        return tdad_cec_has_opcode(&message, CEC_MSG_USER_CONTROL_PRESSED) ||
               tdad_cec_has_opcode(&message, CEC_MSG_USER_CONTROL_RELEASED);
    return ctl_event_is(event, "Cec1.AudioRequested") ||
           (event->signal && g_strv_contains(interfaces, tdad_schema_short_name(event->interface)));
}

CtlLoopVerdict ctl_loop_guard_count(CtlLoopGuard *guard, const TdadEvent *event,
                                    const CtlActivity *activity, bool busy, int64_t now)
{
    const uint64_t previous = guard->last_started;
    /*
     * An action that has been running since before the previous event, such as a media player, is
     * not counted as a possible cause.
     */
    const bool follows_action = busy || activity->last_running > previous ||
                                (activity->last_end && now - activity->last_end < RESULT_WINDOW);
    const bool by_person = comes_from_key(event) && activity->last_simulating <= previous;

    if (!follows_action)
        *guard = (CtlLoopGuard){0};
    guard->last_started = activity->last_started;
    if (guard->tripped)
        return CTL_LOOP_ONGOING;
    /* A loop needs an action in each round, so count the event only if an action has started since
     * the previous one. */
    if (guard->length == 0 || activity->last_started > previous)
        guard->length++;
    guard->tripped = guard->length > (by_person ? KEY_SERIES_MAX : SERIES_MAX);
    return guard->tripped ? CTL_LOOP_FOUND : CTL_LOOP_NONE;
}
