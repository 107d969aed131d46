/* A mapper's third round, which cuts each run of a query into tiles from left to right.
 *
 * A tile is the shortest piece that is long and rare enough. A longer piece is never more frequent,
 * so its end lies between a length that is known to be too short and one that is known to do. Three
 * things move those bounds:
 *
 * - The SMEMs. A piece that lies in none does not occur, and one in a frequent SMEM is frequent.
 * - Counting a piece. Outside repeats the first count, of the shortest piece, is the only one.
 * - Following the occurrences of a piece that is only a little too frequent. The tile ends just
 *   after all but the allowed number of them have. */
#include "search/locate.h"
#include "seed/diagonal.h"
#include "seed/seeder.h"

enum {
    MOST_FOLLOWED = 96, /* occurrences take about as long as the counts that they save */
    LONGEST_FOLLOWED = 1024,
    FIRST_STRIDE = 8, /* a tile in a repeat is often tens of symbols longer */
};

typedef struct {
    size_t query;
    const lst_match_t *smem, *smems_end; /* the first that starts after the tile does */
    uint32_t start, run_end;
    uint32_t too_short; /* an end that the tile goes beyond */
    uint32_t enough;    /* one that it does not; or past the run, if none is known */
    uint32_t stride;
    unsigned absent; /* strands on which the tile does not occur */
    bool is_counted; /* `rare` is the piece up to `enough` */
    lst_match_t rare;
} tiler_t;

typedef struct {
    lst_workspace_t *workspace;
    const lst_seed_options_t *options;
    size_t query, run; /* the next to start */
    const lst_match_t *smem;
    bool out_of_memory;
} tiling_t;

static void start_tile(const tiling_t *tiling, tiler_t *tiler, uint32_t start)
{
    const lst_match_t *first = list_of(&tiling->workspace->seeder->smems, tiler->query).seeds;
    while (tiler->smem < tiler->smems_end && tiler->smem->start <= start)
        tiler->smem++;
    const lst_match_t *longest = tiler->smem > first ? tiler->smem - 1 : NULL;
    uint64_t too_short = start + tiling->options->min_length,
             last_match = longest ? longest->end : 0;
    if (longest && longest->count >= tiling->options->tile_count)
        too_short = max_u64(too_short, last_match);
    tiler->start = start;
    tiler->too_short = (uint32_t)min_u64(too_short, tiler->run_end);
    tiler->enough = (uint32_t)max_u64(tiler->too_short, last_match) + 1;
    tiler->stride = 1;
    tiler->absent = 0;
    tiler->is_counted = true;
    tiler->rare.count = 0;
}

static bool start_tiler(tiling_t *tiling, tiler_t *tiler)
{
    const queries_t *queries = &tiling->workspace->finder.queries;
    if (tiling->run == queries->runs.count)
        return false;
    tiler->query = tiling->query = query_of_run(queries, tiling->query, tiling->run);
    lst_seeds_t smems = list_of(&tiling->workspace->seeder->smems, tiler->query);
    run_t run = queries->runs.at[tiling->run++];
    tiler->smem = tiling->smem > smems.seeds ? tiling->smem : smems.seeds;
    tiler->smems_end = smems.seeds + smems.count;
    tiler->run_end = run.end;
    start_tile(tiling, tiler, run.start);
    tiling->smem = tiler->smem;
    return true;
}

/* Chooses the next piece to count. False once the run is tiled. */
static bool plan_count(tiling_t *tiling, tiler_t *tiler, interval_t *piece)
{
    while (tiler->enough == tiler->too_short + 1 && tiler->is_counted) {
        if (tiler->enough > tiler->run_end)
            return false;
        if (tiler->rare.count > 0 && !vector_push(&tiling->workspace->seeder->loose,
                                                  (loose_seed_t){tiler->query, tiler->rare}))
            tiling->out_of_memory = true;
        start_tile(tiling, tiler, tiler->enough);
    }
    uint32_t step = (uint32_t)min_u64(tiler->stride, (tiler->enough - tiler->too_short) / 2);
    *piece = (interval_t){
        tiler->query, {tiler->start, tiler->too_short + (step > 0 ? step : 1)}, tiler->absent};
    return true;
}

