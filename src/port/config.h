/* How a device's HDMI port is wired, from its configuration. */
#pragma once

#include "base/keyfile.h"

/* The outputs, in the order in which they go high. */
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

/* A string is NULL where the port lacks that part. */
typedef struct {
    bool described;   /* else the port exists only if a connector turns up */
    char *drm_folder; /* set if DRM is used at all */
    char *connector;  /* NULL for the only HDMI connector */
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
 * A simulated device uses DRM only if the section names a connector or a folder. Else, if it needs
 * an address and has no source for one, it gets the simulated cable.
 */
TdadPortConfig *tdad_port_config_read(TdadSection *section, bool simulated, GError **error);

bool tdad_port_config_equal(const TdadPortConfig *a, const TdadPortConfig *b);

/* The configuration key of an output. */
const char *tdad_port_output_key(TdadPortOutput output);

/* Shared between the port's parts, and with the thread that reads the EDID. */
TdadPortConfig *tdad_port_config_ref(TdadPortConfig *config);
void tdad_port_config_unref(TdadPortConfig *config);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadPortConfig, tdad_port_config_unref)
