/* Seeds reads as BWA-MEM does, with all three rounds from one call. For each seed it prints the
 * read's number, the round, the seed's start and end in the read, how often it occurs, and one of
 * those places.
 *     cc rounds.c $(pkg-config --cflags --libs lstrie) && ./a.out genome.lsti READ... */
#include <inttypes.h>
#include <lstrie/lstrie.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const round_names[LST_ROUNDS] = {"smem", "reseed", "tile"};

static lst_error_t error;

static void check(lst_status_t status)
{
    if (status != LST_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static void print_seed(const lst_index_t *index, size_t read, int round, const lst_match_t *seed)
{
    lst_slice_t first = {.match = seed, .first = 0, .step = 1, .count = 1};
    lst_hit_t hit;
    lst_sequence_t sequence;
    check(lst_locate(index, &first, &hit, &error));
    check(lst_index_sequence(index, hit.sequence, &sequence, &error));
    printf("%zu\t%s\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%s\t%" PRIu64 "\t%c\n", read,
           round_names[round], seed->start, seed->end, seed->count, sequence.name, hit.start,
           hit.strand == LST_STRAND_FORWARD ? '+' : '-');
}

int main(int argc, char **argv)
{
    enum { BATCH = 256 }; /* a real mapper fills it, since a batch is much quicker than a loop */
    if (argc < 3 || argc - 2 > BATCH) {
        fputs("usage: rounds REFERENCE READ...\n", stderr);
        return 2;
    }
    size_t count = (size_t)argc - 2;
    lst_query_t reads[BATCH];
    for (size_t read = 0; read < count; read++)
        reads[read] = (lst_query_t){argv[read + 2], strlen(argv[read + 2])};

    lst_index_t *index;
    lst_workspace_t *workspace;
    check(lst_index_load(argv[1], NULL, &index, &error));
    check(lst_workspace_new(index, &workspace, &error));

    lst_seeds_t lists[BATCH * LST_ROUNDS]; /* NULL options are the defaults of `bwa mem` */
    check(lst_seed_rounds(workspace, reads, count, NULL, lists, &error));
    for (size_t read = 0; read < count; read++)
        for (int round = 0; round < LST_ROUNDS; round++) {
            lst_seeds_t list = lists[read * LST_ROUNDS + (size_t)round];
            for (size_t i = 0; i < list.count; i++)
                print_seed(index, read, round, &list.seeds[i]);
        }

    lst_workspace_free(workspace);
    lst_index_close(index);
    return 0;
}
