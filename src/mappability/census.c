#include "mappability/census.h"

#include "mappability/groups.h"
#include "mappability/neighbours.h"

#include <inttypes.h>

typedef struct {
    census_t *census;
    pages_t chosen; /* the positions of the next stage; empty without mismatches */
} taking_t;

static bool are_equal(const kmers_t *kmers, kmer_t a, kmer_t b)
{
    const column_set_t *all = &kmers->all_columns;
    uint64_t differences = 0;
    for (unsigned word = 0; word < kmers->words; word++)
        differences |= kmer_word(kmers, a, all, word) ^ kmer_word(kmers, b, all, word);
    return differences == 0;
}

/* Whether `entry` faces both ways, and is `kmer` on the reverse strand. */
static bool is_mirror_of(const kmers_t *kmers, uint64_t entry, kmer_t kmer)
{
    return entry_facing(entry) == FACES_BOTH &&
           are_equal(kmers, kmer_at(kmers, entry_position(entry), true), kmer);
}

/* Moves the copies of the first entry up behind it. Returns their number, with the first. */
static size_t gather_copies(const kmers_t *kmers, uint64_t *entries, size_t count)
{
    kmer_t first = entry_kmer(kmers, *entries);
    size_t copies = 1;
    for (size_t i = 1; i < count; i++) {
        uint64_t entry = entries[i];
        if (are_equal(kmers, entry_kmer(kmers, entry), first) ||
            is_mirror_of(kmers, entry, first)) {
            entries[i] = entries[copies];
            entries[copies++] = entry;
        }
    }
    return copies;
}

static void drop_position(pages_t *set, uint64_t position)
{
    atomic_uint_least64_t *word = (atomic_uint_least64_t *)set->at + position / POSITIONS_PER_WORD;
    atomic_fetch_and_explicit(word, ~(UINT64_C(1) << position % POSITIONS_PER_WORD),
                              memory_order_relaxed);
}

/* A palindrome is a hit on each strand. With mismatches, the second is found as a neighbour. */
static lst_status_t count_copies(void *context, unsigned worker, uint64_t *entries, size_t count,
                                 lst_error_t *error)
{
    (void)worker;
    taking_t *taking = context;
    const kmers_t *kmers = &taking->census->kmers;
    bool is_exact = !taking->chosen.at;
    for (size_t copies; count > 0; entries += copies, count -= copies) {
        copies = gather_copies(kmers, entries, count);
        bool counts_twice = is_exact && is_mirror_of(kmers, *entries, entry_kmer(kmers, *entries));
        uint64_t others = (counts_twice ? 2 * copies : copies) - 1;
        for (size_t i = 0; others > 0 && i < copies; i++) {
            TRY(set_count(&taking->census->copies, entry_position(entries[i]), others, error));
            if (i > 0 && !is_exact)
                drop_position(&taking->chosen, entry_position(entries[i]));
        }
    }
    return LST_OK;
}

/* Of the copies of a k-mer, only the one that stood for them has any neighbours yet. */
static lst_status_t share_neighbours(void *context, unsigned worker, uint64_t *entries,
                                     size_t count, lst_error_t *error)
{
    (void)worker;
    census_t *census = context;
    for (size_t copies; count > 0; entries += copies, count -= copies) {
        copies = gather_copies(&census->kmers, entries, count);
        uint64_t found = 0;
        for (size_t i = 0; i < copies; i++)
            found += count_at(&census->neighbours, entry_position(entries[i]));
        for (size_t i = 0; found > 0 && i < copies; i++)
            TRY(set_count(&census->neighbours, entry_position(entries[i]), found, error));
    }
    return LST_OK;
}

static void choose_repeated(taking_t *taking)
{
    const census_t *census = taking->census;
    uint64_t *words = taking->chosen.at;
    memset(words, 0, census->kmers.positions / 8);
    for (uint64_t position = 0; position < census->kmers.positions; position++)
        if (count_at(&census->copies, position) > 0)
            words[position / POSITIONS_PER_WORD] |= UINT64_C(1) << position % POSITIONS_PER_WORD;
}

static lst_status_t run_stages(taking_t *taking, work_t *work, lst_error_t *error)
{
    census_t *census = taking->census;
    const kmers_t *kmers = &census->kmers;
    bool is_exact = work->options.mismatches == 0;
    if (!counts_reserve(&census->copies, kmers->positions))
        return FAIL_MEMORY(error);
    grouping_t equal = {kmers, &kmers->starts, &kmers->all_columns, count_copies, taking};
    if (is_exact)
        return lsti_visit_groups(work, equal, error);

    if (!counts_reserve(&census->neighbours, kmers->positions) ||
        !lsti_pages_reserve(&taking->chosen, kmers->positions / 8))
        return FAIL_MEMORY(error);
    memcpy(taking->chosen.at, kmers->starts.at, kmers->positions / 8);
    TRY(lsti_visit_groups(work, equal, error));
    TRY(lsti_count_neighbours(census, &taking->chosen, work, error));
    choose_repeated(taking);
    equal = (grouping_t){kmers, &taking->chosen, &kmers->all_columns, share_neighbours, census};
    return lsti_visit_groups(work, equal, error);
}

/* The texts, the sets of positions, the small counts and the entries of a pass. */
static lst_status_t require_memory(const work_t *work, lst_error_t *error)
{
    const lst_index_t *index = work->index;
    uint64_t bits = (is_dna(index->alphabet) ? 2 * DNA.bits : PROTEIN.bits) +
                    (work->options.mismatches > 0 ? 2U : 1U) * (1 + 8);
    uint64_t bytes =
        index->header.positions * bits / 8 + lsti_pass_capacity(work) * sizeof(uint64_t);
    uint64_t allowed = lsti_memory_allowed();
    if (bytes <= allowed)
        return LST_OK;
    return FAIL(error, LST_ERR_MEMORY,
                "%s: its mappability needs at least %" PRIu64
                " MiB of memory, and there are %" PRIu64,
                index->name, divide_up(bytes, 1 << 20), allowed >> 20);
}

lst_status_t lsti_take_census(census_t *census, work_t *work, lst_error_t *error)
{
    uint32_t mismatches = work->options.mismatches;
    work->done = 0;
    work->stages = mismatches == 0 ? 1 : 1 + (mismatches + 1) + 1;
    TRY(require_memory(work, error));
    TRY(lsti_kmers_load(&census->kmers, work, error));
    taking_t taking = {.census = census};
    lst_status_t status = run_stages(&taking, work, error);
    lsti_pages_free(&taking.chosen);
    return status;
}

void lsti_census_free(census_t *census)
{
    lsti_kmers_free(&census->kmers);
    counts_free(&census->copies);
    counts_free(&census->neighbours);
}
