/* Opens, configures and uses the virtual adapter for a test. */
#include "adapter.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "support/loop.h"

int adapter_set_mode(int fd, uint32_t mode)
{
    return ioctl(fd, CEC_S_MODE, &mode);
}

int adapter_open(uint32_t mode)
{
    const int fd = open("/dev/cec0", O_RDWR | O_CLOEXEC);
    struct cec_event event;

    g_assert_no_errno(fd);
    g_assert_no_errno(adapter_set_mode(fd, mode));
    g_assert_no_errno(ioctl(fd, CEC_DQEVENT, &event));
    g_assert_cmpuint(event.flags, ==, CEC_EVENT_FL_INITIAL_STATE);
    return fd;
}

void adapter_set_blocking(int fd, bool blocking)
{
    g_assert_no_errno(fcntl(fd, F_SETFL, blocking ? 0 : O_NONBLOCK));
}

struct cec_log_addrs adapter_playback(void)
{
    return (struct cec_log_addrs){
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .num_log_addrs = 1,
        .vendor_id = CEC_VENDOR_ID_NONE,
        .osd_name = "Test",
        .primary_device_type = {CEC_OP_PRIM_DEVTYPE_PLAYBACK},
        .log_addr_type = {CEC_LOG_ADDR_TYPE_PLAYBACK},
    };
}

void adapter_configure(int fd, struct cec_log_addrs *addresses)
{
    struct cec_log_addrs playback = adapter_playback();
    struct cec_event event;

    g_assert_no_errno(ioctl(fd, CEC_ADAP_S_LOG_ADDRS, &(struct cec_log_addrs){0}));
    g_assert_no_errno(ioctl(fd, CEC_ADAP_S_LOG_ADDRS, addresses ?: &playback));
    g_assert_no_errno(ioctl(fd, CEC_DQEVENT, &event));
    g_assert_cmphex(event.state_change.log_addr_mask, ==, 1U << adapter_address(fd));
}

uint8_t adapter_address(int fd)
{
    struct cec_log_addrs addresses;

    g_assert_no_errno(ioctl(fd, CEC_ADAP_G_LOG_ADDRS, &addresses));
    return addresses.log_addr[0];
}

void adapter_set_up(Adapter *self, gconstpointer address)
{
    self->daemon = test_daemon_start("tda9950", "Simulate=tv.power=on");
    g_setenv("TDAD_SOCKET", self->daemon->socket, true);
    g_setenv("TDAD_RUN_ADDRESS", address, true);
    self->fd = adapter_open(FOLLOWER);
    adapter_configure(self->fd, NULL);
}

static bool library_thread_runs(void)
{
    g_autoptr(GDir) threads = g_dir_open("/proc/self/task", 0, NULL);

    for (const char *id; (id = g_dir_read_name(threads));) {
        g_autofree char *path = g_build_filename("/proc/self/task", id, "comm", NULL);
        g_autofree char *name = NULL;

        if (g_file_get_contents(path, &name, NULL, NULL) && g_str_equal(name, "tdad-run\n"))
            return true;
    }
    return false;
}

/* The configuration outlasts the handles, so it is cleared for the next test. */
void adapter_tear_down(Adapter *self, gconstpointer unused)
{
    g_assert_true(library_thread_runs());
    g_assert_no_errno(ioctl(self->fd, CEC_ADAP_S_LOG_ADDRS, &(struct cec_log_addrs){0}));
    close(self->fd);
    TEST_WAIT_UNTIL(!library_thread_runs());
    test_wait_property(self->daemon, "Cec1.JoinedClients", "0");
    test_wait_property(self->daemon, "Cec1.ClaimedAddresses", "<>");
    test_daemon_free(self->daemon);
}

struct cec_msg adapter_message(const char *hex)
{
    g_auto(GStrv) bytes = g_strsplit(hex, ":", -1);
    struct cec_msg message = {0};

    for (; bytes[message.len]; message.len++)
        message.msg[message.len] = (uint8_t)g_ascii_strtoull(bytes[message.len], NULL, 16);
    return message;
}

void adapter_send(int fd, const char *hex)
{
    struct cec_msg message = adapter_message(hex);

    g_assert_no_errno(ioctl(fd, CEC_TRANSMIT, &message));
    g_assert_cmphex(message.tx_status, ==, CEC_TX_STATUS_OK);
}

struct cec_msg adapter_expect(int fd, const char *hex)
{
    const struct cec_msg expected = adapter_message(hex);
    struct cec_msg message = {0};

    g_assert_cmpint(poll(&(struct pollfd){fd, POLLIN}, 1, TEST_TIMEOUT / TDAD_MSEC), ==, 1);
    g_assert_no_errno(ioctl(fd, CEC_RECEIVE, &message));
    g_assert_cmpmem(message.msg, message.len, expected.msg, expected.len);
    return message;
}

int adapter_poll(int fd, short events)
{
    struct pollfd slot = {fd, events};

    g_assert_no_errno(poll(&slot, 1, 0));
    return slot.revents;
}
