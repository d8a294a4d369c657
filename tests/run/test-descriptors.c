/* Uses the virtual adapter through the C library's calls for files, waiting, threads and fork(). */
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>

#include "adapter.h"
#include "support/loop.h"

#define KEY "04:44:01"

enum {
    TIMEOUT_MSEC = TEST_TIMEOUT / TDAD_MSEC
};

static void press_key(Adapter *self)
{
    test_do(self->daemon, "Simulator1.Send", "<" KEY ">");
}

static bool is_adapter(int fd)
{
    struct cec_caps capabilities;

    return ioctl(fd, CEC_ADAP_G_CAPS, &capabilities) == 0;
}

static void test_paths(Adapter *self, gconstpointer unused)
{
    const int folder = open("/dev", O_PATH);
    const int relative = openat(folder, "./cec0", O_RDWR | O_NONBLOCK);
    g_autofree char *namesake = g_build_filename(self->daemon->folder, "cec0", NULL);
    FILE *stream = fopen("/dev//cec0", "r+e");
    const int file = open(namesake, O_CREAT | O_WRONLY, 0604);
    struct stat status;

    g_assert_true(is_adapter(relative) && is_adapter(fileno(stream)) && !is_adapter(file));
    g_assert_true(fcntl(relative, F_GETFL) & O_NONBLOCK);
    g_assert_cmpint(fcntl(relative, F_GETFD), ==, 0);
    g_assert_cmpint(fcntl(fileno(stream), F_GETFD), ==, FD_CLOEXEC);
    g_assert_no_errno(access("/dev/cec0", R_OK | W_OK));
    g_assert_true(stat("/dev/cec0", &status) == 0 && S_ISCHR(status.st_mode));
    g_assert_true(fstat(relative, &status) == 0 && S_ISCHR(status.st_mode));
    g_assert_true(stat(namesake, &status) == 0 && (status.st_mode & ~0077) == (S_IFREG | 0600));
    ASSERT_FAILS(open("/dev/cec0", O_DIRECTORY), ENOTDIR);
    ASSERT_FAILS(open("/dev/cec0", O_CREAT | O_EXCL, 0600), EEXIST);
    fclose(stream);
    close(file);
    close(relative);
    close(folder);
}

static void test_duplicates(Adapter *self, gconstpointer unused)
{
    const int original = adapter_open(FOLLOWER);
    const int copies[] = {dup(original), dup2(original, 200), dup3(original, 201, O_CLOEXEC),
                          fcntl(original, F_DUPFD_CLOEXEC, 202)};
    int ends[2];

    /*
     * The descriptor's number is reused for a pipe, by calls that the library does not intercept.
     */
    g_assert_no_errno(close_range(original, original, 0));
    g_assert_no_errno(pipe(ends));
    g_assert_cmpint(ends[0], ==, original);
    g_assert_false(is_adapter(ends[0]));
    press_key(self);
    adapter_expect(self->fd, KEY);
    g_assert_cmpint(adapter_poll(ends[0], POLLIN), ==, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(copies); i++) {
        g_assert_cmpint(adapter_poll(copies[i], POLLIN), ==, POLLIN);
        close(copies[i]);
    }
    close(ends[0]);
    close(ends[1]);
}

static void test_poll(Adapter *self, gconstpointer unused)
{
    const int fresh = open("/dev/cec0", O_RDWR);
    struct pollfd slots[] = {{self->fd, POLLIN | POLLPRI}, {fresh, POLLIN | POLLPRI}, {-1, POLLIN}};

    g_assert_cmpint(poll(slots, 3, -1), ==, 1);
    g_assert_cmpint(slots[0].revents | slots[2].revents, ==, 0);
    g_assert_cmpint(slots[1].revents, ==, POLLPRI);
    g_assert_cmpint(slots[1].fd, ==, fresh);
    g_assert_cmpint(ppoll(slots, 1, &(struct timespec){0, 1000000}, NULL), ==, 0);
    ASSERT_FAILS(ppoll(slots, 1, &(struct timespec){0, -1}, NULL), EINVAL);
    press_key(self);
    g_assert_cmpint(ppoll(slots, 1, NULL, NULL), ==, 1);
    g_assert_cmpint(slots[0].revents, ==, POLLIN);
    close(fresh);
}

