#include "search/packed_queries.h"

#include "base/status.h"

#include <inttypes.h>

/* Zeros before and after the symbols, which words that overhang a query may read. */
enum { MARGIN_BYTES = 40 };

/* The symbols of one block, and a bit for each that matches nothing. */
typedef struct {
    uint64_t word;
    uint32_t gaps;
} packed_block_t;

/* A block's symbols fill whole bytes. */
SPECIALISED unsigned block_symbols(alphabet_t alphabet)
{
    return is_dna(alphabet) ? 16 : 8;
}

SPECIALISED packed_block_t pack_by_table(alphabet_t alphabet, const uint8_t codes[256],
                                         const uint8_t *letters, unsigned count)
{
    packed_block_t block = {0};
    for (unsigned i = 0; i < count; i++) {
        unsigned code = codes[letters[i]];
        block.word |= (uint64_t)(code - (code != GAP)) << i * alphabet.bits;
        block.gaps |= (uint32_t)(code == GAP) << i;
    }
    return block;
}

/* The compiler's portable vectors: a block's letters, and the same bits as two words. */
typedef uint8_t letter_lanes_t __attribute__((vector_size(16)));
typedef uint64_t word_lanes_t __attribute__((vector_size(16)));

/* A bit for each of eight bytes that are all ones or all zeros. */
static inline uint32_t gather_bytes(uint64_t bytes)
{
    return (uint32_t)((bytes & 0x8040201008040201) * 0x0101010101010101 >> 56);
}

/* Bits 1 and 2 of A, C, G, T and U, each xor-ed with the bit above, happen to be their symbols. */
static inline packed_block_t pack_bases(const uint8_t *letters)
{
    letter_lanes_t bytes;
    memcpy(&bytes, letters, sizeof bytes);
    letter_lanes_t upper = bytes & 0xdf;
    word_lanes_t raw = (word_lanes_t)bytes, is_code = (word_lanes_t)((bytes & 0xfc) == 0);
    word_lanes_t is_base =
        (word_lanes_t)((upper == 'A') | (upper == 'C') | (upper == 'G') | ((upper & 0xfe) == 'T'));
    word_lanes_t symbols =
        ((is_code & raw) | (is_base & (raw >> 1 ^ raw >> 2))) & 0x0303030303030303;
    symbols = (symbols | symbols >> 6) & 0x000f000f000f000f;
    symbols = (symbols | symbols >> 12) & 0x000000ff000000ff;
    symbols = (symbols | symbols >> 24) & 0xffff;
    word_lanes_t gaps = ~(is_code | is_base);
    return (packed_block_t){symbols[0] | symbols[1] << 16,
                            gather_bytes(gaps[0]) | gather_bytes(gaps[1]) << 8};
}

/* Packs `count` letters from `start` on. */
SPECIALISED packed_block_t pack_block(alphabet_t alphabet, const uint8_t codes[256],
                                      const uint8_t *letters, uint32_t start, unsigned count)
{
    if (is_dna(alphabet) && start + count >= block_symbols(DNA)) {
        unsigned overlap = block_symbols(DNA) - count;
        packed_block_t block = pack_bases(letters + start - overlap);
        return (packed_block_t){block.word >> 2 * overlap, block.gaps >> overlap};
    }
    return pack_by_table(alphabet, codes, letters + start, count);
}

static bool add_run(queries_t *queries, uint32_t start, uint32_t end)
{
    return start == end || vector_push(&queries->runs, (run_t){start, end});
}

SPECIALISED bool pack_forward(alphabet_t alphabet, queries_t *queries, const uint8_t *letters,
                              packed_query_t *query)
{
    uint8_t *out = queries->symbols.at + query->offset[FORWARD] * alphabet.bits / 8;
    uint32_t run_start = 0, length = query->length;
    query->first_run = queries->runs.count;
    for (uint32_t start = 0; start < length; start += block_symbols(alphabet)) {
        unsigned count = (unsigned)min_u64(length - start, block_symbols(alphabet));
        packed_block_t block = pack_block(alphabet, queries->codes, letters, start, count);
        out = append_integer(out, block.word, block_symbols(alphabet) * alphabet.bits / 8);
        for (; UNLIKELY(block.gaps); block.gaps &= block.gaps - 1) {
            uint32_t gap = start + (uint32_t)__builtin_ctz(block.gaps);
            if (!add_run(queries, run_start, gap))
                return false;
            run_start = gap + 1;
        }
    }
    bool added = add_run(queries, run_start, length);
    query->run_count = (uint32_t)(queries->runs.count - query->first_run);
    return added;
}

