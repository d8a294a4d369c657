/* Implements open() and the ioctls of <linux/cec.h>. */
#include "file-operations.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/version.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

#include "address.h"
#include "transmit.h"
#include "uplink.h"
#include "worker.h"

typedef struct {
    RunHandleId id;
    int fd;
    /* A copy of the ioctl's argument. */
    union {
        struct cec_caps capabilities;
        struct cec_log_addrs addresses;
        struct cec_msg message;
        struct cec_event event;
        uint32_t mode;
        uint16_t physical;
    };
} Request;

static bool may_block(const Request *request)
{
    return !(fcntl(request->fd, F_GETFL) & O_NONBLOCK);
}

/* True if the handle may neither transmit nor configure the adapter. */
static bool is_locked_out(const Request *request)
{
    const RunHandle *handle, *initiator;

    if (run_handles_exclusive_initiator())
        run_handles_release_closed();
    handle = run_handles_get(request->id);
    initiator = run_handles_exclusive_initiator();
    if (handle && (handle == initiator || handle == run_handles_exclusive_follower()))
        return false;
    return !handle || initiator || handle->initiator_mode == CEC_MODE_NO_INITIATOR;
}

static void wait_for_address(void)
{
    run_advance();
    while (run_address_is_configuring())
        run_wait(RUN_NEVER);
}

/*
 * Applies the default configuration if the program has set none. With --own-address this is not
 * done at open(), but put off until the program needs an address, because most programs choose
 * their own device type.
 */
static void ensure_configuration(void)
{
    const bool was_configuring = run_address_is_configuring();

    run_address_configure_by_default();
    if (!was_configuring && run_address_is_configuring())
        wait_for_address();
}

static int get_capabilities(Request *request)
{
    request->capabilities = (struct cec_caps){
        .driver = "tdad",
        .name = "tdad-run",
        .available_log_addrs = 1,
        .capabilities = CEC_CAP_LOG_ADDRS | CEC_CAP_TRANSMIT | CEC_CAP_PASSTHROUGH,
        .version = LINUX_VERSION_CODE,
    };
    return 0;
}

static int get_physical_address(Request *request)
{
    request->physical = run_address_get_physical();
    return 0;
}

static int get_addresses(Request *request)
{
    ensure_configuration();
    request->addresses = *run_address_get_configuration();
    return 0;
}

static int set_addresses(Request *request)
{
    int code;

    if (run_address_is_configuring() || is_locked_out(request) ||
        (request->addresses.num_log_addrs && run_address_get_configuration()->log_addr_mask &&
         !run_address_is_default()))
        return EBUSY;
    code = run_address_configure(&request->addresses);
    if (code)
        return code;
    if (may_block(request))
        wait_for_address();
    request->addresses = *run_address_get_configuration();
    run_advance();
    return 0;
}

static int transmit(Request *request)
{
    ensure_configuration();
    if (!run_address_get_configuration()->num_log_addrs)
        return EPERM;
    if (run_address_is_configuring())
        return ENONET;
    if (is_locked_out(request))
        return EBUSY;
    return run_transmit(request->id, &request->message, may_block(request));
}

/*
 * Blocks until the handle's queues may have changed. Returns 0 if the caller should check its queue
 * again, and otherwise the errno value for the ioctl.
 */
static int wait_for_queue(const Request *request, int64_t deadline)
{
    if (!may_block(request))
        return EAGAIN;
    if (run_now() >= deadline)
        return ETIMEDOUT;
    if (!run_wait(deadline))
        return EINTR;
    return run_handles_get(request->id) ? 0 : EBADF;
}

static int receive(Request *request)
{
    const uint32_t timeout = request->message.timeout;
    const int64_t deadline = timeout ? run_now() + timeout * RUN_MSEC : RUN_NEVER;
    int code;

    ensure_configuration();
    code = run_handles_get(request->id) ? 0 : EBADF;
    while (!code && !run_handle_take_message(run_handles_get(request->id), &request->message))
        code = wait_for_queue(request, deadline);
    request->message.timeout = timeout;
    request->message.flags = 0;
    return code;
}

static int take_event(Request *request)
{
    int code = 0;

    while (!code && !run_handle_take_event(run_handles_get(request->id), &request->event))
        code = wait_for_queue(request, RUN_NEVER);
    return code;
}

static int get_mode(Request *request)
{
    const RunHandle *handle = run_handles_get(request->id);

    request->mode = handle->initiator_mode | handle->follower_mode;
    return 0;
}

static bool is_valid_mode(uint32_t initiator, uint32_t follower)
{
    if (initiator > CEC_MODE_EXCL_INITIATOR)
        return false;
    if (follower == CEC_MODE_MONITOR)
        return initiator == CEC_MODE_NO_INITIATOR;
    return follower == CEC_MODE_NO_FOLLOWER ||
           (follower <= CEC_MODE_EXCL_FOLLOWER_PASSTHRU && initiator != CEC_MODE_NO_INITIATOR);
}

