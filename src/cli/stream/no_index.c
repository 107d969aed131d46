#include "cli/stream/no_index.h"

#include "cli/stream/patterns.h"
#include "cli/target.h"

/* One program that fills two pipes in turn would wait forever if the queries were read first. */
static bool must_read_in_order(words_t operands)
{
    bool has_piped_queries = false, has_named_pipe = is_named_pipe(operands.at[0]);
    for (size_t i = 1; i < operands.count; i++) {
        has_piped_queries |= !is_regular_file(operands.at[i]);
        has_named_pipe |= is_named_pipe(operands.at[i]);
    }
    return has_piped_queries && has_named_pipe && !is_regular_file(operands.at[0]);
}

/* For free. They point into the batches. */
static lst_query_t *patterns_ahead(const query_source_t *source)
{
    lst_query_t *patterns = allocate(source->delivered + 1, sizeof *patterns);
    for (size_t i = 0; i < source->ahead.count; i++) {
        const batch_t *batch = &source->ahead.at[i];
        memcpy(patterns + batch->first, batch->searched, batch->count * sizeof *patterns);
    }
    return patterns;
}

static int report_scan(void *progress, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)phase;
    progress_search(progress, "symbols", (double)done, (double)total);
    return 0;
}

static void scan(job_t *job, lst_stream_t *stream, const lst_query_t *patterns, lst_keep_t keep)
{
    progress_t progress = progress_start(progress_style(job->settings->quiet));
    lst_search_options_t options = job->search;
    options.progress = report_scan;
    options.context = &progress;
    MUST(lst_stream_search(stream, patterns, job->source.delivered, &options, keep, &job->index,
                           &error));
    job->scanned = stream;
    clear_status();
}

void open_pattern_target(job_t *job, lst_keep_t keep)
{
    const settings_t *settings = job->settings;
    const lst_search_options_t *search = &job->search;
    progress_t progress;
    lst_stream_t *stream =
        must_read_in_order(settings->operands) ? NULL : open_stream(settings, &progress);
    if (!stream) {
        search_index(job, load_target(settings));
        return;
    }
    job_set_alphabet(job, lst_stream_alphabet(stream));
    lst_error_t refusal;
    lst_plan_t plan = {.size = sizeof plan};
    if (lst_stream_plan(stream, NULL, 0, search, &plan, &refusal) != LST_OK)
        fail_usage("%s", refusal.message);
    follow_plan(job, &plan);
    job->batching.keep_length = longest_pattern(lst_stream_most_symbols(stream));
    job->source = source_open(settings, job->batching, lst_stream_alphabet(stream));
    job->has_source = true;

    bool has_all = source_read_ahead(&job->source, plan.held_queries, plan.held_symbols);
    lst_query_t *patterns = patterns_ahead(&job->source);
    if (has_all)
        MUST(lst_stream_plan(stream, patterns, job->source.delivered, search, &plan, &error));
    /* A stream would have to keep every hit until the genomes are known. */
    if (has_all && plan.preparation == LST_PREPARE_NOTHING && !settings->by_genome)
        scan(job, stream, patterns, keep);
    else
        job->index = index_stream(settings, stream,
                                  has_all && plan.preparation != LST_PREPARE_INDEX, &progress);
    free(patterns);
    job->batching.keep_length = longest_pattern(lst_index_stats(job->index)->symbols);
    source_keep_only(&job->source, job->batching.keep_length);
}
