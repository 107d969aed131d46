/* Re-seeding: the SMEMs over one position of a query, among the strings that occur at least n
 * times.
 *
 * Each occurrence of such a string lies on a diagonal, along which the query matches over that
 * position. Given the matches on those diagonals, the seeds are a matter of arithmetic. For n = 2:
 *
 *     position                  v
 *     the read's own place   ==========================
 *     a copy               =============
 *     a copy                    ================
 *     seeds                  ===========
 *                               ================
 *
 * Only the n longest matches from each start matter. They are collected on one strand after the
 * other, with the starts from right to left. One lookup serves all the starts that share an anchor,
 * and it skips those from which the same n matches are still the longest. Outside repeats that
 * takes about five lookups on each strand, which find nothing but the read's own place. */
#include "seed/diagonal.h"
#include "seed/nearest.h"
#include "seed/seeder.h"

enum {
    /* Beyond these, bisection is the safer way: its work is bounded in any text. */
    LONGEST_WITHIN = 2048,
    MOST_DIAGONALS = 128,
    MOST_LOOKUPS = 256,

    RESEEDERS = 384, /* at work together */
    AT_ONCE = 32,    /* of them wait for their leaves, and then for their text */
    MOST_SAMPLES = 24,
};

/* The starts from `first` on that are looked up at one anchor. */
typedef struct {
    uint32_t first, anchor;
} start_group_t;

/* One re-seeding. Its coordinates are on the strand in hand. */
typedef struct {
    const reseed_t *reseed;
    unsigned strand, lookups;
    uint64_t pattern; /* the query's offset */
    run_t within;
    uint32_t position;
    uint32_t undecided; /* the starts before this one are */

    unsigned group_count; /* the last group is the one being looked up */
    demand_t demand;
    subtree_t crowd; /* the leaves of that lookup, if they were too many to take; or of count 0 */
    bool gave_up;

    unsigned count, first_of_strand;
    start_group_t groups[MOST_SAMPLES];
    run_t matches[MOST_DIAGONALS]; /* those of an earlier strand are on the forward one */
    uint64_t diagonals[MOST_DIAGONALS];
} reseeder_t;

typedef struct {
    search_t *search;
    seeder_t *seeder;
    const queries_t *queries;
    strands_t strands;
    uint32_t min_length;
    uint32_t spacing; /* in a full index: the starts that one lookup serves */
    size_t next;      /* of the seeder's re-seedings */
    waiting_intervals_t seeds;
    bool out_of_memory;
} reseeding_t;

/* ---- The matches that have been found ---- */

static inline unsigned count_covering(const run_t *matches, unsigned count, run_t interval)
{
    unsigned covering = 0;
    for (unsigned i = 0; i < count; i++)
        covering += (matches[i].start <= interval.start) & (matches[i].end >= interval.end);
    return covering;
}

static inline bool is_known(const reseeder_t *reseeder, uint64_t diagonal)
{
    bool known = false;
    for (unsigned i = reseeder->first_of_strand; i < reseeder->count; i++)
        known |= reseeder->diagonals[i] == diagonal;
    return known;
}

static unsigned covering_on_strand(const reseeder_t *reseeder, run_t interval)
{
    return count_covering(reseeder->matches + reseeder->first_of_strand,
                          reseeder->count - reseeder->first_of_strand, interval);
}

/* A match that n others cover adds nothing. */
static void add_diagonal(reseeder_t *reseeder, uint64_t diagonal, run_t match)
{
    uint64_t wanted = reseeder->reseed->min_count;
    if (covering_on_strand(reseeder, match) >= wanted)
        return;
    for (unsigned i = reseeder->count;
         reseeder->count == MOST_DIAGONALS && i-- > reseeder->first_of_strand;)
        if (covering_on_strand(reseeder, reseeder->matches[i]) > wanted) {
            reseeder->matches[i] = reseeder->matches[--reseeder->count];
            reseeder->diagonals[i] = reseeder->diagonals[reseeder->count];
        }
    reseeder->gave_up |= reseeder->count == MOST_DIAGONALS;
    if (!reseeder->gave_up) {
        reseeder->matches[reseeder->count] = match;
        reseeder->diagonals[reseeder->count++] = diagonal;
    }
}

