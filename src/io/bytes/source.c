#include "io/bytes/source.h"

#include "base/status.h"

#include <fcntl.h>
#include <htslib/hts.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Not hopen, which would take a name such as "http:x" or "data:x" for a URL. */
static lst_status_t open_file(source_t *source, const char *path, const char *name,
                              lst_error_t *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    source->name = strdup(name ? name : is_stdin ? "standard input" : path);
    if (!source->name)
        return FAIL_MEMORY(error);
    int descriptor =
        is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL_ERRNO(error, "cannot open %s", source->name);
    struct stat file;
    source->is_regular = fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode);
    source->file = hdopen(descriptor, "r");
    if (!source->file) {
        close(descriptor);
        return FAIL_MEMORY(error);
    }
    return LST_OK;
}

lst_status_t lsti_source_open(source_t *source, const char *path, const char *name,
                              lst_error_t *error)
{
    TRY(open_file(source, path, name, error));
    unsigned char magic[2] = {0};
    if (hpeek(source->file, magic, sizeof magic) < 0)
        return FAIL_ERRNO(error, "cannot read %s", source->name);
    source->is_compressed = memcmp(magic, "\x1f\x8b", sizeof magic) == 0;
    if (!source->is_compressed)
        return LST_OK;
    /* Detection waits for kilobytes. BAM's members have an extra field, which plain gzip's lack. */
    enum { FLAGS = 3, HAS_EXTRA = 4 };
    unsigned char header[FLAGS + 1] = {0};
    htsFormat format = {0};
    if (hpeek(source->file, header, sizeof header) < 0)
        return FAIL_ERRNO(error, "cannot read %s", source->name);
    if ((header[FLAGS] & HAS_EXTRA) && hts_detect_format(source->file, &format) < 0)
        return herrno(source->file) ? FAIL_ERRNO(error, "cannot read %s", source->name)
                                    : FAIL_MEMORY(error);
    source->is_bam = format.format == bam && format.compression == bgzf;
    return lsti_gzip_open(&source->gzip) ? LST_OK : FAIL_MEMORY(error);
}

void lsti_source_close(source_t *source)
{
    lsti_ahead_stop(source->ahead);
    lsti_gzip_close(&source->gzip);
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
    hFILE *file = source->file;
    ssize_t result = source->is_eager ? hpeek(file, bytes, 1) : 0;
    if (result > 0 && (size_t)(file->end - file->begin) < size)
        size = (size_t)(file->end - file->begin); /* what has arrived */
    if (result >= 0)
        result = hread(file, bytes, size);
    if (result < 0)
        return FAIL_ERRNO(error, "cannot read %s", source->name);
    *count = (size_t)result;
    return LST_OK;
}

/* A BGZF file is a row of gzip members, each marked in its header, of which the last is empty. */
static lst_status_t end_member(source_t *source, lst_error_t *error)
{
    bool is_block = memcmp(source->gzip.extra, "BC\2\0", sizeof source->gzip.extra) == 0;
    if (source->lacks_end_marker && !is_block)
        return lsti_source_cut_short(source, error);
    source->lacks_end_marker = is_block && source->gzip.has_data;
    return LST_OK;
}

static lst_status_t inflate_some(source_t *source, lst_error_t *error)
{
    lst_status_t status = lsti_gzip_inflate(&source->gzip);
    if (status == LST_OK)
        return source->gzip.inside_member ? LST_OK : end_member(source, error);
    if (status == LST_ERR_MEMORY)
        return FAIL_MEMORY(error);
    return FAIL(error, LST_ERR_INPUT,
                "%s: the compressed data is corrupt near byte %lld (%s); copy or download the "
                "file again",
                source->name, (long long)htell(source->file) - source->gzip.stream.avail_in,
                source->gzip.stream.msg);
}

static lst_status_t read_inflated(void *context, unsigned char *bytes, size_t size, size_t *count,
                                  lst_error_t *error)
{
    source_t *source = context;
    z_stream *stream = &source->gzip.stream;
    stream->next_out = bytes;
    stream->avail_out = (uInt)size;
    while (stream->avail_out > 0) {
        if (stream->avail_in == 0 && !source->gzip.may_hold_more) {
            if (source->is_eager && stream->avail_out < size)
                break;
            size_t arrived = 0;
            TRY(read_file(source, source->compressed, sizeof source->compressed, &arrived, error));
            if (arrived == 0 && (source->gzip.inside_member || source->lacks_end_marker))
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

/* A thread that waited on a pipe could not be stopped. */
void lsti_source_inflate_ahead(source_t *source, size_t size)
{
    if (source->is_compressed && source->is_regular && !source->is_eager)
        source->ahead = lsti_ahead_start(read_inflated, source, size);
}

lst_status_t lsti_source_read(source_t *source, unsigned char *bytes, size_t size, size_t *count,
                              lst_error_t *error)
{
    if (source->ahead)
        return lsti_ahead_take(source->ahead, bytes, count, error);
    return source->is_compressed ? read_inflated(source, bytes, size, count, error)
                                 : read_file(source, bytes, size, count, error);
}
