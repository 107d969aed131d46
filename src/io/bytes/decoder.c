#include "io/bytes/decoder.h"

#include "base/status.h"
#include "io/bytes/foreign.h"

enum {
    LOOKAHEAD = 8, /* no step of decoding looks at more bytes */
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_BITS = 10,
    REPLACEMENT_CHARACTER = 0xfffd
};

static char last_written(const decoded_file_t *text)
{
    return *(text->end > text->decoded ? text->end - 1 : &text->last);
}

static void put_character(decoded_file_t *text, uint32_t character)
{
    static const unsigned char leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    int tail = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *text->end++ = (char)(leads[tail] | character >> 6 * tail);
    while (tail-- > 0)
        *text->end++ = (char)(0x80 | (character >> 6 * tail & 0x3f));
}

static uint32_t unit_at(const decoded_file_t *text, const unsigned char *in)
{
    if (text->encoding == BYTES)
        return in[0];
    return (uint32_t)(text->encoding == UTF16_BIG ? in[0] << 8 | in[1] : in[1] << 8 | in[0]);
}

/* The size of the byte-order mark at `in`, or 0. A mark sets the encoding. */
static size_t obey_mark(decoded_file_t *text, const unsigned char *in)
{
    static const char *const marks[] = {
        [BYTES] = UTF8_MARK, [UTF16_LITTLE] = "\xff\xfe", [UTF16_BIG] = "\xfe\xff"};
    for (encoding_t encoding = BYTES; encoding <= UTF16_BIG; encoding++) {
        if (memcmp(in, marks[encoding], strlen(marks[encoding])) == 0) {
            text->encoding = encoding;
            return strlen(marks[encoding]);
        }
    }
    return 0;
}

/* Each take_ function decodes what it can at `in` and returns the number of bytes that it used. */

/* A mark is where a file starts, also in the middle of files joined by cat. If the file before
 * lacked its last newline, supply that. Before other text the mark may be a stray one inside a
 * line, so it is left for the parser to judge. */
static size_t take_mark(decoded_file_t *text, const unsigned char *in)
{
    size_t size = obey_mark(text, in);
    if (size == 0 || last_written(text) == '\n' || obey_mark(text, in + size) > 0)
        return size;
    uint32_t next = unit_at(text, in + size);
    if (next != '\0' && next != '\r' && next != '\n')
        put_character(text, next <= '~' && strchr(">@;#!", (int)next) ? '\n' : 0xfeff);
    return size;
}

static size_t take_carriage_return(decoded_file_t *text, const unsigned char *in, size_t unit_size)
{
    *text->end++ = '\n';
    return unit_at(text, in + unit_size) == '\n' ? 2 * unit_size : unit_size;
}

static block_t is_plain(block_t bytes)
{
    return (bytes > 0) & (bytes != '\r');
}

static size_t take_bytes(decoded_file_t *text, const unsigned char *in)
{
    size_t size = copy_while(text->end, in, is_plain);
    if (size > 0) {
        text->end += size;
        return size;
    }
    if (*in == '\r')
        return take_carriage_return(text, in, 1);
    do
        *text->end++ = (char)in[size++];
    while (size < 4 && (in[size] & 0xc0) == 0x80);
    return size;
}

/* Whether an unmarked file of single bytes has been joined to the UTF-16 before it. */
static bool starts_narrow_file(const decoded_file_t *text, const unsigned char *in)
{
    if (last_written(text) != '\n' || (in[0] != '>' && in[0] != '@'))
        return false;
    for (size_t i = 1; i < LOOKAHEAD; i++)
        if (in[i] < '\t' || in[i] > '~')
            return false;
    return true;
}

