#include "mappability/neighbours.h"

#include "base/processor.h"
#include "base/sort.h"
#include "mappability/crowd.h"

enum {
    MOST_PARTS = LST_MAX_MAPPABILITY_MISMATCHES + 1,
    MOST_DEPTH = 32, /* of splits within splits, each of which settles 1 / (E + 1) of the columns */
    LEAST_GAIN =
        3, /* a split must leave so many times fewer pairs, or a crowd's count is quicker */
};

/* Some members of the group in hand, by their numbers. */
typedef struct {
    const uint64_t *numbers;
    size_t count;
    const column_set_t *agreed; /* a pair counts here only if it agrees in all of these columns */
    unsigned depth;
} subgroup_t;

/* One thread's group. */
typedef struct {
    members_t members;
    VECTOR(uint64_t) numbers;
    /* The parts that came earlier, at any depth. A pair that agrees in one was counted there. */
    const column_set_t *passed[(MOST_DEPTH + 1) * MOST_PARTS];
    unsigned passed_count;
} group_comparer_t;

/* ---- Comparing pairs ---- */

SPECIALISED bool differ_in(unsigned words, const member_t *a, const member_t *b,
                           const column_set_t *columns)
{
    uint64_t differences = 0;
    for (unsigned word = 0; word < words; word++)
        differences |= (a->words[word] ^ b->words[word]) & columns->masks[word];
    return differences != 0;
}

SPECIALISED bool counts_here(const group_comparer_t *comparer, unsigned words,
                             const subgroup_t *group, const member_t *a, const member_t *b)
{
    for (unsigned i = 0; i < comparer->passed_count; i++)
        if (!differ_in(words, a, b, comparer->passed[i]))
            return false;
    return !differ_in(words, a, b, group->agreed);
}

/* Compares one member with those before it. */
SPECIALISED void compare_row(const group_comparer_t *comparer, unsigned words,
                             const subgroup_t *group, size_t row)
{
    member_t *a = member_at(&comparer->members, group->numbers[row]);
    uint64_t top_bits = comparer->members.top_bits;
    int allowed = (int)comparer->members.work->options.mismatches;
    for (size_t i = 0; i < row; i++) {
        member_t *b = member_at(&comparer->members, group->numbers[i]);
        int mismatches = 0;
        for (unsigned word = 0; word < words; word++)
            mismatches +=
                __builtin_popcountll(nonzero_symbols(a->words[word] ^ b->words[word], top_bits));
        if (mismatches <= allowed && counts_here(comparer, words, group, a, b)) {
            a->found += b->weight;
            b->found += a->weight;
        }
    }
}

FOR_NEWER_PROCESSORS static void compare_row_newer(const group_comparer_t *comparer,
                                                   const subgroup_t *group, size_t row)
{
    compare_row(comparer, comparer->members.kmers->words, group, row);
}

static lst_status_t compare_all(group_comparer_t *comparer, const subgroup_t *group,
                                lst_error_t *error)
{
    for (size_t row = 1; row < group->count; row++) {
        if (has_newer_processor())
            compare_row_newer(comparer, group, row);
        else
            compare_row(comparer, comparer->members.kmers->words, group, row);
        TRY(note_steps(&comparer->members, row, error));
    }
    return LST_OK;
}

/* ---- Splitting a large group ---- */

typedef struct {
    column_set_t varying, parts[MOST_PARTS], agreed;
    /* For each part, the members sorted by their symbols in it. Then room for the sort. */
    uint64_t numbers[];
} split_t;

static void find_varying(const group_comparer_t *comparer, const subgroup_t *group,
                         column_set_t *varying)
{
    const member_t *first = member_at(&comparer->members, *group->numbers);
    memset(varying, 0, comparer->members.kmers->words * sizeof *varying->masks);
    for (size_t i = 1; i < group->count; i++) {
        const member_t *member = member_at(&comparer->members, group->numbers[i]);
        for (unsigned word = 0; word < comparer->members.kmers->words; word++)
            varying->masks[word] |= member->words[word] ^ first->words[word];
    }
}

/* Whether all the members agree in a part that came earlier. */
static bool is_counted_already(const group_comparer_t *comparer, const column_set_t *varying)
{
    for (unsigned i = 0; i < comparer->passed_count; i++) {
        uint64_t differences = 0;
        for (unsigned word = 0; word < comparer->members.kmers->words; word++)
            differences |= varying->masks[word] & comparer->passed[i]->masks[word];
        if (differences == 0)
            return true;
    }
    return false;
}

/* In turn, so that the columns that tell the members apart are shared out evenly. */
static void deal_columns(const group_comparer_t *comparer, split_t *split, unsigned parts)
{
    unsigned bits = comparer->members.kmers->alphabet.bits, next = 0;
    for (unsigned word = 0; word < comparer->members.kmers->words; word++) {
        for (unsigned part = 0; part < parts; part++)
            split->parts[part].masks[word] = 0;
        uint64_t left = nonzero_symbols(split->varying.masks[word], comparer->members.top_bits);
        for (; left; left &= left - 1) {
            uint64_t top = left & -left;
            split->parts[next].masks[word] |= 2 * top - (top >> (bits - 1));
            next = next + 1 < parts ? next + 1 : 0;
        }
    }
}

