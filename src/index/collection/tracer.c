#include "index/collection/tracer.h"

#include "base/processor.h"
#include "index/sparse/anchors.h"

/* Windows are looked up in blocks, whose cache misses overlap. The first block just clears one
 * wrong symbol, and each further one is twice as long. */
enum { LONGEST_BLOCK = 256 };

#define NO_POSITION UINT64_MAX

/* ---- Reading the text ---- */

static inline bool reach_labels(tracer_t *tracer, uint64_t position)
{
    if (position < tracer->near.start || position >= tracer->near.end) {
        tracer->near = lsti_resolve_segment(tracer->collection->tape, position);
        tracer->steps++;
    }
    return tracer->near.kind == SEGMENT_LABELS;
}

/* How many of `limit` symbols before `position` equal those before `at` in the pattern. */
SPECIALISED uint64_t fit_before(alphabet_t alphabet, tracer_t *tracer, uint64_t position,
                                uint64_t at, uint64_t limit)
{
    const uint8_t *symbols = tracer->collection->tape->symbols, *pattern = tracer->pattern;
    uint64_t matched = 0;
    while (matched < limit && reach_labels(tracer, position - matched - 1)) {
        uint64_t end = tracer->near.value + (position - tracer->near.start);
        for (uint64_t stop = min_u64(limit, position - tracer->near.start); matched < stop;) {
            unsigned count = (unsigned)min_u64(stop - matched, word_symbols(alphabet));
            matched += count;
            uint64_t differences = low_bits(word_at(alphabet, symbols, end - matched) ^
                                                word_at(alphabet, pattern, at - matched),
                                            count * alphabet.bits);
            if (differences)
                return matched - (bit_width(differences) + alphabet.bits - 1) / alphabet.bits;
        }
    }
    return matched;
}

/* The same from `position` on. */
SPECIALISED uint64_t fit_from(alphabet_t alphabet, tracer_t *tracer, uint64_t position, uint64_t at,
                              uint64_t limit)
{
    uint64_t matched = 0;
    for (uint64_t stop = 0; matched == stop && stop < limit;) {
        if (!reach_labels(tracer, position + matched))
            break;
        stop = min_u64(limit, tracer->near.end - position);
        matched += common_prefix(alphabet, tracer->collection->tape->symbols,
                                 tracer->near.value + (position + matched - tracer->near.start),
                                 tracer->pattern, at + matched, stop - matched);
    }
    return matched;
}

uint64_t lsti_trace_along(tracer_t *tracer, uint64_t most)
{
    uint64_t limit = min_u64(most, tracer->at - tracer->lowest);
    uint64_t moved = is_dna(tracer->collection->alphabet)
                         ? fit_before(DNA, tracer, tracer->position, tracer->at, limit)
                         : fit_before(PROTEIN, tracer, tracer->position, tracer->at, limit);
    tracer->at -= moved;
    tracer->position -= moved;
    tracer->length += moved;
    tracer->is_stuck = moved < limit;
    tracer->steps += moved * tracer->collection->alphabet.bits / WORD_BITS;
    return moved;
}

/* ---- Forks and links ---- */

/* Where an offset of the pattern lies in a growing collection. */
static inline uint64_t own_position(const tracer_t *tracer, uint64_t at)
{
    return tracer->collection->newest_start + at;
}

/* The fork that the match would take, with a threshold of 0 if there is none. */
static match_fork_t best_fork(tracer_t *tracer, unsigned symbol)
{
    const collection_t *collection = tracer->collection;
    const hash_table_t *table = &collection->tables[TABLE_FORKS];
    table_probe_t probe = probe_table(table, hash_of_fork(tracer->position, symbol));
    match_fork_t best = {0};
    /* They were added, and so are met, by rising threshold. */
    for (uint64_t number; best.threshold < tracer->length && next_number(table, &probe, &number);) {
        match_fork_t fork =
            read_fork(collection->forks + min_u64(number, table->count) * FORK_BYTES);
        if (fork.position == tracer->position && fork.symbol == symbol)
            best = fork;
        tracer->steps++;
    }
    return best;
}

static void take_fork(tracer_t *tracer, match_fork_t fork)
{
    tracer->at--;
    tracer->position = fork.target;
    tracer->length = min_u64(tracer->length, fork.threshold) + 1;
    tracer->is_stuck = false;
}

