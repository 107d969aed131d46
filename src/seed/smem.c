/* Super-maximal exact matches. Queries are cut into pieces, and hundreds of pieces each get one
 * descent a round, so that a long query overlaps its cache misses just as a batch of reads does. */
#include "seed/collection/traced.h"
#include "seed/walker.h"

enum {
    /* A piece's first match is followed to its end, so a long match is compared once for each. */
    SHORTEST_PIECE = 512,
    PIECES_PER_RUN = 256, /* at most, in each share */
    SAMPLE_LENGTH = 40,
};

/* A read comes from one strand. Walking that one first leaves the other little to do, and a sample
 * from each tells which it is. Where neither matches, one more pair is taken elsewhere. */
typedef enum { SAMPLE_FORWARD, SAMPLE_REVERSE, WALK_FIRST, WALK_LAST } piece_stage_t;

typedef struct {
    run_t run, starts; /* on the forward strand */
    piece_stage_t stage;
    uint32_t forward_sample, failed_samples;
    walker_t walker;
} query_piece_t;

/* The part of the batch that is not yet cut into pieces. */
typedef struct {
    const queries_t *queries;
    share_t share;
    size_t query, run, pieces;
    uint32_t cut; /* symbols of that run */
} uncut_t;

static void start_walking(query_piece_t *piece, piece_stage_t stage, unsigned strand, size_t rivals)
{
    const packed_query_t *query = piece->walker.query;
    run_t starts = on_strand(query, strand, piece->starts);
    piece->stage = stage;
    piece->walker = (walker_t){
        .query = query,
        .query_number = piece->walker.query_number,
        .strand = strand,
        .start = starts.start,
        .stop = starts.end,
        .run_end = on_strand(query, strand, piece->run).end,
        .eager = rivals == 0,
        .next_rival = rivals,
    };
}

static bool cut_any_piece(uncut_t *uncut, uint32_t min_length, strands_t strands,
                          query_piece_t *piece)
{
    const queries_t *queries = uncut->queries;
    for (; uncut->run < queries->runs.count; uncut->run++, uncut->cut = 0) {
        run_t run = queries->runs.at[uncut->run];
        uint32_t length = run.end - run.start, start = run.start + uncut->cut;
        if (length < min_length || uncut->cut == length)
            continue;
        uncut->query = query_of_run(queries, uncut->query, uncut->run);
        uint32_t size = (uint32_t)max_u64(
            SHORTEST_PIECE, divide_up(length, (uint64_t)PIECES_PER_RUN * uncut->share.count));
        uncut->cut = (uint32_t)min_u64(uncut->cut + size, length);
        piece->run = run;
        piece->starts = (run_t){start, run.start + uncut->cut};
        piece->stage = SAMPLE_FORWARD;
        piece->failed_samples = 0;
        piece->walker.query = &queries->packed.at[uncut->query];
        piece->walker.query_number = uncut->query;
        if (strands.end - strands.first == 1)
            start_walking(piece, WALK_LAST, strands.first, 0);
        return true;
    }
    return false;
}

static bool cut_piece(uncut_t *uncut, uint32_t min_length, strands_t strands, query_piece_t *piece)
{
    while (cut_any_piece(uncut, min_length, strands, piece))
        if (uncut->share.count == 1 || uncut->pieces++ % uncut->share.count == uncut->share.number)
            return true;
    return false;
}

static descent_t sample_of(const walk_rules_t *rules, const query_piece_t *piece)
{
    unsigned strand = piece->stage == SAMPLE_FORWARD ? FORWARD : REVERSE;
    run_t starts = on_strand(piece->walker.query, strand, piece->starts);
    uint32_t middle = starts.start + (starts.end - starts.start) / (2 + 3 * piece->failed_samples);
    return (descent_t){.pattern = piece->walker.query->offset[strand] + middle,
                       .length = (uint32_t)min_u64(starts.end - middle,
                                                   max_u64(SAMPLE_LENGTH, rules->rare_length)),
                       .needed = rules->rare_length,
                       .slides = true};
}

