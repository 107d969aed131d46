/* A source as text, a chunk at a time. Whatever the file had, the parsers see UTF-8 or single
 * bytes, lines that all end in LF, and no byte-order mark at the start of a line. */
#ifndef LSTRIE_IO_BYTES_DECODER_H
#define LSTRIE_IO_BYTES_DECODER_H

#include "base/typeset.h"
#include "io/bytes/block.h"
#include "io/bytes/source.h"

#define UTF8_MARK "\xef\xbb\xbf"

enum {
    END_OF_TEXT = -1,
    TEXT_CHUNK = 1 << 16,        /* bytes read at once; few enough to stay in the cache */
    TEXT_LOOK_AHEAD = 1 << 14,   /* bytes that a parser may read and then go back over */
    TEXT_MARGIN = 4 * BLOCK_SIZE /* room for bytes held over, and for a block past the end */
};

typedef enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding_t;

typedef struct {
    /* What is left of the chunk. `*end` is NUL, and no chunk ends inside a character. */
    const char *at;
    char *end;
    uint64_t line; /* of `at`, from 1 */

    /* A failure to read looks like the end of the text, so that the parsers need not check at each
     * byte. Their caller looks here before it believes them. */
    lst_error_t failure;

    source_t *source;
    encoding_t encoding;
    bool exhausted;
    char last;   /* of the chunks before this one */
    size_t held; /* bytes at the start of `raw` that wait for those after them */
    unsigned char raw[TEXT_CHUNK + TEXT_MARGIN];
    char decoded[2 * (TEXT_CHUNK + TEXT_MARGIN) + TEXT_LOOK_AHEAD];
} decoded_file_t;

/* Reads the first chunk into a zeroed `text`, and refuses a file that is no text. */
lst_status_t lsti_text_open(decoded_file_t *text, source_t *source, lst_error_t *error);

/* Replaces a chunk that is used up. False at the end. */
bool lsti_text_refill(decoded_file_t *text);

/* Lengthens a chunk of under TEXT_LOOK_AHEAD bytes. False if it is longer, or is the last. */
bool lsti_text_read_on(decoded_file_t *text);

typedef struct {
    const char *at;
    uint64_t line;
    bool exhausted;
} text_place_t;

/* Until text_go_back, the text ends early, though not within the next TEXT_LOOK_AHEAD bytes. */
text_place_t lsti_text_look_ahead(decoded_file_t *text);

static inline void text_go_back(decoded_file_t *text, text_place_t place)
{
    text->at = place.at;
    text->line = place.line;
    text->exhausted = place.exhausted;
}

static inline int text_peek(decoded_file_t *text)
{
    return text->at < text->end || lsti_text_refill(text) ? (unsigned char)*text->at : END_OF_TEXT;
}

static inline void text_pass_newline(decoded_file_t *text)
{
    text->at++;
    text->line++;
}

/* Passes any blanks and peeks at what follows them. */
static inline int text_skip_blanks(decoded_file_t *text)
{
    while (text_peek(text) != END_OF_TEXT && blank_size(text->at) > 0)
        text->at += blank_size(text->at);
    return text_peek(text);
}

#endif
