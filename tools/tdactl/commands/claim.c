/* tdactl claim: keeps the daemon from answering some messages, and prints them for a script. */
#include "tdactl/commands/cec-shared.h"

#include "tdactl/events.h"
#include "tdactl/members.h"

static bool run(Ctl *ctl, GError **error)
{
    bool claimed[UINT8_MAX + 1] = {0};
    GError *end = NULL;
    const TdadEvent *event;
    int64_t deadline;
    uint8_t opcode;

    for (const char *const *name = ctl_arguments(ctl); *name; name++) {
        if (!ctl_cec_parse_opcode(*name, &opcode, error))
            return false;
        claimed[opcode] = true;
    }
    if (!ctl_option_deadline(ctl, "timeout", &deadline, error) || !ctl_device(ctl, "Cec1", error) ||
        !ctl_subscribe(ctl, error))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(claimed); i++)
        if (claimed[i] &&
            !ctl_call_void(ctl, "Cec1.ClaimOpcode", g_variant_new("(y)", (uint8_t)i), error))
            return false;
    ctl_begin_stream(ctl);
    while ((event = ctl_next_event(ctl, deadline, &end))) {
        TdadCecMessage message;

        if (ctl_event_is(event, "Cec1.MessageReceived") && ctl_event_message(event, &message) &&
            message.length > 1 && claimed[message.bytes[1]])
            ctl_print_event(ctl, event);
    }
    return ctl_end_stream(end, error);
}

static void complete(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    ctl_add_message_names(words);
}

const CtlCommand ctl_claim_command = {
    .name = "claim",
    .group = CTL_GROUP_CEC,
    .summary = "Stop the daemon handling some messages, and print them",
    .usage = "MESSAGE...",
    .description = "MESSAGE is the name of a CEC message, or its opcode in hex. While this command "
                   "runs, the daemon neither answers those messages nor acts on them. A script can "
                   "answer them with 'tdactl send'.",
    .options = CTL_OPTIONS({"timeout", "DURATION", "Stop after this long"}),
    .complete = complete,
    .examples = CTL_EXAMPLES({"tdactl claim --json vendor-command",
                              "Print Vendor Command messages for a script to handle"}),
    .run = run,
};
