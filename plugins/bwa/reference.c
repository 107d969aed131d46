#include "reference.h"

#include "pac.h"
#include "program/paths.h"
#include "program/sam_names.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static char *find_index(const char *prefix)
{
    struct stat index;
    char *path = format_string("%s" INDEX_SUFFIX, prefix);
    if (stat(path, &index) == 0)
        return path;
    int cause = errno;
    const char *suffix = strrchr(prefix, '.');
    if (!suffix || strcmp(suffix, INDEX_SUFFIX) != 0)
        fail("%s: %s; make it with '" PROGRAM " index %s'", path, strerror(cause), prefix);
    path[strlen(prefix)] = '\0';
    return path;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

/* lstrie keeps such sequences, but SAM could not tell their alignments apart. */
static void refuse_repeated_names(const reference_t *reference)
{
    size_t count = (size_t)reference->layout.n_seqs;
    char **names = allocate(count, sizeof *names);
    for (size_t i = 0; i < count; i++)
        names[i] = reference->layout.anns[i].name;
    qsort(names, count, sizeof *names, compare_names);
    for (size_t i = 1; i < count; i++)
        if (strcmp(names[i - 1], names[i]) == 0)
            fail("%s: two sequences are called '%s', which SAM does not allow",
                 reference->index_path, names[i]);
    free(names);
}

static void lay_out(reference_t *reference)
{
    const lst_stats_t *stats = lst->index_stats(reference->index);
    if (stats->alphabet != LST_ALPHABET_DNA)
        fail("%s: BWA-MEM needs an index of DNA, not of protein", reference->index_path);
    if (stats->kind == LST_INDEX_WORDS)
        fail("%s: BWA-MEM needs a full or sparse index, not one of words", reference->index_path);
    if (stats->sequences > INT32_MAX)
        fail("%s: more sequences than BWA-MEM can number", reference->index_path);

    name_check_t names = {.file = reference->index_path};
    bntseq_t *layout = &reference->layout;
    layout->n_seqs = (int32_t)stats->sequences;
    layout->anns = allocate(stats->sequences, sizeof *layout->anns);
    for (uint64_t i = 0; i < stats->sequences; i++) {
        lst_sequence_t sequence;
        MUST(lst->index_sequence(reference->index, i, &sequence, &error));
        if (sequence.length > 0)
            check_reference_name(&names, sequence.name);
        const char *comment = sequence.description + (*sequence.description != '\0');
        layout->anns[i] = (bntann1_t){.offset = layout->l_pac,
                                      .len = (int32_t)sequence.length,
                                      .name = (char *)sequence.name, /* bwa only reads these */
                                      .anno = (char *)comment};
        layout->l_pac += (int64_t)sequence.length;
    }
}

void reference_open(reference_t *reference, const char *prefix, int threads)
{
    *reference = (reference_t){.index_path = find_index(prefix)};
    MUST(lst->index_open(reference->index_path, &reference->index, &error));
    warn_if_stale(reference->index_path);
    lay_out(reference);
    refuse_repeated_names(reference);
    reference->pac = pack_reference(reference->index, &reference->layout, threads);
}

/* The file is SAM, of which only the first column counts. As in bwa, a name that the reference
 * lacks is passed over, so that one file serves every edition of an assembly. */
void reference_mark_alts(reference_t *reference)
{
    int prefix_length = (int)(strlen(reference->index_path) - strlen(INDEX_SUFFIX));
    char *path = format_string("%.*s.alt", prefix_length, reference->index_path), *line = NULL;
    FILE *file = fopen(path, "r");
    if (!file && errno == ENOENT) { /* the name that goes with an index of `bwa index -6` */
        free(path);
        path = format_string("%.*s.64.alt", prefix_length, reference->index_path);
        file = fopen(path, "r");
    }
    if (!file && errno != ENOENT)
        fail("%s: %s", path, strerror(errno));
    for (size_t capacity = 0; file && getline(&line, &capacity, file) >= 0;) {
        uint64_t number;
        line[strcspn(line, "\t\r\n")] = '\0';
        if (*line != '@' &&
            lst->index_find_sequence(reference->index, line, &number, NULL) == LST_OK)
            reference->layout.anns[number].is_alt = 1;
    }
    if (file && (ferror(file) || fclose(file) != 0))
        fail("%s: %s", path, strerror(errno));
    free(line);
    free(path);
}

void reference_close(reference_t *reference)
{
    lst->index_close(reference->index);
    free(reference->index_path);
    free(reference->layout.anns);
    free(reference->pac);
}
