/* Times a mapper's seeding through the library: the first round alone, and all three. Both also
 * fetch the positions that BWA-MEM would use. The two take turns, block by block, so that a noisy
 * machine slows them alike. Writes lines of a key, a tab and a value. */
#include <stdio.h>

#include "support.h"

enum { BLOCK = 400, MOST_POSITIONS = 500 };

typedef struct {
    lst_index_t *index;
    lst_workspace_t *workspace;
    VECTOR(lst_slice_t) slices;
    VECTOR(lst_hit_t) hits;
} mapper_t;

typedef struct {
    double seconds;
    uint64_t seeds, positions;
} work_t;

static void locate(mapper_t *mapper, const lst_seeds_t *lists, size_t count, work_t *work)
{
    size_t positions = mapper->slices.count = 0;
    for (const lst_seeds_t *list = lists; list < lists + count; list++)
        for (const lst_match_t *seed = list->seeds; seed < list->seeds + list->count; seed++) {
            lst_slice_t slice = {seed, 0, seed->count / MOST_POSITIONS,
                                 seed->count < MOST_POSITIONS ? seed->count : MOST_POSITIONS};
            positions += slice.count;
            if (!vector_push(&mapper->slices, slice) || !vector_reserve(&mapper->hits, positions))
                die("out of memory");
        }
    MUST(lst_locate_batch(mapper->index, mapper->slices.at, mapper->slices.count, mapper->hits.at,
                          &error));
    work->seeds += mapper->slices.count;
    work->positions += positions;
}

static void seed_block(mapper_t *mapper, const records_t *reads, size_t first, bool all_rounds,
                       work_t *work)
{
    lst_query_t queries[BLOCK];
    lst_seeds_t lists[BLOCK * LST_ROUNDS];
    size_t count = 0;
    for (; count < BLOCK && first + count < reads->sequences.count; count++) {
        const sequence_t *read = &reads->sequences.at[first + count];
        queries[count] = (lst_query_t){reads->symbols.at + read->start, read->end - read->start};
    }
    double start = seconds_now();
    MUST((all_rounds ? lst_seed_rounds : lst_seed_batch)(mapper->workspace, queries, count, NULL,
                                                         lists, &error));
    locate(mapper, lists, all_rounds ? count * LST_ROUNDS : count, work);
    work->seconds += seconds_now() - start;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        die("usage: rounds INDEX READS...");
    mapper_t mapper = {0};
    records_t reads = {0};
    MUST(lst_index_open(argv[1], &mapper.index, &error));
    MUST(lst_workspace_new(mapper.index, &mapper.workspace, &error));
    for (int i = 2; i < argc; i++)
        read_text(&reads, argv[i], BASES);

    /* The two work half the reads apart, or one would find the other's nodes in the cache. The
     * first pass only brings the index into memory. */
    size_t blocks = (reads.sequences.count + BLOCK - 1) / BLOCK;
    work_t works[2] = {{0}};
    for (size_t block = 0; block < blocks; block++)
        seed_block(&mapper, &reads, block * BLOCK, false, &(work_t){0});
    for (size_t block = 0; block < blocks; block++) {
        seed_block(&mapper, &reads, block * BLOCK, false, &works[0]);
        seed_block(&mapper, &reads, (block + blocks / 2) % blocks * BLOCK, true, &works[1]);
    }
    for (int all = 0; all < 2; all++) {
        const char *name = all ? "all" : "first";
        printf("%s_seconds\t%.4f\n%s_seeds\t%llu\n%s_positions\t%llu\n", name, works[all].seconds,
               name, (unsigned long long)works[all].seeds, name,
               (unsigned long long)works[all].positions);
    }
    vector_free(&mapper.slices);
    vector_free(&mapper.hits);
    lst_workspace_free(mapper.workspace);
    lst_index_close(mapper.index);
    free_text(&reads);
    finish_output();
    return EXIT_SUCCESS;
}
