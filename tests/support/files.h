/* A test's own folder and the files in it. Whatever fails here fails the test. */
#pragma once

char *test_folder_new(void);

/* With all that is in it. Links are not followed. */
void test_folder_remove(const char *folder);

char *test_file_read(const char *folder, const char *name);
void test_file_write(const char *folder, const char *name, const char *text);
