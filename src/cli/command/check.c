/* lstrie check: verifies a whole index. */
#include "cli/target.h"
#include "program/output.h"
#include "program/paths.h"

static void run(const settings_t *settings)
{
    const char *path = settings->operands.at[0];
    check_inputs(settings->operands, NULL);
    lst_index_t *index = open_index(path);
    MUST(lst_index_check(index, &error));
    if (*lst_index_stats(index)->warning)
        warning("%s: %s", input_name(path), lst_index_stats(index)->warning);
    lst_index_close(index);
    if (settings->quiet)
        return;
    output_t output = output_open(NULL);
    output_print(&output, "%s: OK\n", input_name(path));
    output_close(&output);
}

const command_t CHECK_COMMAND = {
    .name = "check",
    .summary = "verify every checksum and the structure of an index",
    .synopsis = "[OPTION...] INDEX",
    .description = "Reads the whole index, and fails if any byte of it has changed. Queries check\n"
                   "only the head of the file, so run this after a copy or a download.",
    .example = "lstrie check genome.lsti",
    OPTIONS(&QUIET_OPTION),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
