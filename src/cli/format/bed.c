/* BED6: sequence, start, end, query, mismatches, strand. */
#include "cli/format/output_format.h"

static void write_hits(worker_t *worker, const found_t *found)
{
    for (size_t i = 0; i < found->count; i++) {
        const lst_hit_t *hit = &found->hits[i];
        const struct target *target = target_of(worker, hit->sequence);
        char *to = begin_text(worker, target->name_length + found->query->name_length);
        to = put_target_name(to, target);
        to = put_column(to, hit->start);
        to = put_column(to, hit->start + found->end);
        *to++ = '\t';
        to = put_query_name(to, found->query);
        to = put_column(to, hit->mismatches);
        *to++ = '\t';
        to = put_strand(to, hit);
        *to++ = '\n';
        end_text(worker, to);
    }
}

const format_t BED_FORMAT = {.write = write_hits};
