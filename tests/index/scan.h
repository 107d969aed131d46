/* Compares an index's answers with a naive scan of its sequences, which shares no code with the
 * library. It needs no test framework, so that a fuzz target can use it too. */
#ifndef LSTRIE_TESTS_INDEX_SCAN_H
#define LSTRIE_TESTS_INDEX_SCAN_H

#include "fuzz/fuzz.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { SCAN_TEXT = 4096, SCAN_QUERY = 700, SCAN_SEQUENCES = 64 };

/* The sequences as written, each followed by a NUL. */
typedef struct {
    bool dna;
    size_t count, starts[SCAN_SEQUENCES + 1];
    char text[SCAN_TEXT];
} source_t;

typedef struct {
    const source_t *source;
    const lst_index_t *index;
    lst_workspace_t *workspace;
    lst_query_t query;
    lst_strand_t strand;
    /* How far the query from each start matches at each place, which is a position of the text or,
     * from SCAN_TEXT on, one from which the reverse strand is read leftwards. */
    uint16_t reach[SCAN_QUERY + 1][2 * SCAN_TEXT];
    lst_hit_t hits[2 * SCAN_TEXT];
    size_t hit_count;
} scan_t;

static inline void add_source(source_t *source, const char *letters, size_t length)
{
    size_t start = source->starts[source->count];
    INSIST(source->count < SCAN_SEQUENCES && start + length < SCAN_TEXT);
    memcpy(source->text + start, letters, length);
    source->text[start + length] = '\0';
    source->starts[++source->count] = start + length + 1;
}

/* The capital letter that `letter` matches on a strand, or 0. */
static inline int meaning(const source_t *source, char letter, bool reverse)
{
    const char *letters = source->dna ? "ACGTU" : "ACDEFGHIKLMNOPQRSTUVWY";
    const char *found = letter ? strchr(letters, toupper((unsigned char)letter)) : NULL;
    if (!found)
        return 0;
    return source->dna ? (reverse ? "TGCAA" : "ACGTT")[found - letters] : *found;
}

static inline bool is_searched(const scan_t *scan, bool reverse)
{
    return reverse ? scan->source->dna && scan->strand != LST_STRAND_FORWARD
                   : scan->strand != LST_STRAND_REVERSE;
}

static inline size_t text_size(const scan_t *scan)
{
    return scan->source->starts[scan->source->count];
}

static inline void measure_reach(scan_t *scan)
{
    const char *query = scan->query.symbols;
    size_t size = text_size(scan);
    int forward[SCAN_TEXT], reverse[SCAN_TEXT];
    for (size_t at = 0; at < size; at++) {
        forward[at] = is_searched(scan, 0) ? meaning(scan->source, scan->source->text[at], 0) : 0;
        reverse[at] = is_searched(scan, 1) ? meaning(scan->source, scan->source->text[at], 1) : 0;
    }
    memset(scan->reach[scan->query.length], 0, sizeof *scan->reach);
    for (size_t start = scan->query.length; start-- > 0;) {
        int letter = meaning(scan->source, query[start], false);
        uint16_t *row = scan->reach[start], *next = scan->reach[start + 1];
        for (size_t at = 0, back = SCAN_TEXT; at < size; at++, back++) {
            row[at] = (uint16_t)(letter && letter == forward[at] ? 1 + next[at + 1] : 0);
            row[back] =
                (uint16_t)(letter && letter == reverse[at] ? 1 + (at ? next[back - 1] : 0) : 0);
        }
    }
}

static inline uint64_t occurrences(const scan_t *scan, size_t start, size_t end)
{
    uint64_t count = 0;
    for (size_t at = 0, size = text_size(scan); start < end && at < size; at++)
        count += (uint64_t)(scan->reach[start][at] >= end - start) +
                 (scan->reach[start][SCAN_TEXT + at] >= end - start);
    return count;
}

/* The furthest end, not before `end`, up to which the query from `start` is frequent enough. */
static inline size_t furthest_end(const scan_t *scan, size_t start, size_t end, uint64_t min_count)
{
    for (end = end > start ? end : start; end < scan->query.length; end++)
        if (occurrences(scan, start, end + 1) < min_count)
            break;
    return end;
}