static void follow_link(tracer_t *tracer)
{
    attachment_run_t link = lsti_link_up_to(tracer->collection, tracer->position);
    uint64_t along = tracer->position - link.start;
    /* Only in a damaged index would the match fail to shrink. */
    bool shrinks = along < link.count && link.reach - along < tracer->length;
    tracer->length = shrinks ? link.reach - along : 0;
    if (shrinks)
        tracer->position = lsti_oldest_occurrence(tracer->collection, link.source + along,
                                                  tracer->length, &tracer->steps);
    tracer->is_stuck = false;
    tracer->steps++;
}

static unsigned symbol_before(const tracer_t *tracer)
{
    return symbol_at(tracer->collection->alphabet, tracer->pattern, tracer->at - 1);
}

static bool stop_tracing(tracer_t *tracer)
{
    tracer->lowest = tracer->at;
    return false;
}

/* Steps 1 to 4 of tracer.h. False if the match is lost. */
static bool extend_match(tracer_t *tracer)
{
    const novelty_t *novelty = tracer->novelty;
    for (unsigned symbol = symbol_before(tracer); tracer->length > 0; follow_link(tracer)) {
        if (!tracer->is_stuck && lsti_trace_along(tracer, 1) == 1)
            return true;
        match_fork_t fork = best_fork(tracer, symbol);
        if (novelty && fork.threshold < tracer->length &&
            !novelty->add_fork(novelty->context,
                               (match_fork_t){tracer->position,
                                              own_position(tracer, tracer->at - 1), tracer->length,
                                              symbol}))
            return stop_tracing(tracer);
        if (fork.threshold >= tracer->collection->rule.length) {
            take_fork(tracer, fork);
            return true;
        }
    }
    return false;
}

/* ---- Windows ---- */

/* Windows in a row that share an anchor, which lies at `anchor` in the pattern. */
typedef struct {
    uint64_t anchor, hash;
    offsets_t offsets;
} window_group_t;

/* The rightmost of a group's windows found so far, and how far before the anchor it starts. */
typedef struct {
    uint64_t position;
    unsigned offset;
} window_find_t;

/* While a sequence grows, only what lies to the right in it is older. */
static inline bool is_older(const tracer_t *tracer, uint64_t position, uint64_t at)
{
    return position < tracer->collection->newest_start || position > own_position(tracer, at);
}

SPECIALISED void try_anchor(alphabet_t alphabet, tracer_t *tracer, const window_group_t *group,
                            uint64_t position, window_find_t *found)
{
    unsigned length = tracer->collection->rule.length;
    unsigned offset = length - (unsigned)fit_from(alphabet, tracer, position, group->anchor,
                                                  length - group->offsets.last);
    if (offset < found->offset &&
        fit_before(alphabet, tracer, position, group->anchor, offset) == offset)
        *found = (window_find_t){position - offset, offset};
}

/* Goes through the windows of a crowded core one by one. False if the tracer is to stop. */
SPECIALISED bool try_windows(alphabet_t alphabet, tracer_t *tracer, const window_group_t *group,
                             bool adds, window_find_t *found)
{
    const hash_table_t *table = &tracer->collection->tables[TABLE_WINDOWS];
    unsigned length = tracer->collection->rule.length;
    for (unsigned offset = group->offsets.last; offset < found->offset; offset++) {
        uint64_t at = group->anchor - offset, position;
        uint64_t hash = hash_of_symbols(alphabet, tracer->pattern, at, length);
        tracer->steps++;
        for (table_probe_t probe = probe_table(table, hash); next_number(table, &probe, &position);)
            if (fit_from(alphabet, tracer, position, at, length) == length) {
                *found = (window_find_t){position, offset};
                return true;
            }
        if (adds && !tracer->novelty->add_window(tracer->novelty->context, TABLE_WINDOWS, hash,
                                                 own_position(tracer, at)))
            return false;
    }
    return true;
}

