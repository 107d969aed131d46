/* Finding the maximal matches on one strand of a piece of a query, with few descents.
 *
 * Let end(i) be where the longest match from i ends; it never decreases. The next maximal match is
 * at the first start whose end reaches a goal: past the last match's end, and at least the minimum
 * length away. A descent that starts shortly before the goal and falls short of it rules out every
 * start up to its own. One that reaches it is a candidate, from which the first such start is found
 * by doubling and bisection.
 *
 *     query    ----------x--------------------------
 *     last     ==========|
 *     start     ^         ^ goal
 *     descent          -----x        falls short: go on after its start
 *
 * In a sparse index a descent is no shorter than a window, but decides all starts of one anchor. */
#ifndef LSTRIE_SEED_WALKER_H
#define LSTRIE_SEED_WALKER_H

#include "seed/seeder.h"

enum {
    /* A descent that may not be at the first start stops this far past the goal. Otherwise each
     * match of a query that holds a tandem repeat would be walked to its end many times. */
    DESCENT_OVERSHOOT = 256,
    /* Any descent stops this far past what is known, since in a repeat each symbol may be a node.
     */
    LONGEST_DESCENT = 1024,
    WITNESS_FROM = 64, /* symbols known; for fewer, fetching the witness costs more than it saves */
};

/* What all walkers of a batch share. */
typedef struct {
    seeder_t *seeder;
    search_t *search;
    uint32_t min_length, rare_length;
    bool out_of_memory;
} walk_rules_t;

typedef struct {
    run_t run;
    uint64_t first, count;
} reach_t;

typedef struct {
    const packed_query_t *query;
    size_t query_number;
    unsigned strand;
    uint32_t start, stop; /* the starts that are still to decide */
    uint32_t run_end;
    reach_t last, candidate; /* their counts are 0 while there is none */
    reach_t passed; /* the latest before `start`: `last`, or one that fell short of the goal */
    bool capped;    /* the candidate may go on past its end */
    bool eager;     /* `start` itself is the best guess */
    uint32_t step;
    /* In a tandem repeat, long matches start a unit apart. This is where the next would, or 0. */
    uint32_t guess;
    size_t newest_find; /* one more than its index */
    /* A match within one on the other strand is no SMEM, so the other's finds raise the goal. They
     * were made in the opposite direction: the newest is the first to matter. */
    size_t next_rival;
    run_t rival;
} walker_t;

static inline uint64_t goal_of(const walk_rules_t *rules, walker_t *walker)
{
    while (walker->next_rival) {
        const find_t *find = &rules->seeder->finds.at[walker->next_rival - 1];
        run_t rival = on_strand(walker->query, REVERSE, find->run);
        if (rival.start > walker->start)
            break;
        walker->rival = rival;
        walker->next_rival = find->previous;
    }
    uint64_t past_rival = walker->rival.end + (walker->rival.start < walker->start);
    return max_u64(max_u64(walker->last.run.end + 1, past_rival),
                   (uint64_t)walker->start + rules->min_length);
}

/* Moves past a start whose longest match is known. Where the matches of two starts in a row end
 * further and further on, as in a homopolymer, the next one's is likely to as well. */
static inline void pass_start(walker_t *walker, reach_t match)
{
    run_t before = walker->passed.run;
    walker->eager = walker->passed.count > 0 && before.start + 1 == match.run.start &&
                    before.end < match.run.end;
    walker->passed = match;
    walker->start = match.run.start + 1;
}

static inline void accept_candidate(walk_rules_t *rules, walker_t *walker)
{
    reach_t match = walker->candidate;
    find_t find = {walker->query_number, walker->newest_find, match.first,
                   match.count,          match.run,           walker->strand};
    if (vector_push(&rules->seeder->finds, find))
        walker->newest_find = rules->seeder->finds.count;
    else
        rules->out_of_memory = true;
    pass_start(walker, match);
    bool overlaps =
        walker->last.count > 0 && walker->last.run.end >= match.run.start + WITNESS_FROM;
    walker->guess = overlaps ? match.run.start + (match.run.start - walker->last.run.start) : 0;
    walker->last = match;
    walker->candidate.count = 0;
}

