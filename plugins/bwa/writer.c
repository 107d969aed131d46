#include "writer.h"

#include "base/thread_pool.h"
#include "program/bam_records.h"
#include "program/progress.h"

enum {
    SLICE_READS = 1024,      /* enough for large writes, and few enough to stay in the cache */
    THREADS_FOR_A_HELPER = 4 /* a record takes far less to prepare than to align */
};

/* What one thread needs to prepare a slice. */
typedef struct {
    buffer_t slice, line;
    bam1_t *record;
} slicer_t;

struct writer {
    output_t output;
    bool is_bam;
    sam_hdr_t *header; /* for BAM */
    unsigned helper_count;
    slicer_t *helpers;

    const chunk_t *chunk;
    thread_pool_t pool;
    double seconds; /* changes only during a turn */
};

alignment_writer_t *writer_open(const char *path, int threads)
{
    alignment_writer_t *writer = allocate(1, sizeof *writer);
    *writer = (alignment_writer_t){.output = output_open(path),
                                   .is_bam = ends_with(path, ".bam"),
                                   .helper_count = 1 + (unsigned)threads / THREADS_FOR_A_HELPER,
                                   .pool = IDLE_POOL};
    if (ends_with(path, ".cram"))
        warning("%s will hold SAM; for CRAM, pipe the output to 'samtools view'", path);
    if (writer->is_bam)
        output_compress(&writer->output);
    output_use_threads(&writer->output, threads);
    writer->helpers = allocate(writer->helper_count, sizeof *writer->helpers);
    for (unsigned i = 0; i < writer->helper_count; i++)
        if (!(writer->helpers[i].record = bam_init1()))
            fail("out of memory");
    return writer;
}

/* htslib would take a record on an undeclared sequence for an unmapped one. Looking the names up
 * also has it build their table, which the helpers can then share. */
static void require_declared(const alignment_writer_t *writer, const bntseq_t *layout)
{
    for (int i = 0; i < layout->n_seqs; i++)
        if (sam_hdr_name2tid(writer->header, layout->anns[i].name) < 0 && layout->anns[i].len > 0)
            fail("%s: BAM must declare every sequence, and the @SQ lines of -H lack '%.200s'",
                 writer->output.name, layout->anns[i].name);
}

void writer_write_header(alignment_writer_t *writer, const char *text, const bntseq_t *layout)
{
    if (!writer->is_bam) {
        output_write(&writer->output, text, strlen(text));
        return;
    }
    if (!(writer->header = sam_hdr_parse(strlen(text), text)))
        fail("%s: BAM cannot hold the header, as a line from -H, -R or the reads' own header is "
             "malformed",
             writer->output.name);
    require_declared(writer, layout);
    begin_bam_output(&writer->output, writer->header);
}

/* Adds the line from `line` up to `end`, with `flags` set in its second field. */
static void add_line(buffer_t *text, const char *line, const char *end, unsigned flags)
{
    char *to = buffer_room(text, (size_t)(end - line) + MAX_DIGITS);
    if (flags) {
        char *field = strchr(line, '\t') + 1, *rest;
        unsigned long own = strtoul(field, &rest, 10);
        to = put_number(put_bytes(to, line, (size_t)(field - line)), own | flags);
        line = rest;
    }
    buffer_commit(text, put_bytes(to, line, (size_t)(end - line)));
}

static _Noreturn void refuse_record(const alignment_writer_t *writer, const bseq1_t *read)
{
    if (strlen(read->name) > MAX_READ_NAME || !read->comment)
        fail("%s: BAM cannot hold read '%.100s': a name has at most %d characters",
             writer->output.name, read->name, MAX_READ_NAME);
    fail("%s: BAM cannot hold read '%.100s': -C needs comments that are SAM tags, such as "
         "BC:Z:ACGT, and not '%.200s'",
         writer->output.name, read->name, read->comment);
}

/* Turns the helper's line into a record in its slice. */
static void add_bam_record(const alignment_writer_t *writer, slicer_t *helper, const bseq1_t *read)
{
    kstring_t line = {helper->line.size - 1, helper->line.capacity, helper->line.bytes};
    line.s[line.l] = '\0';
    if (sam_parse1(&line, writer->header, helper->record) < 0)
        refuse_record(writer, read);
    put_bam_record(buffer_extend(&helper->slice, bam_record_size(helper->record)), helper->record);
    helper->line.size = 0;
}

static void add_records(const alignment_writer_t *writer, slicer_t *helper, size_t number)
{
    const bseq1_t *read = &writer->chunk->reads.at[number];
    unsigned flags = writer->chunk->failed_check.at[number] ? BAM_FQCFAIL : 0;
    for (const char *line = read->sam, *end; (end = strchr(line, '\n')); line = end + 1) {
        add_line(writer->is_bam ? &helper->line : &helper->slice, line, end + 1, flags);
        if (writer->is_bam)
            add_bam_record(writer, helper, read);
    }
    free(read->sam);
}

static lst_status_t write_slice(void *context, unsigned thread, uint64_t slice, lst_error_t *error)
{
    alignment_writer_t *writer = context;
    slicer_t *helper = &writer->helpers[thread];
    helper->slice.size = 0;
    size_t end = (slice + 1) * SLICE_READS;
    for (size_t i = slice * SLICE_READS; i < end && i < writer->chunk->reads.count; i++)
        add_records(writer, helper, i);

    lst_status_t status = lsti_pool_await_commits(&writer->pool, slice, error);
    double started = thread_seconds();
    (writer->is_bam ? write_bam_records : output_write)(&writer->output, helper->slice.bytes,
                                                        helper->slice.size);
    writer->seconds += thread_seconds() - started;
    lsti_pool_commit(&writer->pool);
    return status;
}

void writer_write_chunk(alignment_writer_t *writer, const chunk_t *chunk)
{
    fflush(stdout); /* what libbwa has printed for -v 4 */
    writer->chunk = chunk;
    uint64_t slices = (chunk->reads.count + SLICE_READS - 1) / SLICE_READS;
    MUST(lsti_pool_run(&writer->pool, writer->helper_count, slices, write_slice, writer, &error));
}

double writer_close(alignment_writer_t *writer)
{
    output_close(&writer->output);
    sam_hdr_destroy(writer->header);
    for (unsigned i = 0; i < writer->helper_count; i++) {
        buffer_free(&writer->helpers[i].slice);
        buffer_free(&writer->helpers[i].line);
        bam_destroy1(writer->helpers[i].record);
    }
    double seconds = writer->seconds;
    free(writer->helpers);
    free(writer);
    return seconds;
}
