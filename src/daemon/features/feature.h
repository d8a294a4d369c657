/* A feature ties one service of a device to its configuration keys and its API handlers. */
#pragma once

#include "api/registry.h"
#include "base/context.h"
#include "base/keyfile.h"
#include "chip/config.h"
#include "hw/board.h"

/* What the daemon as a whole gives each device. */
typedef struct {
    TdadClock *clock;
    TdadRegistry *registry;
    const char *state_dir;  /* may not exist yet */
    const char *socket_dir; /* where sockets for other protocols go by default; may be NULL */
    TdadModel simulate;     /* unknown on real hardware */
    struct _TdadHostTransitions *power; /* NULL until the daemon runs */
} TdadEnvironment;

/*
 * What the features of one device offer each other. A feature fills in its own part when it starts,
 * and takes it out when it is freed. A part that the device lacks is NULL.
 */
typedef struct {
    const TdadEnvironment *host;
    TdadContext context;
    TdadBoard *board;
    struct _TdadChip *chip;
    struct _TdadCecAdapter *adapter;
    struct _TdadCecBus *cec_bus;
    struct _TdadCecAddresses *cec_addresses;
    struct _TdadCecDevice *cec_device;
    struct _TdadCecActions *cec_actions;
    struct _TdadInput *input;
    struct _TdadPort *port;
    struct _TdadInfrared *infrared;
    struct _TdadKeypad *keypad;
    struct _TdadRtc *rtc;
    struct _TdadStandby *standby;
} TdadParts;

typedef struct TdadFeatureClass TdadFeatureClass;

/* The first member of each feature's own structure. */
typedef struct {
    const TdadFeatureClass *class;
} TdadFeature;

struct TdadFeatureClass {
    size_t size; /* of the feature's own structure, which starts zeroed */

    /* Started only once the chip is known to be a TDA9951, before its first "restore". */
    bool needs_tda9951;

    /* Optional: the lines that --simulate uses where there is no configuration. */
    const char *simulated_settings;

    /* Optional: reads the settings and the files they name. It touches no hardware. */
    bool (*read)(TdadFeature *feature, TdadSection *section, const TdadEnvironment *host,
                 GError **error);

    /* Hardware that is missing now is reported and tried again; it does not stop the daemon. */
    void (*start)(TdadFeature *feature, TdadParts *parts);

    /*
     * Optional: on every reload after `start`, takes over the settings of `fresh`, which has only
     * been read. Without it, a change to the feature's keys restarts the whole device.
     */
    void (*update)(TdadFeature *feature, TdadFeature *fresh);

    /* Undoes `read`, even a failed one, and `start` if that ran. Features end in reverse order. */
    void (*clear)(TdadFeature *feature);
};

extern const TdadFeatureClass tdad_simulator_feature;
extern const TdadFeatureClass tdad_chip_feature;
extern const TdadFeatureClass tdad_kernel_adapter_feature;
extern const TdadFeatureClass tdad_cec_bus_feature;
extern const TdadFeatureClass tdad_input_feature;
extern const TdadFeatureClass tdad_uinput_feature;
extern const TdadFeatureClass tdad_lircd_feature;
extern const TdadFeatureClass tdad_port_feature;
extern const TdadFeatureClass tdad_cec_device_feature;
extern const TdadFeatureClass tdad_infrared_feature;
extern const TdadFeatureClass tdad_keypad_feature;
extern const TdadFeatureClass tdad_rtc_feature;
extern const TdadFeatureClass tdad_standby_feature;
extern const TdadFeatureClass tdad_display_feature;
extern const TdadFeatureClass tdad_host_feature;
