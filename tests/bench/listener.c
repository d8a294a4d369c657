/* Blocking clients of the socket and of D-Bus. */
#include "listener.h"

#include <sys/socket.h>
#include <sys/un.h>

#include "subject.h"

void bench_read_events(int fd, size_t count)
{
    while (count > 0) {
        char buffer[16384];
        const ssize_t length = read(fd, buffer, sizeof buffer);

        BENCH_REQUIRE(length > 0);
        for (const char *end = buffer; (end = memchr(end, '\0', (size_t)(buffer + length - end)));
             end++) {
            BENCH_REQUIRE(count > 0);
            count--;
        }
    }
}

int bench_subscribe_to(const char *path, const char *name)
{
    g_autofree char *call =
        g_strdup_printf("{\"method\":\"org.tdad.Events.Subscribe\",\"more\":true,"
                        "\"parameters\":{\"names\":[\"%s\"]}}",
                        name);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

    g_strlcpy(address.sun_path, path, sizeof address.sun_path);
    BENCH_REQUIRE(connect(fd, (const struct sockaddr *)&address, sizeof address) == 0);
    BENCH_REQUIRE(write(fd, call, strlen(call) + 1) > 0);
    bench_read_events(fd, 1);
    return fd;
}

int bench_subscribe(const char *path)
{
    return bench_subscribe_to(path, "Cec.MessageReceived");
}

sd_bus *bench_watch_bus(void)
{
    sd_bus *bus = NULL;

    BENCH_REQUIRE(sd_bus_open_user(&bus) >= 0);
    BENCH_REQUIRE(sd_bus_match_signal(bus, NULL, NULL, NULL, "org.tdad.Cec1", "MessageReceived",
                                      NULL, NULL) >= 0);
    return bus;
}

void bench_read_signals(sd_bus *bus, size_t count)
{
    while (count > 0) {
        sd_bus_message *message = NULL;
        const int progress = sd_bus_process(bus, &message);

        BENCH_REQUIRE(progress > 0 || (progress == 0 && sd_bus_wait(bus, 30000000) > 0));
        if (message && sd_bus_message_is_signal(message, NULL, "MessageReceived"))
            count--;
        sd_bus_message_unref(message);
    }
}
