/*
 * The library's own file descriptors. The program does not know of them, so it may close one and
 * get the same number for a file of its own. Each is therefore checked before it is used.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A device and inode number. */
typedef struct {
    uint64_t device;
    uint64_t inode;
} RunFileId;

/* All zeros means that there is no descriptor. */
typedef struct {
    int fd;
    RunFileId id;
} RunDescriptor;

/* Identifies `path` as openat() would find it, or `fd` itself if `path` is empty. Keeps errno. */
bool run_file_identify(int fd, const char *path, RunFileId *id);
bool run_file_is(int fd, const char *path, const RunFileId *id);

/*
 * Takes over `fd`, and moves it to a high descriptor number, out of the program's way. Fails if
 * `fd` is negative.
 */
bool run_descriptor_adopt(RunDescriptor *self, int fd);

/*
 * Returns the descriptor's number for poll(), without checking that it is still open, or -1 if
 * there is none.
 */
int run_descriptor_number(const RunDescriptor *self);

/* Returns the descriptor's number, or -1 if there is none or the program has closed it. */
int run_descriptor_get(RunDescriptor *self);
void run_descriptor_close(RunDescriptor *self);

/* These create an eventfd, and make it readable or unreadable. */
bool run_event_open(RunDescriptor *self);
void run_event_set(RunDescriptor *self, bool readable);
