/* What the tests of the kinds with a shortest length share: two indexes of one reference, of which
 * one is trusted, and the checks that do not depend on the order of occurrences. */
#ifndef LSTRIE_TESTS_SEARCH_PAIRS_H
#define LSTRIE_TESTS_SEARCH_PAIRS_H

#include "base/bits.h"
#include "support/reference.h"

#include <inttypes.h>

typedef struct {
    subject_t trusted, tested;
    uint64_t length; /* L */
} pair_t;

static inline pair_t pair_of(reference_t reference, shape_t trusted, shape_t tested)
{
    pair_t pair = {subject_of(reference, trusted), subject_of(reference, tested), 0};
    pair.length = lst_index_min_length(pair.tested.index);
    pair.tested.reference.count = 0; /* the trusted one owns the sequences */
    OK(lst_index_check(pair.tested.index, &error));
    return pair;
}

static inline void pair_free(pair_t *pair)
{
    subject_free(&pair->trusted);
    subject_free(&pair->tested);
}

static inline void require_same_interval(const pair_t *pair, const lst_match_t *expected,
                                         const lst_match_t *found)
{
    REQUIRE(expected->start == found->start && expected->end == found->end &&
                expected->count == found->count,
            "L = %" PRIu64 ": [%" PRIu64 ", %" PRIu64 ") %" PRIu64 " times, and not [%" PRIu64
            ", %" PRIu64 ") %" PRIu64 " times",
            pair->length, found->start, found->end, found->count, expected->start, expected->end,
            expected->count);
}

/* Up to 30 occurrences of a match that has some. */
static inline lst_slice_t random_slice(uint64_t *seed, const lst_match_t *match)
{
    lst_slice_t slice = {.match = match};
    slice.first = random_below(seed, 2) ? random_below(seed, match->count) : 0;
    slice.step = 1 + (random_below(seed, 2) ? random_below(seed, match->count / 3 + 1) : 0);
    slice.count = min_u64(1 + (match->count - 1 - slice.first) / slice.step, 30);
    return slice;
}

static inline hits_t slice_hits(const lst_index_t *index, const lst_match_t *match,
                                lst_slice_t slice)
{
    hits_t hits = {allocate(slice.count, sizeof(lst_hit_t)), slice.count};
    slice.match = match;
    OK(lst_locate(index, &slice, hits.at, &error));
    return hits;
}

/* For a query of `length` symbols. The options may point to `reseed`. */
static inline lst_seed_options_t random_seed_options(uint64_t *seed, const pair_t *pair,
                                                     uint32_t kind, lst_reseed_t *reseed,
                                                     size_t length)
{
    lst_seed_options_t options = {.size = sizeof options, .kind = kind};
    options.strand = random_strand(seed, &pair->trusted.reference);
    options.min_length =
        pair->length + random_below(seed, 2) * random_below(seed, random_below(seed, 8) ? 20 : 400);
    if (kind == LST_SEED_SMEM || kind == LST_SEED_KMER)
        options.min_count = random_below(seed, 3) == 0 ? 2 + random_below(seed, 20) : 1;
    options.step = kind == LST_SEED_KMER ? 1 + random_below(seed, 9) : 0;
    *reseed = (lst_reseed_t){random_below(seed, length), 1 + random_below(seed, 30)};
    options.reseeds = kind == LST_SEED_SMEM && random_below(seed, 4) == 0 ? reseed : NULL;
    return options;
}

/* `shape` has a length of 21, and `option` is what the refusal must name. */
static inline void require_refusal_of_shorter_matches(shape_t shape, const char *option)
{
    uint64_t seed = 5;
    subject_t subject = subject_of(reference_of(random_text(&seed, "ACGT", 500)), shape);
    lst_query_t pattern = {subject.reference.sequences[0], 20};
    lst_match_t match;
    lst_seeds_t seeds;
    lst_error_t error;
    ck_assert_uint_eq(lst_index_min_length(subject.index), 21);
    ck_assert_int_eq(lst_find(subject.workspace, pattern, LST_STRAND_BOTH, &match, &error),
                     LST_ERR_TOO_SHORT);
    ck_assert_msg(strstr(error.message, "at least 21") && strstr(error.message, option), "%s",
                  error.message);
    for (uint32_t kind = 0; kind <= LST_SEED_TILE; kind++) {
        lst_seed_options_t options = {.size = sizeof options, .kind = kind};
        ck_assert_int_eq(lst_seed(subject.workspace, pattern, &options, &seeds, NULL),
                         LST_ERR_TOO_SHORT);
    }
    subject_free(&subject);
}

#endif
