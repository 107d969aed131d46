/* The table of `seqkit locate`. It counts from 1, and shows the text that each hit matched. */
#include "cli/format/output_format.h"

static void write_heading(job_t *job)
{
    output_print(&job->output, "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\n");
}

static void write_hits(worker_t *worker, const found_t *found)
{
    const query_t *query = found->query;
    lst_query_t pattern = symbols_of(worker, query);
    for (size_t i = 0; i < found->count; i++) {
        const lst_hit_t *hit = &found->hits[i];
        const struct target *target = target_of(worker, hit->sequence);
        char *to = begin_text(worker, target->name_length + query->name_length + pattern.length +
                                          found->end);
        to = put_target_name(to, target);
        *to++ = '\t';
        to = put_query_name(to, query);
        *to++ = '\t';
        to = put_bytes(to, pattern.symbols, pattern.length);
        *to++ = '\t';
        to = put_strand(to, hit);
        to = put_column(to, hit->start + 1);
        to = put_column(to, hit->start + found->end);
        *to++ = '\t';
        to = put_matched(to, worker, found, hit);
        *to++ = '\n';
        end_text(worker, to);
    }
}

const format_t TSV_FORMAT = {.begin_output = write_heading, .write = write_hits};