static void test_select(Adapter *self, gconstpointer unused)
{
    const int fresh = open("/dev/cec0", O_RDWR);
    struct timeval timeout = {0, 5000};
    fd_set in, out, except;
    int ends[2];

    /* select() reports a pipe that has hung up as readable, but not in the exception set. */
    g_assert_no_errno(pipe(ends));
    close(ends[1]);
    FD_ZERO(&except);
    FD_SET(self->fd, &except);
    FD_SET(ends[0], &except);
    in = out = except;
    g_assert_cmpint(select(FD_SETSIZE, NULL, NULL, &except, &timeout), ==, 0);
    g_assert_false(timerisset(&timeout) || FD_ISSET(self->fd, &except));
    FD_CLR(ends[0], &out);
    FD_SET(fresh, &except);
    g_assert_cmpint(pselect(FD_SETSIZE, &in, &out, &except, NULL, NULL), ==, 3);
    g_assert_true(FD_ISSET(ends[0], &in) && FD_ISSET(self->fd, &out) && FD_ISSET(fresh, &except));
    close(ends[0]);
    ASSERT_FAILS(select(FD_SETSIZE, &in, &out, NULL, NULL), EBADF);
    press_key(self);
    g_assert_cmpint(select(self->fd + 1, &out, NULL, NULL, NULL), ==, 1);
    close(fresh);
}

static uint32_t wait_for_epoll(int epoll, int msec)
{
    struct epoll_event events[4];
    const int count = epoll_wait(epoll, events, G_N_ELEMENTS(events), msec);

    if (count == 0)
        return 0;
    g_assert_cmpint(count, ==, 1);
    g_assert_cmpuint(events[0].data.u64, ==, 77);
    return events[0].events;
}

static int control(int epoll, int operation, int fd, uint32_t events)
{
    return epoll_ctl(epoll, operation, fd, &(struct epoll_event){events, {.u64 = 77}});
}

static void test_epoll(Adapter *self, gconstpointer unused)
{
    const int epoll = epoll_create1(0);
    const int fresh = open("/dev/cec0", O_RDWR);

    ASSERT_FAILS(control(epoll, EPOLL_CTL_MOD, fresh, EPOLLIN), ENOENT);
    g_assert_no_errno(control(epoll, EPOLL_CTL_ADD, fresh, EPOLLIN | EPOLLPRI | EPOLLOUT));
    ASSERT_FAILS(control(epoll, EPOLL_CTL_ADD, fresh, EPOLLIN), EEXIST);
    g_assert_cmphex(wait_for_epoll(epoll, 0), ==, EPOLLPRI | EPOLLOUT);
    g_assert_cmphex(wait_for_epoll(epoll, 0), ==, EPOLLPRI | EPOLLOUT);
    close(fresh);
    g_assert_cmphex(wait_for_epoll(epoll, 0), ==, 0);

    g_assert_no_errno(control(epoll, EPOLL_CTL_ADD, self->fd, EPOLLIN | EPOLLET));
    for (int i = 0; i < 2; i++) {
        press_key(self);
        g_assert_cmphex(wait_for_epoll(epoll, TIMEOUT_MSEC), ==, EPOLLIN);
        g_assert_cmphex(wait_for_epoll(epoll, 0), ==, 0);
    }
    g_assert_no_errno(control(epoll, EPOLL_CTL_MOD, self->fd, EPOLLIN | EPOLLONESHOT));
    g_assert_cmphex(wait_for_epoll(epoll, 0), ==, EPOLLIN);
    g_assert_cmphex(wait_for_epoll(epoll, 0), ==, 0);
    g_assert_no_errno(epoll_ctl(epoll, EPOLL_CTL_DEL, self->fd, NULL));
    close(epoll);
}

static void on_alarm(int number)
{
}

static gpointer interrupt_often(gpointer target)
{
    for (int i = 0; i < 20; i++) {
        g_usleep(2000);
        pthread_kill(*(pthread_t *)target, SIGALRM);
    }
    return NULL;
}

