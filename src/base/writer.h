/* Bytes that are written at any offset, into a file or into memory. */
#ifndef LSTRIE_BASE_WRITER_H
#define LSTRIE_BASE_WRITER_H

#include "base/pages.h"
#include "base/safe_file.h"

#include <lstrie/types.h>

/* A zeroed one is memory, and takes one writer at a time. */
typedef struct {
    safe_file_t file;
    const char *name; /* for messages */
    pages_t memory;
} writer_t;

/* Creates a file that lsti_writer_commit will rename to `path`. */
lst_status_t lsti_writer_create(writer_t *writer, const char *path, lst_error_t *error);

/* Creates a file without a name beside `path`, or if that is NULL among the system's own. */
lst_status_t lsti_writer_create_temporary(writer_t *writer, const char *path, lst_error_t *error);

lst_status_t lsti_writer_write(writer_t *writer, uint64_t offset, const void *bytes, size_t size,
                               lst_error_t *error);

/* For files. */
lst_status_t lsti_writer_read(const writer_t *writer, uint64_t offset, void *bytes, size_t size,
                              lst_error_t *error);

/* Describes the failure that errno has. */
lst_status_t lsti_writer_fail(const writer_t *writer, lst_error_t *error);

/* Gives a file its name. */
lst_status_t lsti_writer_commit(writer_t *writer, lst_error_t *error);

/* Removes a file that was not committed. */
void lsti_writer_discard(writer_t *writer);

#endif
