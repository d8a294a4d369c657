/* The misc device through which a process answers for the hardware, one request at a time. */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/uaccess.h>

#include "rig.h"

/*
 * Far more than a loaded machine needs, but finite, so a stopped simulator does not hang the guest.
 */
#define ANSWER_TIMEOUT (30 * HZ)

enum stage {
    ASKED,
    TAKEN,
    ANSWERED,
};

static DEFINE_MUTEX(turn); /* held for a whole request */
static DEFINE_MUTEX(lock); /* guards what follows */
static DECLARE_WAIT_QUEUE_HEAD(changed);
static struct rig_request *pending;
static enum stage stage = ANSWERED;
static u32 serial;
static bool served;

static void move_to(enum stage next)
{
    WRITE_ONCE(stage, next);
    wake_up(&changed);
}

int rig_relay_ask(struct rig_request *request)
{
    mutex_lock(&turn);
    mutex_lock(&lock);
    request->serial = ++serial;
    request->error = served ? ETIMEDOUT : ENXIO;
    pending = request;
    move_to(served ? ASKED : ANSWERED);
    mutex_unlock(&lock);

    /* Like a real transfer, this is not cut short by a signal. */
    wait_event_timeout(changed, READ_ONCE(stage) == ANSWERED, ANSWER_TIMEOUT);

    mutex_lock(&lock);
    pending = NULL;
    move_to(ANSWERED);
    mutex_unlock(&lock);
    mutex_unlock(&turn);
    return -(int)min_t(u32, request->error, MAX_ERRNO);
}

static int relay_open(struct inode *inode, struct file *file)
{
    bool taken;

    mutex_lock(&lock);
    taken = served;
    served = true;
    mutex_unlock(&lock);
    return taken ? -EBUSY : stream_open(inode, file);
}

static int relay_release(struct inode *inode, struct file *file)
{
    mutex_lock(&lock);
    served = false;
    if (stage != ANSWERED)
        pending->error = ENXIO;
    move_to(ANSWERED);
    mutex_unlock(&lock);
    return 0;
}

static __poll_t relay_poll(struct file *file, poll_table *table)
{
    poll_wait(file, &changed, table);
    return READ_ONCE(stage) == ASKED ? EPOLLIN | EPOLLRDNORM : 0;
}

static ssize_t relay_read(struct file *file, char __user *buffer, size_t size, loff_t *position)
{
    ssize_t result = sizeof *pending;

    if (size != sizeof *pending)
        return -EINVAL;
    mutex_lock(&lock);
    if (stage != ASKED)
        result = -EAGAIN;
    else if (copy_to_user(buffer, pending, size))
        result = -EFAULT;
    else
        stage = TAKEN;
    mutex_unlock(&lock);
    return result;
}

static ssize_t relay_write(struct file *file, const char __user *buffer, size_t size,
                           loff_t *position)
{
    struct rig_request *answer;
    ssize_t result = sizeof *answer;

    if (size != sizeof *answer)
        return -EINVAL;
    answer = memdup_user(buffer, size);
    if (IS_ERR(answer))
        return PTR_ERR(answer);
    mutex_lock(&lock);
    if (stage == TAKEN && answer->serial == pending->serial) {
        *pending = *answer;
        move_to(ANSWERED);
    } else {
        result = -ETIMEDOUT;
    }
    mutex_unlock(&lock);
    kfree(answer);
    return result;
}

static long relay_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
    struct rig_level level;

    if (command != RIG_SET_LEVEL)
        return -ENOTTY;
    if (copy_from_user(&level, (const void __user *)argument, sizeof level))
        return -EFAULT;
    if (level.line >= RIG_LINE_COUNT)
        return -EINVAL;
    rig_gpio_set_level(level.line, level.high);
    return 0;
}

static const struct file_operations relay_operations = {
    .owner = THIS_MODULE,
    .open = relay_open,
    .release = relay_release,
    .poll = relay_poll,
    .read = relay_read,
    .write = relay_write,
    .unlocked_ioctl = relay_ioctl,
};

struct miscdevice rig_relay_device = {
    .minor = MISC_DYNAMIC_MINOR,
    .name = RIG_DEVICE_NAME,
    .fops = &relay_operations,
    .groups = rig_binding_groups,
};