static inline uint32_t next_start(const walk_rules_t *rules, const walker_t *walker, uint32_t goal)
{
    run_t candidate = walker->candidate.run;
    if (walker->candidate.count > 0) {
        uint32_t back = (uint32_t)min_u64(walker->step, (candidate.start - walker->start + 1) / 2);
        return (uint32_t)min_u64(candidate.start - back, candidate.end - rules->min_length);
    }
    if (walker->guess > 0 && walker->guess >= walker->start &&
        walker->guess + rules->rare_length <= goal)
        return walker->guess;
    if (walker->eager || goal - walker->start <= rules->rare_length)
        return walker->start;

    /* After one wrong base, the next long match starts right behind it. */
    uint32_t start = goal - rules->rare_length, resumed = walker->last.run.end + 1;
    bool passes = walker->last.count > 0 && walker->start <= resumed && resumed < start;
    return passes && start - resumed < rules->rare_length ? resumed : start;
}

/* Compares a descent with the middle leaf of the match that it continues. Where it parts from that
 * leaf, at most half of the others are left. */
static inline void follow_middle_leaf(search_t *search, const reach_t *match, descent_t *descent)
{
    const lst_index_t *index = search->index;
    uint64_t middle = is_scattered(match->first) ? 0 : match->count / 2;
    descent->witness = first_position(&index->tree, match->first + middle);
    descent->known += (uint32_t)lsti_match_stretches(
        index->alphabet, &index->tape, descent->witness + descent->known, search->patterns,
        descent->pattern + descent->known, descent->length - descent->known, &search->steps);
}

static inline void aim(const walk_rules_t *rules, const walker_t *walker, uint32_t goal,
                       descent_t *descent)
{
    uint32_t start = next_start(rules, walker, goal), end = walker->run_end;
    if (start > walker->start)
        end = (uint32_t)min_u64(end, (uint64_t)goal + DESCENT_OVERSHOOT);
    *descent = (descent_t){.pattern = walker->query->offset[walker->strand] + start,
                           .length = end - start,
                           .needed = goal - start,
                           .slides = true};
    bool continues = walker->candidate.count > 0 && walker->candidate.run.start == start;
    const reach_t *around = continues ? &walker->candidate : &walker->passed;
    if (around->run.end >= start + WITNESS_FROM) {
        descent->known = (uint32_t)min_u64(around->run.end, end) - start;
        if (continues)
            follow_middle_leaf(rules->search, around, descent);
        else
            descent->witness = first_position(&rules->search->index->tree, around->first) +
                               (start - around->run.start);
    }
    descent->length = (uint32_t)min_u64(descent->length,
                                        max_u64(descent->known, descent->needed) + LONGEST_DESCENT);
}

/* Prepares the walker's next descent. False once all its starts are decided. */
static inline bool plan_descent(walk_rules_t *rules, walker_t *walker, descent_t *descent)
{
    while (walker->start < walker->stop) {
        uint64_t goal = goal_of(rules, walker);
        reach_t *candidate = &walker->candidate;
        if (goal > walker->run_end)
            return false;
        if (candidate->count > 0 && candidate->run.end < goal) {
            if (!walker->capped)
                pass_start(walker, *candidate);
            candidate->count = 0;
        } else if (candidate->count > 0 && candidate->run.start == walker->start &&
                   !walker->capped) {
            accept_candidate(rules, walker);
        } else {
            aim(rules, walker, (uint32_t)goal, descent);
            return true;
        }
    }
    return false;
}

static inline void learn_from_descent(walker_t *walker, const descent_t *descent)
{
    uint32_t start = (uint32_t)(descent->pattern - walker->query->offset[walker->strand]);
    reach_t match = {
        {start, start + descent->matched}, descent->subtree.first, descent->subtree.count};
    walker->eager = false;
    walker->guess = 0;
    if (!descent_succeeded(descent) || descent->subtree.count == 0) {
        walker->start = start + (uint32_t)max_u64(descent->ruled_out, 1);
        if (descent->matched >= WITNESS_FROM && match.count > 0)
            pass_start(walker, match);
        if (walker->candidate.run.start < walker->start) /* only in a damaged index */
            walker->candidate.count = 0;
        return;
    }
    if (descent->ruled_out > 0)
        walker->start = start;
    walker->step = walker->candidate.count > 0 ? (uint32_t)min_u64(2 * walker->step, 1 << 30) : 1;
    walker->candidate = match;
    walker->capped =
        descent->matched == descent->length && start + descent->length < walker->run_end;
}

#endif
