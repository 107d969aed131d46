/* Writing a file so that it appears whole or not at all: under a temporary name beside it, which is
 * renamed once the content is on the disk. It keeps the permissions of the file that it replaces,
 * and a symbolic link stays one, even if it dangles. The calls return false with errno set. */
#ifndef LSTRIE_BASE_SAFE_FILE_H
#define LSTRIE_BASE_SAFE_FILE_H

#include <stdbool.h>

/* A zeroed one is not open. */
typedef struct {
    bool is_open;
    int fd;
    char *temporary;   /* its name, while it has one that must be removed */
    char *destination; /* what it will replace, with links resolved */
} safe_file_t;

/* Starts a file that is to be `path`, which must be a regular file or nothing. Fails already if it
 * could not replace what is there. */
bool lsti_file_create(safe_file_t *file, const char *path);

/* Starts a file without a name in the directory of `path`, for data that is only read back. */
bool lsti_file_create_unnamed(safe_file_t *file, const char *path);

/* Syncs and renames. */
bool lsti_file_commit(safe_file_t *file);

/* Must follow a creation, however that went. Removes a file that was not committed. */
void lsti_file_discard(safe_file_t *file);

#endif
