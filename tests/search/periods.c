/* Tandem repeats that the query and the reference both hold: the answers are those of a plain
 * comparison, and ten times the size may take at most 25 times the steps. */
#include "support/reference.h"

#include <inttypes.h>

enum { KINDS = 2, UNITS = 4, SMALL = 20000, MIN_LENGTH = 30 };

static const size_t unit_lengths[UNITS] = {1, 2, 7, 171};

/* `slips` symbols break the repeat. */
static char *tandem_repeat(int number, size_t length, uint64_t seed, int slips)
{
    uint64_t unit_seed = 5;
    char *unit = random_text(&unit_seed, "ACGT", unit_lengths[number]);
    char *text = periodic_text(number == 1 ? "AC" : unit, length);
    for (int i = 0; i < slips; i++)
        text[random_below(&seed, length)] = 'G';
    free(unit);
    return text;
}

typedef struct {
    lst_index_t *index;
    lst_workspace_t *workspace;
} target_t;

static target_t open_target(const char *text, bool sparse)
{
    target_t target;
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){.sparse = sparse ? 19 : 0});
    OK(lst_builder_add(builder, "repeat", text, strlen(text), &error));
    OK(lst_builder_finish(builder, &target.index, &error));
    lst_builder_free(builder);
    OK(lst_workspace_new(target.index, &target.workspace, &error));
    return target;
}

static uint64_t close_target(target_t target)
{
    uint64_t steps = lst_workspace_steps(target.workspace);
    lst_workspace_free(target.workspace);
    lst_index_close(target.index);
    return steps;
}

static lst_seeds_t find_mems(target_t target, const char *query)
{
    lst_seed_options_t options = {.size = sizeof options,
                                  .kind = LST_SEED_MEM,
                                  .strand = LST_STRAND_FORWARD,
                                  .min_length = MIN_LENGTH};
    lst_seeds_t seeds;
    OK(lst_seed(target.workspace, query_of(query), &options, &seeds, &error));
    return seeds;
}

static uint64_t count_around(target_t target, const char *pattern, uint32_t mismatches)
{
    lst_search_options_t options = {.size = sizeof options,
                                    .mismatches = mismatches,
                                    .strand = LST_STRAND_FORWARD,
                                    .flags = LST_SEARCH_CIRCULAR};
    uint64_t total;
    OK(lst_count(target.workspace, query_of(pattern), &options, &total, &error));
    return total;
}

static uint64_t digest_of(uint64_t start, uint64_t end, uint64_t position)
{
    return (start * 1000003 + end) * 998244353 ^ position * 2654435761;
}

START_TEST(mems_are_the_runs_of_each_diagonal)
{
    int64_t size = _i % UNITS == UNITS - 1 ? 24000 : 5000, query_size = 3000;
    char *text = tandem_repeat(_i % UNITS, (size_t)size, 1, 2),
         *query = tandem_repeat(_i % UNITS, (size_t)query_size, 2, 1);
    uint64_t count = 0, digest = 0;
    for (int64_t shift = -query_size; shift < size; shift++)
        for (int64_t at = shift < 0 ? -shift : 0, start = at;
             at <= query_size && at + shift <= size; at++) {
            if (query[at] && query[at] == text[at + shift])
                continue;
            count += at - start >= MIN_LENGTH;
            digest += at - start >= MIN_LENGTH
                          ? digest_of((uint64_t)start, (uint64_t)at, (uint64_t)(start + shift))
                          : 0;
            start = at + 1;
        }

    target_t target = open_target(text, _i / UNITS);
    lst_seeds_t seeds = find_mems(target, query);
    ck_assert_uint_eq(seeds.count, count);
    for (const lst_match_t *seed = seeds.seeds; seed < seeds.seeds + seeds.count; seed++) {
        lst_hit_t hit;
        OK(lst_locate(target.index, &(lst_slice_t){seed, 0, 1, 1}, &hit, &error));
        digest -= digest_of(seed->start, seed->end, hit.start);
    }
    ck_assert_uint_eq(digest, 0);
    close_target(target);
    free(text);
    free(query);
}
END_TEST

START_TEST(circular_hits_are_those_of_each_rotation)
{
    enum { SIZE = 2 * 7 * 171 * 2, LENGTH = 2500, MOST = 6 };
    char *text = tandem_repeat(_i % UNITS, SIZE, 3, 2),
         *pattern = tandem_repeat(_i % UNITS, LENGTH, 4, 1);
    uint64_t totals[MOST + 1] = {0};
    for (size_t start = 0; start < SIZE; start++) {
        unsigned mismatches = 0;
        for (size_t i = 0; i < LENGTH && mismatches <= MOST; i++)
            mismatches += pattern[i] != text[(start + i) % SIZE];
        for (; mismatches <= MOST; mismatches++)
            totals[mismatches]++;
    }
    target_t target = open_target(text, _i / UNITS);
    ck_assert_uint_gt(totals[MOST], 0);
    for (uint32_t most = 0; most <= MOST; most++)
        ck_assert_uint_eq(count_around(target, pattern, most), totals[most]);
    close_target(target);
    free(text);
    free(pattern);
}
END_TEST

static uint64_t steps_for(int test, size_t size, bool circular)
{
    size -= size % unit_lengths[test % UNITS];
    char *text = tandem_repeat(test % UNITS, size, 0, 0),
         *query = tandem_repeat(test % UNITS, size / 2, 0, 0);
    target_t target = open_target(text, test / UNITS);
    uint64_t found = circular ? count_around(target, query, 0) : find_mems(target, query).count;
    ck_assert_uint_ge(found, size / unit_lengths[test % UNITS]);
    free(text);
    free(query);
    return close_target(target);
}

START_TEST(the_cost_follows_the_input_and_the_output)
{
    size_t size = _i % UNITS == UNITS - 1 ? 2 * SMALL : SMALL;
    for (int circular = 0; circular < 2; circular++) {
        uint64_t small = steps_for(_i, size, circular), large = steps_for(_i, 10 * size, circular);
        REQUIRE(large > 2 * small && large <= 25 * small, "%s: from %" PRIu64 " steps to %" PRIu64,
                circular ? "circular" : "mem", small, large);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mems_are_the_runs_of_each_diagonal, 0, KINDS * UNITS);
    tcase_add_loop_test(tests, circular_hits_are_those_of_each_rotation, 0, KINDS * UNITS);
    tcase_add_loop_test(tests, the_cost_follows_the_input_and_the_output, 0, KINDS * UNITS);
}
