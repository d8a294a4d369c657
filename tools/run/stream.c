/* Sends calls to the daemon's socket, and splits its answers into messages. */
#include "stream.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "json.h"

static const char *remedy_for(int code)
{
    if (code == EACCES)
        return "add this user to the group tdad, and log in again";
    if (code == ENOENT || code == ECONNREFUSED)
        return "the daemon is not running; start it with `systemctl start tdad`";
    return "check the path and the daemon";
}

int run_stream_connect(RunStream *self, const char *path, const char *device,
                       char problem[RUN_PROBLEM_SIZE])
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int code = 0;

    run_stream_close(self);
    if (*device)
        run_json_quote(device, self->device, sizeof self->device);
    else
        snprintf(self->device, sizeof self->device, "null");
    if (snprintf(address.sun_path, sizeof address.sun_path, "%s", path) >=
        (int)sizeof address.sun_path)
        code = ENAMETOOLONG;
    else if (!run_descriptor_adopt(
                 &self->socket, socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) ||
             connect(self->socket.fd, (const struct sockaddr *)&address, sizeof address) != 0)
        code = errno;
    if (code) {
        snprintf(problem, RUN_PROBLEM_SIZE, "cannot reach tdad at %.200s (%s): %s", path,
                 strerrordesc_np(code), remedy_for(code));
        run_stream_close(self);
    }
    return code;
}

void run_stream_close(RunStream *self)
{
    run_descriptor_close(&self->socket);
    self->start = self->end = 0;
}

bool run_stream_call(RunStream *self, const char *method, const char *flag, const char *arguments)
{
    char text[1024];
    const int length = snprintf(
        text, sizeof text, "{\"method\":\"org.tdad.%s\",%s%s%s\"parameters\":{\"device\":%s%s}}",
        method, flag ? "\"" : "", flag ?: "", flag ? "\":true," : "", self->device, arguments);
    const int fd = run_descriptor_get(&self->socket);

    /* Only a few short calls are ever unanswered, so the socket's buffer always has room. */
    return fd >= 0 && length < (int)sizeof text &&
           send(fd, text, (size_t)length + 1, MSG_NOSIGNAL) == length + 1;
}

int run_stream_read(RunStream *self)
{
    const int fd = run_descriptor_get(&self->socket);
    ssize_t length;

    memmove(self->input, self->input + self->start, self->end - self->start);
    self->end -= self->start;
    self->start = 0;
    if (fd < 0 || self->end == sizeof self->input)
        return -1;
    length = recv(fd, self->input + self->end, sizeof self->input - self->end, 0);
    if (length <= 0)
        return length < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : -1;
    self->end += (size_t)length;
    return 1;
}

const char *run_stream_next(RunStream *self)
{
    const char *message = self->input + self->start;
    const char *end = memchr(message, '\0', self->end - self->start);

    if (!end)
        return NULL;
    self->start += (size_t)(end - message) + 1;
    return message;
}

bool run_reply_failed(const char *reply, char problem[RUN_PROBLEM_SIZE])
{
    const char *name = run_json_member(reply, "error");

    if (name)
        run_json_text(run_json_member(run_json_member(reply, "parameters"), "message") ?: name,
                      problem, RUN_PROBLEM_SIZE);
    return name != NULL;
}
