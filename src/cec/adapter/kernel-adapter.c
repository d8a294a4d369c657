/*
 * Sends and receives CEC messages through /dev/cecN, and tracks the addresses that the kernel
 * allocates.
 */
#include "cec/adapter/kernel-adapter.h"

#include <errno.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/error.h"
#include "base/signal.h"
#include "cec/adapter/kernel-api.h"
#include "cec/protocol/types.h"
#include "hw/cec-node.h"

#define REOPEN_INTERVAL TDAD_SEC

/*
 * How long to wait for the result of a transmission. The kernel always ends a transmission, but it
 * drops the result if the daemon's receive queue overflows.
 */
#define RESULT_TIMEOUT (15 * TDAD_SEC)

/* How long to wait before restarting an allocation. The kernel does not retry a failed one. */
#define ALLOCATION_TIMEOUT (5 * TDAD_SEC)

/*
 * The delays before the first and each later poll for a free address, for a device type that the
 * kernel could not allocate an address for.
 */
#define FIRST_SEARCH_DELAY TDAD_SEC
#define SEARCH_INTERVAL (10 * TDAD_SEC)

enum {
    MESSAGES_PER_TURN = 8
};

struct _TdadKernelAdapter {
    TdadCecAdapter parent;
    TdadContext context;
    char *path;
    TdadState state;
    char *problem;
    int fd;
    guint watch;
    struct cec_caps caps;
    TdadTimer *reopen;

    GTask *transmission;
    uint32_t sequence;
    TdadTimer *result_deadline;

    TdadCecAddressRequest request;
    bool types_sent;      /* the kernel has been given the requested device types */
    bool physical_unsent; /* a new physical address has yet to be given to the kernel */
    bool overdue;
    TdadTimer *allocation_deadline;
    TdadCecFeatures features;

    /* The search for a free address, for a device type that the kernel left without one. The masks
     * have a bit for each logical address. */
    TdadTimer *search;
    uint16_t missing;
    uint16_t borrowable;
    uint16_t unpolled;
    const TdadCecType *borrowed; /* the type that is requested in place of the box's own, or NULL */
    uint32_t search_sequence;
};

G_DEFINE_FINAL_TYPE(TdadKernelAdapter, tdad_kernel_adapter, TDAD_TYPE_CEC_ADAPTER)

const char *tdad_kernel_adapter_get_path(TdadKernelAdapter *self)
{
    return self->path;
}

const TdadContext *tdad_kernel_adapter_get_context(TdadKernelAdapter *self)
{
    return &self->context;
}

static TdadState get_state(TdadCecAdapter *adapter)
{
    return TDAD_KERNEL_ADAPTER(adapter)->state;
}

static const char *get_problem(TdadCecAdapter *adapter)
{
    return TDAD_KERNEL_ADAPTER(adapter)->problem;
}

static void set_state(TdadKernelAdapter *self, TdadState state, const char *problem)
{
    g_free(self->problem);
    self->problem = g_strdup(problem);
    self->state = state;
    g_signal_emit_by_name(self, "changed");
}

/*
 * Polls the next address of the search for a free one. The kernel never repeats an allocation that
 * found no address, even if the cause was noise on the line. Each allocation is announced to the
 * TV, so a new one is requested only after a poll has found a free address.
 */
static void poll_next_missing(TdadKernelAdapter *self)
{
    const int address = g_bit_nth_lsf(
        self->unpolled & self->missing ? self->unpolled & self->missing : self->unpolled, -1);
    struct cec_msg poll = {.len = 1, .msg = {(uint8_t)(address * 0x11)}};

    if (address < 0)
        return;
    self->unpolled &= (uint16_t) ~(1U << address);
    self->search_sequence = ioctl(self->fd, CEC_TRANSMIT, &poll) == 0 ? poll.sequence : 0;
}

static void on_search_due(gpointer data)
{
    TdadKernelAdapter *self = data;

    tdad_timer_start(self->search, SEARCH_INTERVAL);
    self->unpolled = self->missing | self->borrowable;
    poll_next_missing(self);
}

