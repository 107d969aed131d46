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
    const char *matched = found->listing->matched;
    for (size_t i = 0; i < found->count; i++) {
        const lst_hit_t *hit = &found->hits[i];
        uint64_t length = length_of(found, hit);
        const struct target *target = target_of(worker, hit->sequence);
        char *to =
            begin_text(worker, target->name_length + query->name_length + pattern.length + length);
        to = put_target_name(to, target);
        *to++ = '\t';
        to = put_query_name(to, query);
        *to++ = '\t';
        to = put_bytes(to, pattern.symbols, pattern.length);
        *to++ = '\t';
        to = put_strand(to, hit);
        to = put_column(to, hit->start + 1);
        to = put_column(to, hit->start + length);
        *to++ = '\t';
        if (matched) {
            memcpy(to, matched, length);
            matched += length;
        } else {
            extract_around(worker->job->index,
                           (lst_region_t){hit->sequence, hit->start, hit->start + length},
                           (lst_strand_t)hit->strand, to);
        }
        to += length;
        *to++ = '\n';
        end_text(worker, to);
    }
}

const format_t TSV_FORMAT = {.begin_output = write_heading, .write = write_hits};
