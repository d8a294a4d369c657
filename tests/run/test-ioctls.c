/* Checks the ioctls of the virtual adapter against the rules of the Linux CEC API. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "adapter.h"
#include "support/loop.h"

static int transmit(int fd, const char *hex, uint8_t reply)
{
    struct cec_msg message = adapter_message(hex);

    message.reply = reply;
    return ioctl(fd, CEC_TRANSMIT, &message);
}

/* An initiator of 0 in `hex` stands for the adapter's address. */
static struct cec_msg request(int fd, const char *hex, uint8_t reply, uint32_t msec)
{
    struct cec_msg message = adapter_message(hex);

    if (cec_msg_initiator(&message) == 0)
        message.msg[0] |= (uint8_t)(adapter_address(fd) << 4);
    message.reply = reply;
    message.timeout = msec;
    g_assert_no_errno(ioctl(fd, CEC_TRANSMIT, &message));
    return message;
}

static void test_bad_pointers(Adapter *self, gconstpointer unused)
{
    static const unsigned long requests[] = {
        CEC_ADAP_G_CAPS, CEC_ADAP_G_PHYS_ADDR, CEC_ADAP_G_LOG_ADDRS, CEC_ADAP_S_LOG_ADDRS,
        CEC_TRANSMIT,    CEC_RECEIVE,          CEC_G_MODE,           CEC_S_MODE,
    };
    void *page = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    struct cec_connector_info connector;
    uint16_t physical = 0x2000;

    for (size_t i = 0; i < G_N_ELEMENTS(requests); i++) {
        ASSERT_FAILS(ioctl(self->fd, requests[i], NULL), EFAULT);
        ASSERT_FAILS(ioctl(self->fd, requests[i], page), EFAULT);
    }
    mprotect(page, 4096, PROT_READ);
    ASSERT_FAILS(ioctl(self->fd, CEC_ADAP_G_CAPS, page), EFAULT);
    munmap(page, 4096);
    ASSERT_FAILS(ioctl(self->fd, CEC_ADAP_S_PHYS_ADDR, &physical), ENOTTY);
    ASSERT_FAILS(ioctl(self->fd, CEC_ADAP_G_CONNECTOR_INFO, &connector), ENOTTY);
    ASSERT_FAILS(ioctl(self->fd, _IOR('a', 0, char), &connector), ENOTTY);
    ASSERT_FAILS(ioctl(self->fd, FIONREAD, &connector), ENOTTY);
    g_assert_no_errno(ioctl(self->fd, (unsigned long)(int)CEC_ADAP_G_PHYS_ADDR, &physical));
    g_assert_cmphex(physical, ==, 0x1000);
}

static void test_bad_messages(Adapter *self, gconstpointer unused)
{
    ASSERT_FAILS(ioctl(self->fd, CEC_TRANSMIT, &(struct cec_msg){.len = 0}), EINVAL);
    ASSERT_FAILS(ioctl(self->fd, CEC_TRANSMIT, &(struct cec_msg){.len = 17}), EINVAL);
    ASSERT_FAILS(transmit(self->fd, "4f", 0), EINVAL);
    ASSERT_FAILS(transmit(self->fd, "40", CEC_MSG_CEC_VERSION), EINVAL);
    ASSERT_FAILS(transmit(self->fd, "44:8f", 0), EINVAL);
    ASSERT_FAILS(transmit(self->fd, "80:8f", 0), EINVAL);
    g_assert_no_errno(ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &(struct cec_log_addrs){0}));
    ASSERT_FAILS(transmit(self->fd, "f0:04", 0), EPERM);
}

static void test_bad_configurations(Adapter *self, gconstpointer unused)
{
    struct cec_log_addrs bad[7];

    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        bad[i] = adapter_playback();
    ASSERT_FAILS(ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &bad[0]), EBUSY);
    g_assert_no_errno(ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &(struct cec_log_addrs){0}));
    bad[0].num_log_addrs = 2;
    bad[1].vendor_id = 0x1000000;
    bad[2].cec_version = CEC_OP_CEC_VERSION_1_3A;
    bad[3].log_addr_type[0] = 7;
    bad[4].primary_device_type[0] = 2;
    bad[5].primary_device_type[0] = 8;
    memset(bad[6].features[0], 0x80, sizeof bad[6].features[0] - 1);
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        ASSERT_FAILS(ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &bad[i]), EINVAL);
}

