/* SVG: a dot plot of all the matches. The workers write events in place of text, and these reach
 * the plot in the order of the queries, so that it does not depend on the number of threads. */
#include "cli/format/output_format.h"
#include "cli/plot/draw.h"

/* A match, whose `y` counts from the start of its query; or the start of a query of `length`
 * symbols, which its name follows. */
typedef struct {
    bool starts_query;
    size_t name_length;
    plotted_match_t segment;
} event_t;

typedef struct {
    plot_t plot;
    uint64_t *target_starts; /* of each sequence, on its axis; workers read only these */
    uint64_t query_start;
} plotting_t;

static void begin_plot(job_t *job)
{
    uint64_t count = lst_index_stats(job->index)->sequences;
    plotting_t *plotting = job->format_state = allocate(1, sizeof *plotting);
    plotting->target_starts = allocate(count, sizeof *plotting->target_starts);
    axis_t target = {0};
    for (uint64_t number = 0; number < count; number++) {
        lst_sequence_t sequence;
        MUST(lst_index_sequence(job->index, number, &sequence, &error));
        plotting->target_starts[number] = target.length;
        axis_add(&target, sequence.name, strlen(sequence.name), sequence.length);
    }
    plotting->plot = plot_start(target);
}

static void write_query(worker_t *worker, const query_t *query)
{
    event_t event = {true, query->name_length, {.length = query->length}};
    char *to = put_bytes(begin_text(worker, query->name_length), &event, sizeof event);
    end_text(worker, put_query_name(to, query));
}

static void write_matches(worker_t *worker, const found_t *found)
{
    const plotting_t *plotting = worker->job->format_state;
    uint64_t length = found->end - found->start;
    for (size_t i = 0; i < found->count; i++) {
        const lst_hit_t *hit = &found->hits[i];
        if (hit->start + length > target_of(worker, hit->sequence)->length)
            fail(
                "%s: the index is damaged (a match passes the end of its sequence); build it again",
                input_name(worker->job->settings->operands.at[0]));
        event_t event = {.segment = {plotting->target_starts[hit->sequence] + hit->start,
                                     found->start, length, is_reverse(hit)}};
        end_text(worker, put_bytes(begin_text(worker, 0), &event, sizeof event));
    }
}

static void take_events(output_t *output, const char *bytes, size_t size)
{
    const job_t *job = (const job_t *)((char *)output - offsetof(job_t, output));
    plotting_t *plotting = job->format_state;
    event_t event;
    for (size_t at = 0; at < size; at += sizeof event + event.name_length) {
        memcpy(&event, bytes + at, sizeof event);
        if (event.starts_query) {
            plotting->query_start = plotting->plot.queries.length;
            plot_add_query(&plotting->plot, bytes + at + sizeof event, event.name_length,
                           event.segment.length);
        } else {
            event.segment.y += plotting->query_start;
            plot_add_match(&plotting->plot, event.segment);
        }
    }
}

/* For free. */
static char *caption_of(const char *role, const char *path, size_t files)
{
    const char *name = input_name(path), *slash = strrchr(name, '/');
    if (is_descriptor_path(name))
        return format_string("%s", role);
    return format_string("%s: %s%s", role, slash ? slash + 1 : name,
                         files > 1 ? " and others" : "");
}

static void end_plot(job_t *job)
{
    plotting_t *plotting = job->format_state;
    words_t operands = job->settings->operands;
    char *target = caption_of("target", operands.at[0], 1);
    char *queries = caption_of("query", operands.at[1], operands.count - 1);
    axis_prune(&plotting->plot.target);
    axis_prune(&plotting->plot.queries);
    buffer_t svg = {0};
    draw_plot(&svg, &plotting->plot, (captions_t){target, queries, job->dna});
    output_write(&job->output, svg.bytes, svg.size);
    buffer_free(&svg);
    free(target);
    free(queries);
    plot_free(&plotting->plot);
    free(plotting->target_starts);
    free(plotting);
}

const format_t SVG_FORMAT = {.begin_output = begin_plot,
                             .end_output = end_plot,
                             .begin_query = write_query,
                             .write = write_matches,
                             .deliver = take_events};
