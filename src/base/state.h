/* The life of a chip or adapter, as clients see it. */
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