static uint64_t pairs_among(uint64_t count)
{
    return count * (count - 1) / 2;
}

/* Returns the number of pairs that agree in the part. */
static uint64_t sort_by_part(const group_comparer_t *comparer, const subgroup_t *group,
                             const column_set_t *part, uint64_t *sorted, uint64_t *spare)
{
    for (size_t i = 0; i < group->count; i++) {
        const member_t *member = member_at(&comparer->members, group->numbers[i]);
        uint64_t hash = 0;
        for (unsigned word = 0; word < comparer->members.kmers->words; word++)
            hash = mix_word(hash, member->words[word] & part->masks[word]);
        sorted[i] = hash_bits(hash, 64 - ENTRY_HASH_SHIFT) << ENTRY_HASH_SHIFT |
                    entry_position(group->numbers[i]);
    }
    lsti_sort_numbers(sorted, spare, group->count, ENTRY_HASH_SHIFT);
    uint64_t pairs = 0;
    for (size_t first = 0, size; first < group->count; first += size) {
        size = group_size(sorted + first, group->count - first);
        pairs += pairs_among(size);
    }
    return pairs;
}

/* ---- A crowd, in which most pairs agree in some part ---- */

/* Moves the members that agree with the first in these columns up behind it. Returns their number,
 * with the first. */
static size_t gather_agreeing(const members_t *members, const column_set_t *columns,
                              uint64_t *numbers, size_t count)
{
    const member_t *first = member_at(members, *numbers);
    size_t gathered = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t number = numbers[i];
        if (!differ_in(members->kmers->words, first, member_at(members, number), columns)) {
            numbers[i] = numbers[gathered];
            numbers[gathered++] = entry_position(number);
        }
    }
    return gathered;
}

/* Counts `sign` times the pairs that agree in the group's columns and in none of the first `passed`
 * parts: all that agree, less those that also agree in each of these parts. */
// NOLINTNEXTLINE(misc-no-recursion): once for each part that was passed
static lst_status_t count_agreeing(group_comparer_t *comparer, const subgroup_t *group,
                                   unsigned passed, uint64_t sign, lst_error_t *error)
{
    uint64_t *sorted = malloc(2 * group->count * sizeof *sorted);
    if (!sorted)
        return FAIL_MEMORY(error);
    sort_by_part(comparer, group, group->agreed, sorted, sorted + group->count);
    lst_status_t status = note_steps(&comparer->members, group->count, error);
    for (size_t first = 0, size; status == LST_OK && first < group->count; first += size) {
        uint64_t *numbers = sorted + first;
        size = gather_agreeing(&comparer->members, group->agreed, numbers,
                               group_size(numbers, group->count - first));
        status = lsti_count_in_crowd(&comparer->members, numbers, size, sign, error);
        for (unsigned i = 0; status == LST_OK && size > 1 && i < passed; i++)
            status = count_agreeing(comparer, &(subgroup_t){numbers, size, comparer->passed[i], 0},
                                    i, -sign, error);
    }
    free(sorted);
    return status;
}

static lst_status_t search_group(group_comparer_t *comparer, const subgroup_t *group,
                                 lst_error_t *error);

// NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH
static lst_status_t search_parts(group_comparer_t *comparer, const subgroup_t *group,
                                 split_t *split, unsigned parts, lst_error_t *error)
{
    for (unsigned part = 0; part < parts; part++) {
        const uint64_t *sorted = split->numbers + part * group->count;
        for (unsigned word = 0; word < comparer->members.kmers->words; word++)
            split->agreed.masks[word] = group->agreed->masks[word] | split->parts[part].masks[word];
        for (size_t first = 0, size; first < group->count; first += size) {
            size = group_size(sorted + first, group->count - first);
            subgroup_t inner = {sorted + first, size, &split->agreed, group->depth + 1};
            if (size > 1)
                TRY(search_group(comparer, &inner, error));
        }
        comparer->passed[comparer->passed_count++] = &split->parts[part];
    }
    comparer->passed_count -= parts;
    return LST_OK;
}

// NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH
static lst_status_t try_split(group_comparer_t *comparer, const subgroup_t *group, split_t *split,
                              unsigned parts, lst_error_t *error)
{
    find_varying(comparer, group, &split->varying);
    if (is_counted_already(comparer, &split->varying))
        return LST_OK;
    deal_columns(comparer, split, parts);
    uint64_t pairs = 0, *spare = split->numbers + parts * group->count;
    for (unsigned part = 0; part < parts; part++)
        pairs += sort_by_part(comparer, group, &split->parts[part],
                              split->numbers + part * group->count, spare);
    comparer->members.steps += parts * group->count;
    return pairs * LEAST_GAIN < pairs_among(group->count)
               ? search_parts(comparer, group, split, parts, error)
               : count_agreeing(comparer, group, comparer->passed_count, 1, error);
}

