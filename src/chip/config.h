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
    TdadModel model;      /* TDAD_MODEL_UNKNOWN for Model=auto */
    char *interrupt_line; /* the GPIO line on INT, or NULL to poll */
    bool interrupt_high;
    char *standby_line; /* the GPIO line on SBY, or NULL to poll */
    char *reset_line;   /* the GPIO line on RST, or NULL */
    uint8_t retries;
    bool counted_reads; /* read frames with SMBus block reads */
} TdadChipConfig;

/*
 * Reads the chip's settings from a [Device] group of the configuration file. Clear `config`
 * afterwards, even on failure.
 */
bool tdad_chip_config_read(TdadChipConfig *config, TdadSection *section, GError **error);

/* Returns a deep copy, which the caller clears with tdad_chip_config_clear(). */
TdadChipConfig tdad_chip_config_copy(const TdadChipConfig *config);
void tdad_chip_config_clear(TdadChipConfig *config);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadChipConfig, tdad_chip_config_clear)

/* Returns "TDA9950" or "TDA9951", or "" for an unknown model. */
const char *tdad_model_name(TdadModel model);