/* Requires `match` to be that interval, and its last occurrence to be a true one. */
static inline void expect_match(const scan_t *scan, const lst_match_t *match, size_t start,
                                size_t end)
{
    INSIST(match->start == start && match->end == end);
    INSIST(match->count == occurrences(scan, start, end));
    if (match->count == 0)
        return;
    lst_hit_t hit;
    INSIST(lst_locate(scan->index, &(lst_slice_t){match, match->count - 1, 1, 1}, &hit, NULL) ==
           LST_OK);
    size_t place = scan->source->starts[hit.sequence] + hit.start;
    place += hit.strand == LST_STRAND_REVERSE ? SCAN_TEXT + (end - start - 1) : 0;
    INSIST(scan->reach[start][place] >= end - start);
}

static inline lst_seeds_t seeds_of(scan_t *scan, lst_seed_options_t options, lst_seed_kind_t kind)
{
    lst_seeds_t seeds;
    options.kind = kind;
    options.strand = scan->strand;
    options.min_length *= kind != LST_SEED_LONGEST;
    options.min_count *= kind == LST_SEED_SMEM || kind == LST_SEED_KMER;
    options.step *= kind == LST_SEED_KMER;
    INSIST(lst_seed(scan->workspace, scan->query, &options, &seeds, NULL) == LST_OK);
    return seeds;
}

static inline void expect_seed(const scan_t *scan, lst_seeds_t *left, size_t start, size_t end)
{
    INSIST(left->count-- > 0);
    expect_match(scan, left->seeds++, start, end);
}

static inline void compare_intervals(scan_t *scan, lst_seed_options_t options)
{
    size_t length = scan->query.length, k = options.min_length;
    lst_seeds_t left = seeds_of(scan, options, LST_SEED_SMEM);
    for (size_t start = 0, end = 0, before = 0; start < length; start++, before = end) {
        end = furthest_end(scan, start, end, options.min_count);
        if (end > before && end - start >= k)
            expect_seed(scan, &left, start, end);
    }
    INSIST(left.count == 0);

    if (lst_index_min_length(scan->index) == 1) {
        left = seeds_of(scan, options, LST_SEED_LONGEST);
        for (size_t start = 0, end = 0; start < length; start++)
            expect_seed(scan, &left, start, end = furthest_end(scan, start, end, 1));
        INSIST(left.count == 0);
    }

    left = seeds_of(scan, options, LST_SEED_KMER);
    for (size_t start = 0; start + k <= length; start += options.step)
        if (occurrences(scan, start, start + k) >= options.min_count)
            expect_seed(scan, &left, start, start + k);
    INSIST(left.count == 0);
}

/* The length of the MEM that starts at a start and a place, or 0. */
static inline size_t mem_length(const scan_t *scan, size_t start, size_t at, bool reverse)
{
    size_t place = reverse ? SCAN_TEXT + at : at, length = scan->reach[start][place];
    bool has_before = length > 0 && start > 0 && (reverse || at > 0);
    return has_before && scan->reach[start - 1][reverse ? place + 1 : place - 1] ? 0 : length;
}

static inline void compare_mems(scan_t *scan, lst_seed_options_t options)
{
    size_t count = 0;
    for (size_t start = 0; start < scan->query.length; start++)
        for (size_t at = 0, size = text_size(scan); at < size; at++)
            count += (size_t)(mem_length(scan, start, at, false) >= options.min_length) +
                     (mem_length(scan, start, at, true) >= options.min_length);
    lst_seeds_t mems = seeds_of(scan, options, LST_SEED_MEM);
    INSIST(mems.count == count);
    for (const lst_match_t *mem = mems.seeds; mem < mems.seeds + count; mem++) {
        lst_hit_t hit;
        INSIST(lst_locate(scan->index, &(lst_slice_t){mem, 0, 1, 1}, &hit, NULL) == LST_OK);
        bool reverse = hit.strand == LST_STRAND_REVERSE;
        size_t length = mem->end - mem->start, at = scan->source->starts[hit.sequence] + hit.start;
        INSIST(mem_length(scan, mem->start, reverse ? at + length - 1 : at, reverse) == length);
        INSIST(mem == mems.seeds || memcmp(mem - 1, mem, sizeof *mem) != 0);
    }
}

