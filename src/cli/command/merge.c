/* lstrie merge: joins indexes that were built separately. */
#include "cli/target.h"
#include "program/messages.h"
#include "program/signals.h"

static const option_t MERGED_OUTPUT_OPTION = {
    .letter = 'o',
    .name = "output",
    .value = "FILE",
    .help = "write the joined index to FILE; required",
    SETS(OPTION_TEXT, output),
};

static void run(const settings_t *settings)
{
    words_t paths = settings->operands;
    if (!settings->output)
        fail_usage("name the joined index with -o");
    check_index_output(settings, settings->output);
    for (size_t i = 0; i < paths.count; i++)
        lst_index_close(open_index(paths.at[i])); /* for its advice on a sequence file */

    progress_t progress = progress_start(progress_style(settings->quiet));
    lst_build_options_t options = build_options(settings, settings->output, &progress);
    outcome_t outcome;
    defer_interrupts();
    outcome.status = lst_merge(paths.at, paths.count, &options, &outcome.index, &outcome.error);
    conclude_build(&outcome, &options);
}

const command_t MERGE_COMMAND = {
    .name = "merge",
    .summary = "join indexes into one",
    .synopsis = "[OPTION...] -o FILE INDEX...",
    .description = "Joins indexes of one alphabet without building them again. The result answers\n"
                   "exactly as an index of all their sequences, in this order, would.\n"
                   "A collection index that comes first takes in indexes of any kind.",
    .example = "lstrie merge -o both.lsti genome.lsti spike-in.lsti",
    OPTIONS(&MERGED_OUTPUT_OPTION, &THREADS_OPTION, &MEMORY_OPTION, &QUIET_OPTION),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
