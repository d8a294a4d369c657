/*
 * A cache of the changing state of the other CEC devices. Each value, such as one device's power
 * status, is called a fact, and is known, unknown or stale. Code that needs a fact which is not
 * known asks the device; the reply is stored here.
 */
#pragma once

#include "base/clock.h"
#include "cec/protocol/message.h"

/* The value of a one-byte field that is not known. */
#define TDAD_CEC_UNKNOWN 0xff

/* The address under which facts are stored that belong to no single device. */
#define TDAD_CEC_ROOM CEC_LOG_ADDR_BROADCAST

typedef enum {
    TDAD_CEC_FACT_POWER,        /* a CEC_OP_POWER_STATUS_* value */
    TDAD_CEC_FACT_SYSTEM_AUDIO, /* 1 if the device is in system audio mode, or else 0 */
    TDAD_CEC_FACT_VOLUME,       /* 0 to 100 */
    TDAD_CEC_FACT_MUTED,        /* 1 or 0 */
    TDAD_CEC_FACT_ACTIVE_PATH,  /* the physical address that the TV shows; under TDAD_CEC_ROOM */
    TDAD_CEC_FACT_COUNT,
} TdadCecFactKind;

typedef enum {
    TDAD_CEC_FACT_UNKNOWN, /* there is no value */
    TDAD_CEC_FACT_STALE, /* the value is old, or something has happened that may have changed it */
    TDAD_CEC_FACT_KNOWN,
} TdadCecFactState;

typedef struct {
    TdadCecFactState state;
    uint16_t value; /* the last value that was reported; UINT16_MAX while the fact is unknown */
    int64_t age;    /* the time since that report, host suspend included; INT64_MAX while unknown */
} TdadCecFact;

/*
 * Signals:
 *   "changed" (guint address, guint kind)
 *        A fact has a new value or has become unknown. There is no signal when it becomes stale.
 */
#define TDAD_TYPE_CEC_FACTS (tdad_cec_facts_get_type())
G_DECLARE_FINAL_TYPE(TdadCecFacts, tdad_cec_facts, TDAD, CEC_FACTS, GObject)

TdadCecFacts *tdad_cec_facts_new(TdadClock *clock);

TdadCecFact tdad_cec_facts_get(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind);

/* Records a value that is true at this moment. */
void tdad_cec_facts_set(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind, uint16_t value);

/* Makes a fact stale, so that it keeps its value but is asked for before it is relied on. */
void tdad_cec_facts_mark_stale(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind);

/* These make one fact, or all facts about one device, unknown. */
void tdad_cec_facts_forget(TdadCecFacts *self, uint8_t address, TdadCecFactKind kind);
void tdad_cec_facts_forget_device(TdadCecFacts *self, uint8_t address);

/* Makes every fact stale. For use after a period in which the daemon could not receive messages. */
void tdad_cec_facts_mark_all_stale(TdadCecFacts *self);

/*
 * Records what a well-formed message reports about its sender, which is another device. An operand
 * that means "unknown" makes the fact unknown, and a reserved one is ignored.
 */
void tdad_cec_facts_learn(TdadCecFacts *self, const TdadCecMessage *message);

/* Marks as stale every fact that this well-formed command may change, whoever sent it. */
void tdad_cec_facts_note_command(TdadCecFacts *self, const TdadCecMessage *message);

/* The last power status that a device has reported, however old, or TDAD_CEC_UNKNOWN. */
static inline uint8_t tdad_cec_facts_get_last_power(TdadCecFacts *self, uint8_t address)
{
    return (uint8_t)tdad_cec_facts_get(self, address, TDAD_CEC_FACT_POWER).value;
}

/* True if the power status is standby, or the transition to standby. */
static inline bool tdad_cec_power_is_off(uint8_t power)
{
    return power == CEC_OP_POWER_STATUS_STANDBY || power == CEC_OP_POWER_STATUS_TO_STANDBY;
}