/* On the reverse strand, the piece grows to the left. */
SPECIALISED void follow_occurrences(alphabet_t alphabet, const tiling_t *tiling, tiler_t *tiler,
                                    const lst_match_t *piece)
{
    search_t *search = &tiling->workspace->finder.search;
    const packed_query_t *query = &tiling->workspace->finder.queries.packed.at[tiler->query];
    uint32_t end = (uint32_t)piece->end, limit = tiler->enough - 1, length = query->length;
    uint64_t places[MOST_FOLLOWED];
    uint8_t ending[LONGEST_FOLLOWED + 1];
    occurrences_t occurrences;
    start_occurrences(&occurrences, search->index, piece);
    for (uint64_t i = 0; i < piece->count; i++) {
        places[i] = place_of(&occurrences, i);
        ask_for_diagonal(alphabet, search->index, position_at(places[i]),
                         strand_at(places[i]) == FORWARD ? end - tiler->start : 0);
    }
    memset(ending, 0, limit - end + 1);
    for (uint64_t i = 0; i < piece->count; i++) {
        uint64_t position = min_u64(position_at(places[i]), search->index->tape.positions - 1);
        ending[strand_at(places[i]) == FORWARD
                   ? match_end(alphabet, search, query->offset[FORWARD], position - tiler->start,
                               end, limit) -
                         end
                   : length - end -
                         match_start(alphabet, search, query->offset[REVERSE],
                                     position - (length - end), length - end, length - limit)]++;
    }
    uint64_t left = piece->count;
    while ((left -= ending[tiler->too_short - end]) >= tiling->options->tile_count)
        tiler->too_short++;
    if (tiler->enough > tiler->too_short + 1) {
        tiler->enough = tiler->too_short + 1;
        tiler->is_counted = left == 0;
        tiler->rare.count = 0;
    }
}

FOR_NEWER_PROCESSORS static void follow_in_dna_newer(const tiling_t *tiling, tiler_t *tiler,
                                                     const lst_match_t *piece)
{
    follow_occurrences(DNA, tiling, tiler, piece);
}

static void learn_from_count(const tiling_t *tiling, tiler_t *tiler, const lst_match_t *piece)
{
    if (piece->count < tiling->options->tile_count || piece->end == tiler->enough) {
        tiler->enough = (uint32_t)piece->end;
        tiler->rare = *piece;
        tiler->is_counted = true;
        return;
    }
    tiler->too_short = (uint32_t)piece->end;
    tiler->stride = (uint32_t)min_u64(max_u64(2 * (uint64_t)tiler->stride, FIRST_STRIDE), 1 << 30);
    for (unsigned strand = FORWARD; strand < STRANDS; strand++)
        tiler->absent |= (unsigned)(leaves_of(piece, strand).count == 0) << strand;
    uint32_t open = tiler->enough - tiler->too_short;
    if (piece->count > MOST_FOLLOWED || open <= 2 || open > LONGEST_FOLLOWED)
        return;
    alphabet_t alphabet = index_in(tiling->workspace)->alphabet;
    if (is_dna(alphabet) && has_newer_processor())
        follow_in_dna_newer(tiling, tiler, piece);
    else
        follow_occurrences(alphabet, tiling, tiler, piece);
}

bool lsti_third_round(lst_workspace_t *workspace, strands_t strands,
                      const lst_seed_options_t *options, match_lists_t *lists)
{
    tiling_t tiling = {workspace, options, .smem = workspace->seeder->smems.matches.at};
    tiler_t tilers[MOST_INTERVALS];
    interval_t pieces[MOST_INTERVALS];
    lst_match_t counted[MOST_INTERVALS];
    size_t count = 0;
    do {
        for (size_t i = 0; i < MOST_INTERVALS && options->tile_count > 1;) {
            if (i == count && !start_tiler(&tiling, &tilers[i]))
                break;
            count += i == count;
            if (plan_count(&tiling, &tilers[i], &pieces[i]))
                i++;
            else
                tilers[i] = tilers[--count];
        }
        lsti_find_intervals(&workspace->finder, pieces, count, strands, NULL, counted);
        for (size_t i = 0; i < count; i++)
            learn_from_count(&tiling, &tilers[i], &counted[i]);
    } while (count > 0 && !tiling.out_of_memory);
    return !tiling.out_of_memory &&
           lsti_deal_loose(workspace->seeder, workspace->finder.queries.packed.count, lists);
}
