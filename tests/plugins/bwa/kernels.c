/* The alignment kernels return what libbwa's own functions do. */
#include "../plugins/bwa/align/kernels.h"
#include "support/harness.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST = 700, ROUNDS = 6000 };

typedef struct {
    uint8_t query[LONGEST], target[2 * LONGEST];
    int8_t scores[BASE_CODES * BASE_CODES];
    int columns, rows, band;
    gap_cost_t deletion, insertion;
} problem_t;

static int below(uint64_t *seed, int bound)
{
    return (int)random_below(seed, (uint64_t)bound);
}

/* Half of the problems have bwa's default scores. */
static void choose_scores(uint64_t *seed, problem_t *problem)
{
    bool usual = below(seed, 2);
    int match = usual ? 1 : 1 + below(seed, 4), mismatch = usual ? 4 : below(seed, 10);
    for (int i = 0; i < BASE_CODES; i++)
        for (int j = 0; j < BASE_CODES; j++)
            problem->scores[i * BASE_CODES + j] = (int8_t)(i == 4 || j == 4 ? -1
                                                           : i == j         ? match
                                                                            : -mismatch);
    problem->deletion = problem->insertion = (gap_cost_t){6, 1};
    if (!usual) {
        problem->deletion = (gap_cost_t){below(seed, 18), 1 + below(seed, below(seed, 2) ? 2 : 20)};
        problem->insertion =
            (gap_cost_t){below(seed, 18), 1 + below(seed, below(seed, 2) ? 2 : 20)};
    }
    problem->band = below(seed, 2) ? 100 : below(seed, 40);
}

/* The target is the query with changes. Few letters or a short period make many ties. */
static void choose_sequences(uint64_t *seed, problem_t *problem)
{
    int letters = 1 + below(seed, 5), period = below(seed, 3) ? LONGEST : 1 + below(seed, 6);
    int rarity = 2 << below(seed, 8);
    problem->columns = 1 + below(seed, below(seed, 8) ? 150 : LONGEST);
    for (int i = 0; i < problem->columns; i++)
        problem->query[i] =
            i >= period ? problem->query[i - period] : (uint8_t)below(seed, letters);
    problem->rows = 0;
    for (int i = 0, strangers = 0; i < problem->columns && problem->rows < LONGEST;) {
        if (below(seed, 4 * rarity) == 0)
            *(below(seed, 2) ? &strangers : &i) += 1 + below(seed, 12);
        else if (strangers > 0 || below(seed, rarity) == 0)
            problem->target[problem->rows++] = (uint8_t)below(seed, 4), i += strangers == 0,
            strangers -= strangers > 0;
        else
            problem->target[problem->rows++] = problem->query[i++];
    }
}

static problem_t choose_problem(uint64_t *seed)
{
    problem_t problem;
    choose_scores(seed, &problem);
    choose_sequences(seed, &problem);
    return problem;
}

typedef struct {
    int score, ends[5];
} extension_t;

static extension_t extend(__typeof__(ksw_extend2) kernel, const problem_t *p, int bonus, int drop,
                          int seed_score)
{
    extension_t found;
    int *ends = found.ends;
    found.score =
        kernel(p->columns, p->query, p->rows, p->target, BASE_CODES, p->scores, p->deletion.open,
               p->deletion.extend, p->insertion.open, p->insertion.extend, p->band, bonus, drop,
               seed_score, ends, ends + 1, ends + 2, ends + 3, ends + 4);
    if (ends[3] <= found.score - bonus) /* bwa ignores such an alignment to the query's end */
        ends[2] = ends[3] = 0;
    return found;
}

START_TEST(an_extension_is_libbwas)
{
    uint64_t seed = (uint64_t)_i + 1;
    for (int round = 0; round < ROUNDS; round++) {
        problem_t problem = choose_problem(&seed);
        for (int more = below(&seed, 2) * below(&seed, 150); more > 0; more--, problem.rows++)
            problem.target[problem.rows] = more % 2 || problem.rows < 2
                                               ? (uint8_t)below(&seed, 4)
                                               : problem.target[problem.rows - 2];
        int bonus = below(&seed, 10), drop = below(&seed, 2) ? 100 : below(&seed, 30);
        int seed_score = 1 + below(&seed, below(&seed, 4) ? 130 : 1000);
        extension_t ours = extend(extend_seed, &problem, bonus, drop, seed_score);
        extension_t theirs = extend(libbwa_extend_seed, &problem, bonus, drop, seed_score);
        REQUIRE(memcmp(&ours, &theirs, sizeof ours) == 0, "round %d differs", round);
    }
}
END_TEST

static int align(__typeof__(ksw_global2) kernel, const problem_t *p, int *length, uint32_t **cigar)
{
    return kernel(p->columns, p->query, p->rows, p->target, BASE_CODES, p->scores, p->deletion.open,
                  p->deletion.extend, p->insertion.open, p->insertion.extend, p->band, length,
                  cigar);
}

