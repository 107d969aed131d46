/* Getting sequences back: symbols from the tape, and their spelling from the marks. */
#include "index/index.h"

#include <inttypes.h>

enum {
    CODE_COUNT = 1 + (1 << 5), /* a gap, and all that five damaged bits can hold */
    PIECE_LENGTH = 1 << 14,    /* its codes are still in the cache when they are spelt */
    PREFETCH_AHEAD = 8,
};

/* The letter of each code in one style. */
static void style_letters(alphabet_t alphabet, uint64_t style, bool complement,
                          char letters[CODE_COUNT])
{
    letters[GAP] = (char)(style & STYLE_GAP_LETTER);
    for (unsigned symbol = 0; symbol < 1U << alphabet.bits; symbol++)
        letters[symbol + 1] = letter_of(alphabet, symbol);
    if (style & STYLE_URACIL && is_dna(alphabet))
        letters[DNA.size] = 'U';
    for (unsigned code = 0; code <= alphabet.size; code++) {
        if (style & STYLE_LOWER_CASE && letters[code] >= 'A' && letters[code] <= 'Z')
            letters[code] = (char)(letters[code] - 'A' + 'a');
        if (complement)
            letters[code] = lsti_complement(letters[code]);
    }
}

static void translate(const char *letters, char *codes, uint64_t length)
{
#pragma GCC unroll 8
    for (uint64_t i = 0; i < length; i++)
        codes[i] = letters[(uint8_t)codes[i]];
}

bool lsti_has_lower_case(const lst_index_t *index, span_t span)
{
    spelling_t spelling = spelling_of(index);
    const uint64_t *marks = spelling.marks;
    uint64_t next = mark_after(spelling, span.start), styles = next > 0 ? marks[next - 1] : 0;
    for (; next < spelling.count && marks[next] >> STYLE_BITS < span.end; next++)
        styles |= marks[next];
    return styles & STYLE_LOWER_CASE;
}

/* Turns the codes of the positions in `span` into letters. */
static void spell(const lst_index_t *index, span_t span, bool complement, char *codes)
{
    spelling_t spelling = spelling_of(index);
    const uint64_t *marks = spelling.marks;
    uint64_t count = spelling.count, next = mark_after(spelling, span.start);
    for (uint64_t position = span.start; position < span.end; next++) {
        char letters[CODE_COUNT];
        style_letters(index->alphabet, next > 0 ? marks[next - 1] : STYLE_AT_FIRST, complement,
                      letters);
        uint64_t stop = next < count ? min_u64(marks[next] >> STYLE_BITS, span.end) : span.end;
        stop = max_u64(stop, position); /* damaged marks may go backwards */
        translate(letters, codes + (position - span.start), stop - position);
        position = stop;
    }
}

static void extract_piece(const lst_index_t *index, span_t span, bool reverse,
                          lst_spelling_t spelling, char *out)
{
    static const char numbers[2][5] = {{4, 0, 1, 2, 3}, {4, 3, 2, 1, 0}};
    uint64_t length = span.end - span.start;
    lsti_tape_codes(index->alphabet, &index->tape, span.start, length, (uint8_t *)out);
    if (spelling == LST_SPELL_AS_WRITTEN)
        spell(index, span, reverse, out);
    else
        translate(numbers[reverse], out, length);
    if (reverse)
        reverse_bytes((uint8_t *)out, length);
}

static lst_status_t span_of_region(const lst_index_t *index, const lst_region_t *region,
                                   span_t *span, lst_error_t *error)
{
    lst_sequence_t sequence;
    TRY(lst_index_sequence(index, region->sequence, &sequence, error));
    if (region->start > region->end || region->end > sequence.length)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "%s: [%" PRIu64 ", %" PRIu64 ") is not within the %" PRIu64
                    " symbols of %.200s",
                    index->name, region->start, region->end, sequence.length, sequence.name);
    uint64_t origin = sequence_span(index, region->sequence).start;
    *span = (span_t){origin + region->start, origin + region->end};
    return LST_OK;
}

static lst_status_t extract_region(const lst_index_t *index, const lst_region_t *region,
                                   lst_strand_t strand, lst_spelling_t spelling, char *out,
                                   lst_error_t *error)
{
    span_t span;
    TRY(span_of_region(index, region, &span, error));
    uint64_t length = span.end - span.start;
    bool reverse = strand == LST_STRAND_REVERSE;
    for (uint64_t done = 0, size; done < length; done += size) {
        size = min_u64(length - done, PIECE_LENGTH);
        uint64_t from = span.start + (reverse ? length - done - size : done);
        extract_piece(index, (span_t){from, from + size}, reverse, spelling, out + done);
    }
    return LST_OK;
}

static void prefetch_region(const lst_index_t *index, const lst_region_t *region)
{
    if (region->sequence < index->header.sequences)
        prefetch(tape_address(index->alphabet, &index->tape,
                              sequence_span(index, region->sequence).start + region->start));
}

