/* A bucket is 0 if empty, 2i + 1 if it holds edge i alone, and otherwise twice the place of its
 * table. A table for b edges is a header of b and a function's number, and then b(b - 1) slots,
 * each 0 or i + 1. At least half of all functions put the b edges into different slots. */
#include "quasi/perfect_hash.h"

enum {
    LEAST_CAPACITY = 4,
    PART_PER_FAN = 4,    /* a part with so many times the fan-out in keys is split */
    WORDS_PER_EDGE = 8,  /* a part that needs more has a bad first-level function */
    LARGEST_BUCKET = 32, /* and so has one with a fuller bucket */
    TRIALS = 64
};

typedef enum { PLACED, BAD_FUNCTION, NO_MEMORY } placing_t;

/* The last step is a bijection, which keeps the family universal and breaks up lattices. */
static uint64_t apply(const hash_function_t *function, const edge_t *key)
{
    __uint128_t sum =
        function->for_symbol * key->symbol + function->for_node * key->node + function->addend;
    uint64_t high = (uint64_t)(sum >> 64);
    return (high ^ high >> 32) * 0x9e3779b97f4a7c15;
}

static uint32_t hash_below(const perfect_hash_t *hash, uint8_t function, const edge_t *key,
                           uint32_t bound)
{
    return (uint32_t)((apply(&hash->functions[function], key) >> 32) * bound >> 32);
}

static __uint128_t draw_factor(uint64_t *random)
{
    __uint128_t high = next_random(random);
    return high << 64 | next_random(random);
}

static void draw_function(hash_function_t *function, uint64_t *random)
{
    function->for_symbol = draw_factor(random);
    function->for_node = draw_factor(random);
    function->addend = draw_factor(random);
}

void lsti_hash_init(perfect_hash_t *hash, uint64_t expected, uint64_t seed)
{
    *hash = (perfect_hash_t){.fan_bits = 2, .random = seed, .bytes = sizeof *hash};
    while (expected >> 2 * hash->fan_bits > 0)
        hash->fan_bits++;
    draw_function(&hash->partition, &hash->random);
    for (size_t i = 0; i < HASH_FUNCTIONS; i++)
        draw_function(&hash->functions[i], &hash->random);
}

/* Also gives the bits of the key's code that have been used up. */
static hash_part_t *part_of(const perfect_hash_t *hash, const edge_t *key, unsigned *used)
{
    uint64_t code = apply(&hash->partition, key);
    hash_part_t *part = (hash_part_t *)&hash->root;
    for (*used = 0; part->children; *used += hash->fan_bits)
        part = &part->children[code << *used >> (64 - hash->fan_bits)];
    return part;
}

static uint32_t slot_count(uint32_t header)
{
    return (header >> 8) * ((header >> 8) - 1);
}

edge_t *lsti_hash_find(const perfect_hash_t *hash, uint32_t node, uint64_t symbol)
{
    edge_t key = {.symbol = symbol, .node = node};
    const hash_part_t *part = part_of(hash, &key, &(unsigned){0});
    if (part->count == 0)
        return NULL;
    uint32_t bucket = part->buckets[hash_below(hash, part->function, &key, part->capacity)];
    uint32_t number = (bucket + 1) / 2; /* the edge's, plus one */
    if (bucket != 0 && bucket % 2 == 0) {
        const uint32_t *table = part->buckets + bucket / 2;
        number = table[1 + hash_below(hash, (uint8_t)*table, &key, slot_count(*table))];
    }
    edge_t *edge = number ? &part->edges[number - 1] : NULL;
    return edge && edge->node == node && edge->symbol == symbol ? edge : NULL;
}

static bool resize_words(perfect_hash_t *hash, hash_part_t *part, uint32_t room)
{
    uint32_t *words = realloc(part->buckets, room * sizeof *words);
    if (!words)
        return false;
    hash->bytes += room * sizeof *words - part->room * sizeof *words;
    part->buckets = words;
    part->room = room;
    return true;
}

static bool fill_table(perfect_hash_t *hash, const hash_part_t *part, uint32_t *table,
                       const uint32_t *members)
{
    memset(table + 1, 0, slot_count(*table) * sizeof *table);
    for (uint32_t i = 0; i < *table >> 8; i++, hash->steps++) {
        const edge_t *edge = &part->edges[members[i]];
        uint32_t *slot = table + 1 + hash_below(hash, (uint8_t)*table, edge, slot_count(*table));
        if (*slot)
            return false;
        *slot = members[i] + 1;
    }
    return true;
}

