/* Inspects a program's file: its mode, its ELF headers or its #! line. */
#include "program.h"

#include <fcntl.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

enum {
    INTERPRETERS_MAX = 4 /* the deepest nesting of #! interpreters, as in Linux */
};

typedef union {
    ElfW(Ehdr) elf;
    char text[256];
} Start;

static bool is_executable(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

bool run_program_find(const char *name, char path[PATH_MAX])
{
    if (strchr(name, '/'))
        return snprintf(path, PATH_MAX, "%s", name) < PATH_MAX && is_executable(path);
    for (const char *folder = getenv("PATH") ?: "/bin:/usr/bin";; folder++) {
        const int length = (int)strcspn(folder, ":");

        if (snprintf(path, PATH_MAX, "%.*s%s%s", length, folder, length ? "/" : "", name) <
                PATH_MAX &&
            is_executable(path))
            return true;
        folder += length;
        if (!*folder)
            return false;
    }
}

/*
 * Reads the first bytes of a file into `start`, and returns the open descriptor. If the file cannot
 * be read, it returns -1 and `start` is all zeros.
 */
static int read_start(const char *path, Start *start)
{
    const int fd = open(path, O_RDONLY | O_CLOEXEC);

    memset(start, 0, sizeof *start);
    if (fd >= 0 && read(fd, start, sizeof *start - 1) < 0)
        memset(start, 0, sizeof *start);
    return fd;
}

static const char *check_elf(int fd, const ElfW(Ehdr) * header, const char *library)
{
    ElfW(Phdr) segment;
    Start own;

    close(read_start(library, &own));
    if (header->e_ident[EI_CLASS] != own.elf.e_ident[EI_CLASS] ||
        header->e_machine != own.elf.e_machine)
        return "is built for another architecture";
    for (unsigned i = 0; i < header->e_phnum; i++) {
        const off_t offset = (off_t)(header->e_phoff + i * sizeof segment);

        if (pread(fd, &segment, sizeof segment, offset) != sizeof segment ||
            segment.p_type == PT_INTERP)
            return NULL;
    }
    return "is statically linked";
}

static const char *check_privileges(const char *path)
{
    struct stat status;

    if (stat(path, &status) != 0)
        return NULL;
    if (status.st_mode & S_ISUID)
        return "is setuid";
    if (status.st_mode & S_ISGID && status.st_mode & S_IXGRP)
        return "is setgid";
    if (getuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0)
        return "has file capabilities";
    return NULL;
}

const char *run_program_check(char path[PATH_MAX], const char *library)
{
    for (int depth = 0; depth <= INTERPRETERS_MAX; depth++) {
        Start start;
        const int fd = read_start(path, &start);
        const char *problem =
            memcmp(start.text, ELFMAG, SELFMAG) == 0 ? check_elf(fd, &start.elf, library) : NULL;
        const char *interpreter = start.text + 2 + strspn(start.text + 2, " \t");

        close(fd);
        if (strncmp(start.text, "#!", 2) != 0)
            return problem ?: check_privileges(path);
        snprintf(path, PATH_MAX, "%.*s", (int)strcspn(interpreter, " \t\n"), interpreter);
    }
    return NULL;
}
