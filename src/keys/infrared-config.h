/* The settings of the infrared receiver: its protocols, and the keymaps that name its codes. */
#pragma once

#include "base/keyfile.h"
#include "input/keymap.h"

typedef enum {
    TDAD_IR_PROTOCOL_RC5 = 1 << 0,          /* commands 0 to 63 */
    TDAD_IR_PROTOCOL_RC5_EXTENDED = 1 << 1, /* commands 64 to 127 */
    TDAD_IR_PROTOCOL_RC6 = 1 << 2,
    TDAD_IR_PROTOCOL_ALL = (1 << 3) - 1,
} TdadIrProtocols;

typedef struct {
    TdadIrProtocols protocols;
    TdadKeymap *keymap; /* the files of Keymaps=, merged; empty if there are none */
    GPtrArray *notes;   /* log messages about keymap entries that cannot be used */
    int64_t repeat_delay;
} TdadInfraredConfig;

/* Reads the settings and loads the keymaps. It logs nothing, so several features may call it. */
bool tdad_infrared_config_read(TdadInfraredConfig *config, TdadSection *section, GError **error);
TdadInfraredConfig tdad_infrared_config_copy(const TdadInfraredConfig *config);
void tdad_infrared_config_clear(TdadInfraredConfig *config);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadInfraredConfig, tdad_infrared_config_clear)

/* Returns the one protocol bit that a scancode belongs to. */
TdadIrProtocols tdad_ir_protocol_of(TdadScancode scancode);

/* Returns the name of one protocol: "rc5", "rc5-extended" or "rc6". */
const char *tdad_ir_protocol_name(TdadIrProtocols protocol);

/* Parses a NULL-terminated list of protocol names, or the single word "none". */
bool tdad_ir_protocols_parse(const char *const *names, TdadIrProtocols *protocols, GError **error);
