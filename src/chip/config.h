/* The settings that say where a chip is and how it is wired. */
#pragma once

#include "base/keyfile.h"

typedef enum {
    TDAD_MODEL_UNKNOWN,
    TDAD_MODEL_TDA9950,
    TDAD_MODEL_TDA9951,
} TdadModel;

typedef struct {
    char *bus;
    uint8_t address;
    TdadModel model;      /* unknown for "auto" */
    char *interrupt_line; /* NULL to poll */
    bool interrupt_high;
    char *standby_line; /* SBY; NULL to poll */
    uint8_t retries;
} TdadChipConfig;

bool tdad_chip_config_read(TdadChipConfig *config, TdadSection *section, GError **error);
TdadChipConfig tdad_chip_config_copy(const TdadChipConfig *config);
void tdad_chip_config_clear(TdadChipConfig *config);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadChipConfig, tdad_chip_config_clear)

/* "TDA9950", "TDA9951", or "" while unknown. */
const char *tdad_model_name(TdadModel model);
