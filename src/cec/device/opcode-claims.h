/* The opcodes that clients have claimed. The daemon leaves it to them to answer those messages. */
#pragma once

#include <stdint.h>

#include "base/peer.h"

/* Signal: "changed" (), emitted when a claim begins or ends. */
#define TDAD_TYPE_CEC_CLAIMS (tdad_cec_claims_get_type())
G_DECLARE_FINAL_TYPE(TdadCecClaims, tdad_cec_claims, TDAD, CEC_CLAIMS, GObject)

TdadCecClaims *tdad_cec_claims_new(void);

/*
 * Claims an opcode for `peer` until it releases it or disconnects. It fails if another client has
 * claimed the opcode.
 */
bool tdad_cec_claims_add(TdadCecClaims *self, TdadPeer *peer, uint8_t opcode, GError **error);

/* Ends a claim. It fails with TDAD_ERROR_NOT_FOUND if `peer` has not claimed the opcode. */
bool tdad_cec_claims_release(TdadCecClaims *self, TdadPeer *peer, uint8_t opcode, GError **error);

/* True if any client has claimed the opcode. */
bool tdad_cec_claims_has(TdadCecClaims *self, uint8_t opcode);
