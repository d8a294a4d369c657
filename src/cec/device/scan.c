/* Keeps the questions that remain to be asked of each logical address, and asks them one by one. */
#include "cec/device/scan.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"
#include "cec/line/request.h"
#include "cec/protocol/opcodes.h"

/* An automatic scan waits this long, since a new device is first busy with the TV's questions. */
#define START_DELAY TDAD_SEC

/* The pause after each question. */
#define AUTOMATIC_PAUSE (400 * TDAD_MSEC)
#define REQUESTED_PAUSE (50 * TDAD_MSEC)

/*
 * The questions, in the order of asking. The vendor ID is asked for early because the TV's quirks
 * depend on it.
 */
typedef enum {
    ASK_PRESENCE,
    ASK_PHYSICAL,
    ASK_VENDOR,
    ASK_VERSION,
    ASK_NAME,
    ASK_POWER,
    ASK_AUDIO_MODE,
    ASK_COUNT,
} Question;

#define ALL_QUESTIONS ((1u << ASK_COUNT) - 1)

static const uint8_t opcodes[ASK_COUNT] = {
    [ASK_VENDOR] = CEC_MSG_GIVE_DEVICE_VENDOR_ID,
    [ASK_VERSION] = CEC_MSG_GET_CEC_VERSION,
    [ASK_PHYSICAL] = CEC_MSG_GIVE_PHYSICAL_ADDR,
    [ASK_NAME] = CEC_MSG_GIVE_OSD_NAME,
    [ASK_POWER] = CEC_MSG_GIVE_DEVICE_POWER_STATUS,
    [ASK_AUDIO_MODE] = CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS,
};

struct _TdadCecScan {
    GObject parent;
    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadCecNeighbours *neighbours;
    TdadTimer *timer; /* NULL once closed */
    bool automatic;
    bool asking;
    uint8_t asked; /* the address and the question that were asked last */
    Question question;
    bool retry_fully; /* the last poll failed, so it is repeated with all retries */
    /* For each address, a bit for each Question still to be asked. */
    uint8_t unasked[CEC_LOG_ADDR_BROADCAST];
    /* The GTask of each Scan call, with its TdadPeer as data. */
    GQueue waiting;
};

G_DEFINE_FINAL_TYPE(TdadCecScan, tdad_cec_scan, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    TdadCecScan *self = TDAD_CEC_SCAN(object);

    g_clear_pointer(&self->timer, tdad_timer_free);
    g_object_unref(self->neighbours);
    g_object_unref(self->addresses);
    g_object_unref(self->bus);
    G_OBJECT_CLASS(tdad_cec_scan_parent_class)->finalize(object);
}

static void tdad_cec_scan_class_init(TdadCecScanClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_cec_scan_init(TdadCecScan *self)
{
}

static void end(TdadCecScan *self, const GError *error)
{
    memset(self->unasked, 0, sizeof self->unasked);
    tdad_tasks_complete_all(&self->waiting, error);
}

/*
 * Schedules the next question, even if a device did not reply or sent Feature Abort. Any other
 * error would recur with every question, so it ends the scan.
 */
static void continue_scan(TdadCecScan *self, const GError *error)
{
    const TdadError code = error ? tdad_error_code(error) : TDAD_ERROR_TIMEOUT;

    self->asking = false;
    if (code != TDAD_ERROR_TIMEOUT && code != TDAD_ERROR_FEATURE_ABORTED &&
        code != TDAD_ERROR_NOT_ACKNOWLEDGED && code != TDAD_ERROR_DATA_NOT_ACKNOWLEDGED &&
        code != TDAD_ERROR_ARBITRATION_LOST)
        end(self, error);
    else if (self->timer)
        tdad_timer_start(self->timer, self->waiting.length ? REQUESTED_PAUSE : AUTOMATIC_PAUSE);
}

static void on_polled(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecScan) self = data;
    g_autoptr(GError) error = NULL;
    bool present;

    tdad_cec_bus_poll_finish(self->bus, result, &present, &error);
    /* Repeat a failed poll once. On a busy line, a poll with only one retry may lose arbitration
     * both times. */
    self->retry_fully = error && !self->retry_fully;
    if (self->retry_fully) {
        self->unasked[self->asked] |= 1u << ASK_PRESENCE;
        g_clear_error(&error);
    }
    continue_scan(self, error);
}

