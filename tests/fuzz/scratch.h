/*
 * The only folder that fuzz targets may use. A configuration can name any file, so the functions
 * with which parsers open files are wrapped at link time. They report that any file outside this
 * folder does not exist.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The first call creates the folder in $TMPDIR. */
const char *fuzz_scratch_folder(void);

/* Empties the folder, writes this file into it, and returns the file's path. */
char *fuzz_scratch_write(const char *name, const uint8_t *data, size_t size);

void fuzz_scratch_remove(void);