static void pack_reverse(uint8_t *symbols, const packed_query_t *query)
{
    uint8_t *out = symbols + query->offset[REVERSE] / 4;
    uint64_t end = query->offset[FORWARD] + query->length;
    for (uint64_t done = 0; done < query->length; done += word_symbols(DNA)) {
        uint64_t word = word_at(DNA, symbols, end - done - word_symbols(DNA));
        out = append_integer(out, ~reverse_bases(word) >> (64 - WORD_BITS), WORD_BITS / 8);
    }
}

lst_status_t lsti_read_strands(alphabet_t alphabet, const char *name, uint64_t strand,
                               strands_t *strands, lst_error_t *error)
{
    if (strand > LST_STRAND_REVERSE)
        return FAIL(error, LST_ERR_ARGUMENT, "unknown strand");
    if (strand == LST_STRAND_REVERSE && !is_dna(alphabet))
        return FAIL(error, LST_ERR_ARGUMENT, "%s holds protein, which has no reverse strand", name);
    strands->first = strand == LST_STRAND_REVERSE ? REVERSE : FORWARD;
    strands->end = strand == LST_STRAND_FORWARD || !is_dna(alphabet) ? REVERSE : STRANDS;
    return LST_OK;
}

lst_status_t lsti_check_query(lst_query_t query, lst_error_t *error)
{
    if (query.length > LST_MAX_SEQUENCE_LENGTH)
        return FAIL(error, LST_ERR_LIMIT,
                    "a query of %" PRIu64 " symbols passes the limit of %" PRIu64, query.length,
                    LST_MAX_SEQUENCE_LENGTH);
    if (query.length > 0 && !query.symbols)
        return FAIL(error, LST_ERR_ARGUMENT, "a query has a length but no symbols");
    return LST_OK;
}

/* All forward strands come first. Each strand is written in order, so a word that overhangs one
 * query is overwritten by the next. */
SPECIALISED lst_status_t pack(alphabet_t alphabet, queries_t *queries, const lst_query_t *given,
                              size_t count, lst_error_t *error)
{
    const uint64_t margin = MARGIN_BYTES * 8 / alphabet.bits;
    uint64_t offset = margin;
    for (size_t i = 0; i < count; i++) {
        TRY(lsti_check_query(given[i], error));
        queries->packed.at[i] = (packed_query_t){{offset}, .length = (uint32_t)given[i].length};
        offset += round_up(given[i].length, block_symbols(alphabet));
    }
    size_t size = (is_dna(alphabet) ? 2 * offset - margin : offset) * alphabet.bits / 8;
    if (!vector_reserve(&queries->symbols, size + MARGIN_BYTES))
        return FAIL_MEMORY(error);
    memset(queries->symbols.at, 0, size + MARGIN_BYTES);
    for (size_t i = 0; i < count; i++)
        if (!pack_forward(alphabet, queries, given[i].symbols, &queries->packed.at[i]))
            return FAIL_MEMORY(error);
    for (size_t i = 0; is_dna(alphabet) && i < count; i++) {
        packed_query_t *query = &queries->packed.at[i];
        query->offset[REVERSE] = query->offset[FORWARD] + offset - margin;
        pack_reverse(queries->symbols.at, query);
    }
    return LST_OK;
}

lst_status_t lsti_pack_queries(queries_t *queries, const lst_query_t *given, size_t count,
                               lst_error_t *error)
{
    queries->runs.count = 0;
    if (!vector_resize(&queries->packed, count))
        return FAIL_MEMORY(error);
    return is_dna(queries->alphabet) ? pack(DNA, queries, given, count, error)
                                     : pack(PROTEIN, queries, given, count, error);
}
