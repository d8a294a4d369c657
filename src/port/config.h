/* The configuration of a device's HDMI port: its GPIO lines and the source of its EDID. */
#pragma once

#include "base/keyfile.h"

/* The enable pins that the daemon drives, in the order in which it raises them. */
typedef enum {
    TDAD_PORT_CT_HPD,
    TDAD_PORT_LS_OE,
    TDAD_PORT_EN,
    TDAD_PORT_OUTPUTS
} TdadPortOutput;

/* What drives the LS_OE pin of the TPD12S015A. */
typedef enum {
    TDAD_LS_OE_ABSENT, /* no TPD12S015A is configured */
    TDAD_LS_OE_OWN_GPIO,
    TDAD_LS_OE_SHARED_GPIO, /* the GPIO of CT_HPD */
    TDAD_LS_OE_TIED_HIGH,
    TDAD_LS_OE_HOTPLUG, /* HPD_A, so CEC and DDC pass only while hot plug is high */
} TdadLsOeSource;

/* A string is NULL if the port does not have that part. */
typedef struct {
    /*
     * True if the configuration mentions a port. Otherwise the port exists only once a DRM
     * connector is found.
     */
    bool described;
    char *drm_folder; /* NULL if DRM is not used */
    char *connector;  /* NULL selects the adapter's connector, or the only HDMI one */
    char *adapter;    /* the kernel CEC adapter, which may know its connector */
    char *hotplug_line;
    bool hotplug_active_low;
    int64_t debounce;
    char *ddc_bus;
    char *edid_file;
    char *outputs[TDAD_PORT_OUTPUTS]; /* NULL for a pin that has no GPIO of its own */
    TdadLsOeSource ls_oe;
    bool shifter_stays_on; /* the board keeps CT_HPD and LS_OE high once they are released */
} TdadPortConfig;

/*
 * Reads the port's settings from `section`. A simulated device uses the host's DRM only if the
 * section names a connector or a folder. If a simulated device needs a physical address and has no
 * other way to get one, it uses the simulated cable.
 */
TdadPortConfig *tdad_port_config_read(TdadSection *section, bool simulated, GError **error);

bool tdad_port_config_equal(const TdadPortConfig *a, const TdadPortConfig *b);

/* Returns the configuration key that names the GPIO line of an output. */
const char *tdad_port_output_key(TdadPortOutput output);

/* The reference count is atomic, because the thread that reads the EDID holds a reference. */
TdadPortConfig *tdad_port_config_ref(TdadPortConfig *config);
void tdad_port_config_unref(TdadPortConfig *config);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadPortConfig, tdad_port_config_unref)