/* Keeps the largest `wanted` numbers, the largest first. Returns how many are kept. */
static inline unsigned keep_largest(uint64_t *largest, unsigned count, unsigned wanted,
                                    uint64_t number)
{
    unsigned place = count;
    for (; place > 0 && largest[place - 1] < number; place--)
        largest[place] = largest[place - 1];
    largest[place] = number;
    return count + (count < wanted);
}

/* How far left of `span` the n longest matches that cover it all reach. If there are fewer,
 * `*are_few` is set. */
static uint32_t reach_of_longest(const reseeder_t *reseeder, run_t span, bool *are_few)
{
    uint64_t longest[MOST_WANTED + 1];
    unsigned count = 0, wanted = (unsigned)reseeder->reseed->min_count;
    for (unsigned i = reseeder->first_of_strand; i < reseeder->count; i++)
        if (reseeder->matches[i].start <= span.start && reseeder->matches[i].end >= span.end)
            count = keep_largest(longest, count, wanted,
                                 (uint64_t)reseeder->matches[i].end << 32 |
                                     ~reseeder->matches[i].start);
    if ((*are_few = count < wanted))
        return span.start;
    uint32_t reach = 0;
    for (unsigned i = 0; i < count; i++)
        reach = (uint32_t)max_u64(reach, ~(uint32_t)longest[i]);
    return reach;
}

/* From left to right, a seed starts wherever the n-th longest match ends further on than before. */
static void add_seeds(reseeding_t *job, const reseeder_t *reseeder)
{
    unsigned wanted = (unsigned)reseeder->reseed->min_count, count = reseeder->count, kept = 0;
    uint64_t sorted[MOST_DIAGONALS + 1], ends[MOST_WANTED + 1], reached = 0;
    if (count < wanted || wanted == 0)
        return;
    for (unsigned i = 0; i < count; i++)
        keep_largest(sorted, i, count,
                     (uint64_t)reseeder->matches[i].start << 32 | reseeder->matches[i].end);
    for (unsigned i = count; i-- > 0;) {
        kept = keep_largest(ends, kept, wanted, (uint32_t)sorted[i]);
        run_t seed = {(uint32_t)(sorted[i] >> 32), (uint32_t)ends[kept - 1]};
        if (kept < wanted || (i > 0 && sorted[i - 1] >> 32 == seed.start) || seed.end <= reached)
            continue;
        reached = seed.end;
        unsigned last = covering_on_strand(reseeder, seed),
                 all = count_covering(reseeder->matches, count, seed);
        unsigned absent = (unsigned)(last == 0) << reseeder->strand | (unsigned)(last == all)
                                                                          << !reseeder->strand;
        if (seed.end - seed.start >= job->min_length &&
            !add_interval(&job->seeds, (interval_t){reseeder->reseed->query, seed, absent}))
            job->out_of_memory = true;
    }
}

/* ---- Planning the lookups ---- */

static void begin_strand(const reseeding_t *job, reseeder_t *reseeder, unsigned strand)
{
    const reseed_t *reseed = reseeder->reseed;
    const packed_query_t *query = &job->queries->packed.at[reseed->query];
    reseeder->strand = strand;
    reseeder->pattern = query->offset[strand];
    reseeder->within = on_strand(query, strand, reseed->within);
    reseeder->position =
        on_strand(query, strand, (run_t){reseed->position, reseed->position + 1}).start;
    reseeder->undecided =
        (uint32_t)min_u64(reseeder->position, reseeder->within.end - job->min_length) + 1;
    reseeder->group_count = 0;
    reseeder->first_of_strand = reseeder->count;
}

static void leave_to_bisection(reseeding_t *job, const reseed_t *reseed)
{
    job->out_of_memory |= !vector_push(&job->seeder->left_over, *reseed);
}

static bool start_reseeder(reseeding_t *job, reseeder_t *reseeder)
{
    while (job->next < job->seeder->reseeds.count) {
        const reseed_t *reseed = &job->seeder->reseeds.at[job->next++];
        uint32_t length = reseed->within.end - reseed->within.start;
        if (length > LONGEST_WITHIN || reseed->min_count > MOST_WANTED) {
            leave_to_bisection(job, reseed);
        } else if (length >= job->min_length) {
            reseeder->reseed = reseed;
            reseeder->lookups = reseeder->count = 0;
            reseeder->crowd.count = 0;
            reseeder->gave_up = false;
            begin_strand(job, reseeder, job->strands.first);
            return true;
        }
    }
    return false;
}

