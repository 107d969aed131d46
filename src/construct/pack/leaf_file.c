#include "construct/pack/leaf_file.h"

#include "base/status.h"
#include "construct/sort/merge_leaves.h"
#include "index/jump.h"

enum {
    POSITION_BYTES = POSITION_BITS / 8,
    MOST_LEAF_BYTES = POSITION_BYTES + 5,

};

static uint8_t *write_leaf(uint8_t *at, leaf_t leaf)
{
    at = append_integer(at, leaf.position, POSITION_BYTES);
    for (; leaf.shared >= 0x80; leaf.shared >>= 7)
        *at++ = (uint8_t)(leaf.shared | 0x80);
    *at++ = (uint8_t)leaf.shared;
    return at;
}

static const uint8_t *read_leaf(const uint8_t *at, leaf_t *leaf)
{
    *leaf = (leaf_t){load_integer(at, POSITION_BYTES), at[POSITION_BYTES] & 0x7fU};
    at += POSITION_BYTES;
    for (unsigned shift = 7; *at++ & 0x80; shift += 7)
        leaf->shared |= (uint32_t)(*at & 0x7f) << shift;
    return at;
}

lst_status_t lsti_leaf_writer_open(leaf_writer_t *leaf_writer, writer_t *leaf_file,
                                   const sequence_table_t *sequences, const plan_t *plan,
                                   shard_t *shard, lst_error_t *error)
{
    uint64_t start = 0;
    for (const shard_t *before = plan->shards.at; before < shard; before++)
        start += before->leaves * MOST_LEAF_BYTES;
    *leaf_writer =
        (leaf_writer_t){sequences, plan, shard, {.writer = leaf_file, .start = start}, 0, 0};
    shard->task_offsets = malloc(plan->tasks.count * sizeof *shard->task_offsets);
    return shard->task_offsets ? LST_OK : FAIL_MEMORY(error);
}

/* Notes that the tasks up to that of `partition` start here, `unwritten` bytes on. */
static void begin_tasks(leaf_writer_t *leaf_writer, uint64_t partition, size_t unwritten)
{
    const plan_t *plan = leaf_writer->plan;
    while (leaf_writer->tasks_begun < plan->tasks.count &&
           plan->tasks.at[leaf_writer->tasks_begun] <= partition)
        leaf_writer->shard->task_offsets[leaf_writer->tasks_begun++] =
            leaf_writer->stream.start + leaf_writer->stream.size + unwritten;
}

SPECIALISED uint8_t *encode_leaf(alphabet_t alphabet, leaf_writer_t *leaf_writer, leaf_t leaf,
                                 uint8_t *at, const uint8_t *unwritten)
{
    text_t text = text_of(leaf_writer->sequences);
    unsigned depth = leaf_writer->plan->partition_depth;
    if (leaf.shared == SHARED_UNKNOWN)
        leaf.shared = leaf_writer->tasks_begun == 0
                          ? 0
                          : (uint32_t)text_shared(alphabet, text, leaf_writer->previous,
                                                  leaf.position, deepest_jump(alphabet));
    if (leaf.shared < depth) {
        uint64_t length = run_length(alphabet, text, leaf.position, depth);
        uint64_t word = text_word(alphabet, text, leaf.position, length);
        begin_tasks(leaf_writer, key_of(alphabet, word, depth), (size_t)(at - unwritten));
    }
    leaf_writer->previous = leaf.position;
    return write_leaf(at, leaf);
}

lst_status_t lsti_write_leaves(leaf_writer_t *leaf_writer, const leaf_t *leaves, size_t count,
                               lst_error_t *error)
{
    enum { CHUNK = 256 };
    alphabet_t alphabet = leaf_writer->sequences->alphabet;
    uint8_t bytes[CHUNK * MOST_LEAF_BYTES];
    for (size_t first = 0; first < count; first += CHUNK) {
        size_t end = min_u64(first + CHUNK, count);
        for (size_t i = first + 1; i < end; i++)
            if (leaves[i].shared == SHARED_UNKNOWN) {
                prefetch(code_address(alphabet, text_of(leaf_writer->sequences),
                                      leaves[i - 1].position));
                prefetch(
                    code_address(alphabet, text_of(leaf_writer->sequences), leaves[i].position));
            }
        uint8_t *at = bytes;
        for (size_t i = first; i < end; i++)
            at = is_dna(alphabet) ? encode_leaf(DNA, leaf_writer, leaves[i], at, bytes)
                                  : encode_leaf(PROTEIN, leaf_writer, leaves[i], at, bytes);
        lsti_stream_write(&leaf_writer->stream, bytes, (size_t)(at - bytes));
    }
    return lsti_stream_status(&leaf_writer->stream, error);
}

