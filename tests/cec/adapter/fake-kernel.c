/* Implements the CEC ioctls and poll() as Linux documents them, for one open descriptor. */
#include "fake-kernel.h"

#include <errno.h>
#include <stdarg.h>
#include <sys/ioctl.h>

#include "base/text.h"

#define ALLOCATION_TIME (150 * TDAD_MSEC)
#define FRAME_TIME (50 * TDAD_MSEC)

/* This is global, because ioctl() has no argument for user data. */
static FakeKernel *current;

static bool holds(const FakeKernel *self, unsigned address)
{
    return self->addresses.log_addr_mask >> address & 1;
}

static void log_frame(FakeKernel *self, const uint8_t *bytes, size_t length)
{
    g_autofree char *hex = tdad_text_format_hex(bytes, length);

    g_string_append_printf(self->wire, "%s ", hex);
}

static void end_transmission(FakeKernel *self, uint8_t status)
{
    struct cec_msg *frame = g_queue_pop_head(&self->outgoing);

    frame->tx_status = status | (status == CEC_TX_STATUS_OK ? 0 : CEC_TX_STATUS_MAX_RETRIES);
    g_queue_push_tail(&self->received, frame);
    if (self->outgoing.length)
        tdad_timer_start(self->transmission, FRAME_TIME);
    else
        tdad_timer_stop(self->transmission);
}

static void unconfigure(FakeKernel *self)
{
    self->addresses.log_addr_mask = 0;
    self->configuring = self->configured = false;
    self->event_waiting = true;
    tdad_timer_stop(self->allocation);
    while (self->outgoing.length)
        end_transmission(self, CEC_TX_STATUS_ABORTED);
}

static void start_allocation(FakeKernel *self)
{
    self->configuring = self->addresses.num_log_addrs && self->physical != CEC_PHYS_ADDR_INVALID;
    if (self->configuring)
        tdad_timer_start(self->allocation, ALLOCATION_TIME);
}

static uint8_t find_free_address(const FakeKernel *self, uint8_t type)
{
    static const uint16_t masks[] = {
        [CEC_LOG_ADDR_TYPE_TV] = CEC_LOG_ADDR_MASK_SPECIFIC | CEC_LOG_ADDR_MASK_BACKUP,
        [CEC_LOG_ADDR_TYPE_RECORD] = CEC_LOG_ADDR_MASK_RECORD | CEC_LOG_ADDR_MASK_BACKUP,
        [CEC_LOG_ADDR_TYPE_TUNER] = CEC_LOG_ADDR_MASK_TUNER | CEC_LOG_ADDR_MASK_BACKUP,
        [CEC_LOG_ADDR_TYPE_PLAYBACK] = CEC_LOG_ADDR_MASK_PLAYBACK | CEC_LOG_ADDR_MASK_BACKUP,
        [CEC_LOG_ADDR_TYPE_AUDIOSYSTEM] = CEC_LOG_ADDR_MASK_AUDIOSYSTEM,
        [CEC_LOG_ADDR_TYPE_SPECIFIC] = CEC_LOG_ADDR_MASK_SPECIFIC | CEC_LOG_ADDR_MASK_BACKUP,
        [CEC_LOG_ADDR_TYPE_UNREGISTERED] = 0,
    };
    const unsigned open = masks[type] & ~(self->others | self->addresses.log_addr_mask);
    const unsigned first_choice = open & ~CEC_LOG_ADDR_MASK_BACKUP;
    const bool backup_allowed = self->addresses.cec_version >= CEC_OP_CEC_VERSION_2_0;

    /* While the line is held low every poll fails, which the kernel counts as a taken address. */
    if (self->line_low || !(backup_allowed ? open : first_choice))
        return CEC_LOG_ADDR_INVALID;
    return (uint8_t)g_bit_nth_lsf(first_choice ? first_choice : open, -1);
}

