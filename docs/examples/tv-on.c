/*
 * Turns the TV on. Build: cc -o tv-on tv-on.c -ljansson
 * Usage: tv-on [SOCKET]   The default is $TDAD_SOCKET, or else /run/tdad/socket.
 */
#include <err.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>

/* Takes `parameters`. Returns the results, or exits with the daemon's message. */
static json_t *call(int fd, FILE *replies, const char *method, json_t *parameters)
{
    json_t *request = json_pack("{ss so}", "method", method, "parameters", parameters);
    char *text = NULL;
    size_t size = 0;

    if (json_dumpfd(request, fd, 0) < 0 || send(fd, "", 1, 0) < 0 ||
        getdelim(&text, &size, '\0', replies) < 0)
        errx(1, "tdad has gone");

    json_t *reply = json_loads(text, 0, NULL);
    json_t *results = json_incref(json_object_get(reply, "parameters"));

    if (json_object_get(reply, "error"))
        errx(1, "%s", json_string_value(json_object_get(results, "message")));
    json_decref(request);
    json_decref(reply);
    free(text);
    return results;
}

int main(int argc, char **argv)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX, .sun_path = "/run/tdad/socket"};
    const int fd = socket(AF_UNIX, SOCK_STREAM, 0);
    const char *path = argc > 1 ? argv[1] : getenv("TDAD_SOCKET");

    if (path && *path)
        snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    if (connect(fd, (struct sockaddr *)&address, sizeof address) < 0)
        err(1, "%s", address.sun_path);

    FILE *replies = fdopen(fd, "r");

    /* Without an address, Wake is for the TV. It returns once the TV reports that it is on. */
    json_decref(call(fd, replies, "org.tdad.Cec.Wake", json_object()));
    return fclose(replies);
}
