/* The settings of the display: its layout, its scrolling, and what it shows by itself. */
#pragma once

#include "base/keyfile.h"
#include "display/layout.h"

typedef enum {
    TDAD_IDLE_BLANK,
    TDAD_IDLE_CLOCK_24H,
    TDAD_IDLE_CLOCK_12H,
} TdadIdleContent;

typedef struct {
    TdadLayout *layout;  /* NULL where there is no display */
    int64_t scroll_step; /* 0 to cut long text off */
    TdadIdleContent rest;
    bool keep_on_exit;
    bool msb_first; /* the chip clocks out bit 7 of a segment byte first, and not bit 0 */
} TdadDisplayConfig;

bool tdad_display_config_read(TdadDisplayConfig *config, TdadSection *section, GError **error);
TdadDisplayConfig tdad_display_config_copy(const TdadDisplayConfig *config);
void tdad_display_config_clear(TdadDisplayConfig *config);
