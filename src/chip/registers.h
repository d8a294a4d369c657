/* The registers of both chips and their bits, named as in section 8.4 of the data sheets. */
#pragma once

typedef enum {
    TDAD_REG_CSR = 0x00,
    TDAD_REG_CER = 0x01,
    TDAD_REG_CVR = 0x02,
    TDAD_REG_CCR = 0x03,
    TDAD_REG_ACKH = 0x04,
    TDAD_REG_ACKL = 0x05,
    TDAD_REG_CCONR = 0x06,
    TDAD_REG_CDR = 0x07,
} TdadRegister;

typedef enum {
    TDAD_CSR_BUSY = 1 << 7,
    TDAD_CSR_INT = 1 << 6,
    TDAD_CSR_ERR = 1 << 5,
    TDAD_CSR_SBY = 1 << 4,  /* TDA9951 only: set in Standby */
    TDAD_CSR_PSEN = 1 << 3, /* TDA9951 only: set while on mains power */
} TdadCsrBit;

typedef enum {
    TDAD_CER_NONE = 0x00,
    TDAD_CER_WATCHDOG = 0x01,
    TDAD_CER_NO_EOM = 0x02,
    TDAD_CER_OVERRUN = 0x03,
} TdadCerCode;

/* The TDA9950 has only the RESET and CEC bits. */
typedef enum {
    TDAD_CCR_RESET = 1 << 7,
    TDAD_CCR_CEC = 1 << 6,
    TDAD_CCR_RC5 = 1 << 5,
    TDAD_CCR_RC6 = 1 << 4,
    TDAD_CCR_KEY = 1 << 3,
    TDAD_CCR_VFD = 1 << 2,
    TDAD_CCR_SBY = 1 << 0,
} TdadCcrBit;

typedef enum {
    TDAD_CCONR_ENABLE_ERROR = 1 << 4,
    TDAD_CCONR_INT_POL = 1 << 3, /* TDA9951 only: set to make INT active high */
    TDAD_CCONR_RETRY = 0x07,
} TdadCconrBit;

/*
 * tdad-shutdown writes this retry count just before it sets SBY, to tell the next daemon that the
 * chip has cut the host's power. The chip takes it for 5. Neither a reset nor the daemon writes it.
 */
enum {
    TDAD_RETRY_POWER_OFF_MARK = 7
};

enum {
    TDAD_ADDRESS_FIRST = 0x34,
    TDAD_ADDRESS_LAST_TDA9951 = 0x35,
    TDAD_ADDRESS_LAST = 0x37,
    TDAD_RETRY_MAX = 5,
    /* The bits of ACKH and ACKL that stand for logical addresses. ACKH's top bit is reserved. */
    TDAD_ACK_MASK = 0x7fff,
};
