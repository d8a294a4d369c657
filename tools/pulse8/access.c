/* Works out who can use the socket from its mode and the modes of the folders above it. */
#include "access.h"

#include <glib.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    OWNER = S_IRUSR | S_IWUSR,
    GROUP = S_IRGRP | S_IWGRP,
    OTHERS = S_IROTH | S_IWOTH,
};

/*
 * Returns the permission bits of GROUP, OTHERS, both or neither, according to which of them can
 * enter every folder above `path`.
 */
static mode_t who_reaches(const char *path, gid_t group)
{
    g_autofree char *place = realpath(path, NULL);
    mode_t who = place ? GROUP | OTHERS : 0;

    for (char *slash; place && (slash = strrchr(place, '/'));) {
        struct stat folder;

        *slash = '\0';
        if (stat(*place ? place : "/", &folder) < 0)
            return 0;
        if (!(folder.st_mode & S_IXOTH))
            who &= ~(mode_t)OTHERS;
        if (!(folder.st_mode & (folder.st_gid == group ? S_IXGRP : S_IXOTH)))
            who &= ~(mode_t)GROUP;
    }
    return who;
}

bool p8_access_copy(const char *socket, const char *terminal)
{
    struct stat file;
    mode_t who;

    if (chmod(terminal, OWNER) < 0)
        return false;
    if (stat(socket, &file) < 0)
        return true;
    who = (file.st_mode & S_IWGRP ? GROUP : 0) | (file.st_mode & S_IWOTH ? OTHERS : 0);
    who &= who_reaches(socket, file.st_gid);
    /*
     * chown() can set the terminal's group only if this process is a member of that group. If it
     * fails, only the owner gets access, unless every user may use the socket anyway.
     */
    if (chown(terminal, (uid_t)-1, file.st_gid) < 0 && who != (GROUP | OTHERS))
        who = 0;
    return chmod(terminal, OWNER | who) == 0;
}
