/* Showing how a pattern lies on its hits. A hit keeps only its ends, so its alignment is found
 * again, by following each diagonal as far as it matches (Ukkonen; Landau and Vishkin). That walk
 * goes from right to left on the forward strand and spends a gap only when it must, which leaves
 * each as far left as it can be. */
#include "search/motifs/fit.h"

#include <stdio.h>

enum { COUNTS = MOST_DIFFERENCES + 1, UNREACHED = -1 };

/* The differences that an alignment has spent. */
typedef struct {
    int mismatches, insertions, deletions;
} spent_t;

typedef struct {
    const lst_index_t *index;
    request_t request;
    pattern_t pattern;
    fitting_t fitting;    /* of a flexible one */
    VECTOR(char) letters; /* of the pattern */
    VECTOR(char) text, operations, gapped_pattern, gapped_site, cigar;

    /* The parts of the pattern and of the hit that may differ, in the order of the walk. */
    VECTOR(uint32_t) sets;
    VECTOR(uint32_t) symbols;
    int32_t (*reached)[COUNTS][COUNTS]; /* the most sets that a walk passes, by what it spent */
} aligning_t;

static int32_t *reach_of(aligning_t *job, spent_t spent)
{
    return &job->reached[spent.insertions][spent.deletions][spent.mismatches];
}

static spent_t before(spent_t spent, char operation)
{
    return (spent_t){spent.mismatches - (operation == 'X'), spent.insertions - (operation == 'I'),
                     spent.deletions - (operation == 'D')};
}

/* The sets passed after the last difference of the furthest walk, and that difference. Among equals
 * a gap comes last. */
static int64_t last_difference(aligning_t *job, spent_t spent, char *operation)
{
    int64_t best = spent.mismatches + spent.insertions + spent.deletions == 0 ? 0 : UNREACHED;
    for (const char *kind = "DIX"; *kind; kind++) {
        spent_t earlier = before(spent, *kind);
        if ((earlier.mismatches | earlier.insertions | earlier.deletions) < 0 ||
            *reach_of(job, earlier) == UNREACHED)
            continue;
        int64_t passed = (int64_t)*reach_of(job, earlier) + (*kind != 'D');
        if (passed > best && passed <= (int64_t)job->sets.count &&
            passed + spent.deletions - spent.insertions <= (int64_t)job->symbols.count) {
            best = passed;
            *operation = *kind;
        }
    }
    return best;
}

static void walk(aligning_t *job, spent_t spent)
{
    char operation;
    int64_t passed = last_difference(job, spent, &operation);
    int64_t shift = spent.deletions - spent.insertions;
    while (passed != UNREACHED && passed < (int64_t)job->sets.count &&
           passed + shift < (int64_t)job->symbols.count &&
           job->sets.at[passed] & job->symbols.at[passed + shift])
        passed++;
    *reach_of(job, spent) = (int32_t)passed;
}

/* Tries the fewest differences first, and then the fewest gap symbols. False if none will do. */
static bool find_best(aligning_t *job, spent_t *best)
{
    const lst_search_options_t *options = &job->request.options;
    int64_t surplus = (int64_t)job->symbols.count - (int64_t)job->sets.count;
    int64_t most_gaps = (int64_t)options->gaps;
    for (int differences = 0; differences <= (int)options->mismatches; differences++)
        for (int gaps = 0; gaps <= differences && gaps <= most_gaps; gaps++)
            for (int deletions = 0; deletions <= gaps; deletions++) {
                *best = (spent_t){differences - gaps, gaps - deletions, deletions};
                if (2 * deletions > most_gaps + surplus ||
                    2 * best->insertions > most_gaps - surplus)
                    continue;
                walk(job, *best);
                if (deletions - best->insertions == surplus &&
                    *reach_of(job, *best) == (int64_t)job->sets.count)
                    return true;
            }
    return false;
}

/* Writes the operations from their `end` backwards. */
static void trace_back(aligning_t *job, spent_t spent, char *end)
{
    for (char operation;; spent = before(spent, operation)) {
        operation = '\0';
        size_t matches = (size_t)(*reach_of(job, spent) - last_difference(job, spent, &operation));
        end = memset(end - matches, '=', matches);
        if (!operation)
            return;
        *--end = operation;
    }
}

/* Whether the matches between two gaps of a kind would still match if the later gap, of `size`
 * symbols, came before them. They start at `set` and `symbol`. */
