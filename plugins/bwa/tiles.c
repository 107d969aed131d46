/* bwa grows a tile base by base. A trie finds a whole piece in one descent, and a longer piece is
 * never more frequent, so here the end is found by galloping and bisection. The reads take turns:
 * each round tests one piece of every read in one batch. */
#include "tiles.h"

#include <string.h>

/* Most tiles are rare at once. Those in a repeat are often tens of bases longer. */
enum { GALLOP = 6 };

typedef struct {
    const uint8_t *codes;
    uint64_t length;
    uint64_t start, run_end; /* of the tile, and of the unambiguous bases that it lies in */
    uint64_t too_short;      /* the tile is longer than this */
    uint64_t stride;         /* how far beyond that to test while no rare piece is known */
    lst_match_t rare;        /* the shortest rare piece so far, from 0; empty if there is none */
    lst_match_t *next_tile;
} cursor_t;

struct tiler {
    lst_workspace_t *workspace;
    const mem_opt_t *options;
    ARRAY(cursor_t) cursors;
    ARRAY(lst_query_t) pieces;
    ARRAY(lst_match_t) matches;
};

tiler_t *tiler_new(lst_workspace_t *workspace, const mem_opt_t *options)
{
    tiler_t *tiler = allocate(1, sizeof *tiler);
    tiler->workspace = workspace;
    tiler->options = options;
    return tiler;
}

void tiler_free(tiler_t *tiler)
{
    free(tiler->cursors.at);
    free(tiler->pieces.at);
    free(tiler->matches.at);
    free(tiler);
}

static void start_tile(const tiler_t *tiler, cursor_t *cursor, uint64_t start)
{
    cursor->start = start;
    cursor->too_short = (uint64_t)tiler->options->min_seed_len;
    cursor->stride = 1;
    cursor->rare.end = 0;
}

static void start_run(const tiler_t *tiler, cursor_t *cursor, uint64_t start)
{
    const uint8_t *ambiguous = memchr(cursor->codes + start, AMBIGUOUS, cursor->length - start);
    cursor->run_end = ambiguous ? (uint64_t)(ambiguous - cursor->codes) : cursor->length;
    start_tile(tiler, cursor, start);
}

void tiler_add(tiler_t *tiler, lst_query_t read, lst_match_t *tiles)
{
    if (most_tiles(tiler->options, read) == 0)
        return;
    cursor_t cursor = {.codes = read.symbols, .length = read.length, .next_tile = tiles};
    start_run(tiler, &cursor, 0);
    array_push(&tiler->cursors, cursor);
}

/* The length of the piece to test next, or 0 when the read is done. */
static uint64_t plan_test(const tiler_t *tiler, cursor_t *cursor)
{
    if (cursor->rare.end > 0)
        return (cursor->too_short + cursor->rare.end) / 2;
    while (cursor->start + cursor->too_short >= cursor->run_end) {
        if (cursor->run_end == cursor->length)
            return 0;
        start_run(tiler, cursor, cursor->run_end + 1);
    }
    uint64_t wanted = cursor->too_short + cursor->stride, room = cursor->run_end - cursor->start;
    return wanted < room ? wanted : room;
}

static void learn_from_test(const tiler_t *tiler, cursor_t *cursor, const lst_match_t *piece)
{
    if (piece->count < tiler->options->max_mem_intv) {
        cursor->rare = *piece;
    } else {
        cursor->too_short = piece->end;
        if (cursor->rare.end == 0)
            cursor->stride *= GALLOP;
    }
    if (cursor->rare.end != cursor->too_short + 1)
        return;
    *cursor->next_tile++ = shifted(cursor->rare, cursor->start);
    start_tile(tiler, cursor, cursor->start + cursor->rare.end);
}

void tiler_run(tiler_t *tiler)
{
    array_reserve(&tiler->matches, tiler->cursors.count);
    while (tiler->cursors.count > 0) {
        tiler->pieces.count = 0;
        while (tiler->pieces.count < tiler->cursors.count) {
            cursor_t *cursor = &tiler->cursors.at[tiler->pieces.count];
            uint64_t length = plan_test(tiler, cursor);
            if (length > 0)
                array_push(&tiler->pieces, (lst_query_t){cursor->codes + cursor->start, length});
            else
                *cursor = tiler->cursors.at[--tiler->cursors.count];
        }
        MUST(lst->find_batch(tiler->workspace, tiler->pieces.at, tiler->pieces.count,
                             LST_STRAND_BOTH, tiler->matches.at, &error));
        for (size_t i = 0; i < tiler->cursors.count; i++)
            learn_from_test(tiler, &tiler->cursors.at[i], &tiler->matches.at[i]);
    }
}
