/*
 * The one folder that targets may touch. A configuration can name any file, so the functions by
 * which parsers reach files are wrapped at link time, and to them nothing else exists.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Made in $TMPDIR at the first call. */
const char *fuzz_scratch_folder(void);

/* Leaves the folder with this file alone, and returns its path. */
char *fuzz_scratch_write(const char *name, const uint8_t *data, size_t size);

void fuzz_scratch_remove(void);