static void on_answered(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecScan) self = data;
    g_autoptr(GError) error = NULL;
    TdadCecMessage reply;

    tdad_cec_request_finish(self->bus, result, &reply, &error);
    /*
     * Every device must answer this question. If one does not, skip the remaining questions to it,
     * which would each time out after a second.
     */
    if (self->question == ASK_PHYSICAL && self->asked != CEC_LOG_ADDR_TV &&
        g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT))
        self->unasked[self->asked] = 0;
    continue_scan(self, error);
}

static bool is_worth_asking(TdadCecScan *self, uint8_t address, Question question)
{
    const TdadCecNeighbour *entry = tdad_cec_neighbours_get(self->neighbours, address);
    const uint16_t local = tdad_cec_addresses_get_own(self->addresses) |
                           tdad_cec_addresses_get_claimed(self->addresses);
    const bool known[ASK_COUNT] = {
        [ASK_VENDOR] = entry->vendor != CEC_VENDOR_ID_NONE,
        [ASK_VERSION] = entry->version != TDAD_CEC_UNKNOWN,
        [ASK_PHYSICAL] = entry->physical != CEC_PHYS_ADDR_INVALID,
        [ASK_NAME] = entry->name[0] != '\0',
    };

    if (local & 1u << address ||
        (question == ASK_AUDIO_MODE && address != CEC_LOG_ADDR_AUDIOSYSTEM))
        return false;
    if (question == ASK_PRESENCE)
        return true;
    /* Always ask the TV for its vendor, which selects the quirks, because the box may have been
     * moved to another TV. */
    if (question == ASK_VENDOR && address == CEC_LOG_ADDR_TV)
        return entry->present;
    return entry->present && (self->waiting.length || !known[question]);
}

static void ask(TdadCecScan *self, uint8_t from, uint8_t address, Question question)
{
    /* A scan that a client waits for takes turns with other clients, so that it cannot starve. */
    const TdadCecPriority priority = self->waiting.length ? TDAD_CEC_NORMAL : TDAD_CEC_BACKGROUND;
    const uint8_t opcode = opcodes[question];
    TdadCecMessage poll = tdad_cec_poll_message(from, address);

    /* Most addresses are unused, so retry their polls only once. A known device gets all retries
     * before it is marked absent. */
    poll.retry_once =
        !self->retry_fully && !tdad_cec_neighbours_get(self->neighbours, address)->present;
    self->asking = true;
    self->asked = address;
    self->question = question;
    if (question == ASK_PRESENCE)
        tdad_cec_bus_transmit_async(self->bus, NULL, priority, &poll, on_polled,
                                    g_object_ref(self));
    else
        tdad_cec_request_async(self->bus, NULL, priority, &TDAD_CEC_MESSAGE(from, address, opcode),
                               tdad_cec_opcode_find(opcode)->reply, TDAD_CEC_REPLY_TIMEOUT,
                               on_answered, g_object_ref(self));
}

static void ask_next(gpointer data)
{
    TdadCecScan *self = data;
    const uint8_t from = tdad_cec_addresses_get_primary(self->addresses);

    if (self->waiting.length && tdad_cec_addresses_is_pending(self->addresses)) {
        tdad_timer_start(self->timer, TDAD_CEC_PENDING_CHECK);
        return;
    }
    if (from == CEC_LOG_ADDR_UNREGISTERED) {
        g_autofree char *problem = tdad_cec_addresses_describe_problem(self->addresses);
        g_autoptr(GError) error =
            g_error_new(TDAD_ERROR, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                        "the box has no logical address, so no device can reply to it; %s",
                        problem ? problem : "check DeviceTypes and PhysicalAddress");

        end(self, error);
        return;
    }
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++) {
        while (self->unasked[address]) {
            const Question question = (Question)g_bit_nth_lsf(self->unasked[address], -1);

            self->unasked[address] &= (uint8_t) ~(1u << question);
            if (is_worth_asking(self, address, question)) {
                ask(self, from, address, question);
                return;
            }
        }
    }
    end(self, NULL);
}

