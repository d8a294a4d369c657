/* Tests which uevents make the port probe its connector. */
#include <sys/socket.h>
#include <unistd.h>

#include "port/watch.h"

#define UEVENT(subsystem) "change@/devices/card0\0ACTION=change\0SUBSYSTEM=" subsystem "\0SEQNUM=7"

static void count(gpointer calls)
{
    (*(unsigned *)calls)++;
}

static void deliver(int fd, const char *event, size_t length)
{
    g_assert_cmpint(send(fd, event, length, 0), ==, (ssize_t)length);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static void test_only_drm(void)
{
    unsigned calls = 0;
    int ends[2];

    g_assert_no_errno(socketpair(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK, 0, ends));

    g_autoptr(TdadWatch) watch = tdad_watch_new_uevents(ends[0], count, &calls);

    g_assert_nonnull(watch);
    deliver(ends[1], UEVENT("usb"), sizeof UEVENT("usb"));
    deliver(ends[1], UEVENT("drm_dp_aux_dev"), sizeof UEVENT("drm_dp_aux_dev"));
    deliver(ends[1], "", 0);
    g_assert_cmpuint(calls, ==, 0);
    deliver(ends[1], UEVENT("drm"), sizeof UEVENT("drm"));
    g_assert_cmpuint(calls, ==, 1);
    close(ends[1]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/watch/only-drm-uevents-count", test_only_drm);
    return g_test_run();
}
