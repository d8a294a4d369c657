/*
 * Recognises the file descriptors that refer to the virtual adapter, and queues messages and events
 * for them.
 */
#include "handles.h"

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "watches.h"
#include "worker.h"

enum {
    NOTED_MAX = 65536
};

static RunHandle handles[RUN_HANDLES_MAX];
static unsigned slots_used; /* the slots from this index on have never been used */
static unsigned open_count;

/*
 * One bit for each descriptor number that has ever been a handle. A set bit means only that the
 * descriptor's inode must be checked, so bits need not be cleared when the program closes a
 * descriptor.
 */
static uint32_t noted[NOTED_MAX / 32];

static void note(int fd)
{
    if (fd >= 0 && fd < NOTED_MAX)
        __atomic_or_fetch(&noted[fd / 32], 1U << fd % 32, __ATOMIC_RELAXED);
}

static bool is_noted(int fd)
{
    return fd >= NOTED_MAX ||
           (fd >= 0 && __atomic_load_n(&noted[fd / 32], __ATOMIC_RELAXED) >> fd % 32 & 1);
}

bool run_handles_any(void)
{
    return __atomic_load_n(&open_count, __ATOMIC_RELAXED) > 0;
}

void run_handles_note_duplicate(int original, int duplicate)
{
    if (is_noted(original))
        note(duplicate);
}

RunHandleId run_handles_identify(int fd)
{
    RunFileId file;

    if (fd < 0 || !run_handles_any() || !run_file_identify(fd, "", &file))
        return 0;
    for (unsigned i = 0; i < __atomic_load_n(&slots_used, __ATOMIC_RELAXED); i++) {
        const RunHandleId id = __atomic_load_n(&handles[i].id, __ATOMIC_ACQUIRE);
        const RunFileId *own = &handles[i].program_end.id;

        if (id && own->inode == file.inode && own->device == file.device) {
            note(fd);
            return id;
        }
    }
    return 0;
}

RunHandleId run_handles_lookup(int fd)
{
    return is_noted(fd) ? run_handles_identify(fd) : 0;
}

RunHandle *run_handles_open(int flags)
{
    static RunHandleId last_id;
    const int type = SOCK_STREAM | SOCK_CLOEXEC | (flags & O_NONBLOCK ? SOCK_NONBLOCK : 0);
    RunHandle *self = handles;
    int ends[2];

    while (self->id) {
        if (++self == handles + RUN_HANDLES_MAX) {
            errno = ENFILE;
            return NULL;
        }
    }
    if (socketpair(AF_UNIX, type, 0, ends) != 0)
        return NULL;
    memset(self, 0, offsetof(RunHandle, messages));
    if (!run_descriptor_adopt(&self->own_end, ends[1])) {
        close(ends[0]);
        return NULL;
    }
    if (!(flags & O_CLOEXEC))
        fcntl(ends[0], F_SETFD, 0);
    self->program_end.fd = ends[0];
    run_file_identify(ends[0], "", &self->program_end.id);
    self->initiator_mode = CEC_MODE_INITIATOR;
    note(ends[0]);
    if (self == handles + slots_used)
        __atomic_add_fetch(&slots_used, 1, __ATOMIC_RELAXED);
    __atomic_store_n(&self->id, ++last_id ?: ++last_id, __ATOMIC_RELEASE);
    __atomic_add_fetch(&open_count, 1, __ATOMIC_RELAXED);
    run_worker_schedule(0);
    return self;
}

RunHandle *run_handles_next(RunHandle *handle)
{
    for (handle = handle ? handle + 1 : handles; handle < handles + slots_used; handle++)
        if (handle->id)
            return handle;
    return NULL;
}

RunHandle *run_handles_get(RunHandleId id)
{
    RunHandle *handle = run_handles_next(NULL);

    while (handle && handle->id != id)
        handle = run_handles_next(handle);
    return handle;
}

