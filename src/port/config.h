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
    char *outputs[TDAD_PORT_OUTPUTS];
} TdadPortConfig;

/*
 * A simulated device uses DRM only if the section names a connector or a folder. Else, if it needs
 * an address and has no source for one, it gets the simulated cable.
 */
TdadPortConfig *tdad_port_config_read(TdadSection *section, bool simulated, GError **error);

bool tdad_port_config_equal(const TdadPortConfig *a, const TdadPortConfig *b);

/* The configuration key of an output. */
const char *tdad_port_output_key(TdadPortOutput output);

/* A TPD12S015A with only CT_HPD on a GPIO has LS_OE tied to HPD_A. */
bool tdad_port_config_shifter_follows_hotplug(const TdadPortConfig *config);

/* Shared between the port's parts, and with the thread that reads the EDID. */
TdadPortConfig *tdad_port_config_ref(TdadPortConfig *config);
void tdad_port_config_unref(TdadPortConfig *config);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadPortConfig, tdad_port_config_unref)