/* Groups the last undecided starts by their anchors: those whose shortest seed covers the position,
 * or once they are decided, as many as may share one anchor. */
SPECIALISED void group_starts(alphabet_t alphabet, const reseeding_t *job, reseeder_t *reseeder)
{
    const lst_index_t *index = job->search->index;
    uint32_t end = reseeder->undecided, room = end - reseeder->within.start;
    if (!index->kind->has_anchors) {
        reseeder->groups[reseeder->group_count++] =
            (start_group_t){end - (uint32_t)min_u64(room, job->spacing), end - 1};
        return;
    }
    uint64_t covering =
        end + job->min_length - min_u64(reseeder->position + 1, end + job->min_length);
    uint64_t count = min_u64(covering > 0 ? covering : index->rule.places, MOST_SAMPLES);
    for (uint32_t start = end - (uint32_t)min_u64(room, count); start < end;) {
        offsets_t offsets =
            find_anchor(alphabet, &index->rule, job->search->patterns, reseeder->pattern + start);
        reseeder->groups[reseeder->group_count++] = (start_group_t){start, start + offsets.first};
        start += offsets.first - offsets.last + 1;
    }
}

SPECIALISED void aim(alphabet_t alphabet, const reseeding_t *job, reseeder_t *reseeder,
                     descent_t *descent)
{
    const search_t *search = job->search;
    while (reseeder->group_count > 0 &&
           reseeder->groups[reseeder->group_count - 1].first >= reseeder->undecided)
        reseeder->group_count--;
    if (reseeder->group_count == 0)
        group_starts(alphabet, job, reseeder);
    start_group_t group = reseeder->groups[reseeder->group_count - 1];
    uint64_t pattern = reseeder->pattern + group.anchor;
    uint32_t reach = (uint32_t)max_u64(reseeder->position + 1, group.anchor) - group.anchor;
    if (search->index->kind->has_anchors)
        reseeder->demand =
            (demand_t){context_in_query(alphabet, &search->index->tree, search->patterns, pattern),
                       {group.anchor - group.first, group.anchor - (reseeder->undecided - 1)},
                       job->min_length,
                       reach};
    else
        reseeder->demand =
            (demand_t){.length = job->min_length - (group.anchor - group.first), .reach = reach};
    uint32_t needed = depth_needed(&reseeder->demand, reseeder->demand.offsets.first);
    *descent = (descent_t){.pattern = pattern,
                           .length = reseeder->crowd.count > 0 ? reseeder->within.end - group.anchor
                                                               : needed,
                           .needed = needed};
}

/* False once the re-seeding is done. */
SPECIALISED bool plan_lookup(alphabet_t alphabet, reseeding_t *job, reseeder_t *reseeder,
                             descent_t *descent)
{
    if (reseeder->gave_up || reseeder->lookups++ == MOST_LOOKUPS) {
        leave_to_bisection(job, reseeder->reseed);
        return false;
    }
    if (reseeder->undecided <= reseeder->within.start) {
        const packed_query_t *query = &job->queries->packed.at[reseeder->reseed->query];
        for (unsigned i = reseeder->first_of_strand; i < reseeder->count; i++)
            reseeder->matches[i] = on_strand(query, reseeder->strand, reseeder->matches[i]);
        if (reseeder->strand + 1 == job->strands.end) {
            add_seeds(job, reseeder);
            return false;
        }
        begin_strand(job, reseeder, reseeder->strand + 1);
    }
    aim(alphabet, job, reseeder, descent);
    return true;
}

/* ---- Learning from them ---- */

/* Moves on from a lookup whose diagonals are all in. It has left out the matches that end before
 * `sought`, so only those that end later are sure to be the longest. If a seed from the group's
 * first start ends by the position, none was left out that covers it, whatever its start. */
static void pass_group(const reseeding_t *job, reseeder_t *reseeder, bool took_all)
{
    start_group_t group = reseeder->groups[reseeder->group_count - 1];
    bool has_anchors = job->search->index->kind->has_anchors, are_few;
    uint32_t first = took_all || has_anchors ? group.first : group.anchor;
    uint32_t sought = group.first + job->min_length;
    reseeder->undecided = reach_of_longest(reseeder, (run_t){first, sought}, &are_few);
    if ((took_all || are_few) && first + job->min_length <= reseeder->position + 1)
        reseeder->undecided = 0;
    reseeder->group_count--;
}