nfds_t run_handles_prepare_poll(struct pollfd slots[RUN_HANDLES_MAX])
{
    nfds_t count = 0;

    for (RunHandle *handle = NULL; (handle = run_handles_next(handle));)
        slots[count++] = (struct pollfd){run_descriptor_number(&handle->own_end), POLLRDHUP};
    return count;
}

static bool is_closed(RunHandle *self)
{
    struct pollfd slot = {run_descriptor_get(&self->own_end), POLLRDHUP};

    /*
     * If the program has closed the library's end of the socket pair, no hang-up can be seen. Check
     * instead whether the descriptor that open() returned still refers to the handle.
     */
    if (slot.fd < 0)
        return !run_file_is(self->program_end.fd, "", &self->program_end.id);
    return poll(&slot, 1, 0) > 0;
}

void run_handles_release_closed(void)
{
    for (RunHandle *handle = NULL; (handle = run_handles_next(handle));) {
        if (!is_closed(handle))
            continue;
        run_watches_forget_handle(handle->id);
        run_descriptor_close(&handle->own_end);
        __atomic_store_n(&handle->id, 0, __ATOMIC_RELEASE);
        __atomic_sub_fetch(&open_count, 1, __ATOMIC_RELAXED);
        run_worker_schedule(0);
    }
}

RunHandle *run_handles_exclusive_initiator(void)
{
    RunHandle *handle = run_handles_next(NULL);

    while (handle && handle->initiator_mode != CEC_MODE_EXCL_INITIATOR)
        handle = run_handles_next(handle);
    return handle;
}

static RunHandle *find_follower(uint32_t mode)
{
    RunHandle *handle = run_handles_next(NULL);

    while (handle && handle->follower_mode != mode)
        handle = run_handles_next(handle);
    return handle;
}

RunHandle *run_handles_exclusive_follower(void)
{
    return find_follower(CEC_MODE_EXCL_FOLLOWER) ?: find_follower(CEC_MODE_EXCL_FOLLOWER_PASSTHRU);
}

bool run_handles_have_mode(uint32_t follower_mode)
{
    return find_follower(follower_mode) != NULL;
}

static void note_arrival(RunHandle *self)
{
    self->arrivals++;
    run_changed();
}

void run_handle_report_loss(RunHandle *self, uint32_t count)
{
    if (!self->lost_messages.event) {
        self->lost_messages.ts = (uint64_t)run_now();
        self->lost_messages.event = CEC_EVENT_LOST_MSGS;
    }
    self->lost_messages.lost_msgs.lost_msgs += count;
    note_arrival(self);
}

void run_handle_report_state(RunHandle *self, uint16_t physical, uint16_t mask, uint32_t flags)
{
    struct cec_event *event = &self->state_change;

    event->flags = flags ?: event->event ? CEC_EVENT_FL_DROPPED_EVENTS : 0;
    event->ts = (uint64_t)run_now();
    event->event = CEC_EVENT_STATE_CHANGE;
    event->state_change = (struct cec_event_state_change){physical, mask};
    note_arrival(self);
}

bool run_handle_take_message(RunHandle *self, struct cec_msg *message)
{
    if (self->count == 0)
        return false;
    *message = self->messages[self->first];
    self->first = (self->first + 1) % RUN_RECEIVE_QUEUE;
    self->count--;
    run_changed();
    return true;
}

void run_handle_queue(RunHandle *self, const struct cec_msg *message)
{
    struct cec_msg oldest;

    if (self->count == RUN_RECEIVE_QUEUE) {
        run_handle_take_message(self, &oldest);
        run_handle_report_loss(self, 1);
    }
    self->messages[(self->first + self->count++) % RUN_RECEIVE_QUEUE] = *message;
    note_arrival(self);
}

bool run_handle_take_event(RunHandle *self, struct cec_event *event)
{
    struct cec_event *oldest = &self->state_change;

    if (!oldest->event || (self->lost_messages.event && self->lost_messages.ts < oldest->ts))
        oldest = &self->lost_messages;
    if (!oldest->event)
        return false;
    *event = *oldest;
    memset(oldest, 0, sizeof *oldest);
    run_changed();
    return true;
}
