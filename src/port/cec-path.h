/* Whether CEC messages get from the HDMI socket through the level shifters to the chip. */
#pragma once

typedef enum {
    TDAD_CEC_PATH_OPEN,
    /*
     * CEC messages reach the chip, but the TPD12S015A may switch off once the daemon releases its
     * GPIO lines.
     */
    TDAD_CEC_PATH_OPEN_UNTIL_EXIT,
    /* CEC messages do not reach the chip, or are not known to. */
    TDAD_CEC_PATH_CUT,
} TdadCecPath;
