/* The socket's methods: the few of its own, and the way to the registry for all the others. */
#pragma once

#include "api/varlink/connection.h"

/* Checks the request against its interface, and sees that `call` is ended, now or later. */
void tdad_varlink_dispatch(TdadVarlinkHub *hub, const TdadVarlinkRequest *request,
                           TdadVarlinkCall *call);