static void start_soon(TdadCecScan *self)
{
    if (self->timer && !self->asking && !tdad_timer_is_running(self->timer))
        tdad_timer_start(self->timer, START_DELAY);
}

static void on_announced(TdadCecScan *self)
{
    if (!self->automatic || self->waiting.length)
        return;
    memset(self->unasked, ALL_QUESTIONS, sizeof self->unasked);
    start_soon(self);
}

static void on_appeared(TdadCecScan *self, guint address)
{
    if (!self->automatic || !tdad_cec_addresses_get_own(self->addresses))
        return;
    self->unasked[address] = ALL_QUESTIONS & ~(1u << ASK_PRESENCE);
    start_soon(self);
}

TdadCecScan *tdad_cec_scan_new(TdadCecBus *bus, TdadCecAddresses *addresses,
                               TdadCecNeighbours *neighbours)
{
    TdadCecScan *self = g_object_new(TDAD_TYPE_CEC_SCAN, NULL);

    self->bus = g_object_ref(bus);
    self->addresses = g_object_ref(addresses);
    self->neighbours = g_object_ref(neighbours);
    self->timer = tdad_timer_new(tdad_cec_bus_get_context(bus)->clock, ask_next, self);
    TDAD_LISTEN(addresses, "announced", on_announced, self);
    TDAD_LISTEN(neighbours, "appeared", on_appeared, self);
    return self;
}

void tdad_cec_scan_close(TdadCecScan *self)
{
    g_autoptr(GError) error = g_error_new_literal(
        TDAD_ERROR, TDAD_ERROR_CANCELLED, "the device was stopped during the scan; try again");

    g_clear_pointer(&self->timer, tdad_timer_free);
    end(self, error);
}

void tdad_cec_scan_set_automatic(TdadCecScan *self, bool automatic)
{
    const bool switched_on = automatic && !self->automatic;

    self->automatic = automatic;
    if (switched_on && tdad_cec_addresses_get_own(self->addresses))
        on_announced(self);
    if (!automatic && !self->waiting.length)
        memset(self->unasked, 0, sizeof self->unasked);
}

/* Cancels the client's calls. Unless automatic scanning is on, the scan ends with its last call. */
static void on_peer_gone(TdadCecScan *self, TdadPeer *peer)
{
    g_autoptr(GError) error =
        g_error_new_literal(TDAD_ERROR, TDAD_ERROR_CANCELLED, "the client has disconnected");
    GQueue cancelled = G_QUEUE_INIT;

    for (GList *link = self->waiting.head, *next; link; link = next) {
        next = link->next;
        if (g_task_get_task_data(link->data) != peer)
            continue;
        g_queue_unlink(&self->waiting, link);
        g_queue_push_tail_link(&cancelled, link);
    }
    if (!self->automatic && !self->waiting.length)
        memset(self->unasked, 0, sizeof self->unasked);
    tdad_tasks_complete_all(&cancelled, error);
}

void tdad_cec_scan_run_async(TdadCecScan *self, TdadPeer *peer, GAsyncReadyCallback callback,
                             gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);

    g_task_set_task_data(task, g_object_ref(peer), g_object_unref);
    g_signal_handlers_disconnect_by_data(peer, self);
    TDAD_LISTEN(peer, "gone", on_peer_gone, self);
    if (!self->waiting.length) {
        memset(self->unasked, ALL_QUESTIONS, sizeof self->unasked);
        if (!self->asking)
            tdad_timer_start(self->timer, 0);
    }
    g_queue_push_tail(&self->waiting, task);
}

bool tdad_cec_scan_run_finish(TdadCecScan *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
