/*
 * The protocol between the test kernel module and the simulator process that acts as the hardware.
 */
#pragma once

#include <linux/ioctl.h>
#include <linux/types.h>

#define RIG_DEVICE_NAME "tdad-rig"

/* The N of /dev/i2c-N. */
enum rig_bus {
    RIG_BUS_BOX = 1,
    RIG_BUS_DDC,
    RIG_BUS_TV,
    RIG_BUS_END,
};

/* Offsets on the GPIO chip. */
enum rig_line {
    RIG_LINE_INT,
    RIG_LINE_SBY,
    RIG_LINE_HPD,
    RIG_LINE_CT_HPD,
    RIG_LINE_LS_OE,
    RIG_LINE_EN,
    RIG_LINE_TV_INT,
    RIG_LINE_SPARE,
    RIG_LINE_PLAIN, /* cannot raise interrupts */
    RIG_LINE_NC1,   /* these two have the same line name */
    RIG_LINE_NC2,
    RIG_LINE_COUNT,
};

enum rig_kind {
    RIG_TRANSFER, /* on bus `target`, with one STOP at the end */
    RIG_DRIVE,    /* line `target` is an output, at `level` */
    RIG_RELEASE,  /* line `target` has stopped being an output */
};

/* Enough for an EDID block behind the segment pointer. */
#define RIG_MESSAGES_MAX 3
#define RIG_MESSAGE_BYTES_MAX 256

struct rig_message {
    __u8 address;
    __u8 is_read;
    __u8 is_counted; /* I2C_M_RECV_LEN: the simulator adds the first byte read to `length` */
    __u16 length;
    __u8 data[RIG_MESSAGE_BYTES_MAX];
};

/*
 * The simulator gets a request with read(). It answers with write() of the same request, with
 * `error` and any bytes to be read filled in.
 */
struct rig_request {
    __u32 serial;
    __u32 error; /* 0, or an errno value */
    __u8 kind;
    __u8 target;
    __u8 level;
    __u8 count;
    struct rig_message messages[RIG_MESSAGES_MAX];
};

struct rig_level {
    __u8 line;
    __u8 high;
};

/* Sets the level of an input line. */
#define RIG_SET_LEVEL _IOW('t', 0xd0, struct rig_level)
