#include "construct/pack/writer.h"

#include "index/index.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* Writes that fill a huge page let the kernel cache the file, and later map it, in such. */
    WRITE_SIZE = 2 << 20,
    NAME_ATTEMPTS = 1000,
};

static lst_status_t create_beside(store_t *store, const char *path, lst_error_t *error)
{
    const char *slash = strrchr(path, '/');
    int directory = slash ? (int)(slash + 1 - path) : 0;
    size_t size = (size_t)directory + 64;
    char *name = malloc(size);
    if (!name)
        return FAIL_MEMORY(error);
    int fd = -1;
    errno = EEXIST;
    for (unsigned attempt = 0; fd < 0 && errno == EEXIST && attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(name, size, "%.*slstrie-%ld-%u.tmp", directory, path, (long)getpid(), attempt);
        fd = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (fd < 0) {
        lst_status_t status = FAIL_ERRNO(error, "%s: cannot write", store->name);
        free(name);
        return status;
    }
    store->is_file = true;
    store->fd = fd;
    store->temporary = name;
    return LST_OK;
}

lst_status_t lsti_store_create(store_t *store, const char *path, lst_error_t *error)
{
    struct stat facts;
    store->name = path;
    bool exists = stat(path, &facts) == 0;
    if (!exists && (errno != ENOENT || path[0] == '\0'))
        return FAIL_ERRNO(error, "%s: cannot write", path);
    if (exists && !S_ISREG(facts.st_mode))
        return FAIL(error, LST_ERR_IO, "%s: cannot write: an index must be a regular file", path);
    store->target = exists ? realpath(path, NULL) : strdup(path);
    if (!store->target)
        return errno == ENOMEM ? FAIL_MEMORY(error) : FAIL_ERRNO(error, "%s: cannot write", path);
    return create_beside(store, store->target, error);
}

static void remove_temporary(store_t *store)
{
    if (store->temporary)
        unlink(store->temporary);
    free(store->temporary);
    store->temporary = NULL;
}

lst_status_t lsti_store_create_scratch(store_t *store, const char *path, lst_error_t *error)
{
    char inside[4096];
    const char *directory = getenv("TMPDIR");
    store->name = path ? path : directory && *directory ? directory : "/tmp";
    snprintf(inside, sizeof inside, "%s/", store->name);
    TRY(create_beside(store, path ? path : inside, error));
    remove_temporary(store);
    return LST_OK;
}

lst_status_t lsti_store_write(store_t *store, uint64_t offset, const void *bytes, size_t size,
                              lst_error_t *error)
{
    if (!store->is_file && size > 0) {
        if (!lsti_pages_reserve(&store->memory, offset + size))
            return FAIL_MEMORY(error);
        memcpy((uint8_t *)store->memory.at + offset, bytes, size);
        return LST_OK;
    }
    for (size_t done = 0; done < size;) {
        ssize_t written =
            pwrite(store->fd, (const uint8_t *)bytes + done, size - done, (off_t)(offset + done));
        if (written < 0 && errno != EINTR)
            return FAIL_ERRNO(error, "%s: cannot write", store->name);
        done += written > 0 ? (size_t)written : 0;
    }
    return LST_OK;
}

lst_status_t lsti_store_read(const store_t *store, uint64_t offset, void *bytes, size_t size,
                             lst_error_t *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t got =
            pread(store->fd, (uint8_t *)bytes + done, size - done, (off_t)(offset + done));
        if (got == 0)
            errno = EIO;
        if (got <= 0 && errno != EINTR)
            return FAIL_ERRNO(error, "%s: cannot read back a temporary file", store->name);
        done += got > 0 ? (size_t)got : 0;
    }
    return LST_OK;
}

static lst_status_t close_and_rename(store_t *store, lst_error_t *error)
{
    store->is_file = false;
    if (close(store->fd) != 0 || rename(store->temporary, store->target) != 0)
        return FAIL_ERRNO(error, "%s: cannot write", store->name);
    free(store->temporary);
    store->temporary = NULL;
    return LST_OK;
}

/* The header goes last, after the rest is on the disk, so that no crash leaves a file that opens
 * but is not whole. */
