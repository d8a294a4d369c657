/* The settings of the display: its layout, its scroll speed, and what it shows without a text. */
#pragma once

#include "base/keyfile.h"
#include "display/layout.h"

typedef enum {
    TDAD_IDLE_BLANK,
    TDAD_IDLE_CLOCK_24H,
    TDAD_IDLE_CLOCK_12H,
} TdadIdleContent;

typedef struct {
    TdadLayout *layout;  /* NULL if no display is configured */
    int64_t scroll_step; /* the time per scroll step; 0 cuts long text off */
    TdadIdleContent idle_content;
    bool keep_on_exit;
    bool msb_first; /* the chip clocks out bit 7 of a segment byte first, and not bit 0 */
} TdadDisplayConfig;

bool tdad_display_config_read(TdadDisplayConfig *config, TdadSection *section, GError **error);
TdadDisplayConfig tdad_display_config_copy(const TdadDisplayConfig *config);
void tdad_display_config_clear(TdadDisplayConfig *config);