static void test_signals(Adapter *self, gconstpointer unused)
{
    pthread_t me = pthread_self();
    struct sigaction action = {.sa_handler = on_alarm, .sa_flags = SA_RESTART};
    GThread *thread;

    sigaction(SIGALRM, &action, NULL);
    thread = g_thread_new(NULL, interrupt_often, &me);
    ASSERT_FAILS(ioctl(self->fd, CEC_RECEIVE, &(struct cec_msg){.timeout = 30}), ETIMEDOUT);
    g_thread_join(thread);
    action.sa_flags = 0;
    sigaction(SIGALRM, &action, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
    ASSERT_FAILS(ioctl(self->fd, CEC_RECEIVE, &(struct cec_msg){0}), EINTR);
    ASSERT_FAILS(poll(&(struct pollfd){self->fd, POLLIN}, 1, -1), EINTR);
    adapter_send(self->fd, "45");
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
}

static gpointer ask_often(gpointer data)
{
    const int fd = adapter_open(CEC_MODE_INITIATOR);

    for (int i = 0; i < 5; i++) {
        struct cec_msg message = adapter_message(data);

        message.reply = CEC_MSG_CEC_VERSION;
        message.timeout = TIMEOUT_MSEC;
        g_assert_no_errno(ioctl(fd, CEC_TRANSMIT, &message));
        g_assert_cmphex(message.rx_status, ==, CEC_RX_STATUS_OK);
        g_assert_cmpuint(cec_msg_initiator(&message), ==, ((char *)data)[1] - '0');
    }
    close(fd);
    return NULL;
}

static void *poll_for_ever(void *fd)
{
    poll(&(struct pollfd){*(int *)fd, POLLPRI}, 1, -1);
    return NULL;
}

static void test_threads(Adapter *self, gconstpointer unused)
{
    char questions[][6] = {"40:9f", "45:9f", "40:9f", "45:9f"};
    GThread *threads[G_N_ELEMENTS(questions)];
    pthread_t cancelled;
    void *result;

    pthread_create(&cancelled, NULL, poll_for_ever, &self->fd);
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new(NULL, ask_often, questions[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        g_thread_join(threads[i]);
    pthread_cancel(cancelled);
    pthread_join(cancelled, &result);
    g_assert_true(result == PTHREAD_CANCELED);
    g_assert_cmpint(adapter_poll(self->fd, POLLIN), ==, 0);
}

static void test_fork(Adapter *self, gconstpointer unused)
{
    const pid_t child = fork();
    int status;

    if (child == 0) {
        adapter_send(self->fd, "45:9f");
        adapter_expect(self->fd, "54:9e:05");
        adapter_expect(self->fd, KEY);
        _exit(0);
    }
    test_expect(self->daemon, "Cec1.MessageReceived <54:9e:05>, *");
    press_key(self);
    adapter_expect(self->fd, KEY);
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_cmpint(status, ==, 0);
    test_wait_property(self->daemon, "Cec1.JoinedClients", "1");
}

/* The library's descriptors have numbers from 512 on. */
static void test_stolen_numbers(Adapter *self, gconstpointer unused)
{
    struct cec_msg message = adapter_message("45");
    char text[8];
    int ends[2];

    g_assert_no_errno(pipe2(ends, O_NONBLOCK));
    for (int fd = 512; fd < 520; fd++)
        g_assert_no_errno(dup2(ends[1], fd));
    TEST_WAIT_UNTIL(ioctl(self->fd, CEC_TRANSMIT, &message) == 0 &&
                    message.tx_status == CEC_TX_STATUS_OK);
    ASSERT_FAILS(read(ends[0], text, sizeof text), EAGAIN);
    for (int fd = 512; fd < 520; fd++)
        g_assert_no_errno(close(fd));
    close(ends[0]);
    close(ends[1]);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    ADAPTER_TEST("/descriptors/only-the-device-path-is-taken-over", "shared", test_paths);
    ADAPTER_TEST("/descriptors/duplicates-share-a-handle", "shared", test_duplicates);
    ADAPTER_TEST("/descriptors/poll-reports-events-as-priority-data", "shared", test_poll);
    ADAPTER_TEST("/descriptors/select-reports-events-as-exceptions", "shared", test_select);
    ADAPTER_TEST("/descriptors/epoll-has-all-trigger-modes", "shared", test_epoll);
    ADAPTER_TEST("/descriptors/signals-interrupt-as-in-the-kernel", "shared", test_signals);
    ADAPTER_TEST("/descriptors/each-thread-gets-its-own-replies", "shared", test_threads);
    ADAPTER_TEST("/descriptors/parent-and-child-both-work", "shared", test_fork);
    ADAPTER_TEST("/descriptors/reused-numbers-are-left-alone", "shared", test_stolen_numbers);
    return test_run();
}
