/* lstrie mappability: writes as bedGraph how unique the k-mer at each position is. */
#include "cli/regions.h"
#include "cli/stream/job.h"
#include "cli/target.h"

#include <inttypes.h>
#include <stdio.h>

static const option_t LENGTH_OPTION = {
    .letter = 'k',
    .name = "length",
    .value = "K",
    .help = "the length of a k-mer, up to 1000; required",
    SETS(OPTION_NUMBER, min_length),
    .least = 1,
    .most = LST_MAX_MAPPABILITY_LENGTH,
};

static const option_t MISMATCHES_OPTION = {
    .letter = 'm',
    .name = "mismatches",
    .value = "E",
    .help = "allow E substitutions, up to 4 [0]",
    SETS(OPTION_NUMBER, mismatches),
    .most = LST_MAX_MAPPABILITY_MISMATCHES,
};

static const option_t COUNTS_OPTION = {
    .name = "counts",
    .help = "write the number of hits, and not 1 over it",
    SETS(OPTION_FLAG, counts),
};

static const option_t BED_OPTION = {
    .letter = 'b',
    .name = "bed",
    .value = "FILE",
    .help = "only k-mers that start in these BED or GFF regions",
    SETS(OPTION_LIST, bed_files),
};

static const option_t HIT_STRAND_OPTION = {
    .name = "strand",
    .value = "STRAND",
    .help = "count hits on + or on both [both]",
    SETS(OPTION_CHOICE, strand),
    CHOICES("both", "+"), /* in the order of lst_strand_t */
};

/* ---- Regions ---- */

typedef ARRAY(lst_region_t) region_list_t;

static void read_regions(region_list_t *regions, const lst_index_t *index,
                         const settings_t *settings, const char *path)
{
    region_file_t file = region_file_open(index, settings, path, SYNTAX_FEATURES);
    uint64_t clipped = 0, first_clipped = 0;
    array_reserve(regions, 1); /* a file without regions asks for nothing, and not for all */
    for (wanted_record_t request; region_file_next(&file, &request);) {
        for (size_t part = 0; part < request.part_count; part++)
            array_push(regions, request.parts[part]);
        if (request.clipped && clipped++ == 0)
            first_clipped = file.line;
    }
    if (clipped > 0)
        warning("%s: %" PRIu64 " %s cut at the end of the sequence (first on line %" PRIu64 ")",
                input_name(path), clipped, plural(clipped, "region was", "regions were"),
                first_clipped);
    region_file_close(&file);
}

/* ---- bedGraph ---- */

enum { REMEMBERED_VALUES = 4096 };

typedef struct {
    uint64_t hits;
    char text[MAX_DIGITS + 1];
} value_t;

typedef struct {
    const lst_index_t *index;
    bool writes_counts;
    output_t output;
    buffer_t text;
    /* The line that may still grow. Counts of a million or more can differ and yet print alike. */
    lst_region_t region;
    value_t value;
    value_t remembered[REMEMBERED_VALUES]; /* since printf would take most of the time */
} bedgraph_t;

/* GenMap divides in single precision, which can show in the sixth digit. */
static const value_t *value_of(bedgraph_t *graph, uint64_t hits)
{
    value_t *value = &graph->remembered[hits % REMEMBERED_VALUES];
    if (value->hits != hits && graph->writes_counts)
        *put_number(value->text, hits) = '\0';
    else if (value->hits != hits)
        snprintf(value->text, sizeof value->text, "%g", (double)(1.0F / (float)hits));
    value->hits = hits;
    return value;
}

static void write_text(bedgraph_t *graph)
{
    clear_status();
    output_write(&graph->output, graph->text.bytes, graph->text.size);
    graph->text.size = 0;
}

static void end_line(bedgraph_t *graph)
{
    if (graph->region.end == 0)
        return;
    lst_sequence_t sequence;
    MUST(lst_index_sequence(graph->index, graph->region.sequence, &sequence, &error));
    char *to = put_string(buffer_room(&graph->text, strlen(sequence.name) + LINE_ALLOWANCE),
                          sequence.name);
    to = put_string(put_column(put_column(to, graph->region.start), graph->region.end), "\t");
    buffer_commit(&graph->text, put_string(put_string(to, graph->value.text), "\n"));
}

static int add_run(void *context, const lst_region_t *region, uint64_t hits)
{
    bedgraph_t *graph = context;
    const value_t *value = value_of(graph, hits);
    if (region->sequence == graph->region.sequence && region->start == graph->region.end &&
        strcmp(value->text, graph->value.text) == 0) {
        graph->region.end = region->end;
        return 0;
    }
    end_line(graph);
    if (graph->text.size >= TEXT_WORTH_WRITING)
        write_text(graph);
    graph->region = *region;
    graph->value = *value;
    return 0;
}

/* ---- The command ---- */

static int report_progress(void *progress, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)phase;
    progress_search(progress, "symbols", (double)done, (double)total);
    return 0;
}

static void relay_note(void *context, const char *message)
{
    (void)context;
    note("%s", message);
}

static void run(const settings_t *settings)
{
    if (settings->min_length == 0)
        fail_usage("give the length of a k-mer with -k");
    check_inputs(settings->operands, settings->output);
    check_inputs(settings->bed_files, settings->output);
    bedgraph_t *graph = allocate(1, sizeof *graph);
    graph->writes_counts = settings->counts;
    graph->output = output_open(settings->output);
    output_use_threads(&graph->output, (int)settings->threads);
    lst_index_t *index = load_sequences(settings);
    graph->index = index;
    region_list_t regions = {0};
    for (size_t i = 0; i < settings->bed_files.count; i++)
        read_regions(&regions, index, settings, settings->bed_files.at[i]);

    progress_t progress = progress_start(progress_style(settings->quiet));
    lst_mappability_options_t options = {
        .size = sizeof options,
        .mismatches = (uint32_t)settings->mismatches,
        .strand = (uint32_t)settings->strand,
        .regions = regions.at,
        .region_count = regions.count,
        .threads = settings->threads,
        .progress = report_progress,
        .note = settings->quiet ? NULL : relay_note,
        .context = &progress,
    };
    MUST(lst_mappability(index, settings->min_length, &options, add_run, graph, &error));
    end_line(graph);
    write_text(graph);
    output_close(&graph->output);
    buffer_free(&graph->text);
    free(graph);
    free(regions.at);
    lst_index_close(index);
}

const command_t MAPPABILITY_COMMAND = {
    .name = "mappability",
    .summary = "say how unique the k-mer at each position is",
    .synopsis = "[OPTION...] -k K TARGET",
    .description = "Writes bedGraph. A position's value is 1 over the number of hits that 'count'\n"
                   "gives for the k-mer that starts there. Equal neighbours are one line, and a\n"
                   "k-mer that covers an N or passes the end of its sequence has none.",
    .example = "lstrie mappability -k 100 -m 2 -t 2 -o genome.bedgraph genome.fa",
    OPTIONS(&LENGTH_OPTION, &MISMATCHES_OPTION, &COUNTS_OPTION, &BED_OPTION, &HIT_STRAND_OPTION,
            TARGET_OPTIONS),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
