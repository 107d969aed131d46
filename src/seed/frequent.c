/* SMEMs with a minimum count, and those that cover one position, as re-seeding asks.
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

typedef struct {
    lst_workspace_t *workspace;
    const lst_seed_options_t *options;
    uint32_t rare_length;
    size_t query, run; /* the next to start */
    bool out_of_memory;
} climb_t;

static bool start_climber(climb_t *climb, bisector_t *climber)
{
    const queries_t *queries = &climb->workspace->finder.queries;
    while (climb->run < queries->runs.count) {
        const packed_query_t *query = &queries->packed.at[climb->query];
        if (climb->run == query->first_run + query->run_count) {
            climb->query++;
            continue;
        }
        run_t run = queries->runs.at[climb->run++];
        *climber = (bisector_t){.query = climb->query,
                                .min_count = climb->options->min_count,
                                .start = run.start,
                                .stop = run.end,
                                .run_end = run.end};
        if (!climb->options->reseeds)
            return true;
        lst_reseed_t reseed = climb->options->reseeds[climb->query];
        climber->min_count = max_u64(reseed.min_count, 1);
        climber->stop = climber->goal = (uint32_t)reseed.position + 1;
        if (reseed.position >= run.start && reseed.position < run.end)
            return true;
    }
    return false;
}

static void accept_best(climb_t *climb, bisector_t *climber)
{
    const packed_query_t *query = &climb->workspace->finder.queries.packed.at[climber->query];
    run_t run = {(uint32_t)climber->best.start, (uint32_t)climber->best.end};
    for (unsigned strand = FORWARD; strand < STRANDS; strand++) {
        subtree_t leaves = leaves_of(&climber->best, strand);
        find_t find = {climber->query, 0, leaves.first, leaves.count, on_strand(query, strand, run),
                       strand};
        if (leaves.count > 0 && !vector_push(&climb->workspace->seeder->finds, find))
            climb->out_of_memory = true;
    }
    climber->goal = run.end + 1;
    climber->start++;
}

/* Chooses the next interval to test. False once all starts are decided. */
static bool plan_test(climb_t *climb, bisector_t *climber, run_t *test)
{
    const lst_match_t *best = &climber->best;
    uint64_t min_length = climb->options->min_length;
    if (climber->start >= climber->stop)
        return false;
    if (best->count > 0 && best->start > climber->start) {
        uint64_t back = min_u64(climber->step, (best->start - climber->start + 1) / 2);
        *test = (run_t){(uint32_t)(best->start - back), climber->goal};
        return true;
    }
    if (best->count > 0 && best->end - best->start >= min_length) {
        uint64_t on = min_u64(climber->step, (climber->too_long - best->end) / 2);
        *test = (run_t){climber->start, (uint32_t)(best->end + on)};
        if (on > 0)
            return true;
        accept_best(climb, climber);
    }
    uint64_t goal = max_u64(climber->goal, climber->start + min_length);
    if (climber->start >= climber->stop || goal > climber->run_end)
        return false;
    climber->best.count = 0;
    climber->goal = (uint32_t)goal;
    climber->too_long = climber->run_end + 1;
    climber->step = 1;
    *test = (run_t){(uint32_t)(goal - min_u64(climb->rare_length, goal - climber->start)),
                    climber->goal};
    return true;
}

static void learn_from_test(bisector_t *climber, const lst_match_t *tested)
{
    if (tested->count >= climber->min_count) {
        climber->best = *tested;
        climber->step = (uint32_t)min_u64(2 * climber->step, 1 << 30);
    } else if (tested->end > climber->goal) {
        climber->too_long = (uint32_t)tested->end;
    } else {
        climber->start = (uint32_t)tested->start + 1;
    }
}

bool lsti_seed_frequent(lst_workspace_t *workspace, strands_t strands,
                        const lst_seed_options_t *options)
{
    seeder_t *seeder = workspace->seeder;
    if (!lsti_find_maximal(workspace, strands, LONG_INTERVAL))
        return false;
    climb_t climb = {workspace, options, .rare_length = rare_length(index_in(workspace))};
    bisector_t climbers[MOST_INTERVALS];
    interval_t tests[MOST_INTERVALS];
    lst_match_t tested[MOST_INTERVALS];
    seeder->finds.count = 0;
    size_t count = 0;
    do {
        for (size_t i = 0; i < MOST_INTERVALS;) {
            if (i == count && !start_climber(&climb, &climbers[i]))
                break;
            count += i == count;
            tests[i].query = climbers[i].query;
            if (plan_test(&climb, &climbers[i], &tests[i].run))
                i++;
            else
                climbers[i] = climbers[--count];
        }
        lsti_find_intervals(&workspace->finder, tests, count, strands, seeder->maximal, tested);
        for (size_t i = 0; i < count; i++)
            learn_from_test(&climbers[i], &tested[i]);
    } while (count > 0 && !climb.out_of_memory);
    if (climb.out_of_memory ||
        !lsti_deal_finds(seeder, &workspace->finder.queries, &seeder->seeds) ||
        !lsti_sort_lists(seeder, &seeder->seeds))
        return false;
    lsti_keep_outermost(&seeder->seeds);
    return true;
}
