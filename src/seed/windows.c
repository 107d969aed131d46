/* Seeds whose intervals are known before they are looked up: k-mers and matching statistics. */
#include "seed/seeder.h"

/* With so many long k-mers over each position, it pays to find the maximal matches first. */
enum { MANY_OVERLAPS = 16 };

bool lsti_look_up_waiting(waiting_intervals_t *waiting)
{
    lst_match_t matches[MOST_INTERVALS];
    seeder_t *seeder = waiting->workspace->seeder;
    size_t count = waiting->count;
    waiting->count = 0;
    lsti_find_intervals(&waiting->workspace->finder, waiting->intervals, count, waiting->strands,
                        waiting->maximal, matches);
    for (size_t i = 0; i < count; i++) {
        size_t query = waiting->intervals[i].query;
        if (matches[i].count >= waiting->min_count &&
            !(waiting->lists ? add_match(waiting->lists, query, matches[i])
                             : vector_push(&seeder->loose, (loose_seed_t){query, matches[i]})))
            return false;
    }
    return true;
}

static bool add_window(waiting_intervals_t *windows, size_t query, uint64_t start, uint64_t end)
{
    return add_interval(windows, (interval_t){query, {(uint32_t)start, (uint32_t)end}, 0});
}

static bool finish(waiting_intervals_t *windows)
{
    if (!lsti_look_up_waiting(windows))
        return false;
    lsti_close_lists(windows->lists);
    return true;
}

bool lsti_seed_kmers(lst_workspace_t *workspace, strands_t strands,
                     const lst_seed_options_t *options)
{
    const queries_t *queries = &workspace->finder.queries;
    waiting_intervals_t windows = {workspace, strands, .min_count = options->min_count,
                                   .lists = &workspace->seeder->seeds};
    uint64_t k = options->min_length, step = options->step;
    if (k >= LONG_INTERVAL && k / step >= MANY_OVERLAPS) {
        windows.maximal = workspace->seeder->maximal;
        if (!lsti_find_maximal(workspace, strands, LONG_INTERVAL))
            return false;
    }
    if (!lsti_open_lists(&workspace->seeder->seeds, queries->packed.count))
        return false;
    for (size_t query = 0; query < queries->packed.count; query++) {
        const packed_query_t *packed = &queries->packed.at[query];
        for (size_t i = 0; i < packed->run_count; i++) {
            run_t run = queries->runs.at[packed->first_run + i];
            for (uint64_t start = round_up(run.start, step); start + k <= run.end; start += step)
                if (!add_window(&windows, query, start, start + k))
                    return false;
        }
    }
    return finish(&windows);
}

/* The longest match from a position ends where the last maximal match that covers it does. */
static bool add_longest(waiting_intervals_t *windows, size_t query, uint64_t length)
{
    size_t passed[STRANDS] = {0};
    for (uint64_t start = 0, end = 0; start < length; start++) {
        for (unsigned strand = windows->strands.first; strand < windows->strands.end; strand++) {
            lst_seeds_t maximal = list_of(&windows->maximal[strand], query);
            if (passed[strand] < maximal.count && maximal.seeds[passed[strand]].start == start)
                end = max_u64(end, maximal.seeds[passed[strand]++].end);
        }
        if (!add_window(windows, query, start, max_u64(start, end)))
            return false;
    }
    return true;
}

bool lsti_seed_longest(lst_workspace_t *workspace, strands_t strands)
{
    const queries_t *queries = &workspace->finder.queries;
    waiting_intervals_t windows = {workspace, strands, .maximal = workspace->seeder->maximal,
                                   .lists = &workspace->seeder->seeds};
    if (!lsti_find_maximal(workspace, strands, 1) ||
        !lsti_open_lists(&workspace->seeder->seeds, queries->packed.count))
        return false;
    for (size_t query = 0; query < queries->packed.count; query++)
        if (!add_longest(&windows, query, queries->packed.at[query].length))
            return false;
    return finish(&windows);
}
