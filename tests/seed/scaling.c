/* On the most repetitive texts, ten times the size may take at most 25 times the steps. */
#include "construct/builder.h"
#include "search/repeats.h"

#include <inttypes.h>

enum { LARGE = 2000000, COPIES = 3 };

typedef struct {
    uint64_t building, seeding;
} cost_t;

/* Indexes `copies` of the text, each a shard, and returns the steps. */
static uint64_t build(const char *text, unsigned copies, lst_index_t **index)
{
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){.shard_positions = 1});
    while (copies-- > 0)
        OK(lst_builder_add(builder, "repeat", text, strlen(text), &error));
    OK(lst_builder_finish(builder, index, &error));
    uint64_t steps = builder->steps;
    lst_builder_free(builder);
    return steps;
}

static uint64_t seed_query(const lst_index_t *index, char *query, uint64_t longest)
{
    lst_workspace_t *workspace;
    lst_seeds_t seeds;
    OK(lst_workspace_new(index, &workspace, &error));
    OK(lst_seed(workspace, query_of(query), NULL, &seeds, &error));
    ck_assert_uint_ge(seeds.count, 2);
    ck_assert_uint_eq(seeds.seeds[0].end, longest);
    uint64_t steps = lst_workspace_steps(workspace);
    lst_workspace_free(workspace);
    free(query);
    return steps;
}

/* The query is the reference several times over, or for `continued` the same text going on. */
static cost_t measure(int kind, size_t length, bool continued)
{
    lst_index_t *index;
    char *text = repetitive_text(kind, length);
    cost_t cost = {build(text, 1, &index), 0};
    char *query =
        continued ? repetitive_text(kind, COPIES * length) : periodic_text(text, COPIES * length);
    cost.seeding = seed_query(index, query, length);
    lst_index_close(index);
    free(text);
    return cost;
}

static void require_growth(uint64_t small, uint64_t large)
{
    REQUIRE(large > 2 * small && large <= 25 * small, "from %" PRIu64 " steps to %" PRIu64, small,
            large);
}

START_TEST(building_and_smems_cost_no_more_than_the_job_grows)
{
    bool continued = _i >= KINDS;
    int kind = continued ? _i - KINDS + 1 : _i; /* for poly-A the two queries are the same */
    cost_t small = measure(kind, LARGE / 10, continued), large = measure(kind, LARGE, continued);
    require_growth(small.building, large.building);
    require_growth(small.seeding, large.seeding);
}
END_TEST

/* The steps to seed 100 * `length` A's in an index of `length` A's and one T fewer. */
static uint64_t seed_homopolymer(size_t length, lst_seed_options_t options, size_t expected)
{
    lst_index_t *index;
    lst_workspace_t *workspace;
    lst_seeds_t seeds;
    char *as = periodic_text("A", 100 * length), *ts = periodic_text("T", length - 1);
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){0});
    OK(lst_builder_add(builder, "a", as, length, &error));
    OK(lst_builder_add(builder, "t", ts, length - 1, &error));
    OK(lst_builder_finish(builder, &index, &error));
    OK(lst_workspace_new(index, &workspace, &error));
    options.size = sizeof options;
    OK(lst_seed(workspace, query_of(as), &options, &seeds, &error));
    ck_assert_uint_eq(seeds.count, expected);
    uint64_t steps = lst_workspace_steps(workspace);
    lst_workspace_free(workspace);
    lst_index_close(index);
    lst_builder_free(builder);
    free(as);
    free(ts);
    return steps;
}

START_TEST(matches_that_fall_just_short_cost_no_more_than_the_job_grows)
{
    uint64_t steps[2];
    for (size_t i = 0, length = 300; i < 2; i++, length *= 10) {
        lst_seed_options_t options[] = {
            {0}, {.min_length = length + 1}, {.kind = LST_SEED_KMER, .min_length = length}};
        steps[i] = seed_homopolymer(length, options[_i], _i == 1 ? 0 : 99 * length + 1);
    }
    require_growth(steps[0], steps[1]);
}
END_TEST

START_TEST(merging_copies_costs_no_more_than_the_job_grows)
{
    uint64_t seed = 2;
    char *text = random_text(&seed, "ACGT", 400000);
    require_growth(build(text + 360000, 2, NULL), build(text, 2, NULL));
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, building_and_smems_cost_no_more_than_the_job_grows, 0,
                        2 * KINDS - 1);
    tcase_add_loop_test(tests, matches_that_fall_just_short_cost_no_more_than_the_job_grows, 0, 3);
    tcase_add_test(tests, merging_copies_costs_no_more_than_the_job_grows);
}