lst_status_t lsti_leaf_writer_close(leaf_writer_t *leaf_writer, lst_status_t status,
                                    lst_error_t *error)
{
    section_t written;
    begin_tasks(leaf_writer, UINT64_MAX, 0);
    lst_status_t own =
        lsti_stream_close(&leaf_writer->stream, &written, status == LST_OK ? error : NULL);
    return status == LST_OK ? own : status;
}

SPECIALISED uint32_t compare_copies(alphabet_t alphabet, void *repeats, text_t text, uint64_t a,
                                    uint64_t b, uint32_t known)
{
    return shared_by(alphabet, repeats, text, a, b, known);
}

/* Halves the number of sorted lists. */
SPECIALISED void merge_neighbours(alphabet_t alphabet, merger_t *merger, text_t text,
                                  leaves_t *leaves)
{
    size_t *ends = merger->ends.at, lists = merger->ends.count, start = 0;
    for (size_t list = 0; list < lists; list += 2) {
        size_t middle = ends[list], end = ends[min_u64(list + 1, lists - 1)];
        merge_leaves(alphabet, text, compare_copies, &merger->repeats, 0, leaves->at + start,
                     middle - start, end - start, merger->spare.at + start);
        ends[list / 2] = start = end;
    }
    merger->ends.count = divide_up(lists, 2);
    leaves_t merged = {merger->spare.at, leaves->count, merger->spare.capacity};
    merger->spare = *leaves;
    *leaves = merged;
}

static lst_status_t read_list(merger_t *merger, const writer_t *leaf_file, const uint64_t bounds[2],
                              leaves_t *leaves, lst_error_t *error)
{
    size_t size = bounds[1] - bounds[0];
    merger->bytes.count = 0;
    uint8_t *bytes = extend_bytes(&merger->bytes, size);
    if (!bytes || !vector_reserve(leaves, leaves->count + size / POSITION_BYTES + MERGE_OVERHANG))
        return FAIL_MEMORY(error);
    TRY(lsti_writer_read(leaf_file, bounds[0], bytes, size, error));
    for (const uint8_t *at = bytes; at < bytes + size;)
        at = read_leaf(at, &leaves->at[leaves->count++]);
    return vector_push(&merger->ends, leaves->count) ? LST_OK : FAIL_MEMORY(error);
}

lst_status_t lsti_merge_task(merger_t *merger, const writer_t *leaf_file,
                             const sequence_table_t *sequences, const plan_t *plan, uint64_t task,
                             leaves_t *leaves, lst_error_t *error)
{
    leaves->count = merger->ends.count = 0;
    for (size_t i = 0; i < plan->shards.count; i++)
        TRY(read_list(merger, leaf_file, plan->shards.at[i].task_offsets + task, leaves, error));
    if (!vector_reserve(&merger->spare, leaves->count + MERGE_OVERHANG) ||
        !open_repeats(&merger->repeats))
        return FAIL_MEMORY(error);
    memset(leaves->at + leaves->count, 0, MERGE_OVERHANG * sizeof(leaf_t));
    memset(merger->spare.at + leaves->count, 0, MERGE_OVERHANG * sizeof(leaf_t));
    while (merger->ends.count > 1)
        if (is_dna(sequences->alphabet))
            merge_neighbours(DNA, merger, text_of(sequences), leaves);
        else
            merge_neighbours(PROTEIN, merger, text_of(sequences), leaves);
    return LST_OK;
}

void lsti_merger_free(merger_t *merger)
{
    vector_free(&merger->bytes);
    vector_free(&merger->spare);
    vector_free(&merger->ends);
    lsti_pages_free(&merger->repeats.cache);
}
