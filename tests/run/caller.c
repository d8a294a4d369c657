/*
 * Makes each call that the C library's headers rename for _FORTIFY_SOURCE, _FILE_OFFSET_BITS or
 * _TIME_BITS, on /dev/cec0. tests/run/variants builds it with each of those.
 */
#include <fcntl.h>
#include <linux/cec.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            perror(#condition);                                                                    \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)

/* The compiler uses the fortified variants only for values that it does not know. */
static volatile int flags = O_RDWR;
static volatile nfds_t one = 1;

static void check_files(int fd)
{
    struct stat status;

    REQUIRE(stat("/dev/cec0", &status) == 0 && S_ISCHR(status.st_mode));
    REQUIRE(lstat("/dev/cec0", &status) == 0 && S_ISCHR(status.st_mode));
    REQUIRE(fstatat(AT_FDCWD, "/dev/cec0", &status, 0) == 0 && S_ISCHR(status.st_mode));
    REQUIRE(fstat(fd, &status) == 0 && S_ISCHR(status.st_mode));
    REQUIRE(fstat(openat(AT_FDCWD, "/dev/cec0", flags), &status) == 0 && S_ISCHR(status.st_mode));
    REQUIRE(fstat(fcntl(fd, F_DUPFD, 100), &status) == 0 && S_ISCHR(status.st_mode));
}

/* The handle has its first event, and no message. */
static void check_waiting(int fd)
{
    struct pollfd slots[1] = {{fd, POLLPRI}};
    struct timespec brief = {0, 2000000};
    struct timeval lengthy = {100, 500000};
    struct epoll_event event = {EPOLLPRI, {.fd = fd}};
    const int epoll = epoll_create1(0);
    fd_set set;

    REQUIRE(poll(slots, one, 0) == 1 && slots[0].revents == POLLPRI);
    REQUIRE(ppoll(slots, one, &brief, NULL) == 1 && slots[0].revents == POLLPRI);
    FD_ZERO(&set);
    FD_SET(fd, &set);
    REQUIRE(pselect(fd + 1, NULL, NULL, &set, &brief, NULL) == 1);
    REQUIRE(select(fd + 1, NULL, NULL, &set, &lengthy) == 1);
    REQUIRE(lengthy.tv_sec > 40 && lengthy.tv_sec <= 100 && lengthy.tv_usec < 1000000);
    REQUIRE(pselect(fd + 1, &set, NULL, NULL, &brief, NULL) == 0);
    REQUIRE(epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event) == 0);
    REQUIRE(epoll_wait(epoll, &event, 1, 0) == 1 && event.data.fd == fd);
}

int main(void)
{
    const int fd = open("/dev/cec0", flags);
    struct cec_msg question = {
        .len = 2,
        .timeout = 60000,
        .msg = {0x40, CEC_MSG_GET_CEC_VERSION},
        .reply = CEC_MSG_CEC_VERSION,
    };

    REQUIRE(fd >= 0);
    check_files(fd);
    check_waiting(fd);
    REQUIRE(ioctl(fd, CEC_TRANSMIT, &question) == 0 && question.rx_status == CEC_RX_STATUS_OK);
    return EXIT_SUCCESS;
}