/* The diagonals that a group of lookups has led to, which wait for their text. */
typedef struct {
    uint64_t diagonals[AT_ONCE * MOST_CHOSEN];
    unsigned ends[AT_ONCE];
    enum { TOOK_ALL, TOOK_NEAREST, TOOK_NONE } took[AT_ONCE];
} pending_diagonals_t;

SPECIALISED void take_leaves(alphabet_t alphabet, const reseeding_t *job,
                             reseeder_t *const *reseeders, const descent_t *descents,
                             unsigned count, pending_diagonals_t *pending)
{
    const lst_index_t *index = job->search->index;
    chosen_t chosen;
    for (unsigned i = 0, end = 0; i < count; pending->ends[i++] = end) {
        reseeder_t *reseeder = reseeders[i];
        if (UNLIKELY(reseeder->crowd.count > 0)) {
            reseeder->gave_up =
                !lsti_choose_nearest(job->search, &descents[i], reseeder->crowd, &reseeder->demand,
                                     (unsigned)reseeder->reseed->min_count, &chosen);
            reseeder->crowd.count = 0;
            pending->took[i] = TOOK_NEAREST;
        } else if (choose_all(alphabet, job->search, &descents[i], &reseeder->demand, &chosen)) {
            pending->took[i] = TOOK_ALL;
        } else {
            reseeder->crowd = descents[i].subtree;
            pending->took[i] = TOOK_NONE;
            continue;
        }
        uint32_t anchor = reseeder->groups[reseeder->group_count - 1].anchor;
        for (unsigned leaf = 0; leaf < chosen.count; leaf++) {
            uint64_t diagonal = leaf_position(&index->tree, chosen.ranks[leaf]) - anchor;
            if (is_known(reseeder, diagonal))
                continue;
            ask_for_diagonal(alphabet, index, diagonal, reseeder->position);
            pending->diagonals[end++] = diagonal;
        }
    }
}

SPECIALISED void follow_diagonals(alphabet_t alphabet, const reseeding_t *job,
                                  reseeder_t *const *reseeders, unsigned count,
                                  const pending_diagonals_t *pending)
{
    for (unsigned i = 0, next = 0; i < count; i++) {
        reseeder_t *reseeder = reseeders[i];
        uint32_t at = reseeder->position;
        for (; next < pending->ends[i]; next++) {
            uint64_t diagonal = pending->diagonals[next];
            if (diagonal + at >= job->search->index->tape.positions)
                continue;
            run_t match = {match_start(alphabet, job->search, reseeder->pattern, diagonal, at,
                                       reseeder->within.start),
                           match_end(alphabet, job->search, reseeder->pattern, diagonal, at,
                                     reseeder->within.end)};
            /* One of the nearest stands for all that were left out, so it counts even if short. */
            if (match.end > at &&
                (match.end - match.start >= job->min_length || pending->took[i] == TOOK_NEAREST))
                add_diagonal(reseeder, diagonal, match);
        }
        if (pending->took[i] != TOOK_NONE)
            pass_group(job, reseeder, pending->took[i] == TOOK_ALL);
    }
}

/* The memory that it all takes. `order` keeps the reseeders at work first. */
typedef struct {
    reseeder_t reseeders[RESEEDERS], *order[RESEEDERS];
    pending_diagonals_t pending[2];
} reseed_room_t;

static inline unsigned count_in_round(size_t count, size_t round)
{
    return (unsigned)min_u64(count - min_u64(round * AT_ONCE, count), AT_ONCE);
}

/* Each group waits a round for its leaves, and another for its text. */
SPECIALISED void learn(alphabet_t alphabet, const reseeding_t *job, reseed_room_t *room,
                       const descent_t *descents, size_t count)
{
    for (size_t round = 0; round < divide_up(count, AT_ONCE) + 2; round++) {
        for (size_t i = 0; i < count_in_round(count, round); i++)
            prefetch_leaves(&job->search->index->tree, descents[round * AT_ONCE + i].subtree);
        if (round >= 1 && count_in_round(count, round - 1) > 0)
            take_leaves(alphabet, job, room->order + (round - 1) * AT_ONCE,
                        descents + (round - 1) * AT_ONCE, count_in_round(count, round - 1),
                        &room->pending[round % 2]);
        if (round >= 2)
            follow_diagonals(alphabet, job, room->order + (round - 2) * AT_ONCE,
                             count_in_round(count, round - 2), &room->pending[(round - 1) % 2]);
    }
}

