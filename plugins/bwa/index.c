/* `lstrie-bwa index`. It writes an ordinary lstrie index and nothing else, so the files of a bwa
 * index beside it are left alone. */
#include "commands.h"
#include "options.h"
#include "output.h"
#include "reference.h"

#include <inttypes.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

static atomic_int caught_signal;

static void note_signal(int number)
{
    caught_signal = number;
}

/* Cancelling lets the build remove its temporary files. A second signal ends it at once. */
static void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND}, old;
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
}

static int was_interrupted(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)context, (void)phase, (void)done, (void)total;
    return caught_signal;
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
        catch_signals();
        status = lst->builder_finish(builder, &index, &error);
    }
    lst->builder_free(builder);
    if (caught_signal)
        raise(caught_signal);
    if (status != LST_OK)
        fail("%s", error.message);

    const lst_stats_t *stats = lst->index_stats(index);
    fprintf(stderr, PROGRAM ": wrote %s: %" PRIu64 " bases in %" PRIu64 " sequence%s\n",
            options->path, stats->symbols, stats->sequences, stats->sequences == 1 ? "" : "s");
    lst->index_close(index);
}

void run_index(int argc, char **argv)
{
    lst_build_options_t options = {.size = sizeof options,
                                   .progress = was_interrupted,
                                   .warn = relay_warning,
                                   .alphabet = LST_ALPHABET_DNA};
    const char *prefix = NULL;
    for (int letter; (letter = next_option(argc - 1, argv + 1, ":p:t:")) != -1;) {
        if (letter == 'p')
            prefix = optarg;
        else
            options.threads = (uint32_t)parse_integer(letter, optarg, 1, MAX_THREADS);
    }
    if (argc - 1 - optind != 1)
        fail_usage("index takes one FASTA file");
    const char *fasta = argv[argc - 1];
    if (!prefix && strcmp(fasta, "-") == 0)
        fail_usage("an index of standard input needs a name; give one with -p");

    char *path = format_text("%s" INDEX_SUFFIX, prefix ? prefix : fasta);
    refuse_to_overwrite(path, fasta);
    options.path = path;
    load_plugin();
    build(fasta, &options);
    free(path);
}
