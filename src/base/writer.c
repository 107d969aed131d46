#include "base/writer.h"

#include "base/status.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

lst_status_t lsti_writer_fail(const writer_t *writer, lst_error_t *error)
{
    return errno == ENOMEM ? FAIL_MEMORY(error)
                           : FAIL_ERRNO(error, "%s: cannot write", writer->name);
}

lst_status_t lsti_writer_create(writer_t *writer, const char *path, lst_error_t *error)
{
    struct stat facts;
    writer->name = path;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return FAIL(error, LST_ERR_IO, "%s: cannot write: an index must be a regular file", path);
    return lsti_file_create(&writer->file, path) ? LST_OK : lsti_writer_fail(writer, error);
}

lst_status_t lsti_writer_create_temporary(writer_t *writer, const char *path, lst_error_t *error)
{
    char inside[4096];
    const char *directory = getenv("TMPDIR");
    writer->name = path ? path : directory && *directory ? directory : "/tmp";
    snprintf(inside, sizeof inside, "%s/", writer->name);
    return lsti_file_create_unnamed(&writer->file, path ? path : inside)
               ? LST_OK
               : lsti_writer_fail(writer, error);
}

lst_status_t lsti_writer_write(writer_t *writer, uint64_t offset, const void *bytes, size_t size,
                               lst_error_t *error)
{
    if (!writer->file.is_open && size > 0) {
        if (!lsti_pages_reserve(&writer->memory, offset + size))
            return FAIL_MEMORY(error);
        memcpy((uint8_t *)writer->memory.at + offset, bytes, size);
        return LST_OK;
    }
    for (size_t done = 0; done < size;) {
        ssize_t written = pwrite(writer->file.fd, (const uint8_t *)bytes + done, size - done,
                                 (off_t)(offset + done));
        if (written < 0 && errno != EINTR)
            return lsti_writer_fail(writer, error);
        done += written > 0 ? (size_t)written : 0;
    }
    return LST_OK;
}

lst_status_t lsti_writer_read(const writer_t *writer, uint64_t offset, void *bytes, size_t size,
                              lst_error_t *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t got =
            pread(writer->file.fd, (uint8_t *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0)
            errno = EIO;
        if (got <= 0 && errno != EINTR)
            return FAIL_ERRNO(error, "%s: cannot read back a temporary file", writer->name);
        done += got > 0 ? (size_t)got : 0;
    }
    return LST_OK;
}

lst_status_t lsti_writer_commit(writer_t *writer, lst_error_t *error)
{
    return !writer->file.is_open || lsti_file_commit(&writer->file)
               ? LST_OK
               : lsti_writer_fail(writer, error);
}

void lsti_writer_discard(writer_t *writer)
{
    lsti_file_discard(&writer->file);
    lsti_pages_free(&writer->memory);
    *writer = (writer_t){0};
}
