#include "construct/pack/order.h"

#include "base/sort.h"
#include "base/status.h"
#include "index/jump.h"

#define AFTER_HOST UINT32_C(0x80000000)

/* An emptier hash table mispredicts less, as long as it stays in the cache. */
enum { SPARSE_BELOW = 1 << 13 };
enum { LEAVES_PER_BURST = 256 };

/* The partition of the suffix that starts with `code`, from that of the suffix after it. */
SPECIALISED uint64_t roll_key(alphabet_t alphabet, uint64_t key, unsigned code, uint64_t weight)
{
    return code == GAP ? 0 : (code - 1) * weight + key / alphabet.size;
}

SPECIALISED void count_partitions(alphabet_t alphabet, text_t text, uint64_t start, uint64_t end,
                                  unsigned depth, uint64_t *counts)
{
    uint64_t weight = count_keys(alphabet, depth - 1), key = 0;
    for (uint64_t position = end; position-- > start;) {
        unsigned code = code_at(alphabet, text, position);
        key = roll_key(alphabet, key, code, weight);
        counts[key] += code != GAP;
    }
}

void lsti_count_partitions(const sequence_table_t *sequences, uint64_t start, uint64_t end,
                           unsigned depth, uint64_t *counts)
{
    if (is_dna(sequences->alphabet))
        count_partitions(DNA, text_of(sequences), start, end, depth, counts);
    else
        count_partitions(PROTEIN, text_of(sequences), start, end, depth, counts);
}

/* Fills each partition from its end, so that `bounds` goes from their ends to their starts. */
SPECIALISED void deal(alphabet_t alphabet, const partitions_t *partitions, uint32_t size,
                      const attachment_t *attachments)
{
    text_t text = text_of(partitions->sequences);
    dealt_leaf_t *leaves = partitions->leaves.at;
    uint64_t *bounds = partitions->bounds, start = partitions->start;
    uint64_t weight = count_keys(alphabet, partitions->depth - 1), key = 0;
    for (uint32_t position = size; position-- > 0;) {
        unsigned code = code_at(alphabet, text, start + position);
        key = roll_key(alphabet, key, code, weight);
        if (code == GAP)
            continue;
        dealt_leaf_t *place = &leaves[--bounds[key]];
        *place = (dealt_leaf_t){position, attachments[position]};
        prefetch((const uint8_t *)place - 64);
    }
}

lst_status_t lsti_deal_leaves(partitions_t *partitions, const sequence_table_t *sequences,
                              const shard_t *shard, const attachment_t *attachments, unsigned depth,
                              lst_error_t *error)
{
    uint64_t count = count_keys(sequences->alphabet, depth);
    *partitions = (partitions_t){sequences, shard->start, depth, partitions->leaves,
                                 calloc(count + 1, sizeof *partitions->bounds)};
    lsti_pages_trim(&partitions->leaves, shard->leaves * sizeof(dealt_leaf_t));
    if (!partitions->bounds ||
        !lsti_pages_reserve(&partitions->leaves, shard->leaves * sizeof(dealt_leaf_t)))
        return FAIL_MEMORY(error);
    lsti_count_partitions(sequences, shard->start, shard->end, depth, partitions->bounds);
    for (uint64_t number = 1; number <= count; number++)
        partitions->bounds[number] += partitions->bounds[number - 1];
    uint32_t size = (uint32_t)(shard->end - shard->start);
    if (is_dna(sequences->alphabet))
        deal(DNA, partitions, size, attachments);
    else
        deal(PROTEIN, partitions, size, attachments);
    return LST_OK;
}

/* One partition being ordered. Its leaves are numbered as they were dealt, and number `count`
 * stands for the rest of the trie. */
typedef struct {
    text_t text;
    uint64_t start;
    unsigned depth;
    const dealt_leaf_t *dealt;
    uint32_t count;
    uint32_t *by_position;
    unsigned slot_bits, leaf_bits;
    placement_t *placements;
    uint64_t *sort_keys;
} ordering_t;

static inline uint32_t first_slot(const ordering_t *ordering, uint32_t position)
{
    return (uint32_t)hash_bits(position, ordering->slot_bits);
}

