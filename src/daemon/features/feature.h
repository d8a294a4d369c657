/*
 * A feature is one service of a device, such as its display, together with the code that reads its
 * configuration keys and exports its API handlers.
 */
#pragma once

#include "api/registry.h"
#include "base/context.h"
#include "base/keyfile.h"
#include "chip/config.h"
#include "hw/board.h"

/* The objects and settings that all devices share. */
typedef struct {
    TdadClock *clock;
    TdadRegistry *registry;
    const char *state_dir;  /* may not exist yet */
    const char *socket_dir; /* the default folder for LIRC sockets; may be NULL */
    TdadModel simulate;     /* the simulated model; TDAD_MODEL_UNKNOWN on real hardware */
    struct _TdadHostTransitions *transitions; /* NULL until the daemon runs */
} TdadEnvironment;

/*
 * The services of one device, through which its features reach each other. A feature sets its own
 * pointer when it starts, and clears it when it stops. A service that the device lacks is NULL.
 */
typedef struct {
    const TdadEnvironment *environment;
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
    /*
     * `read` sets this if it finds a setting that only a TDA9951 uses. A feature whose class has
     * `needs_tda9951` can leave it unset, because each of its settings counts as such a setting.
     */
    bool suggests_tda9951;
} TdadFeature;

struct TdadFeatureClass {
    size_t size; /* the size of the feature's structure, which starts zeroed */

    /*
     * If true, the feature starts only once the chip is known to be a TDA9951. That is before the
     * chip first emits its "restore" signal.
     */
    bool needs_tda9951;

    /* Optional: the feature's lines in the configuration that --simulate uses without --config. */
    const char *simulated_settings;

    /*
     * Optional: reads the feature's settings and the files that they name. On a reload this runs in
     * a thread, so it must not touch hardware or any running service.
     */
    bool (*read)(TdadFeature *feature, TdadSection *section, const TdadEnvironment *environment,
                 GError **error);

    /* Starts the service. This cannot fail: missing hardware is logged and tried again later. */
    void (*start)(TdadFeature *feature, TdadParts *parts);

    /*
     * Optional: applies the settings of `fresh`, which has been read but not started. It is called
     * on every reload after `start`. Without it, a change to the feature's settings restarts the
     * whole device.
     */
    void (*update)(TdadFeature *feature, TdadFeature *fresh);

    /*
     * Frees what `read` made, even if `read` failed, and stops the service if it was started.
     * Features are cleared in the reverse of their starting order.
     */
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
