/* Opens a kernel CEC adapter, and checks that it can be driven from user space. */
#include "hw/cec-node.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <unistd.h>

/*
 * Takes exclusive control of the adapter. Returns NULL on success, and otherwise the reason, for
 * use in an error message.
 */
static const char *take_over(int fd, struct cec_caps *abilities)
{
    const uint32_t needed = CEC_CAP_LOG_ADDRS | CEC_CAP_TRANSMIT | CEC_CAP_PASSTHROUGH;
    const uint32_t mode = CEC_MODE_EXCL_INITIATOR | CEC_MODE_EXCL_FOLLOWER_PASSTHRU;

    if (ioctl(fd, CEC_ADAP_G_CAPS, abilities) < 0)
        return "is not a CEC adapter; name one like /dev/cec0";
    if ((abilities->capabilities & needed) != needed)
        return "has a driver that leaves CEC to its own firmware; use another adapter";
    if (ioctl(fd, CEC_S_MODE, &mode) < 0)
        return "is in exclusive use by another program; stop that program, and connect it to tdad "
               "instead";
    return NULL;
}

int tdad_cec_node_open(const char *path, struct cec_caps *abilities, GError **error)
{
    const int fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    const int cause = errno;
    const char *problem = fd < 0 ? NULL : take_over(fd, abilities);

    if (fd < 0) {
        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause), "cannot open %s: %s; %s", path,
                    g_strerror(cause),
                    cause == EACCES || cause == EPERM
                        ? "give this user read and write access to it"
                        : "see `cec-ctl --list-devices` for the adapters");
    } else if (problem) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, "%s %s", path, problem);
        close(fd);
        return -1;
    }
    return fd;
}

TdadCecSocket tdad_cec_node_get_socket(const char *path)
{
    const int fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    struct cec_caps caps = {0};
    struct cec_connector_info info = {0};

    if (fd < 0)
        return (TdadCecSocket){0};
    if (ioctl(fd, CEC_ADAP_G_CAPS, &caps) == 0 && caps.capabilities & CEC_CAP_CONNECTOR_INFO)
        ioctl(fd, CEC_ADAP_G_CONNECTOR_INFO, &info);
    close(fd);
    return (TdadCecSocket){caps.capabilities & CEC_CAP_PHYS_ADDR,
                           info.type == CEC_CONNECTOR_TYPE_DRM, info.drm.card_no,
                           info.drm.connector_id};
}
