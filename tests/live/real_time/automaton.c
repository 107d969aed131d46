/* The suffix automaton against its definition: a state for each set of places where strings end. */
#include "live/model.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PLACES = 192, MOST_STATES = 2 * MOST_PLACES };

typedef struct {
    bool at[MOST_PLACES];
} ends_t;

typedef struct {
    const model_t *model;
    char text[MOST_PLACES]; /* the sequences, each after a `|` */
    size_t size, states, transitions, substrings;
    ends_t sets[MOST_STATES];
    uint64_t ids[MOST_STATES];
} naive_t;

/* Visits every substring, as the places just after it, beside the state that it leads to. */
// NOLINTNEXTLINE(misc-no-recursion)
static void explore(naive_t *naive, const ends_t *ends, lst_state_t state)
{
    lst_live_t *live = naive->model->live;
    size_t known = 0;
    while (known < naive->states && memcmp(&naive->sets[known], ends, sizeof *ends) != 0)
        known++;
    bool is_new = known == naive->states;
    if (is_new) {
        naive->sets[naive->states] = *ends;
        naive->ids[naive->states++] = state.id;
    }
    REQUIRE(naive->ids[known] == state.id, "one class of strings has two states in %s",
            naive->text);
    int accepts;
    OK(lst_automaton_accepts(live, &state, &accepts, &error));
    REQUIRE(accepts == ends->at[naive->size], "wrong acceptance in %s", naive->text);

    for (int letter = 'A'; letter <= 'Y'; letter++) {
        if (letter != 'N' && !strchr(naive->text, letter))
            continue;
        ends_t next = {0};
        bool occurs = false;
        for (size_t i = 0; i < naive->size; i++)
            if (ends->at[i] && naive->text[i] == letter &&
                model_matches(naive->model, (char)letter))
                occurs = next.at[i + 1] = true;
        lst_state_t moved_to = state;
        int moved;
        OK(lst_automaton_step(live, &moved_to, (char)letter, &moved, &error));
        REQUIRE(moved == occurs, "wrong transition in %s", naive->text);
        naive->substrings += occurs;
        naive->transitions += occurs && is_new;
        if (occurs)
            explore(naive, &next, moved_to);
    }
}

static void check_stream(const naive_t *naive)
{
    enum { LENGTH = 40, PIECE = 13 };
    uint64_t seed = naive->size, lengths[LENGTH];
    char stream[LENGTH];
    for (size_t i = 0, from = 0; i < LENGTH; i++, from++) {
        if (from >= naive->size || random_below(&seed, 8) == 0)
            from = random_below(&seed, naive->size);
        stream[i] = *(model_matches(naive->model, naive->text[from]) ? &naive->text[from] : "?");
    }
    lst_state_t state = {0};
    lst_live_t *live = naive->model->live;
    OK(lst_automaton_follow(live, &state, (lst_query_t){stream, PIECE}, lengths, &error));
    OK(lst_automaton_follow(live, &state, (lst_query_t){stream + PIECE, LENGTH - PIECE},
                            lengths + PIECE, &error));
    for (size_t i = 0; i < LENGTH; i++) {
        size_t length = 0;
        while (length <= i && memmem(naive->text, naive->size, stream + i - length, length + 1))
            length++;
        REQUIRE(lengths[i] == length, "wrong longest match in %s", naive->text);
    }
}

static void check_automaton(const model_t *model)
{
    static naive_t naive;
    naive.model = model;
    naive.size = naive.states = naive.transitions = naive.substrings = 0;
    memset(naive.text, 0, sizeof naive.text);
    for (size_t i = 0; i < model->count; i++)
        naive.size = (size_t)(stpcpy(stpcpy(naive.text + naive.size, "|"), model->sequences[i]) -
                              naive.text);
    check_stream(&naive);
    ends_t everywhere;
    memset(&everywhere, true, sizeof everywhere);
    explore(&naive, &everywhere, (lst_state_t){0});

    uint64_t states, transitions;
    OK(lst_automaton_size(model->live, &states, &transitions, &error));
    REQUIRE(states == naive.states && transitions == naive.transitions,
            "%" PRIu64 " states and %" PRIu64 " transitions in %s", states, transitions,
            naive.text);
    REQUIRE(lst_live_stats(model->live)->substrings == naive.substrings, "wrong substrings in %s",
            naive.text);
}

START_TEST(binary_strings_have_the_minimal_automaton)
{
    check_binary_strings(REAL_TIME, 9, check_automaton);
}
END_TEST

START_TEST(the_automaton_stays_minimal_as_sequences_come_and_go)
{
    check_forgetting(LST_LEFT_TO_RIGHT, 18, check_automaton);
}
END_TEST

START_TEST(other_tries_and_stale_states_are_refused)
{
    lst_state_t state = {0};
    int moved;
    for (int variant = 0; variant < 4; variant++) {
        lst_live_t *live = live_of(variant, "GATTACA");
        ck_assert_int_eq(lst_automaton_step(live, &state, 'A', &moved, NULL),
                         variant == REAL_TIME ? LST_OK : LST_ERR_ARGUMENT);
        OK(lst_live_add(live, "A", 1, &error));
        ck_assert_int_eq(lst_automaton_step(live, &state, 'C', &moved, NULL), LST_ERR_ARGUMENT);
        OK(lst_live_end(live, &error));
        ck_assert_int_eq(lst_live_remove(live, 0, NULL),
                         variant >= REAL_TIME ? LST_OK : LST_ERR_ARGUMENT);
        lst_live_free(live);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, binary_strings_have_the_minimal_automaton);
    tcase_add_test(tests, the_automaton_stays_minimal_as_sequences_come_and_go);
    tcase_add_test(tests, other_tries_and_stale_states_are_refused);
}