START_TEST(a_global_alignment_is_libbwas)
{
    uint64_t seed = (uint64_t)_i + 100;
    for (int round = 0; round < ROUNDS; round++) {
        problem_t problem = choose_problem(&seed);
        problem.band = larger(problem.band, abs(problem.rows - problem.columns) + below(&seed, 4));
        int lengths[2];
        uint32_t *cigars[2];
        int score = align(libbwa_align_ends, &problem, lengths, cigars);
        REQUIRE(align(align_ends, &problem, lengths + 1, cigars + 1) == score &&
                    align(align_ends, &problem, NULL, NULL) == score,
                "the score differs in round %d", round);
        REQUIRE(lengths[0] == lengths[1] &&
                    memcmp(cigars[0], cigars[1], (size_t)*lengths * sizeof **cigars) == 0,
                "the CIGAR differs in round %d", round);
        free(cigars[0]);
        free(cigars[1]);
    }
}
END_TEST

static kswr_t rescue(__typeof__(ksw_align2) kernel, problem_t *p, int flags)
{
    return kernel(p->columns, p->query, p->rows, p->target, BASE_CODES, p->scores, p->deletion.open,
                  p->deletion.extend, p->insertion.open, p->insertion.extend, flags, NULL);
}

/* The window has unrelated bases around the copy, and at times a part of it once more. */
START_TEST(a_local_alignment_is_libbwas)
{
    uint64_t seed = (uint64_t)_i + 200;
    for (int round = 0; round < ROUNDS; round++) {
        problem_t problem = choose_problem(&seed);
        int before = below(&seed, 200),
            again = below(&seed, 2) * below(&seed, smaller(problem.rows + 1, 200));
        memmove(problem.target + before, problem.target, (size_t)problem.rows);
        int copy_end = before + problem.rows, end = copy_end + 1 + below(&seed, 200);
        for (int i = 0; i < end; i++)
            if (i < before || i >= copy_end || round % 8 == 0)
                problem.target[i] = (uint8_t)below(&seed, 4);
        memmove(problem.target + end, problem.target + copy_end - again, (size_t)again);
        problem.rows = end + again;
        int flags = KSW_XSTART |
                    (problem.columns * problem.scores[0] < 230 && below(&seed, 4) ? KSW_XBYTE : 0);
        if (below(&seed, 8))
            flags |= KSW_XSUBO | (below(&seed, 2) ? 19 : 1 + below(&seed, 30));
        kswr_t ours = rescue(align_locally, &problem, flags),
               theirs = rescue(libbwa_align_locally, &problem, flags);
        REQUIRE(memcmp(&ours, &theirs, sizeof ours) == 0, "round %d differs", round);
    }
}
END_TEST

START_TEST(fetched_bases_are_libbwas)
{
    enum { LENGTH = 37 };
    uint64_t seed = 5;
    uint8_t *packed = allocate(LENGTH / 4 + 1, 1);
    for (int i = 0; i <= LENGTH / 4; i++)
        packed[i] = (uint8_t)below(&seed, 256);
    bntann1_t sequences[] = {
        {.len = 10}, {.offset = 10, .len = 1}, {.offset = 11, .len = LENGTH - 11}};
    bntseq_t layout = {.l_pac = LENGTH, .n_seqs = COUNT_OF(sequences), .anns = sequences};
    for (int round = 0; round < ROUNDS; round++) {
        int64_t middle = below(&seed, 2 * LENGTH), start = middle - below(&seed, 20),
                end = middle + 1 + below(&seed, 20);
        int64_t starts[] = {start, start}, ends[] = {end, end}, counts[2];
        int numbers[2];
        uint8_t *codes[] = {
            unpack_bases(LENGTH, packed, start, end, counts),
            libbwa_unpack_bases(LENGTH, packed, start, end, counts + 1),
            unpack_around(&layout, packed, starts, middle, ends, numbers),
            libbwa_unpack_around(&layout, packed, starts + 1, middle, ends + 1, numbers + 1)};
        REQUIRE(counts[0] == counts[1] &&
                    (*counts == 0 || memcmp(codes[0], codes[1], (size_t)*counts) == 0),
                "the bases differ in round %d", round);
        REQUIRE(starts[0] == starts[1] && ends[0] == ends[1] && numbers[0] == numbers[1] &&
                    memcmp(codes[2], codes[3], (size_t)(*ends - *starts)) == 0,
                "the part differs in round %d", round);
        for (size_t i = 0; i < COUNT_OF(codes); i++)
            free(codes[i]);
    }
    free(packed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, fetched_bases_are_libbwas);
    tcase_add_loop_test(tests, an_extension_is_libbwas, 0, 2);
    tcase_add_loop_test(tests, a_local_alignment_is_libbwas, 0, 2);
    tcase_add_loop_test(tests, a_global_alignment_is_libbwas, 0, 1);
}
