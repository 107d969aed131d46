/* `lstrie-bwa mem`: a pipeline that reads, aligns and writes one chunk after another. */
#include "aligner.h"
#include "commands.h"
#include "options.h"
#include "program/output.h"
#include "reads.h"

#include <inttypes.h>
#include <unistd.h>

typedef enum { STEP_READ, STEP_ALIGN, STEP_WRITE, STEPS } step_t;

typedef struct {
    read_source_t source;
    aligner_t *aligner;
    output_t output;
} pipeline_t;

/* libbwa prints the header to stdout, so that is where the output goes, through its buffer. */
static void write_text(const output_t *output, const char *text)
{
    if (fputs(text, stdout) == EOF)
        output_fail(output);
}

static void *run_step(void *context, int step, void *item)
{
    pipeline_t *pipeline = context;
    chunk_t *chunk = item;
    if (step == STEP_READ)
        return reads_next_chunk(&pipeline->source);
    if (step == STEP_ALIGN) {
        aligner_run(pipeline->aligner, chunk->at, chunk->count);
        return chunk;
    }
    for (size_t i = 0; i < chunk->count; i++)
        write_text(&pipeline->output, chunk->at[i].sam);
    chunk_free(chunk);
    return NULL;
}

/* SAM has no sequences of length 0. */
static void declare_sequences(const bntseq_t *layout, const char *lines)
{
    bntseq_t declared = {.anns = allocate((size_t)layout->n_seqs, sizeof *layout->anns)};
    for (int i = 0; i < layout->n_seqs; i++)
        if (layout->anns[i].len > 0)
            declared.anns[declared.n_seqs++] = layout->anns[i];
    bwa_print_sam_hdr(&declared, lines);
    free(declared.anns);
}

static void write_header(const output_t *output, const reference_t *reference, const char *lines,
                         int argc, char **argv)
{
    declare_sequences(&reference->layout, lines);
    write_text(output, "@PG\tID:" PROGRAM "\tPN:" PROGRAM "\tVN:" PACKAGE_VERSION "\tCL:");
    for (int i = 0; i < argc; i++) {
        char *word = format_string("%s", argv[i]);
        for (char *c = word; *c; c++)
            if ((unsigned char)*c < ' ') /* a tab or a newline would break the line */
                *c = ' ';
        write_text(output, word);
        write_text(output, i + 1 < argc ? " " : "\n");
        free(word);
    }
}

static output_t open_output(const mem_options_t *options, const reference_t *reference)
{
    const char *inputs[] = {options->reference, reference->index_path, options->reads,
                            options->mates, options->header_file};
    for (size_t i = 0; options->output && i < COUNT_OF(inputs); i++)
        refuse_to_overwrite(options->output, inputs[i]);
    output_t output = output_open_plain(options->output);
    if (dup2(output.descriptor, STDOUT_FILENO) < 0)
        output_fail(&output);
    return output;
}

static void refuse_short_seeds(const reference_t *reference, int length)
{
    uint64_t shortest = lst->index_min_length(reference->index);
    if ((uint64_t)length < shortest)
        fail("%s is a sparse index for seeds of at least %" PRIu64
             " bases, and -k or -x asks for %d; give -k %" PRIu64
             ", or index again with a smaller --sparse or without it",
             reference->index_path, shortest, length, shortest);
}

void run_mem(int argc, char **argv)
{
    mem_options_t options;
    parse_mem_options(&options, argc - 1, argv + 1);
    load_plugin();

    pipeline_t pipeline = {.source = {.paths = {options.reads, options.mates},
                                      .chunk_bases = options.chunk_bases,
                                      .keep_comments = options.keep_comments,
                                      .pairs = options.bwa.flag & (MEM_F_PE | MEM_F_SMARTPE)}};
    reads_open(&pipeline.source);
    reference_t reference;
    reference_open(&reference, options.reference, options.bwa.n_threads);
    refuse_short_seeds(&reference, options.bwa.min_seed_len);
    if (!options.ignore_alts)
        reference_mark_alts(&reference);
    pipeline.aligner = aligner_new(&reference, &options.bwa,
                                   options.has_insert_sizes ? options.insert_sizes : NULL);

    pipeline.output = open_output(&options, &reference);
    write_header(&pipeline.output, &reference, options.header_lines, argc, argv);
    kt_pipeline(options.serial_io ? 1 : 2, run_step, &pipeline, STEPS);
    if (fflush(stdout) != 0)
        output_fail(&pipeline.output);
    output_close(&pipeline.output);

    aligner_free(pipeline.aligner);
    reference_close(&reference);
    reads_close(&pipeline.source);
    free(options.header_lines);
}
