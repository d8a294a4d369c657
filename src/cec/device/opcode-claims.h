/* The opcodes that clients answer in the daemon's place. */
#pragma once

#include <stdint.h>

#include "base/peer.h"

/* Signal: "changed" (). */
#define TDAD_TYPE_CEC_CLAIMS (tdad_cec_claims_get_type())
G_DECLARE_FINAL_TYPE(TdadCecClaims, tdad_cec_claims, TDAD, CEC_CLAIMS, GObject)

TdadCecClaims *tdad_cec_claims_new(void);

/* One peer at a time holds an opcode, until it releases it or leaves. */
bool tdad_cec_claims_add(TdadCecClaims *self, TdadPeer *peer, uint8_t opcode, GError **error);
bool tdad_cec_claims_release(TdadCecClaims *self, TdadPeer *peer, uint8_t opcode, GError **error);
bool tdad_cec_claims_has(TdadCecClaims *self, uint8_t opcode);
