/* lstrie stats: prints the figures of an index. */
#include "cli/target.h"
#include "program/output.h"
#include "program/paths.h"

#include <inttypes.h>

static void print_stats(output_t *output, const lst_index_t *index)
{
    const lst_stats_t *stats = lst_index_stats(index);
    output_print(output, "alphabet\t%s\n", holds_dna(index) ? "dna" : "protein");
#define PRINT(field) output_print(output, #field "\t%" PRIu64 "\n", stats->field)
    PRINT(sequences);
    PRINT(symbols);
    PRINT(matchable);
    PRINT(runs);
    PRINT(shards);
    PRINT(type1_nodes);
    PRINT(type2_nodes);
    PRINT(plus_nodes);
    PRINT(fast_links);
    PRINT(tape_symbols);
    PRINT(jump_depth);
    PRINT(bytes);
    PRINT(leaf_bytes);
    PRINT(tree_bytes);
    PRINT(jump_bytes);
    PRINT(tape_bytes);
    PRINT(format_version);
    output_print(output, "kind\t%s\n", stats->kind_name);
    PRINT(min_length);
    PRINT(leaves);
    output_print(output, "share_kept\t%.4f\n",
                 stats->matchable ? (double)stats->leaves / (double)stats->matchable : 1);
    if (*stats->words)
        output_print(output, "words\t%s\n", stats->words);
#undef PRINT
}

static void run(const settings_t *settings)
{
    check_inputs(settings->operands, settings->output);
    output_t output = output_open(settings->output);
    lst_index_t *index = load_target(settings);
    print_stats(&output, index);
    output_close(&output);
    lst_index_close(index);
}

const command_t STATS_COMMAND = {
    .name = "stats",
    .summary = "print the sizes and node counts of an index",
    .synopsis = "[OPTION...] TARGET",
    .description = "Writes a key, a tab and a value on each line. Later releases may add lines.",
    .example = "lstrie stats genome.lsti",
    OPTIONS(TARGET_OPTIONS),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