/* False when the piece is done. */
static inline bool plan_piece(walk_rules_t *rules, query_piece_t *piece, descent_t *descent)
{
    if (piece->stage < WALK_FIRST) {
        *descent = sample_of(rules, piece);
        return true;
    }
    while (!plan_descent(rules, &piece->walker, descent)) {
        if (piece->stage == WALK_LAST)
            return false;
        start_walking(piece, WALK_LAST, !piece->walker.strand, piece->walker.newest_find);
    }
    return true;
}

static inline void learn(query_piece_t *piece, const descent_t *descent)
{
    if (piece->stage >= WALK_FIRST) {
        learn_from_descent(&piece->walker, descent);
    } else if (piece->stage == SAMPLE_REVERSE && (descent->matched | piece->forward_sample) == 0 &&
               piece->failed_samples++ == 0) {
        piece->stage = SAMPLE_FORWARD;
    } else if (piece->stage == SAMPLE_REVERSE) {
        start_walking(piece, WALK_FIRST,
                      descent->matched > piece->forward_sample ? REVERSE : FORWARD, 0);
    } else {
        piece->forward_sample = descent->matched;
        piece->stage = SAMPLE_REVERSE;
    }
}

/* A real genome holds more chance matches than a random one, so descents take one more symbol, as
 * long as a descent that falls short still rules out several starts. */
static uint32_t descent_length(const lst_index_t *index, uint32_t min_length)
{
    uint32_t rare = rare_length(index);
    return rare + (rare + 3 < min_length && !index->kind->has_anchors);
}

static bool walk_share(lst_workspace_t *workspace, share_t share, wanted_t wanted,
                       match_lists_t *lists)
{
    strands_t strands = wanted.strands;
    uint32_t min_length = wanted.min_length;
    const lst_index_t *index = index_in(workspace);
    seeder_t *seeder = workspace->seeder;
    walk_rules_t rules = {seeder, &workspace->finder.search, min_length,
                          descent_length(index, min_length), false};
    uncut_t uncut = {.queries = &workspace->finder.queries, .share = share};
    if (!lsti_pages_reserve(&seeder->pieces, MOST_DESCENTS * sizeof(query_piece_t)))
        return false;
    query_piece_t *pieces = seeder->pieces.at;
    seeder->finds.count = 0;
    descent_t *descents = workspace->finder.descents;
    size_t count = 0;
    workspace->finder.search.may_pause = true;
    do {
        for (size_t i = 0; i < MOST_DESCENTS;) {
            if (i == count && !cut_piece(&uncut, min_length, strands, &pieces[i]))
                break;
            bool paused = i < count && descents[i].paused;
            count += i == count;
            if (paused || plan_piece(&rules, &pieces[i], &descents[i])) {
                i++;
            } else {
                pieces[i] = pieces[--count];
                descents[i] = descents[count];
            }
        }
        run_descents(&workspace->finder, count);
        for (size_t i = 0; i < count; i++)
            if (!descents[i].paused)
                learn(&pieces[i], &descents[i]);
    } while (count > 0 && !rules.out_of_memory);
    workspace->finder.search.may_pause = false;
    return !rules.out_of_memory && lsti_deal_finds(seeder, &workspace->finder.queries, lists);
}

bool lsti_find_smems(lst_workspace_t *workspace, strands_t strands, uint32_t min_length,
                     match_lists_t *lists)
{
    share_fn find = index_in(workspace)->kind->has_forks ? lsti_trace_maximal : walk_share;
    if (!lsti_find_in_shares(workspace, find, (wanted_t){strands, min_length}, lists))
        return false;
    lsti_keep_outermost(lists);
    return true;
}

bool lsti_find_maximal(lst_workspace_t *workspace, strands_t strands, uint32_t min_length)
{
    for (unsigned strand = strands.first; strand < strands.end; strand++)
        if (!lsti_find_smems(workspace, (strands_t){strand, strand + 1}, min_length,
                             &workspace->seeder->maximal[strand]))
            return false;
    return true;
}
