#include "cli/target.h"

#include "program/messages.h"
#include "program/paths.h"
#include "program/signals.h"

#include <inttypes.h>

static bool holds_sequences(const char *path)
{
    lst_reader_options_t options = {
        .size = sizeof options, .keep_length = 1, .role = LST_ROLE_REFERENCE};
    lst_reader_t *reader = NULL;
    const lst_record_t *record = NULL;
    bool readable = !is_standard_stream(path) && is_regular_file(path) &&
                    lst_reader_open(path, &options, &reader, NULL) == LST_OK &&
                    lst_reader_next(reader, &record, NULL) == LST_OK;
    lst_reader_close(reader);
    return readable;
}

lst_index_t *open_index(const char *path)
{
    lst_index_t *index;
    lst_error_t error;
    lst_status_t status = lst_index_open(path, &index, &error);
    if (status == LST_ERR_NOT_INDEX && holds_sequences(path))
        fail("%s is a sequence file, not an index; 'lstrie index %s' makes %s.lsti", path, path,
             path);
    if (status != LST_OK)
        fail("%s", error.message);
    warn_if_stale(path);
    return index;
}

lst_index_t *open_if_index(const char *path)
{
    if (!is_regular_file(path))
        return NULL;
    lst_index_t *index;
    lst_error_t error;
    lst_status_t status = lst_index_open(path, &index, &error);
    if (status == LST_ERR_TRUNCATED || status == LST_ERR_DAMAGED || status == LST_ERR_VERSION)
        fail("%s", error.message);
    return index;
}

void refuse_index(const char *path, const char *advice)
{
    if (open_if_index(path))
        fail("%s is an index, not a sequence file; %s", input_name(path), advice);
}

lst_build_options_t build_options(const settings_t *settings, const char *path,
                                  progress_t *progress)
{
    return (lst_build_options_t){
        .size = sizeof(lst_build_options_t),
        .path = path,
        .memory = settings->memory,
        .progress = progress_update,
        .warn = relay_warning,
        .context = progress,
        .threads = (uint32_t)settings->threads,
        .alphabet = (uint32_t)settings->alphabet,
        .sparse = settings->sparse,
        .words = settings->words,
        .collection = settings->collection,
    };
}

static void describe_build(const char *done, const char *path, const lst_index_t *index,
                           const progress_t *progress)
{
    const lst_stats_t *stats = lst_index_stats(index);
    if (progress->style != PROGRESS_NONE)
        note("%s %s: %" PRIu64 " %s %s, %" PRIu64 " %s, %sB, %.1f s", done, path, stats->sequences,
             holds_dna(index) ? "DNA" : "protein",
             plural(stats->sequences, "sequence", "sequences"), stats->symbols,
             holds_dna(index) ? "bases" : "residues", amount((double)stats->bytes).text,
             progress_seconds(progress));
}

static lst_index_t *load(const settings_t *settings, const lst_build_options_t *options)
{
    const char *path = settings->operands.at[0];
    lst_index_t *index;
    MUST(lst_index_load(path, options, &index, &error));
    warn_if_stale(path);
    if (settings->alphabet && settings->alphabet != lst_index_stats(index)->alphabet)
        fail("%s is a %s index, which --alphabet cannot change", input_name(path),
             holds_dna(index) ? "DNA" : "protein");
    return index;
}

lst_index_t *load_sequences(const settings_t *settings)
{
    progress_t progress = progress_start(PROGRESS_NONE);
    lst_build_options_t options = build_options(settings, NULL, &progress);
    options.sequences_only = true;
    return load(settings, &options);
}

/* A region across the origin has two parts, which the reverse strand meets in the other order. */
void extract_around(const lst_index_t *index, lst_region_t region, lst_strand_t strand,
                    char *symbols)
{
    lst_sequence_t sequence;
    MUST(lst_index_sequence(index, region.sequence, &sequence, &error));
    uint64_t length = sequence.length;
    bool reverse = strand == LST_STRAND_REVERSE;
    lst_region_t parts[2];
    parts[reverse] = (lst_region_t){region.sequence, region.start < length ? region.start : length,
                                    region.end < length ? region.end : length};
    parts[!reverse] =
        (lst_region_t){region.sequence, region.start > length ? region.start - length : 0,
                       region.end > length ? region.end - length : 0};
    bool crosses = region.end > length;
    MUST(lst_extract_batch(index, crosses ? parts : &region, crosses ? 2 : 1, strand,
                           LST_SPELL_AS_WRITTEN, symbols, &error));
}

/* A person who waits is told why. The log of a pipeline is spared a build that leaves nothing. */
static progress_t watch_build(const settings_t *settings)
{
    return progress_start(progress_style(settings->quiet) == PROGRESS_BAR ? PROGRESS_BAR
                                                                          : PROGRESS_NONE);
}

static void end_watch(const settings_t *settings, const lst_index_t *index,
                      const progress_t *progress)
{
    if (progress->phases[LST_PHASE_GROW].seen && lst_index_stats(index)->abilities & LST_CAN_MATCH)
        describe_build("indexed in memory", input_name(settings->operands.at[0]), index, progress);
    clear_status();
}

lst_index_t *load_target(const settings_t *settings)
{
    progress_t progress = watch_build(settings);
    lst_build_options_t options = build_options(settings, NULL, &progress);
    if (!options.sparse)
        options.sparse = lst_sparse_for_seeds(settings->min_length);
    lst_index_t *index = load(settings, &options);
    end_watch(settings, index, &progress);
    return index;
}

lst_stream_t *open_stream(const settings_t *settings, progress_t *progress)
{
    lst_index_t *index = open_if_index(settings->operands.at[0]);
    if (index) {
        lst_index_close(index);
        return NULL;
    }
    *progress = watch_build(settings);
    lst_build_options_t options = build_options(settings, NULL, progress);
    lst_stream_t *stream;
    MUST(lst_stream_open(settings->operands.at[0], &options, &stream, &error));
    return stream;
}

lst_index_t *index_stream(const settings_t *settings, lst_stream_t *stream, bool sequences_only,
                          progress_t *progress)
{
    lst_index_t *index;
    MUST(lst_stream_index(stream, sequences_only, &index, &error));
    lst_stream_close(stream);
    end_watch(settings, index, progress);
    return index;
}

void check_index_output(const settings_t *settings, const char *path)
{
    if (is_standard_stream(path) || is_descriptor_path(path))
        fail_usage("an index cannot be written to a stream; name a file with -o");
    check_inputs(settings->operands, path);
}

void conclude_build(const outcome_t *outcome, const lst_build_options_t *options)
{
    clear_status();
    resume_interrupts();
    if (outcome->status != LST_OK)
        fail("%s", outcome->error.message);
    describe_build("wrote", options->path, outcome->index, options->context);
    lst_index_close(outcome->index);
}
