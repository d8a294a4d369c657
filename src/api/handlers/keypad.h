/* Gives clients the names and states of the front-panel keys. */
#pragma once

#include "api/registry.h"
#include "keys/keypad.h"

/* Publishes org.tdad.Panel1 for `device`, until the returned export is released. */
TdadExport *tdad_export_keypad(TdadRegistry *registry, const char *device, TdadKeypad *keypad);