static bool can_join(const aligning_t *job, char kind, size_t set, size_t symbol, size_t matches,
                     size_t size)
{
    *(kind == 'I' ? &set : &symbol) += size;
    for (size_t i = 0; i < matches; i++)
        if (!(job->sets.at[set + i] & job->symbols.at[symbol + i]))
            return false;
    return true;
}

/* The walk cuts a long gap wherever one of its symbols happens to match. This mends it. */
static void join_gaps(const aligning_t *job, char *operations)
{
    for (size_t at = 0, set = 0, symbol = 0; operations[at];) {
        char kind = operations[at++], *next = operations + at;
        set += kind != 'D';
        symbol += kind != 'I';
        size_t matches = kind == 'I' || kind == 'D' ? strspn(next, "=") : 0;
        size_t size = matches > 0 ? strspn(next + matches, (char[]){kind, '\0'}) : 0;
        if (size > 0 && can_join(job, kind, set, symbol, matches, size)) {
            memset(next, kind, size);
            memset(next + size, '=', matches);
        }
    }
}

/* Fills in the operations, in the pattern's direction, and counts them. */
static lst_status_t align(aligning_t *job, const char *site, uint64_t length, bool is_reverse,
                          lst_trace_t *trace, lst_error_t *error)
{
    const pattern_t *pattern = &job->pattern;
    loose_t loose = loose_part(&job->request, pattern->length, false);
    loose.end = (uint32_t)max_u64(loose.start, loose.end);
    size_t sets = loose.end - loose.start, strict = pattern->length - sets;
    size_t symbols = length - min_u64(strict, length);
    if (!vector_resize(&job->sets, sets) || !vector_resize(&job->symbols, symbols) ||
        !vector_reserve(&job->operations, (size_t)pattern->length + COUNTS))
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < sets; i++)
        job->sets.at[is_reverse ? i : sets - 1 - i] = pattern->allowed.at[loose.start + i];
    for (size_t i = 0; i < symbols; i++)
        job->symbols.at[is_reverse ? i : symbols - 1 - i] =
            1U << pattern->codes[(uint8_t)site[loose.start + i]] >> 1;
    spent_t spent;
    if (length < strict || !find_best(job, &spent))
        return FAIL(error, LST_ERR_ARGUMENT, "a hit is not one of this pattern with these options");

    size_t walked = sets + (size_t)spent.deletions;
    char *operations = job->operations.at, *middle = operations + loose.start;
    trace_back(job, spent, middle + walked);
    middle[walked] = '\0';
    join_gaps(job, middle);
    if (!is_reverse)
        reverse_bytes((uint8_t *)middle, walked);
    memset(operations, '=', loose.start);
    memset(middle + walked, '=', strict - loose.start);
    operations[strict + walked] = '\0';
    *trace = (lst_trace_t){.columns = strict + walked,
                           .operations = operations,
                           .mismatches = (uint32_t)spent.mismatches,
                           .insertions = (uint32_t)spent.insertions,
                           .deletions = (uint32_t)spent.deletions};
    return LST_OK;
}

static char cigar_operation(const lst_trace_t *trace, bool is_reverse, uint64_t column)
{
    char operation = trace->operations[is_reverse ? trace->columns - 1 - column : column];
    return (char)(operation == 'I' || operation == 'D' ? operation : 'M');
}

static lst_status_t spell(aligning_t *job, const char *site, bool is_reverse, lst_trace_t *trace,
                          lst_error_t *error)
{
    const size_t cigar_size = (2 * COUNTS) * sizeof "4294967295M";
    if (!vector_reserve(&job->gapped_pattern, trace->columns + 1) ||
        !vector_reserve(&job->gapped_site, trace->columns + 1) ||
        !vector_reserve(&job->cigar, cigar_size))
        return FAIL_MEMORY(error);
    const char *letters = job->letters.at;
    for (uint64_t i = 0; i < trace->columns; i++) {
        job->gapped_pattern.at[i] = (char)(trace->operations[i] == 'D' ? '-' : *letters++);
        job->gapped_site.at[i] = (char)(trace->operations[i] == 'I' ? '-' : *site++);
    }
    job->gapped_pattern.at[trace->columns] = job->gapped_site.at[trace->columns] = '\0';
    for (uint64_t first = 0, end = 0, used = 0; first < trace->columns; first = end) {
        char operation = cigar_operation(trace, is_reverse, first);
        while (end < trace->columns && cigar_operation(trace, is_reverse, end) == operation)
            end++;
        used += (size_t)snprintf(job->cigar.at + used, cigar_size - used, "%u%c",
                                 (unsigned)(end - first), operation);
    }
    trace->pattern = job->gapped_pattern.at;
    trace->site = job->gapped_site.at;
    trace->cigar = job->cigar.at;
    return LST_OK;
}

