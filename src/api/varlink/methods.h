/* Dispatches Varlink calls, either to the socket's own methods or to the registry. */
#pragma once

#include "api/varlink/connection.h"

/*
 * Checks `request` against its interface and runs the method. `call` is answered at once or later.
 */
void tdad_varlink_dispatch(TdadVarlinkShared *shared, const TdadVarlinkRequest *request,
                           TdadVarlinkCall *call);