SPECIALISED void reseed_all(alphabet_t alphabet, reseeding_t *job, reseed_room_t *room)
{
    descent_t descents[RESEEDERS];
    for (size_t i = 0; i < RESEEDERS; i++)
        room->order[i] = &room->reseeders[i];
    size_t count = 0;
    do {
        for (size_t i = 0; i < RESEEDERS;) {
            reseeder_t *reseeder = room->order[i];
            if (i == count && !start_reseeder(job, reseeder))
                break;
            count += i == count;
            if (plan_lookup(alphabet, job, reseeder, &descents[i])) {
                i++;
            } else {
                room->order[i] = room->order[--count];
                room->order[count] = reseeder;
            }
        }
        lsti_fast_search_all(job->search, descents, count);
        learn(alphabet, job, room, descents, count);
    } while (count > 0 && !job->out_of_memory);
}

FOR_NEWER_PROCESSORS static void reseed_dna_newer(reseeding_t *job, reseed_room_t *room)
{
    reseed_all(DNA, job, room);
}

bool lsti_reseed(lst_workspace_t *workspace, strands_t strands, uint32_t min_length)
{
    seeder_t *seeder = workspace->seeder;
    const lst_index_t *index = index_in(workspace);
    if (index->kind->has_forks)
        return lsti_bisect_reseeds(workspace, strands, min_length, &seeder->reseeds);
    if (!lsti_pages_reserve(&seeder->reseeders, sizeof(reseed_room_t)))
        return false;
    uint32_t sample = (uint32_t)min_u64(min_length, rare_length(index));
    reseeding_t job = {&workspace->finder.search,
                       seeder,
                       &workspace->finder.queries,
                       strands,
                       min_length,
                       .spacing = min_length - sample + 1,
                       .seeds = {workspace, strands, .min_count = 1}};
    seeder->left_over.count = 0;
    if (is_dna(index->alphabet) && has_newer_processor())
        reseed_dna_newer(&job, seeder->reseeders.at);
    else
        reseed_all(index->alphabet, &job, seeder->reseeders.at);
    return !job.out_of_memory && lsti_look_up_waiting(&job.seeds) &&
           lsti_bisect_reseeds(workspace, strands, min_length, &seeder->left_over);
}

/* Whatever matches over the middle of an SMEM lies within the SMEMs that cover that middle. */
static reseed_t reseed_of(size_t query, lst_seeds_t smems, size_t chosen)
{
    const lst_match_t *smem = &smems.seeds[chosen], *first = smem, *last = smem;
    uint64_t middle = (smem->start + smem->end) / 2;
    for (size_t step = chosen; step > 0; step /= 2)
        while ((size_t)(first - smems.seeds) >= step && (first - step)->end > middle)
            first -= step;
    for (size_t step = smems.count; step > 0; step /= 2)
        while ((size_t)(last - smems.seeds) + step < smems.count && last[step].start <= middle)
            last += step;
    return (reseed_t){
        query, {(uint32_t)first->start, (uint32_t)last->end}, (uint32_t)middle, smem->count + 1};
}

bool lsti_second_round(lst_workspace_t *workspace, strands_t strands,
                       const lst_seed_options_t *options, match_lists_t *lists)
{
    seeder_t *seeder = workspace->seeder;
    size_t queries = workspace->finder.queries.packed.count;
    seeder->reseeds.count = 0;
    for (size_t query = 0; query < queries; query++) {
        lst_seeds_t smems = list_of(&seeder->smems, query);
        for (size_t i = 0; i < smems.count; i++)
            if (smems.seeds[i].end - smems.seeds[i].start >= options->reseed_length &&
                smems.seeds[i].count <= options->reseed_count &&
                !vector_push(&seeder->reseeds, reseed_of(query, smems, i)))
                return false;
    }
    return lsti_reseed(workspace, strands, (uint32_t)options->min_length) &&
           lsti_deal_loose(seeder, queries, lists);
}
