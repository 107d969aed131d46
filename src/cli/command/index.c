/* lstrie index: builds an index file from sequence files. */
#include "cli/file_list.h"
#include "cli/target.h"
#include "program/buffer.h"
#include "program/paths.h"
#include "program/signals.h"

#include <lstrie/live.h>

enum { RIGHT_TO_LEFT, LEFT_TO_RIGHT };

static const option_t INDEX_OUTPUT_OPTION = {
    .letter = 'o',
    .name = "output",
    .value = "FILE",
    .help = "write the index to FILE [the first REF, plus .lsti]",
    SETS(OPTION_TEXT, output),
};

static const option_t ORDER_OPTION = {
    .name = "order",
    .value = "ORDER",
    .help = "right-to-left or left-to-right [right-to-left]",
    SETS(OPTION_CHOICE, order),
    CHOICES([RIGHT_TO_LEFT] = "right-to-left", [LEFT_TO_RIGHT] = "left-to-right"),
};

static const option_t SPARSE_OPTION = {
    .name = "sparse",
    .value = "L",
    .help = "a small index, for seeds of L or more; often 19",
    SETS(OPTION_NUMBER, sparse),
    .least = LST_MIN_SPARSE_PROTEIN,
    .most = LST_MAX_SPARSE,
};

static const option_t COLLECTION_OPTION = {
    .name = "collection",
    .value = "L",
    .help = "the same for many related genomes, and far smaller",
    SETS(OPTION_NUMBER, collection),
    .least = LST_MIN_SPARSE_PROTEIN,
    .most = LST_MAX_SPARSE,
};

static const option_t WORDS_OPTION = {
    .name = "words",
    .value = "RULE",
    .help = "index word starts: trypsin, codon, every:K or a BED",
    SETS(OPTION_TEXT, words),
};

static const option_t LABEL_FILES_OPTION = {
    .name = "label-files",
    .help = "name each sequence STEM#NAME, after its file",
    SETS(OPTION_FLAG, label_files),
};

static const option_t FILES_FROM_OPTION = {
    .name = "files-from",
    .value = "LIST",
    .help = "also index the files that LIST names, one a line",
    SETS(OPTION_LIST, file_lists),
};

static void build_in_bulk(words_t paths, bool label_files, const lst_build_options_t *options)
{
    lst_builder_t *builder;
    MUST(lst_builder_new(options, &builder, &error));
    if (label_files)
        MUST(lst_builder_add_labelled_files(builder, paths.at, paths.count, &error));
    for (size_t i = 0; !label_files && i < paths.count; i++)
        MUST(lst_builder_add_file(builder, paths.at[i], &error));

    outcome_t outcome;
    defer_interrupts();
    outcome.status = lst_builder_finish(builder, &outcome.index, &outcome.error);
    conclude_build(&outcome, options);
    lst_builder_free(builder);
}

static void build_online(words_t paths, bool label_files, const lst_build_options_t *options)
{
    /* A builder fails at once if the output cannot be written; freezing would find out too late. */
    lst_builder_t *builder;
    MUST(lst_builder_new(options, &builder, &error));
    lst_builder_free(builder);

    lst_live_options_t growth = {
        .size = sizeof growth,
        .direction = LST_LEFT_TO_RIGHT,
        .alphabet = options->alphabet,
        .memory = options->memory,
        .progress = options->progress,
        .warn = options->warn,
        .context = options->context,
    };
    lst_live_t *live;
    MUST(lst_live_new(&growth, &live, &error));
    MUST((label_files ? lst_live_add_labelled_files : lst_live_add_files)(live, paths.at,
                                                                          paths.count, &error));

    outcome_t outcome;
    defer_interrupts();
    outcome.status = lst_live_freeze(live, options, &outcome.index, &outcome.error);
    conclude_build(&outcome, options);
    lst_live_free(live);
}

static char *output_path(const settings_t *settings)
{
    const char *first =
        settings->operands.count > 0 ? settings->operands.at[0] : settings->file_lists.at[0];
    if (settings->output)
        return format_string("%s", settings->output);
    if (is_standard_stream(first) || is_descriptor_path(first))
        fail_usage("%s gives the index no name; choose one with -o", input_name(first));
    return format_string("%s.lsti", first);
}

static void run(const settings_t *settings)
{
    if (settings->operands.count + settings->file_lists.count == 0)
        fail_usage("too few arguments; give sequence files, or a list of them with --files-from");
    if (settings->sparse && settings->order == LEFT_TO_RIGHT)
        fail_usage("--order left-to-right grows every suffix, so it does not go with --sparse");
    if (settings->collection && settings->order == LEFT_TO_RIGHT)
        fail_usage("a collection grows right to left, so --order does not go with --collection");
    if (settings->collection && (settings->sparse || settings->words))
        fail_usage("--collection and --%s each choose a kind of index; give one of them",
                   settings->sparse ? "sparse" : "words");
    if (settings->sparse && settings->words)
        fail_usage("--sparse and --words each choose the suffixes to keep; give one of them");
    if (settings->words && strcmp(settings->words, "given") == 0)
        fail_usage("the rule 'given' is for programs; name a BED file of that name as ./given");
    char *path = output_path(settings);
    if (settings->words && overwrites(path, settings->words))
        fail_usage("%s is the input %s too", path, settings->words);
    check_index_output(settings, path);
    check_inputs(settings->file_lists, path);
    words_t files = gather_files(settings->operands, settings->file_lists, path);
    for (size_t i = 0; i < files.count; i++)
        refuse_index(files.at[i], "'lstrie merge' joins indexes");

    progress_t progress = progress_start(progress_style(settings->quiet));
    lst_build_options_t options = build_options(settings, path, &progress);
    options.words_online = settings->order == LEFT_TO_RIGHT;
    if (settings->order == LEFT_TO_RIGHT && !settings->words)
        build_online(files, settings->label_files, &options);
    else
        build_in_bulk(files, settings->label_files, &options);
    free_files(files);
    free(path);
}

const command_t INDEX_COMMAND = {
    .name = "index",
    .summary = "build an index of FASTA or FASTQ files",
    .synopsis = "[OPTION...] REF...",
    .description =
        "Builds one index of all the sequences in the REF files, which may be compressed.\n"
        "The index can give the sequences back, so the files are not needed afterwards.\n"
        "A sparse index is a third of the size, quicker to build, and answers alike.\n"
        "So does a collection index, whose size follows what is new in each genome.\n"
        "A word index is small too, and finds only hits that start a word on +.",
    .example = "lstrie index --sparse 19 -t 2 -o genome.lsti genome.fa.gz",
    OPTIONS(&INDEX_OUTPUT_OPTION, &LABEL_FILES_OPTION, &FILES_FROM_OPTION, &SPARSE_OPTION,
            &COLLECTION_OPTION, &WORDS_OPTION, &THREADS_OPTION, &MEMORY_OPTION, &ALPHABET_OPTION,
            &ORDER_OPTION, &QUIET_OPTION),
    .most_operands = SIZE_MAX,
    .run = run,
};
