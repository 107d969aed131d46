/* What `bwa fastmap` writes. A seed's hits share a line and may come in pieces, so each line is
 * ended by whatever follows it. */
#include "cli/format/output_format.h"

static void begin_read(worker_t *worker, const query_t *query)
{
    char *to = put_string(begin_text(worker, query->name_length), "SQ\t");
    to = put_query_name(to, query);
    end_text(worker, put_column(to, query->length));
}

static void end_read(worker_t *worker, const query_t *query)
{
    (void)query;
    end_text(worker, put_string(begin_text(worker, 0), "\n//\n"));
}

static void begin_seed(worker_t *worker, const found_t *found)
{
    char *to = put_string(begin_text(worker, 0), "\nEM");
    to = put_column(to, found->start);
    to = put_column(to, found->end);
    to = put_column(to, found->total);
    if (found->count == 0)
        to = put_string(to, "\t*\n"); /* bwa does leave an empty line here */
    end_text(worker, to);
}

static void write_hits(worker_t *worker, const found_t *found)
{
    if (found->first)
        begin_seed(worker, found);
    for (size_t i = 0; i < found->count; i++) {
        const lst_hit_t *hit = &found->hits[i];
        const struct target *target = target_of(worker, hit->sequence);
        char *to = put_string(begin_text(worker, target->name_length), "\t");
        to = put_string(put_target_name(to, target), ":");
        to = put_strand(to, hit);
        end_text(worker, put_number(to, hit->start + 1));
    }
}

const format_t FASTMAP_FORMAT = {
    .begin_query = begin_read, .end_query = end_read, .write = write_hits};