static lst_status_t write_header(store_t *store, const header_t *header, lst_error_t *error)
{
    static const uint8_t slack[FILE_SLACK];
    TRY(lsti_store_write(store, header->file_size - sizeof slack, slack, sizeof slack, error));
    if (store->is_file && fsync(store->fd) != 0)
        return FAIL_ERRNO(error, "%s: cannot write", store->name);
    TRY(lsti_store_write(store, 0, header, sizeof *header, error));
    if (store->is_file && fsync(store->fd) != 0)
        return FAIL_ERRNO(error, "%s: cannot write", store->name);
    return LST_OK;
}

lst_status_t lsti_store_publish(store_t *store, const header_t *header, lst_index_t **index,
                                lst_error_t *error)
{
    TRY(write_header(store, header, error));
    if (index && store->is_file && !lsti_pages_map(&store->memory, store->fd, header->file_size))
        return FAIL_MAPPING(error, store->name);
    if (index)
        TRY(lsti_index_adopt(&store->memory, header->file_size, store->name, index, error));
    lst_status_t status = store->is_file ? close_and_rename(store, error) : LST_OK;
    if (status != LST_OK && index) {
        lst_index_close(*index);
        *index = NULL;
    }
    return status;
}

void lsti_store_discard(store_t *store)
{
    if (store->is_file)
        close(store->fd);
    remove_temporary(store);
    free(store->target);
    lsti_pages_free(&store->memory);
    *store = (store_t){0};
}

/* Lets the disk work while the build does, so that the final fsync has little to wait for. */
static void start_writeback(const store_t *store, uint64_t offset, size_t size)
{
#ifdef SYNC_FILE_RANGE_WRITE
    if (store->temporary && size == WRITE_SIZE)
        sync_file_range(store->fd, (off_t)offset, (off_t)size, SYNC_FILE_RANGE_WRITE);
#else
    (void)store, (void)offset, (void)size;
#endif
}

static void flush(stream_t *stream)
{
    size_t count = stream->held.count;
    stream->checksum = checksum(stream->checksum, stream->held.at, count);
    lsti_store_write(stream->store, stream->start + stream->size - count, stream->held.at, count,
                     &stream->error);
    start_writeback(stream->store, stream->start + stream->size - count, count);
    stream->held.count = 0;
}

void lsti_stream_write(stream_t *stream, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size && stream->error.status == LST_OK;) {
        size_t room = WRITE_SIZE - (stream->start + stream->size) % WRITE_SIZE;
        size_t piece = min_u64(size - done, room), held = stream->held.count;
        if (!vector_resize(&stream->held, held + piece)) {
            lsti_describe(&stream->error, LST_ERR_MEMORY, "out of memory");
            return;
        }
        memcpy(stream->held.at + held, (const uint8_t *)bytes + done, piece);
        stream->size += piece;
        done += piece;
        if (piece == room)
            flush(stream);
    }
}

void lsti_stream_write_bits(stream_t *stream, const uint64_t *values, size_t count, unsigned width)
{
    enum { CHUNK = 512 };
    uint8_t bytes[CHUNK * sizeof *values];
    uint64_t bits = stream->bits;
    unsigned bit_count = stream->bit_count;
    for (size_t i = 0; i < count;) {
        uint8_t *at = bytes;
        for (size_t stop = min_u64(i + CHUNK, count); i < stop; i++) {
            bits |= values[i] << bit_count;
            bit_count += width;
            at = append_integer(at, bits, bit_count / 8);
            bits >>= bit_count / 8 * 8;
            bit_count %= 8;
        }
        lsti_stream_write(stream, bytes, (size_t)(at - bytes));
    }
    stream->bits = bits;
    stream->bit_count = bit_count;
}

lst_status_t lsti_stream_status(const stream_t *stream, lst_error_t *error)
{
    if (error && stream->error.status != LST_OK)
        *error = stream->error;
    return stream->error.status;
}

lst_status_t lsti_stream_close(stream_t *stream, section_t *section, lst_error_t *error)
{
    lsti_stream_write(stream, &stream->bits, stream->bit_count > 0);
    if (stream->error.status == LST_OK)
        flush(stream);
    vector_free(&stream->held);
    *section = (section_t){stream->start, stream->size, stream->checksum};
    return lsti_stream_status(stream, error);
}