static lst_status_t check_request(const lst_index_t *index, lst_strand_t strand,
                                  lst_spelling_t spelling, lst_error_t *error)
{
    if ((unsigned)strand > LST_STRAND_REVERSE || (unsigned)spelling > LST_SPELL_CODES)
        return FAIL(error, LST_ERR_ARGUMENT, "unknown strand or spelling");
    TRY(lsti_require(index, LST_CAN_EXTRACT, "their symbols", error));
    if (!is_dna(index->alphabet) && (strand == LST_STRAND_REVERSE || spelling == LST_SPELL_CODES))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds protein, which has no %s", index->name,
                    strand == LST_STRAND_REVERSE ? "reverse strand" : "numeric codes");
    return LST_OK;
}

lst_status_t lst_extract_batch(const lst_index_t *index, const lst_region_t *regions, size_t count,
                               lst_strand_t strand, lst_spelling_t spelling, char *out,
                               lst_error_t *error)
{
    TRY(check_request(index, strand, spelling, error));
    for (size_t i = 0, done = 0; i < count; i++) {
        if (i + PREFETCH_AHEAD < count)
            prefetch_region(index, &regions[i + PREFETCH_AHEAD]);
        TRY(extract_region(index, &regions[i], strand, spelling, done ? out + done : out, error));
        done += regions[i].end - regions[i].start;
    }
    return LST_OK;
}

lst_status_t lst_extract(const lst_index_t *index, const lst_region_t *region, lst_strand_t strand,
                         lst_spelling_t spelling, char *out, lst_error_t *error)
{
    return lst_extract_batch(index, region, 1, strand, spelling, out, error);
}

/* A row of packed bases. Its last byte is written before it is full. */
typedef struct {
    uint8_t *out;
    uint64_t length;
} packed_row_t;

typedef uint64_t two_words_t __attribute__((vector_size(16)));

/* The tape has a byte's first base in its lowest bits. */
static inline two_words_t first_bases_on_top(two_words_t words)
{
    const uint64_t nibbles = UINT64_C(0x0f0f0f0f0f0f0f0f), pairs = UINT64_C(0x3333333333333333);
    words = (words & nibbles) << 4 | (words >> 4 & nibbles);
    return (words & pairs) << 2 | (words >> 2 & pairs);
}

/* Fills `size` bytes with the bases from `offset` on. */
static void copy_bytes(uint8_t *out, const uint8_t *symbols, uint64_t offset, uint64_t size)
{
    const uint8_t *from = symbols + offset / 4;
    unsigned shift = 2 * (unsigned)(offset % 4);
    uint64_t done = 0;
    for (two_words_t low, high; done + sizeof low <= size; done += sizeof low) {
        memcpy(&low, from + done, sizeof low);
        memcpy(&high, from + done + 1, sizeof high);
        low = first_bases_on_top(low >> shift | high << (8 - shift));
        memcpy(out + done, &low, sizeof low);
    }
    for (; done < size; done++)
        out[done] = (uint8_t)first_bases_on_top((two_words_t){load64(from + done) >> shift})[0];
}

static void append_stretch(packed_row_t *row, const uint8_t *symbols, stretch_t stretch)
{
    for (uint64_t done = 0, count; done < stretch.length; done += count, row->length += count) {
        uint8_t *out = row->out + row->length / 4;
        uint64_t place = row->length % 4, size = place == 0 ? (stretch.length - done) / 4 : 0;
        count = size > 0 ? 4 * size : 1;
        if (size == 0) {
            unsigned base = stretch.gap ? 0 : symbol_at(DNA, symbols, stretch.offset + done);
            *out = (uint8_t)((place > 0 ? *out : 0) | base << (6 - 2 * place));
        } else if (stretch.gap) {
            memset(out, 0, size);
        } else {
            copy_bytes(out, symbols, stretch.offset + done, size);
        }
    }
}

lst_status_t lst_extract_packed(const lst_index_t *index, const lst_region_t *regions, size_t count,
                                uint8_t *out, lst_gap_fn gap, void *context, lst_error_t *error)
{
    TRY(check_request(index, LST_STRAND_FORWARD, LST_SPELL_CODES, error));
    packed_row_t row = {0};
    row.out = out;
    for (size_t i = 0; i < count; i++) {
        span_t span;
        TRY(span_of_region(index, &regions[i], &span, error));
        decompactor_t reader;
        start_decompacting(&reader, &index->tape, span.start, span.end - span.start);
        while (reader.unread.start < span.end) {
            stretch_t stretch = fast_decompact(&reader);
            if (stretch.gap && gap)
                gap(context, row.length, stretch.length);
            append_stretch(&row, index->tape.symbols, stretch);
        }
    }
    return LST_OK;
}