/* Moves the tracer to the rightmost of a group's windows that occurs, or past them all. */
SPECIALISED bool try_group(alphabet_t alphabet, tracer_t *tracer, const window_group_t *group)
{
    const hash_table_t *table = &tracer->collection->tables[TABLE_ANCHORS];
    const novelty_t *novelty = tracer->novelty;
    window_find_t found = {NO_POSITION, group->offsets.first + 1};
    unsigned crowd = 0;
    bool adds = novelty != NULL;
    table_probe_t probe = probe_table(table, group->hash);
    for (uint64_t position;
         found.offset > group->offsets.last && next_number(table, &probe, &position); crowd++) {
        adds = adds && position != own_position(tracer, group->anchor);
        if (is_older(tracer, position, group->anchor))
            try_anchor(alphabet, tracer, group, position, &found);
    }
    tracer->steps++;
    if (crowd >= CROWDED_CORE) {
        if (!try_windows(alphabet, tracer, group, adds, &found))
            return stop_tracing(tracer);
    } else if (adds && found.offset > group->offsets.last &&
               !novelty->add_window(novelty->context, TABLE_ANCHORS, group->hash,
                                    own_position(tracer, group->anchor))) {
        return stop_tracing(tracer);
    }
    tracer->at = group->anchor - min_u64(found.offset, group->offsets.first);
    if (found.position == NO_POSITION)
        return false;
    tracer->length = tracer->collection->rule.length;
    tracer->position =
        lsti_oldest_occurrence(tracer->collection, found.position, tracer->length, &tracer->steps);
    tracer->is_stuck = false;
    return true;
}

/* Groups the windows from `start` up to the tracer's, and asks for their buckets. */
SPECIALISED size_t group_windows(alphabet_t alphabet, const tracer_t *tracer, uint64_t start,
                                 window_group_t *groups)
{
    const anchor_rule_t rule = tracer->collection->rule;
    const hash_table_t *table = &tracer->collection->tables[TABLE_ANCHORS];
    size_t count = 0;
    for (; start < tracer->at; count++) {
        offsets_t offsets = find_anchor(alphabet, &rule, tracer->pattern, start);
        uint64_t anchor = start + offsets.first;
        start = min_u64(anchor - offsets.last + 1, tracer->at);
        offsets.last = (unsigned)(anchor + 1 - start);
        groups[count] = (window_group_t){
            anchor, hash_of_symbols(alphabet, tracer->pattern, anchor, core_length(&rule)),
            offsets};
    }
    for (size_t i = count; i-- > 0;)
        prefetch(bucket_address(table, groups[i].hash));
    for (size_t i = count; table->bounds && i-- > 0;) {
        table_probe_t probe = probe_table(table, groups[i].hash);
        prefetch(table->tags + probe.at);
        prefetch(table->tags + probe.at + READ_REACH);
    }
    return count;
}

/* Step 5 of tracer.h. */
SPECIALISED bool find_window(alphabet_t alphabet, tracer_t *tracer)
{
    window_group_t groups[LONGEST_BLOCK];
    for (uint64_t block = tracer->collection->rule.length + 1; tracer->at > tracer->lowest;
         block = min_u64(2 * block, LONGEST_BLOCK)) {
        size_t count = group_windows(
            alphabet, tracer, tracer->at - min_u64(block, tracer->at - tracer->lowest), groups);
        while (count > 0 && tracer->at > tracer->lowest)
            if (try_group(alphabet, tracer, &groups[--count]))
                return true;
    }
    return false;
}

FOR_NEWER_PROCESSORS static bool find_dna_window_newer(tracer_t *tracer)
{
    return find_window(DNA, tracer);
}

bool lsti_trace_step(tracer_t *tracer)
{
    if (tracer->at > tracer->lowest && extend_match(tracer))
        return true;
    if (!is_dna(tracer->collection->alphabet))
        return find_window(PROTEIN, tracer);
    return has_newer_processor() ? find_dna_window_newer(tracer) : find_window(DNA, tracer);
}

bool lsti_trace_whole(tracer_t *tracer, uint64_t start, uint64_t end)
{
    if (end - start < tracer->collection->rule.length)
        return false;
    start_tracing(tracer, end - tracer->collection->rule.length, end);
    if (!lsti_trace_step(tracer))
        return false;
    tracer->lowest = start;
    while (lsti_trace_along(tracer, UINT64_MAX), tracer->at > start) {
        match_fork_t fork = best_fork(tracer, symbol_before(tracer));
        if (fork.threshold < tracer->length)
            return false;
        take_fork(tracer, fork);
    }
    return true;
}
