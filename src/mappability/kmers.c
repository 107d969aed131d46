#include "mappability/kmers.h"

enum { PIECE_LENGTH = 1 << 14, SLACK_BYTES = 16 };

column_set_t lsti_part_of_columns(const kmers_t *kmers, unsigned part, unsigned parts)
{
    unsigned bits = kmers->alphabet.bits, per_word = word_symbols(kmers->alphabet);
    column_set_t columns = {{0}};
    for (uint64_t column = 0; column < kmers->length; column++)
        if (min_u64(column, kmers->length - 1 - column) % parts == part)
            columns.masks[column / per_word] |= low_bits(UINT64_MAX, bits)
                                                << column % per_word * bits;
    return columns;
}

/* For a run of symbols without a gap. */
static void mark_starts(kmers_t *kmers, span_t run)
{
    uint64_t *words = kmers->starts.at;
    for (uint64_t at = run.start; at + kmers->length <= run.end;) {
        uint64_t shift = at % POSITIONS_PER_WORD, further = run.end - kmers->length - at;
        uint64_t bits =
            further < POSITIONS_PER_WORD - 1 ? (UINT64_C(2) << further) - 1 : UINT64_MAX;
        words[at / POSITIONS_PER_WORD] |= bits << shift;
        at += POSITIONS_PER_WORD - shift;
    }
}

/* The separator after each sequence is a gap, so every run ends at one. */
static lst_status_t read_text(kmers_t *kmers, work_t *work, lst_error_t *error)
{
    const lst_index_t *index = work->index;
    span_t run = {0, 0};
    for (uint64_t start = 0; start < index->header.positions; start += PIECE_LENGTH) {
        uint8_t codes[PIECE_LENGTH] = {GAP};
        uint64_t count = min_u64(PIECE_LENGTH, index->header.positions - start);
        lsti_tape_codes(index->alphabet, &index->tape, start, count, codes);
        uint8_t *out = (uint8_t *)kmers->texts[0].at + start * kmers->alphabet.bits / 8;
        if (is_dna(kmers->alphabet))
            pack_codes(DNA, codes, count, out);
        else
            pack_codes(PROTEIN, codes, count, out);
        for (const uint8_t *gap = codes; (gap = memchr(gap, GAP, (size_t)(codes + count - gap)));) {
            run.end = start + (uint64_t)(gap++ - codes);
            mark_starts(kmers, run);
            run.start = run.end + 1;
        }
        TRY(lsti_work_advance(work, 0, error));
    }
    return LST_OK;
}

static void write_reverse_strand(kmers_t *kmers)
{
    const uint64_t *forward = kmers->texts[0].at;
    uint64_t *reverse = kmers->texts[1].at, words = kmers->positions * DNA.bits / 64;
    for (uint64_t i = 0; i < words; i++)
        reverse[i] = ~reverse_bases(forward[words - 1 - i]);
}

lst_status_t lsti_kmers_load(kmers_t *kmers, work_t *work, lst_error_t *error)
{
    alphabet_t alphabet = work->index->alphabet;
    *kmers = (kmers_t){
        .alphabet = alphabet,
        .has_two_strands = is_dna(alphabet) && work->options.strand == LST_STRAND_BOTH,
        .length = work->length,
        .positions = round_up(work->index->header.positions, POSITIONS_PER_WORD),
        .words = (unsigned)divide_up(work->length, word_symbols(alphabet)),
        .word_bits = word_symbols(alphabet) * alphabet.bits,
    };
    kmers->all_columns = lsti_part_of_columns(kmers, 0, 1);
    size_t size = kmers->positions * alphabet.bits / 8 + SLACK_BYTES;
    if (!lsti_pages_reserve(&kmers->starts, kmers->positions / 8) ||
        !lsti_pages_reserve(&kmers->texts[0], size) ||
        (kmers->has_two_strands && !lsti_pages_reserve(&kmers->texts[1], size)))
        return FAIL_MEMORY(error);
    TRY(read_text(kmers, work, error));
    if (kmers->has_two_strands)
        write_reverse_strand(kmers);
    return LST_OK;
}

void lsti_kmers_free(kmers_t *kmers)
{
    lsti_pages_free(&kmers->texts[0]);
    lsti_pages_free(&kmers->texts[1]);
    lsti_pages_free(&kmers->starts);
}
