/* PAF: a line for each hit of a seed. The tag oc:i is the seed's number of occurrences. */
#include "cli/format/output_format.h"

static char *put_seed(char *to, const found_t *found)
{
    to = put_query_name(to, found->query);
    to = put_column(to, found->query->length);
    to = put_column(to, found->start);
    return put_column(to, found->end);
}

/* A MEM is a pair of places, and how often its string occurs is not known. */
static char *put_ending(char *to, const worker_t *worker, const found_t *found)
{
    uint32_t kind = worker->job->seeding.kind;
    if (kind == LST_SEED_SMEM || kind == LST_SEED_KMER)
        to = put_number(put_string(to, "\toc:i:"), found->total);
    return put_string(to, "\n");
}

/* The columns are those that minimap2 gives a read without a place. */
static void write_unlisted(worker_t *worker, const found_t *found)
{
    char *to = put_seed(begin_text(worker, found->query->name_length), found);
    to = put_string(to, "\t*\t*\t0\t0\t0\t0\t0\t0");
    end_text(worker, put_ending(to, worker, found));
}

static void write_hits(worker_t *worker, const found_t *found)
{
    if (found->count == 0 && found->first)
        write_unlisted(worker, found);
    uint64_t length = found->end - found->start;
    for (size_t i = 0; i < found->count; i++) {
        const lst_hit_t *hit = &found->hits[i];
        const struct target *target = target_of(worker, hit->sequence);
        char *to = begin_text(worker, found->query->name_length + target->name_length);
        to = put_seed(to, found);
        *to++ = '\t';
        to = put_strand(to, hit);
        *to++ = '\t';
        to = put_target_name(to, target);
        to = put_column(to, target->length);
        to = put_column(to, hit->start);
        to = put_column(to, hit->start + length);
        to = put_column(to, length);  /* matching symbols */
        to = put_column(to, length);  /* aligned symbols */
        to = put_string(to, "\t255"); /* no mapping quality */
        end_text(worker, put_ending(to, worker, found));
    }
}

const format_t PAF_FORMAT = {.write = write_hits};