static void on_missing_polled(TdadKernelAdapter *self, const struct cec_msg *poll)
{
    const uint8_t address = cec_msg_destination(poll);
    g_autoptr(GError) error = tdad_kernel_status_error(poll->tx_status);

    tdad_cec_adapter_note_result(TDAD_CEC_ADAPTER(self), error);
    if (!error) {
        poll_next_missing(self);
        return;
    }
    if (error->code == TDAD_ERROR_NOT_ACKNOWLEDGED && self->missing) {
        self->borrowed = self->borrowable >> address & 1 ? tdad_cec_type_by_address(address) : NULL;
        self->types_sent = false;
    }
    g_signal_emit_by_name(self, "changed");
}

static void plan_search(TdadKernelAdapter *self, const TdadCecGrant *grant)
{
    self->missing = grant->physical == CEC_PHYS_ADDR_INVALID
                        ? 0
                        : tdad_kernel_missing_addresses(&self->request, grant);
    self->borrowable = tdad_kernel_borrowable_addresses(&self->request, grant);
    if (!self->missing)
        tdad_timer_stop(self->search);
    else if (!tdad_timer_is_running(self->search))
        tdad_timer_start(self->search, FIRST_SEARCH_DELAY);
}

/* Reads the addresses from the kernel each time, because its events are merged and may be stale. */
static TdadCecGrant get_grant(TdadCecAdapter *adapter)
{
    TdadKernelAdapter *self = TDAD_KERNEL_ADAPTER(adapter);
    TdadCecGrant grant = {.physical = CEC_PHYS_ADDR_INVALID};
    struct cec_log_addrs addresses = {0};
    bool allocating;

    ioctl(self->fd, CEC_ADAP_G_PHYS_ADDR, &grant.physical);
    ioctl(self->fd, CEC_ADAP_G_LOG_ADDRS, &addresses);
    /*
     * Use the kernel's list of addresses, which is filled once allocation is complete. Its address
     * mask changes during allocation.
     */
    for (size_t i = 0; self->types_sent && i < addresses.num_log_addrs; i++)
        if (addresses.log_addr[i] != CEC_LOG_ADDR_INVALID)
            grant.addresses |= (uint16_t)(1U << addresses.log_addr[i]);
    allocating = !self->types_sent || (grant.physical != CEC_PHYS_ADDR_INVALID && !grant.addresses);
    if (!allocating) {
        self->overdue = false;
        tdad_timer_stop(self->allocation_deadline);
    } else if (!tdad_timer_is_running(self->allocation_deadline)) {
        tdad_timer_start(self->allocation_deadline, ALLOCATION_TIMEOUT);
    }
    grant.pending = allocating && !self->overdue;
    grant.addresses &= (uint16_t)~CEC_LOG_ADDR_MASK_UNREGISTERED;
    grant.reports_features = addresses.cec_version >= CEC_OP_CEC_VERSION_2_0;
    if (allocating)
        self->missing = 0;
    else
        plan_search(self, &grant);
    return grant;
}

/*
 * Passes the address request to the kernel. This is put off during a transmission, which a change
 * of addresses would abort. The kernel refuses new types while it is allocating, and they are then
 * sent again later.
 */
static void send_request(TdadKernelAdapter *self)
{
    struct cec_log_addrs none = {0};
    TdadCecAddressRequest request = self->request;

    if (self->borrowed)
        request.types[0] = self->borrowed->type;

    struct cec_log_addrs wanted = tdad_kernel_log_addrs(&request, &self->features);

    if (self->fd < 0 || self->transmission)
        return;
    self->physical_unsent = false;
    if (!self->types_sent)
        self->types_sent = ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &none) == 0 &&
                           ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &wanted) == 0;
    /* Only an adapter that cannot read the EDID, such as a USB one, accepts a physical address. */
    if (self->caps.capabilities & CEC_CAP_PHYS_ADDR &&
        self->request.physical != CEC_PHYS_ADDR_INVALID)
        ioctl(self->fd, CEC_ADAP_S_PHYS_ADDR, &self->request.physical);
}