static inline uint32_t next_slot(const ordering_t *ordering, uint32_t slot)
{
    return (uint32_t)low_bits(slot + 1, ordering->slot_bits);
}

/* The table holds each leaf's number plus one. Returns the slots that it tried. */
static uint64_t index_by_position(const ordering_t *ordering)
{
    uint64_t steps = ordering->count;
    memset(ordering->by_position, 0, sizeof(uint32_t) << ordering->slot_bits);
    for (uint32_t leaf = 0; leaf < ordering->count; leaf++) {
        uint32_t slot = first_slot(ordering, ordering->dealt[leaf].position);
        for (; ordering->by_position[slot]; steps++)
            slot = next_slot(ordering, slot);
        ordering->by_position[slot] = leaf + 1;
    }
    ordering->placements[ordering->count] = (placement_t){.high = ordering->count};
    return steps;
}

static inline uint32_t leaf_at(const ordering_t *ordering, uint32_t position)
{
    uint32_t slot = first_slot(ordering, position);
    while (ordering->dealt[ordering->by_position[slot] - 1].position != position)
        slot = next_slot(ordering, slot);
    return ordering->by_position[slot] - 1;
}

/* A host's subtree is laid out from both ends inwards: shallower attachments lie further out, and
 * at one depth so do the symbols that sort further from the host's own. Leaves therefore take their
 * ranks in the order of the sort key   | depth | distance from the end of the alphabet | leaf |. */
SPECIALISED uint64_t make_sort_key(alphabet_t alphabet, const ordering_t *ordering, uint64_t depth,
                                   unsigned from_edge, uint32_t leaf)
{
    return (depth << alphabet.bits | from_edge) << ordering->leaf_bits | leaf;
}

/* A leaf that is attached above the partition. Those that also end there come first, by length,
 * and the one that does not takes all the remaining ranks. */
SPECIALISED uint64_t place_from_above(alphabet_t alphabet, const ordering_t *ordering,
                                      uint32_t leaf)
{
    uint64_t position = ordering->start + ordering->dealt[leaf].position;
    uint64_t length = run_length(alphabet, ordering->text, position, ordering->depth);
    ordering->placements[leaf].host = ordering->count;
    return length < ordering->depth
               ? make_sort_key(alphabet, ordering, length, 0, leaf)
               : make_sort_key(alphabet, ordering, length - 1, alphabet.size - 1, leaf);
}

/* Notes the codes with which a leaf and its host part. */
SPECIALISED void read_partings(alphabet_t alphabet, const ordering_t *ordering)
{
    for (uint32_t first = 0; first < ordering->count; first += LEAVES_PER_BURST) {
        const dealt_leaf_t *dealt = ordering->dealt + first;
        uint64_t count = min_u64(ordering->count - first, LEAVES_PER_BURST);
        uint64_t partings[2 * LEAVES_PER_BURST];
        for (size_t i = 0; i < count; i++) {
            uint64_t offset = ordering->start + dealt[i].attachment.depth;
            partings[2 * i] = offset + dealt[i].position;
            partings[2 * i + 1] = offset + dealt[i].attachment.source;
        }
        for (size_t i = 0; i < 2 * count; i++)
            prefetch(code_address(alphabet, ordering->text, partings[i]));
        for (size_t i = 0; i < count; i++)
            ordering->placements[first + i] =
                (placement_t){.size = 1,
                              .low = code_at(alphabet, ordering->text, partings[2 * i]),
                              .high = code_at(alphabet, ordering->text, partings[2 * i + 1])};
    }
}

/* Goes from the youngest leaf to the oldest, so a leaf's size is final before its host needs it. */
SPECIALISED void find_hosts(alphabet_t alphabet, const ordering_t *ordering)
{
    for (uint32_t leaf = 0; leaf < ordering->count; leaf++) {
        dealt_leaf_t dealt = ordering->dealt[leaf];
        uint64_t depth = dealt.attachment.depth;
        if (UNLIKELY(depth < ordering->depth)) {
            ordering->sort_keys[leaf] = place_from_above(alphabet, ordering, leaf);
            continue;
        }
        unsigned own = ordering->placements[leaf].low;
        bool after = own > ordering->placements[leaf].high;
        uint32_t host = leaf_at(ordering, dealt.attachment.source);
        ordering->placements[leaf].host = host | (after ? AFTER_HOST : 0);
        ordering->placements[host].size += ordering->placements[leaf].size;
        unsigned from_edge = (unsigned)choose(after, alphabet.size - own, own);
        ordering->sort_keys[leaf] = make_sort_key(alphabet, ordering, depth, from_edge, leaf);
    }
}

