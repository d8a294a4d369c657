/* Defines functions that replace those of the C library, and finds the replaced ones. */
#pragma once

/* Returns the next definition of the symbol `name` after this library's, and caches it in *slot. */
void *run_find_next(void **slot, const char *name);

/*
 * Starts the definition of the exported symbol `name`. The C function is called hook_NAME, because
 * the C library's headers rename some calls, depending on _FILE_OFFSET_BITS and _TIME_BITS. The
 * replaced function is looked up at load time, since dlsym() is not safe in a signal handler.
 */
#define RUN_HOOK(type, name, ...)                                                                  \
    static void *next_##name;                                                                      \
    __attribute__((constructor)) static void find_##name(void)                                     \
    {                                                                                              \
        run_find_next(&next_##name, #name);                                                        \
    }                                                                                              \
    __attribute__((visibility("default"))) type hook_##name(__VA_ARGS__) __asm__(#name);           \
    type hook_##name(__VA_ARGS__)

/* The function that RUN_HOOK has replaced. */
#define RUN_NEXT(name) ((__typeof__(&hook_##name))run_find_next(&next_##name, #name))