static bool request_addresses(TdadCecAdapter *adapter, const TdadCecAddressRequest *wanted,
                              GError **error)
{
    TdadKernelAdapter *self = TDAD_KERNEL_ADAPTER(adapter);
    const uint32_t capacity = self->fd < 0 ? UINT32_MAX : self->caps.available_log_addrs;

    if (!tdad_kernel_check_address_request(wanted, capacity, error))
        return false;
    if (wanted->count != self->request.count ||
        memcmp(wanted->types, self->request.types, wanted->count) != 0) {
        self->types_sent = false;
        self->borrowed = NULL;
    }
    self->physical_unsent |= wanted->physical != self->request.physical;
    self->request = *wanted;
    send_request(self);
    return true;
}

static void set_features(TdadCecAdapter *adapter, const TdadCecFeatures *features)
{
    TdadKernelAdapter *self = TDAD_KERNEL_ADAPTER(adapter);
    /* With CEC 1.4 the kernel does not use the features. */
    const bool changed = MAX(features->version, self->features.version) >= CEC_OP_CEC_VERSION_2_0 &&
                         memcmp(features, &self->features, sizeof *features) != 0;

    self->features = *features;
    if (changed && self->types_sent) {
        self->types_sent = false;
        g_signal_emit_by_name(self, "changed");
    }
}

static void on_allocation_overdue(gpointer data)
{
    TdadKernelAdapter *self = data;

    if (!self->overdue)
        g_warning("%s: the kernel cannot allocate a logical address on %s; check the CEC line",
                  self->context.name, self->path);
    self->overdue = true;
    self->types_sent = false;
    send_request(self);
    g_signal_emit_by_name(self, "changed");
}

/* Completes the current transmission, and takes over `error`, which is NULL on success. */
static void end_transmission(TdadKernelAdapter *self, GError *error)
{
    g_autoptr(GTask) task = g_steal_pointer(&self->transmission);

    tdad_timer_stop(self->result_deadline);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
    if (self->fd >= 0 && (!self->types_sent || self->physical_unsent))
        g_signal_emit_by_name(self, "changed");
}

static void on_result_overdue(gpointer data)
{
    end_transmission(data, tdad_kernel_status_error(CEC_TX_STATUS_TIMEOUT));
}

static void transmit(TdadCecAdapter *adapter, const TdadCecMessage *message, GTask *task)
{
    TdadKernelAdapter *self = TDAD_KERNEL_ADAPTER(adapter);
    struct cec_msg frame = {.len = message->length};

    memcpy(frame.msg, message->bytes, message->length);
    self->transmission = task;
    if (ioctl(self->fd, CEC_TRANSMIT, &frame) < 0) {
        end_transmission(self, tdad_kernel_refusal_error(errno, message));
        /* The kernel may have refused because its addresses have changed, in an event that has not
         * been read yet. */
        g_signal_emit_by_name(self, "changed");
    } else if (frame.tx_status) {
        end_transmission(self, tdad_kernel_status_error(frame.tx_status));
    } else {
        self->sequence = frame.sequence;
        tdad_timer_start(self->result_deadline, RESULT_TIMEOUT);
    }
}

static void close_node(TdadKernelAdapter *self, const char *problem)
{
    g_clear_handle_id(&self->watch, g_source_remove);
    if (self->fd >= 0)
        close(self->fd);
    self->fd = -1;
    self->types_sent = self->overdue = false;
    tdad_timer_stop(self->allocation_deadline);
    tdad_timer_stop(self->search);
    set_state(self, TDAD_STATE_UNREACHABLE, problem);
    if (self->transmission)
        end_transmission(self, g_error_new(TDAD_ERROR, TDAD_ERROR_UNREACHABLE, "%s: %s",
                                           self->context.name, problem));
}

static void close_and_retry_later(TdadKernelAdapter *self, const char *problem)
{
    if (!g_str_equal(self->problem, problem))
        g_warning("%s: %s", self->context.name, problem);
    tdad_timer_start(self->reopen, REOPEN_INTERVAL);
    close_node(self, problem);
}

static void read_events(TdadKernelAdapter *self)
{
    struct cec_event event;

    while (ioctl(self->fd, CEC_DQEVENT, &event) == 0) {
        if (event.event != CEC_EVENT_LOST_MSGS)
            continue;
        tdad_counters_add(self->context.counters, "overruns", event.lost_msgs.lost_msgs);
        g_signal_emit_by_name(self, "overrun");
    }
    g_signal_emit_by_name(self, "changed");
}

