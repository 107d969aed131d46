#include "live/real_time/euler_tour.h"

#include <string.h>

enum {
    SLOTS = 32,
    HALF = SLOTS / 2,
    MERGE_AT = 24,   /* neighbours with no more entries than this become one block */
    MOST_LEVELS = 16 /* far more than 2^32 tokens need */
};

typedef struct {
    uint32_t parent;
    uint16_t count, height; /* the entries of a block of height 0 are tokens, and others' blocks */
    uint32_t entries[SLOTS];
    uint32_t marks[]; /* for each symbol, a bit for each entry */
} tour_block_t;

static tour_block_t *block_at(const euler_tour_t *tour, uint32_t number)
{
    return pool_item(&tour->blocks, number);
}

/* Where an entry notes the block that holds it. */
static uint32_t *holder_of(const euler_tour_t *tour, uint32_t entry, unsigned height)
{
    if (height > 0)
        return &block_at(tour, entry)->parent;
    return &((tour_places_t *)pool_item(tour->nodes, entry / 2))->blocks[entry % 2];
}

static unsigned slot_of(const euler_tour_t *tour, const tour_block_t *block, uint32_t entry)
{
    unsigned slot = 0;
    while (block->entries[slot] != entry)
        slot++;
    ++*tour->steps;
    return slot;
}

static uint32_t bits_below(unsigned slot)
{
    return (uint32_t)((UINT64_C(1) << slot) - 1);
}

/* The symbols that are marked anywhere in a block. */
static uint32_t marks_in(const euler_tour_t *tour, const tour_block_t *block)
{
    uint32_t marks = 0;
    for (unsigned symbol = 0; symbol < tour->symbols; symbol++)
        marks |= (uint32_t)(block->marks[symbol] != 0) << symbol;
    return marks;
}

/* Sets one entry's mark, and passes upwards what that changes. */
static void set_mark(euler_tour_t *tour, uint32_t number, uint32_t entry, unsigned symbol,
                     bool marked)
{
    for (tour_block_t *block; number; entry = number, number = block->parent) {
        block = block_at(tour, number);
        uint32_t before = block->marks[symbol], bit = 1U << slot_of(tour, block, entry);
        block->marks[symbol] = marked ? before | bit : before & ~bit;
        if ((before != 0) == (block->marks[symbol] != 0))
            return;
    }
}

/* Tells a block's ancestors how its marks differ from those that they know of. */
static void report_marks(euler_tour_t *tour, uint32_t number, uint32_t known)
{
    const tour_block_t *block = block_at(tour, number);
    uint32_t marks = marks_in(tour, block);
    for (uint32_t changed = marks ^ known; changed; changed &= changed - 1) {
        unsigned symbol = (unsigned)__builtin_ctz(changed);
        set_mark(tour, block->parent, number, symbol, marks >> symbol & 1);
    }
}

static void put_entry(euler_tour_t *tour, uint32_t number, unsigned slot, uint32_t entry,
                      uint32_t marks)
{
    tour_block_t *block = block_at(tour, number);
    uint32_t known = marks_in(tour, block), below = bits_below(slot);
    memmove(block->entries + slot + 1, block->entries + slot,
            (block->count++ - slot) * sizeof entry);
    block->entries[slot] = entry;
    *holder_of(tour, entry, block->height) = number;
    for (unsigned symbol = 0; symbol < tour->symbols; symbol++) {
        uint32_t row = block->marks[symbol];
        block->marks[symbol] = (row & below) | (row & ~below) << 1 | (marks >> symbol & 1) << slot;
    }
    report_marks(tour, number, known);
}

static void drop_entry(euler_tour_t *tour, uint32_t number, uint32_t entry)
{
    tour_block_t *block = block_at(tour, number);
    unsigned slot = slot_of(tour, block, entry);
    uint32_t known = marks_in(tour, block), below = bits_below(slot);
    memmove(block->entries + slot, block->entries + slot + 1,
            (--block->count - slot) * sizeof entry);
    for (unsigned symbol = 0; symbol < tour->symbols; symbol++) {
        uint32_t row = block->marks[symbol];
        block->marks[symbol] = (row & below) | (row >> 1 & ~below);
    }
    report_marks(tour, number, known);
}

/* Moves a block's entries from `first` on to the end of a neighbour under the same parent. */
static void move_entries(euler_tour_t *tour, uint32_t from, unsigned first, uint32_t to)
{
    tour_block_t *source = block_at(tour, from), *target = block_at(tour, to);
    uint32_t source_known = marks_in(tour, source), target_known = marks_in(tour, target);
    for (unsigned symbol = 0; symbol < tour->symbols; symbol++) {
        target->marks[symbol] |= source->marks[symbol] >> first << target->count;
        source->marks[symbol] &= bits_below(first);
    }
    for (unsigned slot = first; slot < source->count; slot++) {
        target->entries[target->count++] = source->entries[slot];
        *holder_of(tour, source->entries[slot], source->height) = to;
    }
    *tour->steps += source->count - first;
    source->count = (uint16_t)first;
    report_marks(tour, to, target_known);
    report_marks(tour, from, source_known);
}

