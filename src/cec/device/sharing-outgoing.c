/*
 * Decides which messages from a joined program (a client that shares the daemon's logical address)
 * go out on the CEC line, translates their addresses, and sends them.
 */
#include "base/error.h"
#include "base/tasks.h"
#include "cec/device/sharing-private.h"

/* The data of each task. */
typedef struct {
    TdadPeer *peer;
    TdadCecMessage written; /* as the program wrote it */
    TdadCecMessage sent;    /* translated */
    bool retried;
} Job;

static void submit(TdadCecSharing *self, GTask *task);

/*
 * True for the messages in which a device describes itself or answers a question. The daemon sends
 * these for the box, so the same message from a program would be a second answer, often with other
 * contents.
 */
static bool is_report(uint8_t opcode)
{
    static const uint8_t reports[] = {
        CEC_MSG_FEATURE_ABORT,
        CEC_MSG_REPORT_PHYSICAL_ADDR,
        CEC_MSG_DEVICE_VENDOR_ID,
        CEC_MSG_SET_OSD_NAME,
        CEC_MSG_CEC_VERSION,
        CEC_MSG_REPORT_FEATURES,
        CEC_MSG_REPORT_POWER_STATUS,
        CEC_MSG_MENU_STATUS,
        CEC_MSG_SET_MENU_LANGUAGE,
        CEC_MSG_DECK_STATUS,
        CEC_MSG_TUNER_DEVICE_STATUS,
        CEC_MSG_RECORD_STATUS,
        CEC_MSG_TIMER_STATUS,
        CEC_MSG_TIMER_CLEARED_STATUS,
        CEC_MSG_REPORT_AUDIO_STATUS,
        CEC_MSG_SET_SYSTEM_AUDIO_MODE,
        CEC_MSG_SYSTEM_AUDIO_MODE_STATUS,
        CEC_MSG_REPORT_SHORT_AUDIO_DESCRIPTOR,
        CEC_MSG_REPORT_CURRENT_LATENCY,
        CEC_MSG_ROUTING_INFORMATION,
    };

    return memchr(reports, opcode, sizeof reports) != NULL;
}

/* True for a vendor message that the daemon sends when the TV asks. libCEC sends it unasked. */
static bool is_vendor_reply(TdadCecSharing *self, const TdadCecMessage *message)
{
    const TdadCecQuirks *quirks = tdad_cec_device_get_quirks(self->device);
    TdadCecMessage bare = *message;

    bare.bytes[0] = 0;
    for (guint i = 0; quirks && i < quirks->rules->len; i++) {
        const TdadCecQuirkRule *rule = &g_array_index(quirks->rules, TdadCecQuirkRule, i);

        if (rule->action == TDAD_CEC_QUIRK_REPLY && tdad_cec_message_equal(&rule->reply, &bare))
            return tdad_cec_destination(message) == CEC_LOG_ADDR_TV;
    }
    return false;
}

static bool is_wake(const TdadCecMessage *message)
{
    return tdad_cec_has_opcode(message, CEC_MSG_IMAGE_VIEW_ON) ||
           tdad_cec_has_opcode(message, CEC_MSG_TEXT_VIEW_ON);
}

/* True for a translated Active Source that names the box, and not another input of the TV. */
static bool takes_input(TdadCecSharing *self, const TdadCecMessage *message)
{
    return tdad_cec_has_opcode(message, CEC_MSG_ACTIVE_SOURCE) &&
           !tdad_cec_message_fault(message) &&
           tdad_cec_physical_at(message, 2) == tdad_cec_sharing_physical(self);
}

/*
 * Records a member's Active Source. Returns false if the same message has already been sent to the
 * TV, or is about to be.
 */
static bool admit_active_source(TdadCecSharing *self, TdadCecMember *member)
{
    const int64_t now = tdad_cec_sharing_now(self);
    const bool answering = tdad_cec_sharing_is_answering(self, member);

    member->is_source = true;
    member->answers_due = answering ? member->answers_due - 1 : 0;
    if (answering || now < self->announced_until || tdad_cec_routing_is_announcing(self->device))
        return false;
    self->announced_until = now + TDAD_CEC_REACTION_TIME;
    return true;
}

/*
 * Returns true if a program's Inactive Source should be sent: the program has sent Active Source
 * before, and no other program could be using the TV's input.
 */
static bool admit_inactive_source(TdadCecSharing *self, TdadCecMember *member)
{
    const bool was_source = member->is_source;
    const unsigned itself = tdad_peer_is_connected(member->peer) ? 1 : 0;

    member->is_source = false;
    return was_source && self->device->status.active_source &&
           tdad_cec_sharing_count(self) == itself;
}

