/* Counts a pattern on both strands of an index or a FASTA file. It is valid C and C++.
 *     cc count.c $(pkg-config --cflags --libs lstrie) && ./a.out genome.fa GAATTC */
#include <lstrie/lstrie.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: count TARGET PATTERN\n", stderr);
        return 2;
    }
    lst_query_t pattern = {argv[2], strlen(argv[2])};
    lst_index_t *index = NULL;
    lst_workspace_t *workspace = NULL;
    lst_error_t error;
    uint64_t total;

    int failed = lst_index_load(argv[1], NULL, &index, &error) ||
                 lst_workspace_new(index, &workspace, &error) ||
                 lst_count(workspace, pattern, NULL, &total, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("%llu\n", (unsigned long long)total);
    lst_workspace_free(workspace);
    lst_index_close(index);
    return failed;
}
