/* Looks up the C library's own definitions of the functions that this library replaces. */
#include "next.h"

#include <dlfcn.h>
#include <errno.h>

void *run_find_next(void **slot, const char *name)
{
    void *function = __atomic_load_n(slot, __ATOMIC_RELAXED);
    const int saved = errno;

    if (function)
        return function;
    function = dlsym(RTLD_NEXT, name);
    /* An older C library lacks some symbols. The program must not find that error in dlerror(). */
    if (!function)
        dlerror();
    __atomic_store_n(slot, function, __ATOMIC_RELAXED);
    errno = saved;
    return function;
}