static inline int keep_hits(void *context, const lst_listing_t *listing)
{
    scan_t *scan = context;
    INSIST(scan->hit_count + listing->count <= 2 * (size_t)SCAN_TEXT);
    for (size_t i = 0; i < listing->count; i++)
        scan->hits[scan->hit_count++] = listing->hits[i];
    return 0;
}

/* The mismatches of the query at a hit's place, if they are few enough, and otherwise more. */
static inline uint32_t mismatches_of(const scan_t *scan, lst_hit_t hit, size_t sequence_length,
                                     uint32_t most)
{
    const source_t *source = scan->source;
    const char *query = scan->query.symbols, *text = source->text + source->starts[hit.sequence];
    bool reverse = hit.strand == LST_STRAND_REVERSE;
    uint32_t count = 0;
    for (size_t i = 0, length = scan->query.length; i < length && count <= most; i++) {
        int letter = meaning(source, text[(hit.start + i) % sequence_length], false);
        int wanted = meaning(source, query[reverse ? length - 1 - i : i], reverse);
        count += letter ? letter != wanted : most + 1;
    }
    return count;
}

static inline void compare_hits(scan_t *scan, lst_search_options_t options)
{
    size_t length = scan->query.length, met = 0;
    options.strand = scan->strand;
    scan->hit_count = 0;
    INSIST(lst_search(scan->workspace, scan->query, &options, keep_hits, scan, NULL) == LST_OK);
    for (size_t number = 0; length > 0 && number < scan->source->count; number++) {
        size_t size = strlen(scan->source->text + scan->source->starts[number]);
        size_t starts = options.flags & LST_SEARCH_CIRCULAR ? size : size + 1 - length;
        for (size_t i = 0; size >= length && i < 2 * starts; i++) {
            lst_hit_t hit = {number, i / 2, i % 2 ? LST_STRAND_REVERSE : LST_STRAND_FORWARD, 0};
            hit.mismatches = mismatches_of(scan, hit, size, options.mismatches);
            if (is_searched(scan, i % 2) && hit.mismatches <= options.mismatches)
                INSIST(met < scan->hit_count && memcmp(&scan->hits[met++], &hit, sizeof hit) == 0);
        }
    }
    INSIST(met == scan->hit_count);
}

/* Compares every kind of answer to the scan's query, on its strand. */
static inline void compare_query(scan_t *scan, lst_search_options_t search, lst_seed_options_t seed)
{
    lst_match_t match;
    INSIST(scan->query.length <= SCAN_QUERY);
    measure_reach(scan);
    uint64_t shortest = lst_index_min_length(scan->index), longest = furthest_end(scan, 0, 0, 1);
    lst_status_t status = lst_find(scan->workspace, scan->query, scan->strand, &match, NULL);
    INSIST(status == LST_OK || (status == LST_ERR_TOO_SHORT && scan->query.length < shortest));
    if (status == LST_OK)
        expect_match(scan, &match, 0, scan->query.length);
    status = lst_longest_prefix(scan->workspace, scan->query, scan->strand, &match, NULL);
    INSIST(status == LST_OK || (status == LST_ERR_TOO_SHORT && shortest > 1 && longest < shortest));
    if (status == LST_OK)
        expect_match(scan, &match, 0, longest);
    compare_hits(scan, (lst_search_options_t){.size = sizeof search});
    compare_hits(scan, search);
    compare_intervals(scan, seed);
    compare_mems(scan, seed);
}

static inline void compare_sequences(const source_t *source, const lst_index_t *index)
{
    INSIST(lst_index_stats(index)->sequences == source->count);
    for (size_t number = 0; number < source->count; number++) {
        const char *written = source->text + source->starts[number];
        char letters[SCAN_TEXT];
        lst_sequence_t sequence;
        INSIST(lst_index_sequence(index, number, &sequence, NULL) == LST_OK);
        INSIST(sequence.length == strlen(written));
        INSIST(lst_extract(index, &(lst_region_t){number, 0, sequence.length}, LST_STRAND_FORWARD,
                           LST_SPELL_AS_WRITTEN, letters, NULL) == LST_OK);
        INSIST(memcmp(letters, written, sequence.length) == 0);
    }
}

#endif