static void test_modes(Adapter *self, gconstpointer unused)
{
    static const uint32_t invalid[] = {
        3,
        0x41,
        0x101,
        CEC_MODE_FOLLOWER,
        CEC_MODE_MONITOR | 1,
        CEC_MODE_MONITOR_ALL,
        CEC_MODE_MONITOR_PIN,
    };
    const uint32_t exclusive = CEC_MODE_EXCL_INITIATOR | CEC_MODE_EXCL_FOLLOWER;
    const int monitor = adapter_open(CEC_MODE_MONITOR);
    const int other = adapter_open(exclusive);

    for (size_t i = 0; i < G_N_ELEMENTS(invalid); i++)
        ASSERT_FAILS(adapter_set_mode(self->fd, invalid[i]), EINVAL);
    ASSERT_FAILS(adapter_set_mode(self->fd, exclusive), EBUSY);
    ASSERT_FAILS(transmit(self->fd, "40", 0), EBUSY);
    adapter_send(other, "40:8f");
    adapter_expect(other, "04:90:00");
    g_assert_cmphex(adapter_expect(monitor, "40:8f").tx_status, ==, CEC_TX_STATUS_OK);
    adapter_expect(monitor, "04:90:00");
    g_assert_cmpint(adapter_poll(self->fd, POLLIN), ==, 0);
    close(other);
    g_assert_no_errno(adapter_set_mode(self->fd, exclusive));
    close(monitor);
}

static void test_replies(Adapter *self, gconstpointer unused)
{
    struct cec_msg reply = request(self->fd, "00:8f", 0x90, 60000);

    g_assert_cmphex(reply.msg[1], ==, CEC_MSG_REPORT_POWER_STATUS);
    g_assert_cmphex(reply.rx_status, ==, CEC_RX_STATUS_OK);
    g_assert_cmpuint(reply.rx_ts, >, reply.tx_ts);
    reply = request(self->fd, "00:ff", 0x90, 60000);
    g_assert_cmphex(reply.rx_status, ==, CEC_RX_STATUS_OK | CEC_RX_STATUS_FEATURE_ABORT);
    reply = request(self->fd, "00:04", 0x90, 20);
    g_assert_cmphex(reply.tx_status, ==, CEC_TX_STATUS_OK);
    g_assert_cmphex(reply.rx_status, ==, CEC_RX_STATUS_TIMEOUT);
    reply = request(self->fd, "03:8f", 0x90, 0);
    g_assert_cmphex(reply.tx_status, ==, CEC_TX_STATUS_NACK | CEC_TX_STATUS_MAX_RETRIES);
    g_assert_cmphex(reply.rx_status, ==, 0);
    ASSERT_FAILS(ioctl(self->fd, CEC_RECEIVE, &(struct cec_msg){.timeout = 10}), ETIMEDOUT);
}

static void test_not_blocking(Adapter *self, gconstpointer unused)
{
    struct cec_event event;
    struct cec_msg first;

    adapter_set_blocking(self->fd, false);
    ASSERT_FAILS(ioctl(self->fd, CEC_RECEIVE, &(struct cec_msg){0}), EAGAIN);
    ASSERT_FAILS(ioctl(self->fd, CEC_DQEVENT, &event), EAGAIN);
    g_subprocess_send_signal(self->daemon->process, SIGSTOP);
    first = request(self->fd, "40:8f", CEC_MSG_REPORT_POWER_STATUS, 60000);
    g_assert_cmphex(first.tx_status, ==, 0);
    for (int i = 0; i < 18; i++)
        g_assert_no_errno(transmit(self->fd, "45", 0));
    ASSERT_FAILS(transmit(self->fd, "45", 0), EBUSY);
    g_assert_cmpint(adapter_poll(self->fd, POLLIN | POLLOUT), ==, 0);
    g_subprocess_send_signal(self->daemon->process, SIGCONT);
    adapter_set_blocking(self->fd, true);
    for (int i = 0; i < 19; i++) {
        struct cec_msg result = {0};

        g_assert_no_errno(ioctl(self->fd, CEC_RECEIVE, &result));
        g_assert_cmphex(result.tx_status, ==, CEC_TX_STATUS_OK);
        g_assert_cmpuint(result.sequence - first.sequence, <, 19);
        g_assert_cmpuint(result.len, ==, result.sequence == first.sequence ? 3 : 1);
    }
    g_assert_cmpint(adapter_poll(self->fd, POLLIN | POLLOUT), ==, POLLOUT);
}

