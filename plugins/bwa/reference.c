#include "reference.h"

#include "build.h"
#include "bwa_files.h"
#include "pac.h"
#include "program/paths.h"
#include "program/sam_names.h"

#include <errno.h>
#include <htslib/khash_str2int.h>
#include <inttypes.h>
#include <unistd.h>

/* False if there is no such file. */
static bool open_index(reference_t *reference)
{
    char *path = format_string("%s" INDEX_SUFFIX, reference->prefix);
    bool is_absent = access(path, F_OK) != 0 && errno == ENOENT;
    if (is_absent && !ends_with(reference->prefix, INDEX_SUFFIX)) {
        free(path);
        return false;
    }
    if (is_absent) {
        path[strlen(reference->prefix)] = '\0';
        *strrchr(reference->prefix, '.') = '\0';
    }
    reference->index_path = path;
    MUST(lst->index_open(path, &reference->index, &error));
    warn_if_stale(path);
    return true;
}

/* The sparsest index that serves such seeds, or 0 for a full one. */
static uint64_t sparseness_for(int seed_length)
{
    if (seed_length < LST_MIN_SPARSE_DNA)
        return 0;
    return seed_length < LST_MAX_SPARSE ? (uint64_t)seed_length : LST_MAX_SPARSE;
}

static void announce(const reference_t *reference, uint64_t sparse)
{
    char option[sizeof "--sparse " + MAX_DIGITS + 1] = "";
    if (sparse)
        snprintf(option, sizeof option, "--sparse %" PRIu64 " ", sparse);
    note("there is no %s" INDEX_SUFFIX ", so %s is indexed in memory; to keep an index, run "
         "'" PROGRAM " index %s%s'",
         reference->prefix, reference->index_path, option, reference->prefix);
}

/* bwa's files come first because they are what bwa would align to. */
static void index_in_memory(reference_t *reference, const mem_opt_t *options)
{
    const char *prefix = reference->prefix;
    char *bwa_stem = find_bwa_files(prefix);
    if (!bwa_stem && (is_standard_stream(prefix) || !could_be_read(prefix)))
        fail("%s: there is no such FASTA file, no %s" INDEX_SUFFIX " and no %s.pac from bwa; give "
             "the name that was given to '" PROGRAM " index' or to 'bwa index'",
             prefix, prefix, prefix);
    reference->index_path =
        bwa_stem ? format_string("%s.pac", bwa_stem) : format_string("%s", prefix);
    build_request_t request = {.fasta = prefix,
                               .bwa_stem = bwa_stem,
                               .sparse = sparseness_for(options->min_seed_len),
                               .threads = options->n_threads,
                               .quiet = bwa_verbose < VERBOSE_PROGRESS};
    if (bwa_verbose >= VERBOSE_WARNINGS)
        announce(reference, request.sparse);
    reference->index = build_index(&request);
    free(bwa_stem);
}

static void refuse_short_seeds(const reference_t *reference, int length)
{
    uint64_t shortest = lst->index_min_length(reference->index);
    const char *kind = lst->index_stats(reference->index)->kind_name;
    if ((uint64_t)length < shortest)
        fail("%s is a %s index for seeds of at least %" PRIu64
             " bases, and -k or -x asks for %d; give -k %" PRIu64
             ", or index again with a smaller --%s or without it",
             reference->index_path, kind, shortest, length, shortest, kind);
}

/* lstrie keeps such sequences, but SAM could not tell their alignments apart. */
static void refuse_repeated_names(const reference_t *reference)
{
    khash_t(str2int) *names = khash_str2int_init();
    if (!names || kh_resize(str2int, names, 2 * (khint_t)reference->layout.n_seqs) < 0)
        fail("out of memory");
    for (int i = 0; i < reference->layout.n_seqs; i++) {
        const char *name = reference->layout.anns[i].name;
        int first = khash_str2int_inc(names, name); /* the number of its first appearance */
        if (first < 0)
            fail("out of memory");
        if (first < i)
            fail("%s: two sequences are called '%s', which SAM does not allow",
                 reference->index_path, name);
    }
    khash_str2int_destroy(names);
}

static void lay_out(reference_t *reference)
{
    const lst_stats_t *stats = lst->index_stats(reference->index);
    if (stats->alphabet != LST_ALPHABET_DNA)
        fail("%s: BWA-MEM needs an index of DNA, not of protein", reference->index_path);
    if (!(stats->abilities & LST_CAN_SEED))
        fail("%s: BWA-MEM needs a full, sparse or collection index, not one of words",
             reference->index_path);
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

void reference_open(reference_t *reference, const char *prefix, const mem_opt_t *options)
{
    *reference = (reference_t){.prefix = format_string("%s", prefix)};
    if (!open_index(reference))
        index_in_memory(reference, options);
    lay_out(reference);
    refuse_repeated_names(reference);
    refuse_short_seeds(reference, options->min_seed_len);
    reference->pac = pack_reference(reference->index, &reference->layout, options->n_threads);
}

/* The file is SAM, of which only the first column counts. As in bwa, a name that the reference
 * lacks is passed over, so that one file serves every edition of an assembly. False if there is no
 * such file. */
static bool mark_alts(reference_t *reference, const char *suffix)
{
    char *path = format_string("%s%s", reference->prefix, suffix), *line = NULL;
    FILE *file = fopen(path, "r");
    bool exists = file || errno != ENOENT;
    for (size_t capacity = 0; file && getline(&line, &capacity, file) >= 0;) {
        uint64_t number;
        line[strcspn(line, "\t\r\n")] = '\0';
        if (*line != '@' &&
            lst->index_find_sequence(reference->index, line, &number, NULL) == LST_OK)
            reference->layout.anns[number].is_alt = 1;
    }
    if (exists && (!file || ferror(file) || fclose(file) != 0))
        fail("%s: %s", path, strerror(errno));
    free(line);
    free(path);
    return exists;
}

void reference_read_alts(reference_t *reference, bool marks)
{
    if (!mark_alts(reference, ".alt"))
        mark_alts(reference, ".64.alt"); /* the name that goes with an index of `bwa index -6` */
    int count = 0;
    for (int i = 0; i < reference->layout.n_seqs; i++) {
        count += reference->layout.anns[i].is_alt;
        reference->layout.anns[i].is_alt &= marks;
    }
    if (bwa_verbose >= VERBOSE_PROGRESS) /* in bwa's words, which workflows look for */
        note("read %d ALT contigs", count);
}

void reference_close(reference_t *reference)
{
    lst->index_close(reference->index);
    free(reference->prefix);
    free(reference->index_path);
    free(reference->layout.anns);
    free(reference->pac);
}