// NOLINTNEXTLINE(misc-no-recursion): to MOST_DEPTH
static lst_status_t search_group(group_comparer_t *comparer, const subgroup_t *group,
                                 lst_error_t *error)
{
    unsigned parts = comparer->members.work->options.mismatches + 1;
    uint64_t split_cost = parts * group->count * comparer->members.work->tuning.split_cost;
    if (pairs_among(group->count) <= split_cost || group->depth == MOST_DEPTH)
        return compare_all(comparer, group, error);
    split_t *split = malloc(sizeof *split + (parts + 1) * group->count * sizeof *split->numbers);
    lst_status_t status =
        split ? try_split(comparer, group, split, parts, error) : FAIL_MEMORY(error);
    free(split);
    return status;
}

/* ---- The groups of one part ---- */

typedef struct {
    census_t *census;
    column_set_t parts[MOST_PARTS];
    unsigned part; /* in hand */
    group_comparer_t comparers[];
} stage_t;

static bool add_member(group_comparer_t *comparer, kmer_t kmer, uint64_t weight)
{
    const kmers_t *kmers = comparer->members.kmers;
    uint64_t number = comparer->numbers.count;
    size_t words = (number + 1) * member_words(kmers);
    if (!vector_push(&comparer->numbers, number) || !vector_resize(&comparer->members.store, words))
        return false;
    member_t *member = member_at(&comparer->members, number);
    member->weight = weight;
    member->found = 0;
    for (unsigned word = 0; word < kmers->words; word++)
        member->words[word] = kmer_word(kmers, kmer, &kmers->all_columns, word);
    return true;
}

/* The entries in their order, and after them the second members. */
static bool load_members(group_comparer_t *comparer, const census_t *census,
                         const uint64_t *entries, size_t count)
{
    comparer->numbers.count = 0;
    for (size_t i = 0; i < count; i++)
        if (!add_member(comparer, entry_kmer(&census->kmers, entries[i]),
                        1 + count_at(&census->copies, entry_position(entries[i]))))
            return false;
    for (size_t i = 0; i < count; i++)
        if (entry_facing(entries[i]) == FACES_BOTH &&
            !add_member(comparer, kmer_at(&census->kmers, entry_position(entries[i]), true),
                        member_at(&comparer->members, i)->weight))
            return false;
    return true;
}

static lst_status_t visit_group(void *context, unsigned worker, uint64_t *entries, size_t count,
                                lst_error_t *error)
{
    stage_t *stage = context;
    group_comparer_t *comparer = &stage->comparers[worker];
    if (!load_members(comparer, stage->census, entries, count))
        return FAIL_MEMORY(error);
    for (comparer->passed_count = 0; comparer->passed_count < stage->part; comparer->passed_count++)
        comparer->passed[comparer->passed_count] = &stage->parts[comparer->passed_count];
    subgroup_t group = {comparer->numbers.at, comparer->numbers.count, &stage->parts[stage->part],
                        0};
    TRY(search_group(comparer, &group, error));
    counts_t *neighbours = &stage->census->neighbours;
    for (size_t i = 0; i < count; i++) {
        uint64_t position = entry_position(entries[i]),
                 found = member_at(&comparer->members, i)->found;
        if (found > 0)
            TRY(set_count(neighbours, position, count_at(neighbours, position) + found, error));
    }
    return LST_OK;
}

static uint64_t top_bits_of(alphabet_t alphabet)
{
    uint64_t bits = 0;
    for (unsigned symbol = 1; symbol <= word_symbols(alphabet); symbol++)
        bits |= UINT64_C(1) << (symbol * alphabet.bits - 1);
    return bits;
}

lst_status_t lsti_count_neighbours(census_t *census, const pages_t *distinct, work_t *work,
                                   lst_error_t *error)
{
    const kmers_t *kmers = &census->kmers;
    unsigned parts = work->options.mismatches + 1;
    stage_t *stage = calloc(1, sizeof *stage + work->options.threads * sizeof *stage->comparers);
    if (!stage)
        return FAIL_MEMORY(error);
    stage->census = census;
    for (uint64_t worker = 0; worker < work->options.threads; worker++)
        stage->comparers[worker] =
            (group_comparer_t){.members = {work, kmers, .top_bits = top_bits_of(kmers->alphabet)}};
    lst_status_t status = LST_OK;
    for (; status == LST_OK && stage->part < parts; stage->part++) {
        column_set_t *key = &stage->parts[stage->part];
        *key = lsti_part_of_columns(kmers, stage->part, parts);
        status =
            lsti_visit_groups(work, (grouping_t){kmers, distinct, key, visit_group, stage}, error);
    }
    for (uint64_t worker = 0; worker < work->options.threads; worker++) {
        work->steps += stage->comparers[worker].members.steps;
        vector_free(&stage->comparers[worker].members.store);
        vector_free(&stage->comparers[worker].numbers);
    }
    free(stage);
    return status;
}