static void announce(FakeKernel *self, size_t index)
{
    const struct cec_log_addrs *all = &self->addresses;
    const uint8_t header = (uint8_t)(all->log_addr[index] << 4 | CEC_LOG_ADDR_BROADCAST);
    const uint8_t features[] = {header,
                                CEC_MSG_REPORT_FEATURES,
                                all->cec_version,
                                all->all_device_types[index],
                                all->features[index][0],
                                all->features[index][1]};
    const uint8_t place[] = {header, CEC_MSG_REPORT_PHYSICAL_ADDR, (uint8_t)(self->physical >> 8),
                             (uint8_t)self->physical, all->primary_device_type[index]};

    if (all->cec_version >= CEC_OP_CEC_VERSION_2_0 && header != 0xff)
        log_frame(self, features, sizeof features);
    log_frame(self, place, sizeof place);
}

static void on_allocated(gpointer data)
{
    FakeKernel *self = data;
    struct cec_log_addrs *all = &self->addresses;

    for (size_t i = 0; i < all->num_log_addrs; i++) {
        all->log_addr[i] = find_free_address(self, all->log_addr_type[i]);
        if (all->log_addr[i] != CEC_LOG_ADDR_INVALID)
            all->log_addr_mask |= (uint16_t)(1U << all->log_addr[i]);
    }
    if (!all->log_addr_mask && (all->flags & CEC_LOG_ADDRS_FL_ALLOW_UNREG_FALLBACK ||
                                all->log_addr_type[0] == CEC_LOG_ADDR_TYPE_UNREGISTERED)) {
        all->log_addr[0] = CEC_LOG_ADDR_UNREGISTERED;
        all->log_addr_mask = CEC_LOG_ADDR_MASK_UNREGISTERED;
    }
    self->configuring = false;
    self->configured = all->log_addr_mask != 0;
    self->event_waiting = true;
    for (size_t i = 0; i < all->num_log_addrs; i++)
        if (all->log_addr[i] != CEC_LOG_ADDR_INVALID)
            announce(self, i);
}

void fake_kernel_set_physical(FakeKernel *kernel, uint16_t physical)
{
    if (physical == kernel->physical)
        return;
    if (kernel->physical != CEC_PHYS_ADDR_INVALID)
        unconfigure(kernel);
    kernel->physical = physical;
    kernel->event_waiting = true;
    start_allocation(kernel);
}

void fake_kernel_hear(FakeKernel *kernel, const char *hex)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(hex, NULL);
    struct cec_msg frame = {.len = bytes->len, .rx_status = CEC_RX_STATUS_OK};

    memcpy(frame.msg, bytes->data, bytes->len);

    const bool broadcast = cec_msg_is_broadcast(&frame);

    if (!kernel->configured || (!broadcast && !holds(kernel, cec_msg_destination(&frame))) ||
        (broadcast && frame.msg[1] == CEC_MSG_REPORT_POWER_STATUS &&
         kernel->addresses.cec_version < CEC_OP_CEC_VERSION_2_0))
        return;
    g_queue_push_tail(&kernel->received, g_memdup2(&frame, sizeof frame));
}

static void on_hotplug(gpointer data)
{
    FakeKernel *self = data;

    fake_kernel_set_physical(self, self->next_physical);
}

static void change_hotplug_later(FakeKernel *self, int64_t delay, uint16_t physical)
{
    self->next_physical = physical;
    if (delay >= 0 && !tdad_timer_is_running(self->hotplug))
        tdad_timer_start(self->hotplug, delay);
}

/* A TV that is about to drop hot plug answers nothing, and one without hot plug is not heard. */
static void play_tv(FakeKernel *self, const struct cec_msg *frame)
{
    g_autofree char *status = g_strdup_printf("0%x:90:0%d", cec_msg_initiator(frame), !self->tv_on);

    if (frame->msg[1] == CEC_MSG_STANDBY) {
        self->tv_on = false;
        change_hotplug_later(self, self->drop_delay, CEC_PHYS_ADDR_INVALID);
    } else if (frame->msg[1] == CEC_MSG_IMAGE_VIEW_ON) {
        change_hotplug_later(self, self->raise_delay, 0x1000);
        self->tv_on |= self->ignored_wakes == 0;
        self->ignored_wakes -= self->ignored_wakes > 0;
    } else if (frame->msg[1] == CEC_MSG_GIVE_DEVICE_POWER_STATUS &&
               !tdad_timer_is_running(self->hotplug)) {
        fake_kernel_hear(self, status);
    }
}

