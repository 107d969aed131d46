/* How each pattern lies on its hits: as a table, and as rows of symbols for a person to read. */
#include "cli/format/output_format.h"

enum { PAIRWISE_COLUMNS = 60 };

static void write_heading(job_t *job)
{
    output_print(&job->output, "#sequence\tstart\tend\tquery\tdifferences\tstrand\tpattern\tsite\t"
                               "mismatches\ttarget_bulge\tpattern_bulge\tcigar\n");
}

/* BED's columns, and then the alignment's. */
static int write_row(void *context, const lst_trace_t *trace)
{
    const traced_t *traced = context;
    worker_t *worker = traced->worker;
    char *to = begin_bed(worker, traced->found, &traced->found->hits[trace->hit],
                         2 * trace->columns + strlen(trace->cigar));
    to = put_bytes(put_string(to, "\t"), trace->pattern, trace->columns);
    to = put_bytes(put_string(to, "\t"), trace->site, trace->columns);
    to = put_column(to, trace->mismatches);
    to = put_column(put_column(to, trace->deletions), trace->insertions);
    end_text(worker, put_string(put_string(put_string(to, "\t"), trace->cigar), "\n"));
    return 0;
}

static void write_rows(worker_t *worker, const found_t *found)
{
    trace_hits(worker, found, write_row);
}

static void write_block(worker_t *worker, const lst_trace_t *trace, uint64_t first, size_t count)
{
    char *to = put_string(begin_text(worker, 3 * count), "pattern  ");
    to = put_string(put_bytes(to, trace->pattern + first, count), "\n         ");
    for (const char *at = trace->operations + first, *end = at + count; at < end; at++)
        *to++ = (char)(*at == '=' ? '|' : *at == 'X' ? '.' : ' ');
    to = put_bytes(put_string(to, "\nsite     "), trace->site + first, count);
    end_text(worker, put_string(to, "\n\n"));
}

/* >QUERY SEQUENCE:FROM-TO(STRAND) and the counts, as above a PCR product. */
static int write_pair(void *context, const lst_trace_t *trace)
{
    const traced_t *traced = context;
    worker_t *worker = traced->worker;
    const query_t *query = traced->found->query;
    const lst_hit_t *hit = &traced->found->hits[trace->hit];
    const struct target *target = target_of(worker, hit->sequence);
    char *to = put_string(begin_text(worker, target->name_length + query->name_length), ">");
    to = put_target_name(put_string(put_query_name(to, query), " "), target);
    to = put_number(put_string(to, ":"), hit->start + 1);
    to = put_number(put_string(to, "-"), hit->start + length_of(traced->found, hit));
    to = put_strand(put_string(to, "("), hit);
    to = put_number(put_string(to, ") mismatches="), trace->mismatches);
    to = put_number(put_string(to, " target_bulge="), trace->deletions);
    to = put_number(put_string(to, " pattern_bulge="), trace->insertions);
    end_text(worker, put_string(to, "\n"));
    for (uint64_t first = 0; first < trace->columns; first += PAIRWISE_COLUMNS) {
        uint64_t left = trace->columns - first;
        write_block(worker, trace, first, left < PAIRWISE_COLUMNS ? left : PAIRWISE_COLUMNS);
    }
    return 0;
}

static void write_pairs(worker_t *worker, const found_t *found)
{
    trace_hits(worker, found, write_pair);
}

const format_t ALIGNMENT_FORMAT = {.begin_output = write_heading, .write = write_rows};
const format_t PAIRWISE_FORMAT = {.write = write_pairs};