/*
 * Returns false for an Image View On or Text View On that only answers a routing message, which the
 * daemon has already answered. libCEC sends Image View On before its Active Source.
 */
static bool admit_wake(TdadCecSharing *self, TdadCecMember *member)
{
    if (member->selected && tdad_cec_sharing_is_answering(self, member))
        return false;
    member->answers_due = 0;
    return true;
}

/* Returns true if the translated message must be sent, and updates the member's state. */
static bool admit(TdadCecSharing *self, TdadCecMember *member, const TdadCecMessage *message)
{
    if (message->length < 2)
        return true;
    if (takes_input(self, message))
        return admit_active_source(self, member);
    if (is_wake(message))
        return admit_wake(self, member);
    if (message->bytes[1] == CEC_MSG_INACTIVE_SOURCE)
        return admit_inactive_source(self, member);
    if (message->bytes[1] == CEC_MSG_STANDBY)
        member->answers_due = 0;
    return !is_report(message->bytes[1]) && !is_vendor_reply(self, message);
}

static TdadCecMessage translate(TdadCecSharing *self, TdadCecMember *member, TdadCecMessage message)
{
    TdadCecTranslation translation = {tdad_cec_sharing_physical(self), member->assumed_physical};
    /*
     * Initiator 15 is replaced too, because a kernel adapter that has a logical address does not
     * send from 15.
     */
    const uint8_t from = tdad_cec_sharing_address(self);
    const uint8_t to = tdad_cec_sharing_exchange(self, member, tdad_cec_destination(&message));

    message.bytes[0] = (uint8_t)(from << 4 | to);
    tdad_cec_translate_outgoing(&translation, &message);
    member->assumed_physical = translation.assumed;
    return message;
}

static void on_transmitted(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadCecSharing *self = g_task_get_source_object(task);
    Job *job = g_task_get_task_data(task);
    TdadCecMember *member;
    GError *error = NULL;
    const bool sent = tdad_cec_bus_transmit_finish(TDAD_CEC_BUS(bus), result, &error);

    if (!sent && takes_input(self, &job->sent))
        self->announced_until = 0;
    /* If the daemon's address changed while the message was queued, translate and send it again. */
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NO_LOGICAL_ADDRESS) && !job->retried) {
        job->retried = true;
        g_error_free(error);
        submit(self, g_steal_pointer(&task));
        return;
    }
    if (sent && self->power_check)
        tdad_cec_power_check_follow(self->power_check, &job->sent);
    tdad_task_complete(g_object_ref(task), error);
    /*
     * Look the member up again: a disconnected client may have been removed once it had this
     * result.
     */
    member = tdad_cec_sharing_find(self, job->peer, NULL);
    if (sent && member)
        tdad_cec_sharing_expect_reply(self, member, &job->sent, tdad_cec_initiator(&job->written));
}

/* True for a poll with which the program tests whether its own address is free. */
static bool is_allocation_poll(TdadCecSharing *self, const TdadCecMember *member,
                               const TdadCecMessage *message)
{
    const uint8_t own = member->logical == CEC_LOG_ADDR_UNREGISTERED
                            ? tdad_cec_sharing_address(self)
                            : member->logical;

    return tdad_cec_is_self_poll(message) && tdad_cec_initiator(message) == own;
}

/*
 * True if the program wrote an initiator that cannot be replaced because the daemon has no logical
 * address, and the message is of no use from address 15.
 */
static bool lacks_address(const Job *job)
{
    return tdad_cec_initiator(&job->sent) == CEC_LOG_ADDR_UNREGISTERED &&
           tdad_cec_initiator(&job->written) != CEC_LOG_ADDR_UNREGISTERED && job->sent.length > 1 &&
           !is_wake(&job->sent) && !is_report(job->sent.bytes[1]) &&
           job->sent.bytes[1] != CEC_MSG_STANDBY && job->sent.bytes[1] != CEC_MSG_INACTIVE_SOURCE;
}

static void send_without_address(TdadCecSharing *self, TdadCecMember *member, GTask *task)
{
    const Job *job = g_task_get_task_data(task);

    /* Send Active Source later, when the box has its addresses. A TV that drops hot plug in standby
     * gives the box a physical address only once it has woken. */
    if (job->sent.bytes[1] == CEC_MSG_ACTIVE_SOURCE) {
        tdad_cec_routing_request_input(self->device);
        member->is_source = true;
        tdad_task_complete(task, NULL);
        return;
    }
    tdad_task_complete(
        task, g_error_new(TDAD_ERROR, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                          "%s has no logical address to share; it needs a physical address, from "
                          "the EDID or PhysicalAddress=, and an entry in DeviceTypes=",
                          self->device->context.name));
}

