/* SMEMs with a minimum count: all of a query's, or those over one position, in any text.
 *
 * The count is over both strands, on which an interval grows at opposite ends, so no one descent
 * finds where it drops. Intervals are tested whole instead. A part of an interval that is frequent
 * enough is so too, which lets doubling and bisection find each SMEM's start and then its end. */
#include "seed/seeder.h"

typedef struct {
    size_t query;
    uint64_t min_count;
    uint32_t start, stop; /* the starts that are still to decide */
    uint32_t run_end;
    uint32_t goal;     /* the next SMEM ends here or later */
    uint32_t too_long; /* an end that `start` does not reach, once `best` starts there */
    uint32_t step;
    lst_match_t best; /* the longest frequent interval that reaches the goal; or of count 0 */
} bisector_t;

/* A long interval is worth a search for the maximal matches, which it then need not repeat. */
enum { LONG_RUN = 4 * LONG_INTERVAL };

/* The work of a batch: its re-seedings, or if there are none, the runs of its queries. */
typedef struct {
    lst_workspace_t *workspace;
    const reseeds_t *reseeds;
    uint64_t min_length, min_count;
    uint32_t rare_length;
    size_t query, next;
    bool out_of_memory;
} bisection_t;

static bool start_bisector(bisection_t *bisection, bisector_t *bisector)
{
    const queries_t *queries = &bisection->workspace->finder.queries;
    if (bisection->next == (bisection->reseeds ? bisection->reseeds->count : queries->runs.count))
        return false;
    if (bisection->reseeds) {
        reseed_t reseed = bisection->reseeds->at[bisection->next++];
        *bisector =
            (bisector_t){reseed.query,        reseed.min_count,  reseed.within.start,
                         reseed.position + 1, reseed.within.end, .goal = reseed.position + 1};
        return true;
    }
    bisection->query = query_of_run(queries, bisection->query, bisection->next);
    run_t run = queries->runs.at[bisection->next++];
    *bisector = (bisector_t){bisection->query, bisection->min_count, run.start, run.end,
                             .run_end = run.end};
    return true;
}

static void accept_best(bisection_t *bisection, bisector_t *bisector)
{
    if (!vector_push(&bisection->workspace->seeder->loose,
                     (loose_seed_t){bisector->query, bisector->best}))
        bisection->out_of_memory = true;
    bisector->goal = (uint32_t)bisector->best.end + 1;
    bisector->start++;
}

/* Chooses the next interval to test. False once all starts are decided. */
static bool plan_test(bisection_t *bisection, bisector_t *bisector, run_t *test)
{
    const lst_match_t *best = &bisector->best;
    uint64_t min_length = bisection->min_length;
    if (bisector->start >= bisector->stop)
        return false;
    if (best->count > 0 && best->start > bisector->start) {
        uint64_t back = min_u64(bisector->step, (best->start - bisector->start + 1) / 2);
        *test = (run_t){(uint32_t)(best->start - back), bisector->goal};
        return true;
    }
    if (best->count > 0 && best->end - best->start >= min_length) {
        uint64_t on = min_u64(bisector->step, (bisector->too_long - best->end) / 2);
        *test = (run_t){bisector->start, (uint32_t)(best->end + on)};
        if (on > 0)
            return true;
        accept_best(bisection, bisector);
    }
    uint64_t goal = max_u64(bisector->goal, bisector->start + min_length);
    if (bisector->start >= bisector->stop || goal > bisector->run_end)
        return false;
    bisector->best.count = 0;
    bisector->goal = (uint32_t)goal;
    bisector->too_long = bisector->run_end + 1;
    bisector->step = 1;
    *test = (run_t){(uint32_t)(goal - min_u64(bisection->rare_length, goal - bisector->start)),
                    bisector->goal};
    return true;
}

static void learn_from_test(bisector_t *bisector, const lst_match_t *tested)
{
    if (tested->count >= bisector->min_count) {
        bisector->best = *tested;
        bisector->step = (uint32_t)min_u64(2 * bisector->step, 1 << 30);
    } else if (tested->end > bisector->goal) {
        bisector->too_long = (uint32_t)tested->end;
    } else {
        bisector->start = (uint32_t)tested->start + 1;
    }
}

static bool bisect(bisection_t *bisection, strands_t strands, uint64_t longest_run)
{
    lst_workspace_t *workspace = bisection->workspace;
    const match_lists_t *maximal = longest_run >= LONG_RUN ? workspace->seeder->maximal : NULL;
    if (maximal && !lsti_find_maximal(workspace, strands, LONG_INTERVAL))
        return false;
    bisection->rare_length = rare_length(index_in(workspace));
    bisector_t bisectors[MOST_INTERVALS];
    interval_t tests[MOST_INTERVALS];
    lst_match_t tested[MOST_INTERVALS];
    size_t count = 0;
    do {
        for (size_t i = 0; i < MOST_INTERVALS;) {
            if (i == count && !start_bisector(bisection, &bisectors[i]))
                break;
            count += i == count;
            tests[i] = (interval_t){.query = bisectors[i].query};
            if (plan_test(bisection, &bisectors[i], &tests[i].run))
                i++;
            else
                bisectors[i] = bisectors[--count];
        }
        lsti_find_intervals(&workspace->finder, tests, count, strands, maximal, tested);
        for (size_t i = 0; i < count; i++)
            learn_from_test(&bisectors[i], &tested[i]);
    } while (count > 0 && !bisection->out_of_memory);
    return !bisection->out_of_memory;
}

bool lsti_bisect_reseeds(lst_workspace_t *workspace, strands_t strands, uint32_t min_length,
                         const reseeds_t *reseeds)
{
    uint64_t longest = 0;
    for (size_t i = 0; i < reseeds->count; i++)
        longest = max_u64(longest, reseeds->at[i].within.end - reseeds->at[i].within.start);
    return bisect(&(bisection_t){workspace, reseeds, .min_length = min_length}, strands, longest);
}

/* The caller's own re-seedings: one for each query, within the run that holds its position. */
static bool take_reseeds(seeder_t *seeder, const queries_t *queries, const lst_reseed_t *given)
{
    seeder->reseeds.count = 0;
    for (size_t number = 0, query = 0; number < queries->runs.count; number++) {
        run_t run = queries->runs.at[number];
        lst_reseed_t asked = given[query = query_of_run(queries, query, number)];
        reseed_t reseed = {query, run, (uint32_t)asked.position, max_u64(asked.min_count, 1)};
        if (asked.position >= run.start && asked.position < run.end &&
            !vector_push(&seeder->reseeds, reseed))
            return false;
    }
    return true;
}

bool lsti_seed_frequent(lst_workspace_t *workspace, strands_t strands,
                        const lst_seed_options_t *options)
{
    seeder_t *seeder = workspace->seeder;
    const queries_t *queries = &workspace->finder.queries;
    uint64_t longest = 0;
    for (size_t i = 0; i < queries->runs.count; i++)
        longest = max_u64(longest, queries->runs.at[i].end - queries->runs.at[i].start);
    bisection_t all = {workspace, .min_length = options->min_length,
                       .min_count = options->min_count};
    bool found = options->reseeds
                     ? take_reseeds(seeder, queries, options->reseeds) &&
                           lsti_reseed(workspace, strands, (uint32_t)options->min_length)
                     : bisect(&all, strands, longest);
    return found && lsti_deal_loose(seeder, queries->packed.count, &seeder->seeds);
}