static void test_lost_messages(Adapter *self, gconstpointer unused)
{
    const int reader = adapter_open(FOLLOWER);
    struct cec_event event;

    for (int i = 0; i < 60; i++) {
        g_autofree char *hex = g_strdup_printf("0f:a0:00:00:01:%02x", i);

        test_do(self->daemon, "Simulator1.Send", "<%s>", hex);
        adapter_expect(reader, hex);
    }
    g_assert_cmpint(adapter_poll(reader, POLLPRI), ==, 0);
    g_assert_no_errno(ioctl(self->fd, CEC_DQEVENT, &event));
    g_assert_cmpuint(event.event, ==, CEC_EVENT_LOST_MSGS);
    g_assert_cmpuint(event.lost_msgs.lost_msgs, ==, 6);
    adapter_expect(self->fd, "0f:a0:00:00:01:06");
    close(reader);
}

static void test_any_type(Adapter *self, gconstpointer unused)
{
    struct cec_log_addrs tuner = adapter_playback();

    tuner.log_addr_type[0] = CEC_LOG_ADDR_TYPE_TUNER;
    adapter_configure(self->fd, &tuner);
    g_assert_cmpuint(tuner.log_addr[0], ==, 3);
    adapter_send(self->fd, "30:8f");
    test_expect(self->daemon, "Cec1.MessageSent <40:8f>, 'ok', *");
    adapter_expect(self->fd, "03:90:00");
    test_do(self->daemon, "Simulator1.Send", "<04:44:01>");
    adapter_expect(self->fd, "03:44:01");
}

static void tv_asks(Adapter *self, const char *question, const char *answer)
{
    g_autofree char *pattern = g_strdup_printf("Cec1.MessageSent <%s>, 'ok', *", answer);

    test_do(self->daemon, "Simulator1.Send", "<%s>", question);
    test_expect(self->daemon, pattern);
}

static void test_core_answers(Adapter *self, gconstpointer unused)
{
    test_expect(self->daemon, "Cec1.MessageSent <8f:84:10:00:04>, 'ok', *");
    tv_asks(self, "08:83", "8f:84:10:00:04");
    tv_asks(self, "08:46", "80:47:54:65:73:74");
    tv_asks(self, "08:9f", "80:9e:05");
    tv_asks(self, "08:8c", "80:00:8c:00");
    tv_asks(self, "08:ff", "80:00:ff:04");
    /*
     * A follower gets none of those messages. Nor does it get one that is too short, is wrongly
     * broadcast, or is for another device.
     */
    test_do(self->daemon, "Simulator1.Send", "<08:44>");
    test_do(self->daemon, "Simulator1.Send", "<0f:8f>");
    test_do(self->daemon, "Simulator1.Send", "<04:45>");
    test_do(self->daemon, "Simulator1.Send", "<08:8f>");
    adapter_expect(self->fd, "08:8f");
    adapter_set_mode(self->fd, CEC_MODE_INITIATOR | CEC_MODE_EXCL_FOLLOWER_PASSTHRU);
    test_do(self->daemon, "Simulator1.Send", "<08:46>");
    adapter_expect(self->fd, "08:46");
    adapter_set_mode(self->fd, CEC_MODE_INITIATOR);
    tv_asks(self, "08:8f", "80:00:8f:00");
}

static void test_probes(Adapter *self, gconstpointer unused)
{
    g_assert_cmphex(request(self->fd, "44", 0, 0).tx_status, ==, CEC_TX_STATUS_OK);
    for (int i = 0; i < 3; i++)
        g_assert_true(request(self->fd, "11", 0, 0).tx_status & CEC_TX_STATUS_NACK);
    test_wait_property(self->daemon, "Cec1.ClaimedAddresses", "<01:08>");
    adapter_configure(self->fd, NULL);
    test_wait_property(self->daemon, "Cec1.ClaimedAddresses", "<08>");
}