/* Reads a hit's text from the index. It may go on beyond an origin. */
static lst_status_t fetch_site(aligning_t *job, const lst_hit_t *hit, uint64_t length,
                               lst_error_t *error)
{
    lst_sequence_t sequence;
    TRY(lst_index_sequence(job->index, hit->sequence, &sequence, error));
    if (!vector_reserve(&job->text, length + 1))
        return FAIL_MEMORY(error);
    uint64_t end = min_u64(hit->start + length, sequence.length);
    bool is_reverse = hit->strand == LST_STRAND_REVERSE;
    lst_region_t parts[2];
    parts[is_reverse] = (lst_region_t){hit->sequence, hit->start, end};
    parts[!is_reverse] = (lst_region_t){hit->sequence, 0, hit->start + length - end};
    return lst_extract_batch(job->index, parts, 2, (lst_strand_t)hit->strand, LST_SPELL_AS_WRITTEN,
                             job->text.at, error);
}

static lst_status_t trace_all(aligning_t *job, lst_query_t pattern, const lst_listing_t *listing,
                              lst_trace_fn receive, void *context, lst_error_t *error)
{
    job->request.strands = (strands_t){FORWARD, REVERSE};
    lsti_start_pattern(&job->pattern, job->index->alphabet);
    TRY(lsti_prepare_pattern(&job->pattern, pattern, &job->request, NULL, error));
    if (!receive || (job->pattern.length == 0 && listing->count > 0))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "alignments need their pattern, and a function to receive them");
    if (!vector_reserve(&job->letters,
                        (size_t)job->pattern.length + job->pattern.motif.form.longest + 1))
        return FAIL_MEMORY(error);
    lsti_spell_pattern(&job->pattern, pattern, job->letters.at);
    for (size_t i = 0, offset = 0; i < listing->count; offset += length_in(listing, i++)) {
        if (!listing->matched)
            TRY(fetch_site(job, &listing->hits[i], length_in(listing, i), error));
        const char *site = listing->matched ? listing->matched + offset : job->text.at;
        bool is_reverse = listing->hits[i].strand == LST_STRAND_REVERSE;
        if (is_flexible(&job->pattern)) {
            TRY(lsti_fit_pattern(&job->fitting, &job->pattern, site, length_in(listing, i),
                                 listing->hits[i].mismatches, error));
            lsti_spell_pattern(&job->pattern, pattern, job->letters.at);
        }
        lst_trace_t trace;
        TRY(align(job, site, length_in(listing, i), is_reverse, &trace, error));
        TRY(spell(job, site, is_reverse, &trace, error));
        trace.hit = i;
        if (receive(context, &trace) != 0)
            return FAIL(error, LST_ERR_CANCELLED, "the listing was cancelled");
    }
    return LST_OK;
}

lst_status_t lst_trace_hits(const lst_index_t *index, lst_query_t pattern,
                            const lst_search_options_t *options, const lst_listing_t *listing,
                            lst_trace_fn receive, void *context, lst_error_t *error)
{
    aligning_t job = {.index = index};
    TRY(lsti_read_request(index->alphabet, index->name, options, &job.request, error));
    size_t counts = job.request.options.gaps + 1;
    job.reached = malloc(counts * sizeof *job.reached);
    lst_status_t status = job.reached ? trace_all(&job, pattern, listing, receive, context, error)
                                      : FAIL_MEMORY(error);
    lsti_pattern_free(&job.pattern);
    lsti_fitting_free(&job.fitting);
    vector_free(&job.letters);
    vector_free(&job.text);
    vector_free(&job.operations);
    vector_free(&job.gapped_pattern);
    vector_free(&job.gapped_site);
    vector_free(&job.cigar);
    vector_free(&job.sets);
    vector_free(&job.symbols);
    free(job.reached);
    return status;
}