static int set_mode(Request *request)
{
    const uint32_t initiator = request->mode & CEC_MODE_INITIATOR_MSK;
    const uint32_t follower = request->mode & ~CEC_MODE_INITIATOR_MSK;
    RunHandle *handle;

    if (!is_valid_mode(initiator, follower))
        return EINVAL;
    run_handles_release_closed();
    handle = run_handles_get(request->id);
    if (!handle)
        return EBADF;
    if (initiator == CEC_MODE_EXCL_INITIATOR &&
        (run_handles_exclusive_initiator() ?: handle) != handle)
        return EBUSY;
    if ((follower == CEC_MODE_EXCL_FOLLOWER || follower == CEC_MODE_EXCL_FOLLOWER_PASSTHRU) &&
        (run_handles_exclusive_follower() ?: handle) != handle)
        return EBUSY;
    handle->initiator_mode = initiator;
    handle->follower_mode = follower;
    run_uplink_follow_modes();
    return 0;
}

/*
 * Copies an ioctl's argument from or to the program. A system call does the copying, so that a bad
 * pointer gives EFAULT instead of a crash.
 */
static bool copy_argument(void *copy, void *argument, size_t size, bool to_program)
{
    const struct iovec local = {copy, size};
    const struct iovec remote = {argument, size};
    const ssize_t copied = to_program ? process_vm_writev(getpid(), &local, 1, &remote, 1, 0)
                                      : process_vm_readv(getpid(), &local, 1, &remote, 1, 0);

    if (copied >= 0 || errno == EFAULT || !argument)
        return copied == (ssize_t)size;
    /* Some sandboxes and emulators lack these system calls. */
    memcpy(to_program ? argument : copy, to_program ? copy : argument, size);
    return true;
}

typedef int Operation(Request *request);

static Operation *find_operation(uint32_t number)
{
    static const struct {
        uint32_t number;
        Operation *run;
    } operations[] = {
        {CEC_ADAP_G_CAPS, get_capabilities},
        {CEC_ADAP_G_PHYS_ADDR, get_physical_address},
        {CEC_ADAP_G_LOG_ADDRS, get_addresses},
        {CEC_ADAP_S_LOG_ADDRS, set_addresses},
        {CEC_TRANSMIT, transmit},
        {CEC_RECEIVE, receive},
        {CEC_DQEVENT, take_event},
        {CEC_G_MODE, get_mode},
        {CEC_S_MODE, set_mode},
    };

    for (size_t i = 0; i < sizeof operations / sizeof operations[0]; i++)
        if (operations[i].number == number)
            return operations[i].run;
    return NULL;
}

static int run_operation(Request *request, uint32_t number, void *argument)
{
    Operation *operation = find_operation(number);
    int code;

    if (!operation)
        return ENOTTY;
    if (_IOC_DIR(number) & _IOC_WRITE &&
        !copy_argument(&request->message, argument, _IOC_SIZE(number), false))
        return EFAULT;
    run_lock();
    code = run_handles_get(request->id) ? run_worker_start() : EBADF;
    if (!code)
        code = operation(request);
    run_unlock();
    if (!code && _IOC_DIR(number) & _IOC_READ &&
        !copy_argument(&request->message, argument, _IOC_SIZE(number), true))
        return EFAULT;
    return code;
}

int run_adapter_ioctl(RunHandleId handle, int fd, uint32_t request, void *argument)
{
    const int saved = errno;
    const int code = run_operation(&(Request){handle, fd}, request, argument);

    errno = code ?: saved;
    return code ? -1 : 0;
}

static int open_handle(int flags, int *fd)
{
    RunHandle *handle;
    RunHandleId id;
    int code;

    run_handles_release_closed();
    run_uplink_read_options();
    handle = run_handles_open(flags);
    if (!handle)
        return errno;
    id = handle->id;
    *fd = handle->program_end.fd;
    code = run_worker_start() ?: run_uplink_wait();
    if (code) {
        close(*fd);
        run_handles_release_closed();
        return code;
    }
    if (run_uplink_shares())
        run_address_configure_by_default();
    run_advance();
    if ((handle = run_handles_get(id)))
        run_handle_report_state(handle, run_address_get_physical(),
                                run_address_get_configuration()->log_addr_mask,
                                CEC_EVENT_FL_INITIAL_STATE);
    return 0;
}

int run_adapter_open(int flags)
{
    const int saved = errno;
    int fd = -1;
    int code;

    run_lock();
    code = open_handle(flags, &fd);
    run_unlock();
    errno = code ?: saved;
    return code ? -1 : fd;
}
