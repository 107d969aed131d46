#include "construct/pack/leaf_file.h"

#include "base/status.h"
#include "index/jump.h"

enum {
    POSITION_BYTES = POSITION_BITS / 8,
    MOST_LEAF_BYTES = POSITION_BYTES + 5,
    PREFETCH_AHEAD = 16,
    /* Every suffix of a long repeat is compared with its copy in another shard, which would be
     * quadratic if the repeat's end were not remembered. */
    REPEAT_BLOCK = 512,
    REPEAT_CACHE_BITS = 17,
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

static repeat_t *cached_repeat(const merger_t *merger, uint64_t start, uint64_t distance)
{
    return (repeat_t *)merger->repeats.at + hash_bits(start ^ distance << 24, REPEAT_CACHE_BITS);
}

/* Where the text from `start`, a block's first position, stops repeating `distance` further on. */
SPECIALISED uint64_t repeat_end(alphabet_t alphabet, merger_t *merger, text_t text, uint64_t start,
                                uint64_t distance)
{
    uint64_t block = start, end;
    for (;; block += REPEAT_BLOCK, merger->steps++) {
        const repeat_t *known = cached_repeat(merger, block, distance);
        end = known->start == block && known->distance == distance
                  ? known->end
                  : block + text_shared(alphabet, text, block, block + distance, REPEAT_BLOCK);
        if (end != block + REPEAT_BLOCK)
            break;
    }
    for (; start <= block; start += REPEAT_BLOCK)
        *cached_repeat(merger, start, distance) = (repeat_t){start, distance, end};
    return end;
}

/* How many symbols two suffixes share, given that they share `known`. `a` is before `b`. */
SPECIALISED uint32_t shared_by(alphabet_t alphabet, merger_t *merger, text_t text, uint64_t a,
                               uint64_t b, uint32_t known)
{
    uint64_t from = a + known, block = round_up(from + REPEAT_BLOCK / 4, REPEAT_BLOCK);
    uint64_t end = from + text_shared(alphabet, text, from, b + known, block - from);
    merger->steps += 1 + (end - from) / word_codes(alphabet);
    if (UNLIKELY(end == block))
        end = repeat_end(alphabet, merger, text, block, b - a);
    return (uint32_t)(end - a);
}

/* Merges lists [0, middle) and [middle, count), the first from earlier shards. Each head's `shared`
 * is kept as what it shares with the last leaf taken, so only equal ones need the text. */
SPECIALISED void merge_pair(alphabet_t alphabet, merger_t *merger, text_t text, leaf_t *from,
                            size_t middle, size_t count, leaf_t *to)
{
    leaf_t *left = from, *right = from + middle, *left_end = right, *right_end = from + count;
    if (left < left_end && right < right_end)
        left->shared = right->shared = 0;
    while (left < left_end && right < right_end) {
        bool take_left = left->shared > right->shared;
        if (left->shared == right->shared) {
            uint32_t shared =
                shared_by(alphabet, merger, text, left->position, right->position, left->shared);
            take_left = code_at(alphabet, text, left->position + shared) <=
                        code_at(alphabet, text, right->position + shared);
            (take_left ? right : left)->shared = shared;
        }
        const leaf_t *taken = take_left ? left : right;
        prefetch(code_address(alphabet, text, taken[PREFETCH_AHEAD].position));
        *to++ = *taken;
        left += take_left;
        right += !take_left;
    }
    memcpy(to, left, (size_t)(left_end - left) * sizeof *to);
    memcpy(to + (left_end - left), right, (size_t)(right_end - right) * sizeof *to);
}

/* Halves the number of sorted lists. */
SPECIALISED void merge_neighbours(alphabet_t alphabet, merger_t *merger, text_t text,
                                  leaves_t *leaves)
{
    size_t *ends = merger->ends.at, lists = merger->ends.count, start = 0;
    for (size_t list = 0; list < lists; list += 2) {
        size_t middle = ends[list], end = ends[min_u64(list + 1, lists - 1)];
        merge_pair(alphabet, merger, text, leaves->at + start, middle - start, end - start,
                   merger->spare.at + start);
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
    if (!bytes || !vector_reserve(leaves, leaves->count + size / POSITION_BYTES + PREFETCH_AHEAD))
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
    if (!vector_reserve(&merger->spare, leaves->count + PREFETCH_AHEAD) ||
        !lsti_pages_reserve(&merger->repeats, sizeof(repeat_t) << REPEAT_CACHE_BITS))
        return FAIL_MEMORY(error);
    memset(leaves->at + leaves->count, 0, PREFETCH_AHEAD * sizeof(leaf_t));
    memset(merger->spare.at + leaves->count, 0, PREFETCH_AHEAD * sizeof(leaf_t));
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
    lsti_pages_free(&merger->repeats);
}
