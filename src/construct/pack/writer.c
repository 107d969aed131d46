#include "construct/pack/writer.h"

#include "index/index.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    /* Writes that fill a huge page let the kernel cache the file, and later map it, in such. */
    WRITE_SIZE = 2 << 20,

};

/* The header goes last, after the rest is on the disk, so that no crash leaves a file that opens
 * but is not whole. */
static lst_status_t write_header(writer_t *writer, const header_t *header, lst_error_t *error)
{
    static const uint8_t slack[FILE_SLACK];
    TRY(lsti_writer_write(writer, header->file_size - sizeof slack, slack, sizeof slack, error));
    if (writer->file.is_open && fsync(writer->file.fd) != 0)
        return lsti_writer_fail(writer, error);
    return lsti_writer_write(writer, 0, header, sizeof *header, error);
}

lst_status_t lsti_writer_publish(writer_t *writer, const header_t *header, lst_index_t **index,
                                 lst_error_t *error)
{
    TRY(write_header(writer, header, error));
    if (index && writer->file.is_open &&
        !lsti_pages_map(&writer->memory, writer->file.fd, header->file_size))
        return FAIL_MAPPING(error, writer->name);
    if (index)
        TRY(lsti_index_adopt(&writer->memory, header->file_size, writer->name, index, error));
    lst_status_t status = lsti_writer_commit(writer, error);
    if (status != LST_OK && index) {
        lst_index_close(*index);
        *index = NULL;
    }
    return status;
}

/* Lets the disk work while the build does, so that the final fsync has little to wait for. */
static void start_writeback(const writer_t *writer, uint64_t offset, size_t size)
{
#ifdef SYNC_FILE_RANGE_WRITE
    if (writer->file.temporary && size == WRITE_SIZE)
        sync_file_range(writer->file.fd, (off_t)offset, (off_t)size, SYNC_FILE_RANGE_WRITE);
#else
    (void)writer, (void)offset, (void)size;
#endif
}

static void flush(stream_t *stream)
{
    size_t count = stream->held.count;
    stream->checksum = checksum(stream->checksum, stream->held.at, count);
    lsti_writer_write(stream->writer, stream->start + stream->size - count, stream->held.at, count,
                      &stream->error);
    start_writeback(stream->writer, stream->start + stream->size - count, count);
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
