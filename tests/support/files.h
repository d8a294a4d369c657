/* Temporary folders and files for tests. Any error in these functions fails the test. */
#pragma once

char *test_folder_new(void);

/* Removes the folder and everything in it. Links are not followed. */
void test_folder_remove(const char *folder);

char *test_file_read(const char *folder, const char *name);
void test_file_write(const char *folder, const char *name, const char *text);
