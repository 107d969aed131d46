/* `lstrie-bwa mem`: a pipeline that reads, aligns and writes one chunk after another. */
#include "aligner.h"
#include "commands.h"
#include "header.h"
#include "writer.h"

#include <inttypes.h>

typedef enum { STEP_READ, STEP_ALIGN, STEP_WRITE, STEPS } step_t;

typedef struct {
    read_source_t source;
    aligner_t *aligner;
    alignment_writer_t *writer;
} pipeline_t;

static void *run_step(void *context, int step, void *item)
{
    pipeline_t *pipeline = context;
    chunk_t *chunk = item;
    if (step == STEP_READ)
        return reads_next_chunk(&pipeline->source);
    if (step == STEP_ALIGN) {
        aligner_run(pipeline->aligner, chunk->reads.at, chunk->reads.count);
        return chunk;
    }
    writer_write_chunk(pipeline->writer, chunk);
    chunk_free(chunk);
    return NULL;
}

static void protect_inputs(const mem_options_t *options)
{
    static const char *const suffixes[] = {"",     INDEX_SUFFIX, ".alt",    ".pac",    ".ann",
                                           ".amb", ".64.alt",    ".64.pac", ".64.ann", ".64.amb"};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        char *path = format_string("%s%s", options->reference, suffixes[i]);
        refuse_to_overwrite(options->output, path);
        free(path);
    }
    refuse_to_overwrite(options->output, options->reads);
    refuse_to_overwrite(options->output, options->mates);
    refuse_to_overwrite(options->output, options->header_file);
}

static void write_header(const pipeline_t *pipeline, const mem_options_t *options,
                         const bntseq_t *layout, words_t command)
{
    char *text = make_header(layout, options, pipeline->source.sam_headers, command);
    writer_write_header(pipeline->writer, text, layout);
    free(text);
}

/* For bench/serial-steps. More threads cannot make a run shorter than the longest of these. */
static void report_serial_time(const read_source_t *source, double pairing_seconds,
                               double writing_seconds)
{
    if (getenv("LSTRIE_TIMES"))
        note("%" PRIu64 " %s; CPU seconds of the serial steps: parsing %.3f and %.3f, gathering "
             "%.3f, pairing %.3f, writing %.3f",
             source->count, plural(source->count, "read", "reads"), source->feed_seconds[0],
             source->feed_seconds[1], source->gathering_seconds, pairing_seconds, writing_seconds);
}

void run_mem(int argc, char **argv)
{
    mem_options_t options;
    parse_mem_options(&options, argc - 1, argv + 1);
    if (options.output)
        protect_inputs(&options);
    load_plugin();

    bool interleaved = options.bwa.flag & MEM_F_SMARTPE;
    pipeline_t pipeline = {.source = {.paths = {options.reads, interleaved ? NULL : options.mates},
                                      .chunk_bases = options.chunk_bases,
                                      .keep_comments = options.keep_comments,
                                      .interleaved = interleaved}};
    reads_open(&pipeline.source);
    pipeline.writer = writer_open(options.output, options.bwa.n_threads);
    reference_t reference;
    reference_open(&reference, options.reference, &options.bwa);
    reference_read_alts(&reference, !options.ignore_alts);
    pipeline.aligner = aligner_new(&reference, &options.bwa,
                                   options.has_insert_sizes ? options.insert_sizes : NULL);

    write_header(&pipeline, &options, &reference.layout,
                 (words_t){(const char **)argv, (size_t)argc});
    kt_pipeline(options.serial_io ? 1 : STEPS, run_step, &pipeline, STEPS);
    double writing_seconds = writer_close(pipeline.writer);

    double pairing_seconds = aligner_free(pipeline.aligner);
    reference_close(&reference);
    reads_close(&pipeline.source);
    report_serial_time(&pipeline.source, pairing_seconds, writing_seconds);
    free(options.header_lines);
}
