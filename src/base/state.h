/* The state of a chip or a kernel CEC adapter, as it is shown to clients. */
#pragma once

typedef enum {
    TDAD_STATE_STARTING,
    TDAD_STATE_READY,
    TDAD_STATE_UNREACHABLE,
} TdadState;

static inline const char *tdad_state_name(TdadState state)
{
    static const char *const names[] = {"starting", "ready", "unreachable"};

    return names[state];
}