static void answer_source_request(GTask *task)
{
    TdadCecSharing *self = g_task_get_source_object(task);
    const Job *job = g_task_get_task_data(task);
    TdadCecMember *member = tdad_cec_sharing_find(self, job->peer, NULL);

    if (member && self->device->status.active_source)
        tdad_cec_sharing_deliver(
            self, member,
            tdad_cec_routing_message(self->device, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ACTIVE_SOURCE),
            tdad_cec_sharing_now(self));
}

/*
 * No other device would answer Request Active Source while the box is the active source. The daemon
 * therefore gives the program the box's own answer, after the result of the transmission, as if it
 * had come from the line.
 */
static void end_with_source_answer(GTask *task)
{
    g_signal_connect(task, "notify::completed", G_CALLBACK(answer_source_request), NULL);
    tdad_task_complete(task, NULL);
}

static void start(TdadCecSharing *self, TdadCecMember *member, GTask *task)
{
    Job *job = g_task_get_task_data(task);

    job->sent = translate(self, member, job->written);
    if (is_allocation_poll(self, member, &job->written))
        tdad_task_complete(
            task, g_error_new(TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED,
                              "no other device has the address that this client has joined with"));
    else if (lacks_address(job))
        send_without_address(self, member, task);
    else if (tdad_cec_has_opcode(&job->sent, CEC_MSG_REQUEST_ACTIVE_SOURCE) &&
             self->device->status.active_source && !self->device->routing.unconfirmed)
        end_with_source_answer(task);
    else if (!admit(self, member, &job->sent))
        tdad_task_complete(task, NULL);
    else
        tdad_cec_bus_transmit_async(self->device->bus, job->peer, TDAD_CEC_NORMAL, &job->sent,
                                    on_transmitted, task);
}

void tdad_cec_sharing_send_waiting(gpointer sharing)
{
    TdadCecSharing *self = sharing;
    GQueue tasks = G_QUEUE_INIT;
    GTask *task;

    if (tdad_cec_addresses_is_pending(self->device->addresses)) {
        tdad_timer_start(self->allocation_timer, TDAD_CEC_PENDING_CHECK);
        return;
    }
    for (guint i = 0; i < self->members->len; i++) {
        TdadCecMember *member = self->members->pdata[i];

        while ((task = g_queue_pop_head(&member->waiting)))
            g_queue_push_tail(&tasks, task);
    }
    /* Completing a task can remove its member from the list, so the tasks are started only after
     * the loop above. */
    while ((task = g_queue_pop_head(&tasks)))
        submit(self, task);
}

/* Starts the task, or holds it back while the address to send from is being allocated. */
static void submit(TdadCecSharing *self, GTask *task)
{
    const Job *job = g_task_get_task_data(task);
    GError *error = NULL;
    TdadCecMember *member = tdad_cec_sharing_find(self, job->peer, &error);

    if (!member) {
        tdad_task_complete(task, error);
    } else if (member->waiting.length == 0 &&
               !tdad_cec_addresses_is_pending(self->device->addresses)) {
        start(self, member, task);
    } else if (member->waiting.length < TDAD_CEC_QUEUE_MAX) {
        g_queue_push_tail(&member->waiting, task);
        if (!tdad_timer_is_running(self->allocation_timer))
            tdad_timer_start(self->allocation_timer, TDAD_CEC_PENDING_CHECK);
    } else {
        tdad_task_complete(
            task, g_error_new(TDAD_ERROR, TDAD_ERROR_QUEUE_FULL,
                              "%d messages of this client are waiting for a logical address; wait "
                              "for their results before sending more",
                              TDAD_CEC_QUEUE_MAX));
    }
}

static void job_free(gpointer data)
{
    Job *job = data;

    g_object_unref(job->peer);
    g_free(job);
}

void tdad_cec_sharing_transmit_async(TdadCecSharing *self, TdadPeer *peer,
                                     const TdadCecMessage *message, GAsyncReadyCallback callback,
                                     gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);
    const Job job = {.peer = g_object_ref(peer), .written = *message};

    g_task_set_task_data(task, g_memdup2(&job, sizeof job), job_free);
    submit(self, task);
}

bool tdad_cec_sharing_transmit_finish(TdadCecSharing *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
