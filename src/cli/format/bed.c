/* BED6: sequence, start, end, query, mismatches, strand. */
#include "cli/format/output_format.h"

static void write_hits(worker_t *worker, const found_t *found)
{
    for (size_t i = 0; i < found->count; i++)
        end_text(worker, put_string(begin_bed(worker, found, &found->hits[i], 0), "\n"));
}

const format_t BED_FORMAT = {.write = write_hits};
