#include "io/bytes/gzip.h"

#include <stdlib.h>
#include <string.h>

enum { GZIP_ONLY = 16 }; /* added to zlib's window size */

#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>

static bool open_fast(gzip_t *gzip)
{
    if ((gzip->fast = malloc(sizeof *gzip->fast)))
        isal_inflate_init(gzip->fast);
    return gzip->fast != NULL;
}

static int inflate_body(z_stream *stream, struct inflate_state *fast)
{
    fast->next_in = stream->next_in;
    fast->avail_in = stream->avail_in;
    fast->next_out = stream->next_out;
    fast->avail_out = stream->avail_out;
    int result = isal_inflate(fast);
    stream->next_in = fast->next_in;
    stream->avail_in = fast->avail_in;
    stream->next_out = fast->next_out;
    stream->avail_out = fast->avail_out;
    if (result == ISAL_DECOMP_OK)
        return fast->block_state == ISAL_BLOCK_FINISH ? Z_STREAM_END : Z_OK;
    stream->msg = result == ISAL_INCORRECT_CHECKSUM ? "incorrect data check" : "invalid block";
    return Z_DATA_ERROR;
}

/* With Z_BLOCK, zlib stops at the end of the header. */
static int inflate_member(gzip_t *gzip)
{
    if (gzip->header.done)
        return inflate_body(&gzip->stream, gzip->fast);
    int result = inflate(&gzip->stream, Z_BLOCK);
    isal_inflate_reset(gzip->fast);
    gzip->fast->crc_flag = ISAL_GZIP_NO_HDR_VER;
    return result;
}
#else
static bool open_fast(const gzip_t *gzip)
{
    (void)gzip;
    return true;
}

static int inflate_member(gzip_t *gzip)
{
    return inflate(&gzip->stream, Z_NO_FLUSH);
}
#endif

bool lsti_gzip_open(gzip_t *gzip)
{
    return inflateInit2(&gzip->stream, MAX_WBITS + GZIP_ONLY) == Z_OK && open_fast(gzip);
}

static void begin_member(gzip_t *gzip)
{
    memset(gzip->extra, 0, sizeof gzip->extra);
    gzip->header = (gz_header){.extra = gzip->extra, .extra_max = sizeof gzip->extra};
    inflateReset(&gzip->stream);
    inflateGetHeader(&gzip->stream, &gzip->header);
    gzip->has_data = false;
}

lst_status_t lsti_gzip_inflate(gzip_t *gzip)
{
    z_stream *stream = &gzip->stream;
    if (!gzip->inside_member)
        begin_member(gzip);
    uInt room = stream->avail_out;
    int result = inflate_member(gzip);
    gzip->has_data |= stream->avail_out < room;
    gzip->inside_member = result != Z_STREAM_END;
    gzip->may_hold_more = gzip->inside_member && stream->avail_out == 0;
    if (result == Z_OK || result == Z_STREAM_END || result == Z_BUF_ERROR)
        return LST_OK;
    stream->msg = stream->msg ? stream->msg : "invalid data";
    return result == Z_MEM_ERROR ? LST_ERR_MEMORY : LST_ERR_INPUT;
}

void lsti_gzip_close(gzip_t *gzip)
{
    if (gzip->stream.state)
        inflateEnd(&gzip->stream);
    free(gzip->fast);
}