static void on_transmitted(gpointer data)
{
    FakeKernel *self = data;
    const struct cec_msg frame = *(struct cec_msg *)g_queue_peek_head(&self->outgoing);
    const bool broadcast = cec_msg_is_broadcast(&frame);
    const bool acknowledged = broadcast || self->others >> cec_msg_destination(&frame) & 1;

    if (self->line_low) {
        end_transmission(self, CEC_TX_STATUS_ERROR);
        return;
    }
    log_frame(self, frame.msg, frame.len);
    end_transmission(self, acknowledged ? CEC_TX_STATUS_OK : CEC_TX_STATUS_NACK);
    if (acknowledged && frame.len > 1 && (broadcast || cec_msg_destination(&frame) == 0))
        play_tv(self, &frame);
}

static int transmit(FakeKernel *self, struct cec_msg *frame)
{
    const bool wakes_or_polls_tv =
        cec_msg_destination(frame) == CEC_LOG_ADDR_TV &&
        (frame->len == 1 || (frame->len == 2 && (frame->msg[1] == CEC_MSG_IMAGE_VIEW_ON ||
                                                 frame->msg[1] == CEC_MSG_TEXT_VIEW_ON)));

    if (!self->addresses.num_log_addrs)
        return EPERM;
    if (self->configuring ||
        (!self->configured && (!wakes_or_polls_tv || self->caps.capabilities & CEC_CAP_NEEDS_HPD)))
        return ENONET;
    if (frame->len > 1 && self->configured && !holds(self, cec_msg_initiator(frame)))
        return EINVAL;
    frame->sequence = ++self->sequence;
    g_queue_push_tail(&self->outgoing, g_memdup2(frame, sizeof *frame));
    if (!self->stalled && self->outgoing.length == 1)
        tdad_timer_start(self->transmission, FRAME_TIME);
    return 0;
}

static bool suits_version_2(const struct cec_log_addrs *wanted)
{
    const unsigned types = 1U << wanted->log_addr_type[0] | 1U << wanted->log_addr_type[1];

    return wanted->num_log_addrs == 1 ||
           (wanted->num_log_addrs == 2 &&
            types & (1U << CEC_LOG_ADDR_TYPE_TV | 1U << CEC_LOG_ADDR_TYPE_AUDIOSYSTEM) &&
            types & (1U << CEC_LOG_ADDR_TYPE_PLAYBACK | 1U << CEC_LOG_ADDR_TYPE_RECORD));
}

static int set_addresses(FakeKernel *self, const struct cec_log_addrs *wanted)
{
    if (self->configuring || (wanted->num_log_addrs && self->configured))
        return EBUSY;
    if (wanted->num_log_addrs > self->caps.available_log_addrs ||
        (wanted->num_log_addrs && wanted->cec_version >= CEC_OP_CEC_VERSION_2_0 &&
         !suits_version_2(wanted)))
        return EINVAL;
    if (self->configured)
        unconfigure(self);
    self->addresses = *wanted;
    self->addresses.log_addr_mask = 0;
    start_allocation(self);
    return 0;
}

static int get_addresses(const FakeKernel *self, struct cec_log_addrs *addresses)
{
    *addresses = self->addresses;
    if (!self->configured)
        memset(addresses->log_addr, CEC_LOG_ADDR_INVALID, sizeof addresses->log_addr);
    return 0;
}

static int receive(FakeKernel *self, struct cec_msg *frame)
{
    g_autofree struct cec_msg *oldest = g_queue_pop_head(&self->received);

    if (oldest)
        *frame = *oldest;
    return oldest ? 0 : EAGAIN;
}

