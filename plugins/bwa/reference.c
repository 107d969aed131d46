#include "reference.h"

#include "program/paths.h"
#include "program/sam_names.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* Bases that one thread packs at a time. A multiple of four, so that no two share a byte. */
enum { STRETCH = 1 << 16 };

typedef struct {
    reference_t *reference;
    uint8_t *codes;      /* STRETCH of them for each thread */
    bool *has_ambiguous; /* for each stretch */
} packing_t;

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

/* Fetches a stretch, which may span many sequences, and returns its length. */
static size_t fetch_stretch(const reference_t *reference, long stretch, uint8_t *codes)
{
    const bntseq_t *layout = &reference->layout;
    int64_t start = stretch * STRETCH;
    int64_t end = start + STRETCH < layout->l_pac ? start + STRETCH : layout->l_pac;
    for (int64_t at = start; at < end;) {
        int number = bns_pos2rid(layout, at);
        const bntann1_t *sequence = &layout->anns[number];
        int64_t stop =
            sequence->offset + sequence->len < end ? sequence->offset + sequence->len : end;
        lst_region_t region = {(uint64_t)number, (uint64_t)(at - sequence->offset),
                               (uint64_t)(stop - sequence->offset)};
        MUST(lst->extract(reference->index, &region, LST_STRAND_FORWARD, LST_SPELL_CODES,
                          (char *)codes + (at - start), &error));
        at = stop;
    }
    return (size_t)(end - start);
}

/* Four bases go into a byte, the first into its top bits. */
static void store_stretch(reference_t *reference, long stretch, uint8_t *codes, size_t length)
{
    uint8_t *bytes = reference->pac + stretch * (STRETCH / 4);
    memset(codes + length, 0, -length % 4);
    for (size_t i = 0; i < length; i += 4)
        bytes[i / 4] =
            (uint8_t)(codes[i] << 6 | codes[i + 1] << 4 | codes[i + 2] << 2 | codes[i + 3]);
}

static void pack_plain_stretch(void *context, long stretch, int thread)
{
    packing_t *packing = context;
    uint8_t *codes = packing->codes + (size_t)thread * STRETCH;
    size_t length = fetch_stretch(packing->reference, stretch, codes);
    if (memchr(codes, AMBIGUOUS, length))
        packing->has_ambiguous[stretch] = true;
    else
        store_stretch(packing->reference, stretch, codes, length);
}

/* bwa puts a random base for each ambiguous one. Drawing the same ones, from the same seed and so
 * on one thread, gives the same alignments next to a gap. */
static void pack_ambiguous_stretches(packing_t *packing, long stretches)
{
    unsigned short state[3] = {0x330e, 11, 0}; /* as after srand48(11) */
    for (long stretch = 0; stretch < stretches; stretch++) {
        if (!packing->has_ambiguous[stretch])
            continue;
        size_t length = fetch_stretch(packing->reference, stretch, packing->codes);
        for (size_t i = 0; i < length; i++)
            if (packing->codes[i] == AMBIGUOUS)
                packing->codes[i] = (uint8_t)(nrand48(state) & 3);
        store_stretch(packing->reference, stretch, packing->codes, length);
    }
}

static void pack(reference_t *reference, int threads)
{
    long stretches = (reference->layout.l_pac + STRETCH - 1) / STRETCH;
    reference->pac = allocate((size_t)stretches, STRETCH / 4);
    packing_t packing = {reference, allocate((size_t)threads, STRETCH),
                         allocate((size_t)stretches, sizeof(bool))};
    kt_for(threads, pack_plain_stretch, &packing, stretches);
    pack_ambiguous_stretches(&packing, stretches);
    free(packing.codes);
    free(packing.has_ambiguous);
}

void reference_open(reference_t *reference, const char *prefix, int threads)
{
    *reference = (reference_t){.index_path = find_index(prefix)};
    MUST(lst->index_open(reference->index_path, &reference->index, &error));
    warn_if_stale(reference->index_path);
    lay_out(reference);
    refuse_repeated_names(reference);
    pack(reference, threads);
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