static uint32_t new_block(euler_tour_t *tour, unsigned height)
{
    uint32_t number = lsti_pool_take(&tour->blocks);
    block_at(tour, number)->height = (uint16_t)height;
    return number;
}

/* Halves a full block whose parent, if it has one, is not full. */
static void split(euler_tour_t *tour, uint32_t number)
{
    tour_block_t *block = block_at(tour, number);
    if (!block->parent)
        put_entry(tour, new_block(tour, block->height + 1U), 0, number, marks_in(tour, block));
    uint32_t sibling = new_block(tour, block->height);
    put_entry(tour, block->parent, slot_of(tour, block_at(tour, block->parent), number) + 1,
              sibling, 0);
    move_entries(tour, number, HALF, sibling);
}

void lsti_tour_init(euler_tour_t *tour, const pool_t *nodes, unsigned symbols, uint64_t *steps)
{
    *tour = (euler_tour_t){.blocks.size = sizeof(tour_block_t) + symbols * sizeof(uint32_t),
                           .nodes = nodes,
                           .symbols = symbols};
    tour->steps = steps;
}

bool lsti_tour_reserve(euler_tour_t *tour)
{
    return pool_reserve(&tour->blocks, 2 * MOST_LEVELS);
}

void lsti_tour_start(euler_tour_t *tour, uint32_t root)
{
    uint32_t number = new_block(tour, 0);
    put_entry(tour, number, 0, entering(root), 0);
    put_entry(tour, number, 1, leaving(root), 0);
}

void lsti_tour_insert(euler_tour_t *tour, token_t token, tour_side_t side, token_t neighbour,
                      uint32_t marks)
{
    uint32_t full[MOST_LEVELS], *holder = holder_of(tour, neighbour, 0);
    size_t count = 0;
    for (uint32_t number = *holder; number && block_at(tour, number)->count == SLOTS;
         number = block_at(tour, number)->parent)
        full[count++] = number;
    while (count > 0)
        split(tour, full[--count]);
    put_entry(tour, *holder, slot_of(tour, block_at(tour, *holder), neighbour) + (side == AFTER),
              token, marks);
}

/* Empties a block, or its neighbour, into the other if both fit. Returns the empty one, or 0. */
static uint32_t merge(euler_tour_t *tour, uint32_t number)
{
    const tour_block_t *block = block_at(tour, number);
    if (block->count == 0)
        return number;
    if (!block->parent || block->count > HALF)
        return 0;
    const tour_block_t *parent = block_at(tour, block->parent);
    unsigned slot = slot_of(tour, parent, number);
    for (unsigned right = slot + (slot == 0); right <= slot + 1 && right < parent->count; right++) {
        uint32_t to = parent->entries[right - 1], from = parent->entries[right];
        if (block_at(tour, to)->count + block_at(tour, from)->count <= MERGE_AT) {
            move_entries(tour, from, 0, to);
            return from;
        }
    }
    return 0;
}

void lsti_tour_remove(euler_tour_t *tour, token_t token)
{
    uint32_t number = *holder_of(tour, token, 0);
    drop_entry(tour, number, token);
    for (uint32_t empty; (empty = merge(tour, number));) {
        number = block_at(tour, empty)->parent;
        drop_entry(tour, number, empty);
        lsti_pool_give_back(&tour->blocks, empty);
    }
    /* The top block goes if it has one child. The root's tokens keep the last block in use. */
    for (const tour_block_t *top; top = block_at(tour, number), !top->parent && top->count == 1;) {
        uint32_t only = top->entries[0];
        lsti_pool_give_back(&tour->blocks, number);
        number = only;
        block_at(tour, number)->parent = 0;
    }
}

void lsti_tour_mark(euler_tour_t *tour, uint32_t node, unsigned symbol, bool marked)
{
    for (token_t token = entering(node); token <= leaving(node); token++)
        set_mark(tour, *holder_of(tour, token, 0), token, symbol, marked);
}

static uint32_t last_entry(const tour_block_t *block, uint32_t slots)
{
    return block->entries[31 - __builtin_clz(slots)];
}

token_t lsti_tour_marked_before(const euler_tour_t *tour, token_t token, unsigned symbol)
{
    for (uint32_t entry = token, number = *holder_of(tour, token, 0); number;) {
        const tour_block_t *block = block_at(tour, number);
        uint32_t earlier = block->marks[symbol] & bits_below(slot_of(tour, block, entry));
        if (earlier) {
            for (*tour->steps += block->height; block->height > 0; earlier = block->marks[symbol])
                block = block_at(tour, last_entry(block, earlier));
            return last_entry(block, earlier);
        }
        entry = number;
        number = block->parent;
    }
    return 0;
}

bool lsti_tour_in_order(const euler_tour_t *tour, token_t one, token_t other)
{
    for (unsigned height = 0;; height++) {
        uint32_t left = *holder_of(tour, one, height), right = *holder_of(tour, other, height);
        if (left == right) {
            const tour_block_t *block = block_at(tour, left);
            return slot_of(tour, block, one) <= slot_of(tour, block, other);
        }
        one = left;
        other = right;
    }
}