/* Returns 0 or an errno. */
static int handle(FakeKernel *self, int fd, unsigned long request, gpointer data)
{
    switch (request) {
    case CEC_ADAP_G_CAPS:
        *(struct cec_caps *)data = self->caps;
        return 0;
    case CEC_ADAP_G_CONNECTOR_INFO:
        *(struct cec_connector_info *)data = self->connector;
        return self->caps.capabilities & CEC_CAP_CONNECTOR_INFO ? 0 : ENOTTY;
    case CEC_S_MODE:
        self->fd = fd;
        return 0;
    case CEC_ADAP_G_PHYS_ADDR:
        *(uint16_t *)data = self->physical;
        return 0;
    case CEC_ADAP_S_PHYS_ADDR:
        if (!(self->caps.capabilities & CEC_CAP_PHYS_ADDR))
            return ENOTTY;
        fake_kernel_set_physical(self, *(const uint16_t *)data);
        return 0;
    case CEC_ADAP_G_LOG_ADDRS:
        return get_addresses(self, data);
    case CEC_ADAP_S_LOG_ADDRS:
        return set_addresses(self, data);
    case CEC_TRANSMIT:
        return transmit(self, data);
    case CEC_RECEIVE:
        return receive(self, data);
    case CEC_DQEVENT:
        if (!self->event_waiting)
            return EAGAIN;
        self->event_waiting = false;
        *(struct cec_event *)data = (struct cec_event){.event = CEC_EVENT_STATE_CHANGE};
        return 0;
    default:
        return ENOTTY;
    }
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    gpointer data;

    va_start(arguments, request);
    data = va_arg(arguments, gpointer);
    va_end(arguments);
    errno = current ? handle(current, fd, request, data) : ENOTTY;
    return errno ? -1 : 0;
}

static gint poll_with_adapter(GPollFD *fds, guint count, gint timeout)
{
    const gushort ready = (gushort)((current->received.length ? G_IO_IN : 0) |
                                    (current->event_waiting ? G_IO_PRI : 0));
    GPollFD *adapter = NULL;

    for (guint i = 0; i < count; i++)
        if (fds[i].fd == current->fd)
            adapter = &fds[i];
    if (!adapter)
        return g_poll(fds, count, timeout);
    adapter->fd = -1;

    const gint result = g_poll(fds, count, ready ? 0 : timeout);

    adapter->fd = current->fd;
    adapter->revents = ready;
    return result + (ready != 0);
}

FakeKernel *fake_kernel_new(TdadClock *clock)
{
    FakeKernel *self = g_new(FakeKernel, 1);

    *self = (FakeKernel){
        .caps = {.available_log_addrs = 1,
                 .capabilities = CEC_CAP_LOG_ADDRS | CEC_CAP_TRANSMIT | CEC_CAP_PASSTHROUGH |
                                 CEC_CAP_CONNECTOR_INFO},
        .others = CEC_LOG_ADDR_MASK_TV,
        .tv_on = true,
        .drop_delay = -1,
        .raise_delay = -1,
        .clock = clock,
        .physical = 0x1000,
        .wire = g_string_new(NULL),
        .fd = -1,
        .event_waiting = true,
        .allocation = tdad_timer_new(clock, on_allocated, self),
        .transmission = tdad_timer_new(clock, on_transmitted, self),
        .hotplug = tdad_timer_new(clock, on_hotplug, self),
    };
    current = self;
    g_main_context_set_poll_func(NULL, poll_with_adapter);
    return self;
}

void fake_kernel_free(FakeKernel *kernel)
{
    g_main_context_set_poll_func(NULL, g_poll);
    current = NULL;
    tdad_timer_free(kernel->allocation);
    tdad_timer_free(kernel->transmission);
    tdad_timer_free(kernel->hotplug);
    g_queue_clear_full(&kernel->received, g_free);
    g_queue_clear_full(&kernel->outgoing, g_free);
    g_string_free(kernel->wire, TRUE);
    g_free(kernel);
}
