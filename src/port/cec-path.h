/* Whether CEC messages get from the HDMI socket through the level shifters to the chip. */
#pragma once

typedef enum {
    TDAD_CEC_PATH_OPEN,
    /* They do, but the TPD12S015A may switch off once the daemon releases its GPIO lines. */
    TDAD_CEC_PATH_OPEN_UNTIL_EXIT,
    /* They do not, or nothing shows that they do. */
    TDAD_CEC_PATH_CUT,
} TdadCecPath;
