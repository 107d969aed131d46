/* A small read mapper on the lstrie plugin. It lays each read along its longest SMEM and counts
 * the mismatches. Each file of reads gets a thread.
 *     cc mapper.c -ldl -pthread && ./a.out lstrie_seeder.so REFERENCE READS... */
#include <ctype.h>
#include <dlfcn.h>
#include <inttypes.h>
#include <lstrie/plugin.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH = 256, MAX_HITS = 5 };

static const lst_plugin_t *lst;
static lst_index_t *reference; /* shared by all threads */

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "%s\n", message);
        exit(1);
    }
}

static void extend(const char *name, lst_query_t read, const lst_match_t *seed, lst_hit_t hit)
{
    lst_error_t error;
    lst_sequence_t sequence;
    require(!lst->index_sequence(reference, hit.sequence, &sequence, &error), error.message);
    int forward = hit.strand == LST_STRAND_FORWARD;
    uint64_t left = forward ? seed->start : read.length - seed->end;
    if (left > hit.start || hit.start - left + read.length > sequence.length)
        return; /* the read hangs over an end of the sequence */

    lst_region_t region = {hit.sequence, hit.start - left, hit.start - left + read.length};
    char *bases = (char *)malloc(read.length);
    require(bases != NULL, "out of memory");
    require(!lst->extract(reference, &region, (lst_strand_t)hit.strand, LST_SPELL_AS_WRITTEN, bases,
                          &error),
            error.message);
    int mismatches = 0;
    for (uint64_t i = 0; i < read.length; i++)
        mismatches += toupper(bases[i]) != toupper(((const char *)read.symbols)[i]);
    printf("%s\t%s\t%" PRIu64 "\t%c\t%d\n", name, sequence.name, region.start, forward ? '+' : '-',
           mismatches);
    free(bases);
}

static void map_read(const char *name, lst_query_t read, lst_seeds_t list)
{
    const lst_match_t *best = NULL;
    for (size_t i = 0; i < list.count; i++)
        if (!best || list.seeds[i].end - list.seeds[i].start > best->end - best->start)
            best = &list.seeds[i];
    if (!best)
        return;

    lst_error_t error;
    lst_hit_t hits[MAX_HITS];
    uint64_t count = best->count < MAX_HITS ? best->count : (uint64_t)MAX_HITS;
    lst_slice_t sample = {best, 0, best->count / count, count}; /* evenly spaced hits */
    require(!lst->locate(reference, &sample, hits, &error), error.message);
    for (uint64_t i = 0; i < count; i++)
        extend(name, read, best, hits[i]);
}

static void *map_file(void *path)
{
    lst_error_t error;
    lst_reader_t *reader;
    lst_workspace_t *workspace; /* one for each thread */
    require(!lst->reader_open((const char *)path, NULL, &reader, &error), error.message);
    require(!lst->workspace_new(reference, &workspace, &error), error.message);

    for (size_t count = BATCH; count == BATCH;) {
        char *names[BATCH];
        lst_query_t reads[BATCH];
        for (count = 0; count < BATCH; count++) {
            const lst_record_t *record; /* lasts until the next call, so copy it */
            require(!lst->reader_next(reader, &record, &error), error.message);
            if (!record)
                break;
            names[count] = strndup(record->header, record->name_length);
            reads[count].symbols = strdup(record->symbols);
            reads[count].length = record->length;
            require(names[count] && reads[count].symbols, "out of memory");
        }
        lst_seeds_t lists[BATCH]; /* NULL options ask for SMEMs of 19 bases or more */
        require(!lst->seed_batch(workspace, reads, count, NULL, lists, &error), error.message);
        for (size_t i = 0; i < count; i++) {
            map_read(names[i], reads[i], lists[i]);
            free(names[i]);
            free((void *)reads[i].symbols);
        }
    }
    lst->workspace_free(workspace);
    lst->reader_close(reader);
    return NULL;
}

int main(int argc, char **argv)
{
    require(argc >= 4, "usage: mapper PLUGIN REFERENCE READS...");
    void *plugin = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    require(plugin != NULL, dlerror());
    lst_plugin_api_fn get_api;
    *(void **)&get_api = dlsym(plugin, LST_PLUGIN_SYMBOL);
    lst = get_api ? get_api(LST_PLUGIN_VERSION) : NULL;
    require(lst != NULL, "not an lstrie plugin, or too old a one");

    lst_error_t error; /* index_load opens an index, or builds one in memory from FASTA */
    require(!lst->index_load(argv[2], NULL, &reference, &error), error.message);
    pthread_t *threads = (pthread_t *)calloc((size_t)argc, sizeof *threads);
    require(threads != NULL, "out of memory");
    for (int i = 3; i < argc; i++)
        require(!pthread_create(&threads[i], NULL, map_file, argv[i]), "cannot start a thread");
    for (int i = 3; i < argc; i++)
        pthread_join(threads[i], NULL);
    free(threads);
    lst->index_close(reference);
    return fflush(stdout) != 0 || ferror(stdout);
}