static uint32_t list_members(const hash_part_t *part, uint32_t bucket, uint32_t *members)
{
    if (bucket % 2 == 1) {
        *members = bucket / 2;
        return 1;
    }
    const uint32_t *table = part->buckets + bucket / 2;
    for (uint32_t slot = 1, count = 0; slot <= slot_count(*table); slot++)
        if (table[slot])
            members[count++] = table[slot] - 1;
    return *table >> 8;
}

static placing_t place(perfect_hash_t *hash, hash_part_t *part, uint32_t number)
{
    hash->steps++;
    uint32_t bucket = hash_below(hash, part->function, &part->edges[number], part->capacity);
    if (!part->buckets[bucket]) {
        part->buckets[bucket] = 2 * number + 1;
        return PLACED;
    }
    uint32_t members[LARGEST_BUCKET + 1] = {number};
    uint32_t count = 1 + list_members(part, part->buckets[bucket], members + 1);
    uint32_t end = part->words + 1 + slot_count(count << 8);
    if (count > LARGEST_BUCKET || end > WORDS_PER_EDGE * part->capacity)
        return BAD_FUNCTION;
    if (end > part->room && !resize_words(hash, part, end + part->capacity / 2))
        return NO_MEMORY;
    uint32_t *table = part->buckets + part->words;
    for (int trial = 0; trial < TRIALS; trial++) {
        *table = count << 8 | (uint8_t)next_random(&hash->random);
        if (fill_table(hash, part, table, members)) {
            part->buckets[bucket] = 2 * part->words;
            part->words = end;
            return PLACED;
        }
    }
    return BAD_FUNCTION;
}

static bool rehash(perfect_hash_t *hash, hash_part_t *part)
{
    placing_t outcome = BAD_FUNCTION;
    while (outcome == BAD_FUNCTION) {
        part->function = (uint8_t)next_random(&hash->random);
        part->words = part->capacity;
        memset(part->buckets, 0, part->capacity * sizeof *part->buckets);
        outcome = PLACED;
        for (uint32_t number = 0; number < part->count && outcome == PLACED; number++)
            outcome = place(hash, part, number);
    }
    return outcome == PLACED;
}

static bool enlarge_part(perfect_hash_t *hash, hash_part_t *part)
{
    uint32_t capacity = part->capacity ? part->capacity + part->capacity / 2 : LEAST_CAPACITY;
    edge_t *edges = realloc(part->edges, capacity * sizeof *edges);
    if (!edges)
        return false;
    hash->bytes += (capacity - part->capacity) * sizeof *edges;
    part->edges = edges;
    part->capacity = capacity;
    return resize_words(hash, part, 2 * capacity) && rehash(hash, part);
}

static bool add_to_part(perfect_hash_t *hash, hash_part_t *part, edge_t edge)
{
    if (part->count == part->capacity && !enlarge_part(hash, part))
        return false;
    uint32_t number = part->count++;
    part->edges[number] = edge;
    placing_t outcome = place(hash, part, number);
    return outcome == BAD_FUNCTION ? rehash(hash, part) : outcome == PLACED;
}

static bool split_part(perfect_hash_t *hash, hash_part_t *part)
{
    size_t fan = (size_t)1 << hash->fan_bits;
    hash_part_t old = *part, *children = calloc(fan, sizeof *children);
    if (!children)
        return false;
    *part = (hash_part_t){.children = children};
    hash->bytes += fan * sizeof *children;
    bool is_whole = true;
    for (uint32_t i = 0; is_whole && i < old.count; i++)
        is_whole = add_to_part(hash, part_of(hash, &old.edges[i], &(unsigned){0}), old.edges[i]);
    hash->bytes -= old.capacity * sizeof *old.edges + old.room * sizeof *old.buckets;
    free(old.edges);
    free(old.buckets);
    return is_whole;
}

insertion_t lsti_hash_insert(perfect_hash_t *hash, edge_t edge)
{
    if (lsti_hash_find(hash, edge.node, edge.symbol))
        return KEY_EXISTS;
    unsigned used;
    hash_part_t *part = part_of(hash, &edge, &used);
    if (!add_to_part(hash, part, edge))
        return NO_ROOM;
    bool is_full = part->count > (uint32_t)PART_PER_FAN << hash->fan_bits;
    return !is_full || used + hash->fan_bits > 64 || split_part(hash, part) ? INSERTED : NO_ROOM;
}

static void free_part(hash_part_t *part, unsigned fan_bits) // NOLINT(misc-no-recursion)
{
    for (size_t i = 0; part->children && i >> fan_bits == 0; i++)
        free_part(&part->children[i], fan_bits);
    free(part->children);
    free(part->edges);
    free(part->buckets);
}

void lsti_hash_free(perfect_hash_t *hash)
{
    free_part(&hash->root, hash->fan_bits);
}
