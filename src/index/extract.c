/* Getting sequences back: symbols from the tape, and their spelling from the marks. */
#include "index/index.h"

#include <inttypes.h>

enum { DNA_GAP_CODE = 4, PREFETCH_AHEAD = 8 };

/* The letter of each code in one style. */
static void style_letters(alphabet_t alphabet, uint64_t style, char letters[1 + (1 << 5)])
{
    letters[GAP] = (char)(style & STYLE_GAP_LETTER);
    for (unsigned symbol = 0; symbol < 1U << alphabet.bits; symbol++)
        letters[symbol + 1] = letter_of(alphabet, symbol);
    if (style & STYLE_URACIL)
        letters[DNA.size] = 'U';
    for (unsigned code = 0; style & STYLE_LOWER_CASE && code <= alphabet.size; code++)
        if (letters[code] >= 'A' && letters[code] <= 'Z')
            letters[code] = (char)(letters[code] - 'A' + 'a');
}

/* Turns the codes of the positions in `span` into letters. */
static void spell(const lst_index_t *index, span_t span, char *out)
{
    const uint64_t *marks = section_start(index, SECTION_SPELLING);
    uint64_t count = section_size(index, SECTION_SPELLING) / sizeof *marks, next = 0;
    for (uint64_t high = count; next < high;) {
        uint64_t middle = (next + high) / 2;
        if (marks[middle] >> STYLE_BITS <= span.start)
            next = middle + 1;
        else
            high = middle;
    }
    for (uint64_t position = span.start; position < span.end; next++) {
        char letters[1 + (1 << 5)];
        style_letters(index->alphabet, next > 0 ? marks[next - 1] : STYLE_AT_FIRST, letters);
        uint64_t stop = next < count ? min_u64(marks[next] >> STYLE_BITS, span.end) : span.end;
        for (; position < stop; position++, out++)
            *out = letters[(uint8_t)*out];
    }
}

static char complement(char symbol, lst_spelling_t spelling)
{
    if (spelling == LST_SPELL_AS_WRITTEN)
        return lsti_complement(symbol);
    return (char)(symbol == DNA_GAP_CODE ? symbol : 3 - symbol);
}

static void reverse_complement(char *symbols, uint64_t length, lst_spelling_t spelling)
{
    for (uint64_t left = 0, right = length; left < right; left++) {
        char held = symbols[left];
        symbols[left] = complement(symbols[--right], spelling);
        symbols[right] = complement(held, spelling);
    }
}

static lst_status_t extract_region(const lst_index_t *index, const lst_region_t *region,
                                   lst_strand_t strand, lst_spelling_t spelling, char *out,
                                   lst_error_t *error)
{
    lst_sequence_t sequence;
    TRY(lst_index_sequence(index, region->sequence, &sequence, error));
    if (region->start > region->end || region->end > sequence.length)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "%s: [%" PRIu64 ", %" PRIu64 ") is not within the %" PRIu64
                    " symbols of %.200s",
                    index->name, region->start, region->end, sequence.length, sequence.name);
    uint64_t position = sequence_span(index, region->sequence).start + region->start;
    uint64_t length = region->end - region->start;
    lsti_tape_codes(index->alphabet, &index->tape, position, length, (uint8_t *)out);
    if (spelling == LST_SPELL_AS_WRITTEN)
        spell(index, (span_t){position, position + length}, out);
    else
        for (uint64_t i = 0; i < length; i++)
            out[i] = (char)(out[i] == GAP ? DNA_GAP_CODE : out[i] - 1);
    if (strand == LST_STRAND_REVERSE)
        reverse_complement(out, length, spelling);
    return LST_OK;
}

static void prefetch_region(const lst_index_t *index, const lst_region_t *region)
{
    if (region->sequence < index->header.sequences)
        prefetch_tape(index->alphabet, &index->tape,
                      sequence_span(index, region->sequence).start + region->start);
}

lst_status_t lst_extract_batch(const lst_index_t *index, const lst_region_t *regions, size_t count,
                               lst_strand_t strand, lst_spelling_t spelling, char *out,
                               lst_error_t *error)
{
    if ((unsigned)strand > LST_STRAND_REVERSE || (unsigned)spelling > LST_SPELL_CODES)
        return FAIL(error, LST_ERR_ARGUMENT, "unknown strand or spelling");
    if (!is_dna(index->alphabet) && (strand == LST_STRAND_REVERSE || spelling == LST_SPELL_CODES))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds protein, which has no %s", index->name,
                    strand == LST_STRAND_REVERSE ? "reverse strand" : "numeric codes");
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
