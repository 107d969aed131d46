#include "reads.h"

#include "program/progress.h"

#include <inttypes.h>

/* bwa counts a chunk's reads in an int, and empty reads add no bases. */
enum { MAX_CHUNK_READS = 1 << 30 };

void reads_open(read_source_t *source)
{
    feed_options_t options = {source->keep_comments, source->paths[1] != NULL};
    for (int file = 0; file < 2 && source->paths[file]; file++)
        source->feeds[file] = feed_start(source->paths[file], options);
    for (int file = 0; file < 2; file++)
        source->sam_headers[file] = source->feeds[file] ? feed_sam_header(source->feeds[file]) : "";
}

static bool wants_pairs(const read_source_t *source)
{
    return source->interleaved || source->paths[1];
}

void reads_close(read_source_t *source)
{
    if (source->unpaired > 0)
        warning("%s: %" PRIu64 " reads are flagged as mates but were aligned alone; %s",
                input_name(source->paths[0]), source->unpaired,
                wants_pairs(source) ? "bring mates together with 'samtools collate'"
                                    : "give -p to pair them");
    for (int file = 0; file < 2 && source->feeds[file]; file++)
        source->feed_seconds[file] = feed_close(source->feeds[file]);
}

static void push_read(chunk_t *chunk, const read_t *read)
{
    bseq1_t numbered = read->bwa;
    numbered.id = (int)chunk->reads.count;
    array_push(&chunk->reads, numbered);
    array_push(&chunk->failed_check, read->failed_check);
}

/* bwa takes the first read of a pair for its first mate, while BAM may hold them either way. */
static void swap_last_two(chunk_t *chunk)
{
    size_t last = --chunk->reads.count;
    read_t first = {chunk->reads.at[last], .failed_check = chunk->failed_check.at[last]};
    read_t second = {chunk->reads.at[last - 1], .failed_check = chunk->failed_check.at[last - 1]};
    chunk->reads.count = chunk->failed_check.count = last - 1;
    push_read(chunk, &first);
    push_read(chunk, &second);
}

static void take_read(read_source_t *source, chunk_t *chunk, const read_t *read, bool completes)
{
    push_read(chunk, read);
    bool flags_agree = completes && read->mate + source->last_mate == 3;
    if (flags_agree && read->mate == 1)
        swap_last_two(chunk);
    source->unpaired = flags_agree ? source->unpaired - 1 : source->unpaired + (read->mate > 0);
    source->last_mate = read->mate;
    source->last_is_alone = !completes;
}

/* With -p, bwa pairs neighbours of one name, from left to right. */
static bool completes_pair(const read_source_t *source, const chunk_t *chunk, const read_t *read)
{
    return source->interleaved && source->last_is_alone && chunk->reads.count > 0 &&
           strcmp(chunk->reads.at[chunk->reads.count - 1].name, read->bwa.name) == 0;
}

/* This and the next add to the chunk and to its `*bases`. False at the end. */
static bool take_single(read_source_t *source, chunk_t *chunk, uint64_t *bases)
{
    const read_t *read = feed_peek(source->feeds[0], &chunk->blocks);
    if (!read)
        return false;
    take_read(source, chunk, read, completes_pair(source, chunk, read));
    feed_pass(source->feeds[0]);
    *bases += (uint64_t)read->bwa.l_seq;
    return true;
}

static bool take_pair(read_source_t *source, chunk_t *chunk, uint64_t *bases)
{
    const read_t *read = feed_peek(source->feeds[0], &chunk->blocks);
    const read_t *mate = feed_peek(source->feeds[1], &chunk->blocks);
    if (!read && !mate)
        return false;
    if (!read || !mate)
        fail("%s: line %" PRIu64 ": '%s' has no mate, because %s has ended",
             input_name(source->paths[!read]), (read ? read : mate)->line,
             (read ? read : mate)->bwa.name, input_name(source->paths[!mate]));
    if (strcmp(read->bwa.name, mate->bwa.name) != 0)
        fail("%s: line %" PRIu64 ": '%s' is not the mate of '%s' on line %" PRIu64 " of %s",
             input_name(source->paths[1]), mate->line, mate->bwa.name, read->bwa.name, read->line,
             input_name(source->paths[0]));
    take_read(source, chunk, read, false);
    take_read(source, chunk, mate, true);
    feed_pass(source->feeds[0]);
    feed_pass(source->feeds[1]);
    *bases += (uint64_t)read->bwa.l_seq + (uint64_t)mate->bwa.l_seq;
    return true;
}

/* bwa ends a chunk at an even count, which after a single read would part two mates. */
static bool would_part_mates(read_source_t *source, chunk_t *chunk)
{
    if (!source->interleaved || !source->last_is_alone)
        return false;
    const read_t *next = feed_peek(source->feeds[0], &chunk->blocks);
    return next && completes_pair(source, chunk, next);
}

static void fill_chunk(read_source_t *source, chunk_t *chunk)
{
    uint64_t bases = 0;
    while (chunk->reads.count % 2 != 0 ||
           (bases < source->chunk_bases && chunk->reads.count < MAX_CHUNK_READS))
        if (!(source->feeds[1] ? take_pair : take_single)(source, chunk, &bases))
            return;
    if (would_part_mates(source, chunk))
        take_single(source, chunk, &bases);
}

chunk_t *reads_next_chunk(read_source_t *source)
{
    double started = thread_seconds();
    chunk_t *chunk = allocate(1, sizeof *chunk);
    fill_chunk(source, chunk);
    source->count += chunk->reads.count;
    source->gathering_seconds += thread_seconds() - started;
    if (chunk->reads.count > 0)
        return chunk;
    chunk_free(chunk);
    return NULL;
}

void chunk_free(chunk_t *chunk)
{
    feed_recycle(chunk->blocks);
    free(chunk->reads.at);
    free(chunk->failed_check.at);
    free(chunk);
}