/* Each leaf in turn cuts its subtree's ranks off one end of its host's, and keeps the last one. */
SPECIALISED void assign_ranks(alphabet_t alphabet, const ordering_t *ordering, leaf_t *leaves)
{
    placement_t *placements = ordering->placements;
    for (uint32_t i = 0; i < ordering->count; i++) {
        uint64_t key = ordering->sort_keys[i];
        placement_t *leaf = &placements[low_bits(key, ordering->leaf_bits)];
        placement_t *host = &placements[leaf->host & ~AFTER_HOST];
        bool after = leaf->host & AFTER_HOST;
        leaf->low = (uint32_t)choose(after, host->high - leaf->size, host->low);
        leaf->high = leaf->low + leaf->size;
        host->low = (uint32_t)choose(after, host->low, leaf->high);
        host->high = (uint32_t)choose(after, leaf->low, host->high);
        leaves[choose(after, leaf->low, leaf->high)].shared =
            (uint32_t)(key >> ordering->leaf_bits >> alphabet.bits);
    }
    for (uint32_t leaf = 0; leaf < ordering->count; leaf++)
        leaves[placements[leaf].low].position = ordering->start + ordering->dealt[leaf].position;
    leaves[0].shared = SHARED_UNKNOWN;
}

SPECIALISED uint64_t order(alphabet_t alphabet, const ordering_t *ordering, leaf_t *leaves)
{
    uint64_t steps = index_by_position(ordering);
    read_partings(alphabet, ordering);
    find_hosts(alphabet, ordering);
    lsti_sort_numbers(ordering->sort_keys, ordering->sort_keys + ordering->count, ordering->count,
                      ordering->leaf_bits);
    assign_ranks(alphabet, ordering, leaves);
    return steps;
}

bool lsti_order_partition(const partitions_t *partitions, uint64_t number, order_scratch_t *scratch,
                          leaves_t *leaves)
{
    size_t first = partitions->bounds[number], count = partitions->bounds[number + 1] - first;
    if (count == 0)
        return true;
    unsigned leaf_bits = bit_width(count), slot_bits = leaf_bits + (count < SPARSE_BELOW ? 3 : 1);
    if (!vector_reserve(&scratch->by_position, (size_t)1 << slot_bits) ||
        !vector_reserve(&scratch->placements, count + 1) ||
        !vector_reserve(&scratch->sort_keys, 2 * count) ||
        !vector_reserve(leaves, leaves->count + count + 1))
        return false;
    ordering_t ordering = {
        .text = text_of(partitions->sequences),
        .start = partitions->start,
        .depth = partitions->depth,
        .dealt = (const dealt_leaf_t *)partitions->leaves.at + first,
        .count = (uint32_t)count,
        .by_position = scratch->by_position.at,
        .slot_bits = slot_bits,
        .leaf_bits = leaf_bits,
        .placements = scratch->placements.at,
        .sort_keys = scratch->sort_keys.at,
    };
    if (is_dna(partitions->sequences->alphabet))
        scratch->steps += order(DNA, &ordering, leaves->at + leaves->count);
    else
        scratch->steps += order(PROTEIN, &ordering, leaves->at + leaves->count);
    leaves->count += count;
    return true;
}

void lsti_partitions_free(partitions_t *partitions)
{
    lsti_pages_free(&partitions->leaves);
    free(partitions->bounds);
    partitions->bounds = NULL;
}

void lsti_order_scratch_free(order_scratch_t *scratch)
{
    vector_free(&scratch->by_position);
    vector_free(&scratch->placements);
    vector_free(&scratch->sort_keys);
}