/* Reads received messages and transmission results, which the kernel queues together in order. */
static void read_messages(TdadKernelAdapter *self)
{
    for (unsigned count = 0; count < MESSAGES_PER_TURN; count++) {
        struct cec_msg frame = {0};
        TdadCecMessage message;

        if (ioctl(self->fd, CEC_RECEIVE, &frame) < 0)
            return;
        if (frame.tx_status && self->transmission && frame.sequence == self->sequence)
            end_transmission(self, tdad_kernel_status_error(frame.tx_status));
        else if (frame.tx_status && frame.sequence == self->search_sequence)
            on_missing_polled(self, &frame);
        else if (!frame.tx_status && tdad_cec_message_init(&message, frame.msg, frame.len, NULL))
            tdad_cec_adapter_emit_received(TDAD_CEC_ADAPTER(self), &message,
                                           (int64_t)(frame.rx_ts / 1000));
    }
}

static gboolean on_ready(gint fd, GIOCondition condition, gpointer data)
{
    g_autoptr(TdadKernelAdapter) self = g_object_ref(data);

    if (condition & (G_IO_ERR | G_IO_HUP)) {
        g_autofree char *problem = g_strdup_printf("%s has been removed", self->path);

        close_and_retry_later(self, problem);
        return G_SOURCE_REMOVE;
    }
    if (condition & G_IO_PRI)
        read_events(self);
    if (condition & G_IO_IN)
        read_messages(self);
    return G_SOURCE_CONTINUE;
}

static void open_adapter(gpointer data)
{
    TdadKernelAdapter *self = data;
    g_autoptr(GError) error = NULL;

    self->fd = tdad_cec_node_open(self->path, &self->caps, &error);
    if (self->fd < 0 || !tdad_kernel_check_address_request(
                            &self->request, self->caps.available_log_addrs, &error)) {
        close_and_retry_later(self, error->message);
        return;
    }
    self->watch = tdad_descriptor_watch(self->fd, G_IO_IN | G_IO_PRI, on_ready, self);
    g_message("%s: %s is ready, with the %s driver", self->context.name, self->path,
              self->caps.driver);
    set_state(self, TDAD_STATE_READY, "");
}

void tdad_kernel_adapter_close(TdadKernelAdapter *self)
{
    struct cec_log_addrs none = {0};

    if (self->fd >= 0)
        ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &none);
    tdad_timer_stop(self->reopen);
    close_node(self, "the device has been stopped");
}

static void finalize(GObject *object)
{
    TdadKernelAdapter *self = TDAD_KERNEL_ADAPTER(object);

    tdad_timer_free(self->reopen);
    tdad_timer_free(self->result_deadline);
    tdad_timer_free(self->allocation_deadline);
    tdad_timer_free(self->search);
    g_free(self->problem);
    g_free(self->path);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_kernel_adapter_parent_class)->finalize(object);
}

static void tdad_kernel_adapter_class_init(TdadKernelAdapterClass *class)
{
    TdadCecAdapterClass *adapter = TDAD_CEC_ADAPTER_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    adapter->get_state = get_state;
    adapter->get_problem = get_problem;
    adapter->transmit = transmit;
    adapter->request_addresses = request_addresses;
    adapter->get_grant = get_grant;
    adapter->set_features = set_features;
    TDAD_SIGNAL_NEW(class, "overrun", 0);
}

static void tdad_kernel_adapter_init(TdadKernelAdapter *self)
{
    self->fd = -1;
    self->problem = g_strdup("");
    self->request.physical = CEC_PHYS_ADDR_INVALID;
}

TdadKernelAdapter *tdad_kernel_adapter_new(const TdadContext *context, const char *path)
{
    TdadKernelAdapter *self = g_object_new(TDAD_TYPE_KERNEL_ADAPTER, NULL);

    self->context = tdad_context_copy(context);
    self->path = g_strdup(path);
    self->reopen = tdad_timer_new(context->clock, open_adapter, self);
    self->result_deadline = tdad_timer_new(context->clock, on_result_overdue, self);
    self->allocation_deadline = tdad_timer_new(context->clock, on_allocation_overdue, self);
    self->search = tdad_timer_new(context->clock, on_search_due, self);
    tdad_counters_add(context->counters, "overruns", 0);
    tdad_timer_start(self->reopen, 0);
    return self;
}