static void test_restart(Adapter *self, gconstpointer mode)
{
    const bool own = g_str_equal(mode, "own");
    struct cec_msg key = {0};

    test_daemon_stop(self->daemon, SIGKILL);
    test_daemon_launch(self->daemon);
    test_daemon_wait_ready(self->daemon);
    test_wait_property(self->daemon, own ? "Cec1.ClaimedAddresses" : "Cec1.JoinedClients",
                       own ? "<08>" : "1");
    TEST_WAIT_UNTIL(transmit(self->fd, own ? "85:9f" : "45:9f", CEC_MSG_CEC_VERSION) == 0);
    test_do(self->daemon, "Simulator1.Send", own ? "<08:44:01>" : "<04:44:01>");
    while (key.msg[1] != CEC_MSG_USER_CONTROL_PRESSED) {
        key.timeout = 60000;
        g_assert_no_errno(ioctl(self->fd, CEC_RECEIVE, &key));
    }
}

static void wait_for_state(int fd, uint16_t physical, uint16_t mask)
{
    struct cec_event event;

    do {
        g_assert_cmpint(poll(&(struct pollfd){fd, POLLPRI}, 1, 60000), ==, 1);
        g_assert_no_errno(ioctl(fd, CEC_DQEVENT, &event));
    } while (event.state_change.phys_addr != physical || event.state_change.log_addr_mask != mask);
}

static void test_physical_address(Adapter *self, gconstpointer unused)
{
    test_daemon_reload(self->daemon, "PhysicalAddress=auto\nSimulate=cable.plugged=no");
    wait_for_state(self->fd, CEC_PHYS_ADDR_INVALID, 0);
    ASSERT_FAILS(transmit(self->fd, "f0:8f", 0), ENONET);
    g_assert_no_errno(transmit(self->fd, "f0:04", 0));
    test_daemon_reload(self->daemon, "PhysicalAddress=2.0.0.0");
    wait_for_state(self->fd, 0x2000, 1 << 4);
    adapter_send(self->fd, "40:8f");
}

static void test_no_daemon(void)
{
    if (g_test_subprocess()) {
        g_setenv("TDAD_SOCKET", "/nonexistent/socket", true);
        ASSERT_FAILS(open("/dev/cec0", O_RDWR), ENODEV);
        return;
    }
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
    g_test_trap_assert_passed();
    g_test_trap_assert_stderr("*tdad-run: cannot reach tdad at /nonexistent/socket*not running*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    ADAPTER_TEST("/ioctls/bad-pointers-and-requests-are-refused", "shared", test_bad_pointers);
    ADAPTER_TEST("/ioctls/bad-messages-are-refused", "shared", test_bad_messages);
    ADAPTER_TEST("/ioctls/bad-configurations-are-refused", "shared", test_bad_configurations);
    ADAPTER_TEST("/ioctls/exclusive-modes-end-with-their-handle", "shared", test_modes);
    ADAPTER_TEST("/ioctls/replies-and-timeouts/shared", "shared", test_replies);
    ADAPTER_TEST("/ioctls/replies-and-timeouts/own", "own", test_replies);
    ADAPTER_TEST("/ioctls/results-are-queued-without-blocking", "shared", test_not_blocking);
    ADAPTER_TEST("/ioctls/slow-reader-loses-its-oldest-messages", "shared", test_lost_messages);
    ADAPTER_TEST("/ioctls/shared-address-can-have-any-type", "shared", test_any_type);
    ADAPTER_TEST("/ioctls/own-address-answers-as-the-kernel-does", "own", test_core_answers);
    ADAPTER_TEST("/ioctls/address-that-was-found-free-stays-free", "own", test_probes);
    ADAPTER_TEST("/ioctls/daemon-restart-is-survived/shared", "shared", test_restart);
    ADAPTER_TEST("/ioctls/daemon-restart-is-survived/own", "own", test_restart);
    ADAPTER_TEST("/ioctls/events-follow-the-physical-address", "shared", test_physical_address);
    g_test_add_func("/ioctls/open-says-that-there-is-no-daemon", test_no_daemon);
    return test_run();
}
