#include "io/bytes/source.h"

#include "base/status.h"

#include <fcntl.h>
#include <htslib/hts.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { GZIP_ONLY = 16 }; /* added to zlib's window size */

/* Not hopen, which would take a name such as "http:x" or "data:x" for a URL. */
static lst_status_t open_file(source_t *source, const char *path, lst_error_t *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    source->name = strdup(is_stdin ? "standard input" : path);
    if (!source->name)
        return FAIL_MEMORY(error);
    int descriptor =
        is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL_ERRNO(error, "cannot open %s", source->name);
    source->file = hdopen(descriptor, "r");
    if (!source->file) {
        close(descriptor);
        return FAIL_MEMORY(error);
    }
    return LST_OK;
}

lst_status_t lsti_source_open(source_t *source, const char *path, lst_error_t *error)
{
    TRY(open_file(source, path, error));
    unsigned char magic[2] = {0};
    if (hpeek(source->file, magic, sizeof magic) < 0)
        return FAIL_ERRNO(error, "cannot read %s", source->name);
    source->is_compressed = memcmp(magic, "\x1f\x8b", sizeof magic) == 0;
    if (!source->is_compressed)
        return LST_OK;
    htsFormat format;
    if (hts_detect_format(source->file, &format) < 0)
        return herrno(source->file) ? FAIL_ERRNO(error, "cannot read %s", source->name)
                                    : FAIL_MEMORY(error);
    source->is_bam = format.format == bam && format.compression == bgzf;
    if (inflateInit2(&source->stream, MAX_WBITS + GZIP_ONLY) != Z_OK)
        return FAIL_MEMORY(error);
    return LST_OK;
}

void lsti_source_close(source_t *source)
{
    if (source->stream.state)
        inflateEnd(&source->stream);
    if (source->file)
        hclose_abruptly(source->file); /* nothing was written, so nothing can be lost */
    free(source->name);
}

lst_status_t lsti_source_cut_short(const source_t *source, lst_error_t *error)
{
    return FAIL(error, LST_ERR_INPUT,
                "%s: the compressed data is cut short%s; copy or download the file again",
                source->name, source->lacks_end_marker ? " (no BGZF end marker)" : "");
}

static lst_status_t read_file(source_t *source, unsigned char *bytes, size_t size, size_t *count,
                              lst_error_t *error)
{
    ssize_t result = hread(source->file, bytes, size);
    if (result < 0)
        return FAIL_ERRNO(error, "cannot read %s", source->name);
    *count = (size_t)result;
    return LST_OK;
}

static void begin_member(source_t *source)
{
    memset(source->member_extra, 0, sizeof source->member_extra);
    source->member =
        (gz_header){.extra = source->member_extra, .extra_max = sizeof source->member_extra};
    inflateReset(&source->stream);
    inflateGetHeader(&source->stream, &source->member);
    source->inside_member = true;
}

/* A BGZF file is a row of gzip members, each marked in its header, of which the last is empty. */
static lst_status_t end_member(source_t *source, lst_error_t *error)
{
    bool is_block = memcmp(source->member_extra, "BC\2\0", sizeof source->member_extra) == 0;
    if (source->lacks_end_marker && !is_block)
        return lsti_source_cut_short(source, error);
    source->lacks_end_marker = is_block && source->stream.total_out > 0;
    source->inside_member = false;
    return LST_OK;
}

static lst_status_t inflate_some(source_t *source, lst_error_t *error)
{
    if (!source->inside_member)
        begin_member(source);
    int result = inflate(&source->stream, Z_NO_FLUSH);
    if (result == Z_OK)
        return LST_OK;
    if (result == Z_STREAM_END)
        return end_member(source, error);
    if (result == Z_MEM_ERROR)
        return FAIL_MEMORY(error);
    return FAIL(error, LST_ERR_INPUT,
                "%s: the compressed data is corrupt near byte %lld (%s); copy or download the "
                "file again",
                source->name, (long long)htell(source->file) - source->stream.avail_in,
                source->stream.msg ? source->stream.msg : zError(result));
}

lst_status_t lsti_source_read(source_t *source, unsigned char *bytes, size_t size, size_t *count,
                              lst_error_t *error)
{
    if (!source->is_compressed)
        return read_file(source, bytes, size, count, error);
    z_stream *stream = &source->stream;
    stream->next_out = bytes;
    stream->avail_out = (uInt)size;
    while (stream->avail_out > 0) {
        if (stream->avail_in == 0) {
            size_t arrived = 0;
            TRY(read_file(source, source->compressed, sizeof source->compressed, &arrived, error));
            if (arrived == 0 && (source->inside_member || source->lacks_end_marker))
                return lsti_source_cut_short(source, error);
            if (arrived == 0)
                break;
            stream->next_in = source->compressed;
            stream->avail_in = (uInt)arrived;
        }
        TRY(inflate_some(source, error));
    }
    *count = size - stream->avail_out;
    return LST_OK;
}
