/* `lstrie-bwa index`. It writes an ordinary lstrie index and nothing else, so the files of a bwa
 * index beside it are left alone. */
#include "commands.h"
#include "options.h"
#include "program/signals.h"
#include "reference.h"

#include <inttypes.h>

#include <string.h>
#include <unistd.h>

/* Cancelling lets the build remove its temporary files. */
static int was_interrupted(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)context, (void)phase, (void)done, (void)total;
    return interrupted();
}

static void build(const char *fasta, const lst_build_options_t *options)
{
    lst_builder_t *builder;
    lst_index_t *index = NULL;
    lst_error_t error;
    lst_status_t status = lst->builder_new(options, &builder, &error);
    if (status == LST_OK)
        status = lst->builder_add_file(builder, fasta, &error);
    if (status == LST_OK) {
        defer_interrupts();
        status = lst->builder_finish(builder, &index, &error);
    }
    lst->builder_free(builder);
    resume_interrupts();
    if (status != LST_OK)
        fail("%s", error.message);

    const lst_stats_t *stats = lst->index_stats(index);
    note("wrote %s: %" PRIu64 " bases in %" PRIu64 " %s", options->path, stats->symbols,
         stats->sequences, plural(stats->sequences, "sequence", "sequences"));
    lst->index_close(index);
}

static uint64_t parse_sparse(const char *text)
{
    char *end;
    uint64_t length = strtoull(text, &end, 10);
    if (*end || length < LST_MIN_SPARSE_DNA || length > LST_MAX_SPARSE)
        fail_usage("--sparse takes a whole number from %d to %d, not '%s'", LST_MIN_SPARSE_DNA,
                   LST_MAX_SPARSE, text);
    return length;
}

void run_index(int argc, char **argv)
{
    lst_build_options_t options = {.size = sizeof options,
                                   .progress = was_interrupted,
                                   .warn = relay_warning,
                                   .alphabet = LST_ALPHABET_DNA};
    const char *prefix = NULL;
    for (int letter; (letter = next_option(argc - 1, argv + 1, ":p:t:a:b:6")) != -1;) {
        if (letter == 'p')
            prefix = optarg;
        else if (letter == SPARSE)
            options.sparse = parse_sparse(optarg);
        else if (letter == 't') /* -a, -b and -6 are about bwa's own files */
            options.threads = (uint32_t)parse_integer(letter, optarg, 1, MAX_THREADS);
    }
    if (argc - 1 - optind != 1)
        fail_usage("index takes one FASTA file");
    const char *fasta = argv[argc - 1];
    if (!prefix && strcmp(fasta, "-") == 0)
        fail_usage("an index of standard input needs a name; give one with -p");

    char *path = format_string("%s" INDEX_SUFFIX, prefix ? prefix : fasta);
    refuse_to_overwrite(path, fasta);
    options.path = path;
    load_plugin();
    build(fasta, &options);
    free(path);
}
