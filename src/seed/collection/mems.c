/* All maximal exact matches in a collection, of which no occurrence is compared but the oldest.
 *
 * A MEM is a row of pairs on one diagonal, each a *word* of the query, of the minimum length, and
 * an occurrence of it. The tracer gives each word's oldest occurrence. Any other has a link to an
 * older one, so the links that lead into a MEM give parts of younger MEMs:
 *
 *     genome 1    =========================        a MEM
 *     genome 2    =========                        the part of it that a link copies
 *                          ======                  words with a variant, which first occur here
 *                                ==========        another link; together these are one MEM
 *
 * Parts wait in a heap, by sequence and then by falling diagonal. Every link leads to what comes
 * earlier in that order, so when a diagonal's turn comes, all of its parts are there. */
#include "index/collection/descendants.h"
#include "seed/collection/traced.h"

/* Diagonals are signed: they are measured from an offset among the packed queries. */
static inline bool part_precedes(const mem_part_t *a, const mem_part_t *b)
{
    if (a->sequence != b->sequence)
        return a->sequence < b->sequence;
    int64_t rise = (int64_t)((a->position - a->at) - (b->position - b->at));
    return rise != 0 ? rise > 0 : a->at < b->at;
}

static bool push_part(traced_run_t *run, uint64_t at, uint64_t position, uint64_t words)
{
    mem_parts_t *heap = &run->workspace->seeder->parts;
    mem_part_t part = {at, position, (uint32_t)words,
                       (uint32_t)sequence_at(index_in(run->workspace), position)};
    if (!vector_push(heap, part))
        return false;
    size_t hole = heap->count - 1;
    for (; hole > 0 && part_precedes(&part, &heap->at[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap->at[hole] = heap->at[(hole - 1) / 2];
    heap->at[hole] = part;
    run->tracer.steps++;
    return true;
}

static mem_part_t pop_part(mem_parts_t *heap)
{
    mem_part_t first = heap->at[0], last = heap->at[--heap->count];
    size_t hole = 0;
    for (size_t child; (child = 2 * hole + 1) < heap->count; hole = child) {
        child += child + 1 < heap->count && part_precedes(&heap->at[child + 1], &heap->at[child]);
        if (!part_precedes(&heap->at[child], &last))
            break;
        heap->at[hole] = heap->at[child];
    }
    heap->at[hole] = last;
    return first;
}

/* The tracer's match is cut back to a word after each step. Up to the next position that has a
 * link, the oldest occurrences of the following words lie on the same diagonal. */
static bool push_oldest(traced_run_t *run)
{
    tracer_t *tracer = &run->tracer;
    while (lsti_trace_step(tracer)) {
        if (tracer->length < run->min_length)
            lsti_trace_along(tracer, run->min_length - tracer->length);
        if (tracer->length < run->min_length)
            continue;
        uint64_t position = tracer->position = lsti_oldest_occurrence(
            tracer->collection, tracer->position, run->min_length, &tracer->steps);
        attachment_run_t link = lsti_link_up_to(tracer->collection, position - 1);
        uint64_t words =
            1 + lsti_trace_along(tracer, position - min_u64(position, link.start + link.count));
        tracer->length = run->min_length;
        if (!push_part(run, tracer->at, tracer->position, words))
            return false;
    }
    return true;
}

static bool push_copies(traced_run_t *run, mem_part_t mem)
{
    const collection_t *collection = run->tracer.collection;
    search_t *search = &run->workspace->finder.search;
    sources_t wanted = {mem.position, mem.position + mem.words - 1, mem.position + run->min_length};
    for (uint64_t number = first_link_from(collection, mem.position);
         (number = next_link(collection, number, wanted)) != NO_LINK; number++) {
        attachment_run_t link = link_by_source(collection, number);
        uint64_t first = max_u64(link.source, wanted.first);
        uint64_t end = min_u64(link.source + link.count, wanted.last + 1);
        if (first + run->min_length > link.source + link.reach)
            continue;
        end = min_u64(end, link.source + link.reach - run->min_length + 1);
        uint64_t position = first + link.start - link.source;
        bool is_younger = link.start < link.source
                              ? position >= sequence_span(search->index, mem.sequence).start
                              : position > sequence_span(search->index, mem.sequence).end;
        search->damaged |= !is_younger || first >= end;
        if (!search->damaged &&
            !push_part(run, mem.at + (first - mem.position), position, end - first))
            return false;
    }
    return true;
}

static bool trace_mems(traced_run_t *run)
{
    mem_parts_t *heap = &run->workspace->seeder->parts;
    search_t *search = &run->workspace->finder.search;
    heap->count = 0;
    if (!push_oldest(run))
        return false;
    for (mem_part_t last = {0}; heap->count > 0 && !search->damaged;) {
        mem_part_t mem = pop_part(heap);
        while (heap->count > 0 && heap->at->at == mem.at + mem.words &&
               heap->at->position == mem.position + mem.words)
            mem.words += pop_part(heap).words;
        /* Only in a damaged index is a pair found twice. */
        last.at += last.words;
        last.position += last.words;
        search->damaged |= last.words > 0 && !part_precedes(&last, &mem);
        last = mem;
        run_t interval = traced_interval(run, mem.at, mem.at + mem.words - 1 + run->min_length);
        if (!add_match(run->lists, run->query, match_at(interval, mem.position, run->strand)) ||
            !push_copies(run, mem))
            return false;
    }
    return true;
}

bool lsti_trace_mems(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                     match_lists_t *lists)
{
    return lsti_trace_runs(workspace, share, wanted, lists, trace_mems);
}