static size_t take_utf16(decoded_file_t *text, const unsigned char *in)
{
    if (starts_narrow_file(text, in)) {
        text->encoding = BYTES;
        return take_bytes(text, in);
    }
    uint32_t unit = unit_at(text, in);
    if (unit == '\r')
        return take_carriage_return(text, in, 2);
    uint32_t high = unit - HIGH_SURROGATE, low = unit_at(text, in + 2) - LOW_SURROGATE;
    if ((high | low) >> SURROGATE_BITS == 0) {
        put_character(text, 0x10000 + (high << SURROGATE_BITS | low));
        return 4;
    }
    put_character(text, high >> SURROGATE_BITS < 2 ? REPLACEMENT_CHARACTER : unit);
    return 2;
}

/* Decodes the `size` bytes of `raw`, but for the last few if more are to come. No step looks past
 * the end of a line of single bytes, so such a line need not wait. */
static lst_status_t decode(decoded_file_t *text, size_t size)
{
    memset(text->raw + size, 0, LOOKAHEAD);
    size_t used = 0, limit = text->exhausted ? size : size > LOOKAHEAD ? size - LOOKAHEAD : 0;
    size_t lines_end = text->source->is_eager ? size : 0;
    while (lines_end > limit && text->raw[lines_end - 1] != '\n')
        lines_end--;
    while (used < limit || (used < lines_end && text->encoding == BYTES)) {
        const unsigned char *in = text->raw + used;
        size_t step = *in >= (unsigned char)UTF8_MARK[0] ? take_mark(text, in) : 0;
        if (step == 0)
            step = text->encoding == BYTES ? take_bytes(text, in) : take_utf16(text, in);
        used += step;
    }
    if (used > size)
        return FAIL(&text->failure, LST_ERR_INPUT,
                    "%s: the UTF-16 text is cut short in the middle of a character",
                    text->source->name);
    text->held = size - used;
    memmove(text->raw, text->raw + used, text->held);
    if (text->exhausted && last_written(text) != '\n')
        *text->end++ = '\n';
    return LST_OK;
}

/* What is left of the old chunk stays before the new one. */
static lst_status_t read_chunk(decoded_file_t *text)
{
    bool is_first = !text->at;
    size_t count = 0, left = is_first ? 0 : (size_t)(text->end - text->at);
    if (!is_first) {
        text->last = last_written(text);
        memmove(text->decoded, text->at, left);
    }
    text->at = text->decoded;
    text->end = text->decoded + left;
    TRY(lsti_source_read(text->source, text->raw + text->held, TEXT_CHUNK, &count, &text->failure));
    text->exhausted = count < (text->source->is_eager ? 1 : TEXT_CHUNK);
    if (is_first)
        TRY(lsti_refuse_foreign_bytes(text->source->name, text->raw, count, &text->failure));
    return decode(text, text->held + count);
}

static void fill(decoded_file_t *text, size_t wanted)
{
    while ((!text->at || (size_t)(text->end - text->at) < wanted) && !text->exhausted) {
        if (read_chunk(text) != LST_OK) {
            text->end = text->decoded;
            text->exhausted = true;
        }
        *text->end = '\0';
    }
}

bool lsti_text_refill(decoded_file_t *text)
{
    fill(text, 1);
    return text->at < text->end;
}

bool lsti_text_read_on(decoded_file_t *text)
{
    size_t size = (size_t)(text->end - text->at);
    if (size < TEXT_LOOK_AHEAD)
        fill(text, size + 1);
    return (size_t)(text->end - text->at) > size;
}

text_place_t lsti_text_look_ahead(decoded_file_t *text)
{
    fill(text, TEXT_LOOK_AHEAD);
    text_place_t place = {text->at, text->line, text->exhausted};
    text->exhausted = true;
    return place;
}

lst_status_t lsti_text_open(decoded_file_t *text, source_t *source, lst_error_t *error)
{
    text->source = source;
    text->line = 1;
    text->last = '\n';
    lsti_text_refill(text);
    if (text->failure.status != LST_OK)
        return FAIL(error, text->failure.status, "%s", text->failure.message);
    return lsti_refuse_foreign_text(source->name, text->at, (size_t)(text->end - text->at), error);
}
