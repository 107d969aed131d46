#include "build.h"

#include "bwa_files.h"
#include "description.h"
#include "program/progress.h"
#include "program/signals.h"

/* From here a full index takes over ten seconds and a gigabyte, and a log gets lines of progress.
 */
enum { LARGE_GENOME = 50000000 };

/* For each base, as docs/benchmarks.tsv has them for a human chromosome. */
static const double FULL_BYTES = 6.25, SPARSE_BYTES = 1.8, GROWING_BYTES = 29;

typedef struct {
    const build_request_t *request;
    lst_builder_t *builder;
    description_t description;
    progress_t progress;
    uint64_t bases; /* read so far */
} index_job_t;

static void state_cost(uint64_t bases)
{
    note("a full index of %sbases takes about %sB, and up to %sB of memory to build; --sparse 19 "
         "gives the same alignments from about %sB, several times sooner",
         amount((double)bases).text, amount(FULL_BYTES * (double)bases).text,
         amount(GROWING_BYTES * (double)bases).text, amount(SPARSE_BYTES * (double)bases).text);
}

/* Cancelling, as progress_update does after an interrupt, lets the build remove its files. */
static int watch(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    index_job_t *build = context;
    if (phase == LST_PHASE_READ)
        build->bases = done;
    if (build->bases < LARGE_GENOME)
        return interrupted();
    const build_request_t *request = build->request;
    if (phase == LST_PHASE_GROW && !build->progress.phases[phase].seen && request->path &&
        !request->sparse)
        state_cost(build->bases);
    return progress_update(&build->progress, phase, done, total);
}

static void add_sequence(void *context, const lst_record_t *record)
{
    index_job_t *build = context;
    const build_request_t *request = build->request;
    lst_error_t error;
    if (lst->builder_add(build->builder, record->header, record->symbols, record->length, &error) !=
        LST_OK)
        fail("%s: %s", request->bwa_stem ? request->bwa_stem : input_name(request->fasta),
             error.message);
    if (request->amb_prefix)
        describe_sequence(&build->description, record);
}

/* Otherwise a command that lacks its reference would map one file of mates to the other. */
static void refuse_reads_as_reference(const build_request_t *request, const lst_record_t *record)
{
    if (!request->path && record->qualities)
        fail("%s: this is FASTQ, where the reference should be; give that before the reads, or run "
             "'" PROGRAM " index' on this file if it is the reference",
             request->fasta);
}

static void add_each_record(index_job_t *build)
{
    lst_reader_options_t options = {
        .size = sizeof options, .warn = relay_warning, .role = LST_ROLE_REFERENCE};
    lst_reader_t *reader;
    MUST(lst->reader_open(build->request->fasta, &options, &reader, &error));
    for (;;) {
        const lst_record_t *record;
        MUST(lst->reader_next(reader, &record, &error));
        if (!record)
            break;
        refuse_reads_as_reference(build->request, record);
        add_sequence(build, record);
    }
    lst->reader_close(reader);
}

static void add_source(index_job_t *build)
{
    const build_request_t *request = build->request;
    if (request->bwa_stem)
        read_bwa_files(request->bwa_stem, add_sequence, build);
    else if (request->amb_prefix || !request->path)
        add_each_record(build);
    else
        MUST(lst->builder_add_file(build->builder, request->fasta, &error));
}

static lst_index_t *finish(lst_builder_t *builder)
{
    lst_index_t *index;
    lst_error_t error;
    defer_interrupts();
    lst_status_t status = lst->builder_finish(builder, &index, &error);
    lst->builder_free(builder);
    clear_status();
    resume_interrupts();
    if (status != LST_OK)
        fail("%s", error.message);
    return index;
}

lst_index_t *build_index(const build_request_t *request)
{
    index_job_t build = {request, .progress = progress_start(progress_style(request->quiet))};
    lst_build_options_t options = {.size = sizeof options,
                                   .path = request->path,
                                   .progress = watch,
                                   .warn = relay_warning,
                                   .context = &build,
                                   .threads = (uint32_t)request->threads,
                                   .alphabet = LST_ALPHABET_DNA,
                                   .sparse = request->sparse};
    MUST(lst->builder_new(&options, &build.builder, &error));
    add_source(&build);
    if (request->amb_prefix)
        check_description(&build.description, request->amb_prefix);
    lst_index_t *index = finish(build.builder);
    if (request->amb_prefix)
        write_description(&build.description, request->amb_prefix);
    return index;
}
