/* Seeds by brute force, over all pairs of a query and a reference position. */
#ifndef LSTRIE_TESTS_SEED_ORACLE_H
#define LSTRIE_TESTS_SEED_ORACLE_H

#include "base/bits.h"
#include "base/vector.h"
#include "support/reference.h"

typedef struct {
    uint64_t start, end;
    lst_hit_t hit; /* of a MEM */
} seed_t;

typedef VECTOR(seed_t) seeds_t;

/* One query, and all its maximal matches of any length with the reference. */
typedef struct {
    const reference_t *reference;
    const char *query;
    size_t length;
    lst_seed_options_t options;
    seeds_t maximal;
} oracle_t;

static inline void add_seed(seeds_t *seeds, seed_t seed)
{
    REQUIRE(vector_push(seeds, seed), "out of memory");
}

static inline void scan_diagonals(oracle_t *oracle, const char *query, size_t sequence,
                                  lst_strand_t strand)
{
    const char *text = oracle->reference->sequences[sequence];
    for (size_t i = 0; i < oracle->length; i++)
        for (size_t j = 0; text[j]; j++) {
            if (query[i] != text[j] || (i > 0 && j > 0 && query[i - 1] == text[j - 1] &&
                                        is_matchable(oracle->reference, text[j - 1])))
                continue;
            size_t length = 0;
            while (query[i + length] == text[j + length] &&
                   is_matchable(oracle->reference, text[j + length]))
                length++;
            size_t start = strand == LST_STRAND_FORWARD ? i : oracle->length - i - length;
            if (length > 0)
                add_seed(&oracle->maximal,
                         (seed_t){start, start + length, {sequence, j, strand, 0}});
        }
}

static inline int compare_seeds(const void *first, const void *second)
{
    const seed_t *a = first, *b = second;
    if (a->start != b->start || a->end != b->end)
        return a->start < b->start || (a->start == b->start && a->end < b->end) ? -1 : 1;
    return compare_hits(&a->hit, &b->hit);
}

static inline oracle_t oracle_of(const reference_t *reference, const char *query,
                                 lst_seed_options_t options)
{
    oracle_t oracle = {reference, query, strlen(query), options, {0}};
    char *reversed = reverse_complement(query, oracle.length);
    for (size_t sequence = 0; sequence < reference->count; sequence++)
        for (lst_strand_t on = LST_STRAND_FORWARD; on <= LST_STRAND_REVERSE; on++)
            if (searches(reference, options.strand, on))
                scan_diagonals(&oracle, on == LST_STRAND_FORWARD ? query : reversed, sequence, on);
    free(reversed);
    return oracle;
}

/* For each start, the last end at which the interval still has `min_count` occurrences. Each
 * occurrence lies in exactly one maximal match. */
static inline uint64_t *frequent_ends(const oracle_t *oracle, uint64_t min_count)
{
    size_t width = oracle->length + 1;
    uint32_t *ending = allocate(width * width, sizeof *ending);
    uint64_t *ends = allocate(width, sizeof *ends);
    for (size_t i = 0; i < oracle->maximal.count; i++)
        ending[oracle->maximal.at[i].start * width + oracle->maximal.at[i].end]++;
    for (size_t start = 0; start < oracle->length; start++) {
        uint64_t end = oracle->length;
        for (uint64_t count = 0; end > start && (count += ending[start * width + end]) < min_count;)
            end--;
        ends[start] = end;
        for (size_t i = 0; i < width; i++)
            ending[(start + 1) * width + i] += ending[start * width + i];
    }
    free(ending);
    return ends;
}

#endif
