/* org.tdad.Panel1 for the panel keys. */
#pragma once

#include "api/registry.h"
#include "keys/keypad.h"

TdadExport *tdad_export_keypad(TdadRegistry *registry, const char *device, TdadKeypad *keypad);
