/* The hash table against the rule that made its keys, and its work and size for each key. */
#include "quasi/perfect_hash.h"
#include "support/harness.h"

/* Runs of nodes, runs of symbols, symbols that differ only in their high bits, and a grid. */
static edge_t edge_of(int family, uint32_t number)
{
    const edge_t edges[] = {{7, number, ~number},
                            {number, 7, ~number},
                            {(uint64_t)number << 40, 0, ~number},
                            {number % 23, number / 23, ~number}};
    return edges[family];
}

static void fill_and_check(perfect_hash_t *hash, int family, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        REQUIRE(lsti_hash_insert(hash, edge_of(family, i)) == INSERTED, "key %u was refused", i);
        REQUIRE(lsti_hash_insert(hash, edge_of(family, i / 2)) == KEY_EXISTS, "key %u is lost",
                i / 2);
    }
    for (uint32_t i = 0; i < 2 * count; i++) {
        edge_t key = edge_of(family, i);
        const edge_t *found = lsti_hash_find(hash, key.node, key.symbol);
        REQUIRE(i < count ? found && found->child == key.child : !found, "key %u is wrong", i);
    }
}

START_TEST(keys_are_found_whatever_the_seed_and_the_estimate)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        perfect_hash_t hash;
        lsti_hash_init(&hash, seed * seed * seed * seed, seed);
        fill_and_check(&hash, _i, 5000);
        lsti_hash_free(&hash);
    }
}
END_TEST

START_TEST(work_and_size_are_linear)
{
    for (uint32_t count = 3000; count <= 300000; count *= 10) {
        perfect_hash_t hash;
        lsti_hash_init(&hash, count, 1);
        fill_and_check(&hash, _i, count);
        ck_assert_uint_ge(hash.steps, count);
        ck_assert_uint_le(hash.steps, 14 * (uint64_t)count);
        ck_assert_uint_le(hash.bytes, sizeof hash + 45 * (uint64_t)count);
        lsti_hash_free(&hash);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, keys_are_found_whatever_the_seed_and_the_estimate, 0, 4);
    tcase_add_loop_test(tests, work_and_size_are_linear, 0, 4);
}
