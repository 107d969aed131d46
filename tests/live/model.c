#include "live/model.h"

#include <stdlib.h>
#include <string.h>

lst_live_t *new_live(int direction, lst_alphabet_t alphabet)
{
    lst_live_options_t options = {.size = sizeof options,
                                  .direction = (uint32_t)direction % REAL_TIME,
                                  .kind =
                                      direction >= REAL_TIME ? LST_LIVE_REAL_TIME : LST_LIVE_LST,
                                  .alphabet = alphabet,
                                  .memory = 1 << 30};
    lst_live_t *live;
    OK(lst_live_new(&options, &live, &error));
    return live;
}

lst_live_t *live_of(int direction, const char *text)
{
    lst_live_t *live = new_live(direction, LST_ALPHABET_DNA);
    OK(lst_live_begin(live, "text", &error));
    OK(lst_live_add(live, text, strlen(text), &error));
    return live;
}

bool model_matches(const model_t *model, char letter)
{
    const char *letters = model->alphabet == LST_ALPHABET_DNA ? "ACGT" : "ACDEFGHIKLMNOPQRSTUVWY";
    return letter && strchr(letters, letter);
}

static model_t new_model(int direction, lst_alphabet_t alphabet)
{
    return (model_t){.live = new_live(direction, alphabet),
                     .direction = (lst_direction_t)(direction % REAL_TIME),
                     .alphabet = alphabet};
}

static void take_step(model_t *model, char letter)
{
    if (!model->open) {
        REQUIRE(model->count++ < MODEL_SEQUENCES, "too many sequences for the model");
        OK(lst_live_begin(model->live, "name", &error));
    }
    model->open = letter != '|';
    if (!model->open) {
        OK(lst_live_end(model->live, &error));
        return;
    }
    OK(lst_live_add(model->live, &letter, 1, &error));
    char *sequence = model->sequences[model->count - 1];
    size_t length = strlen(sequence);
    REQUIRE(length < MODEL_LENGTH, "too long for the model");
    if (model->direction == LST_LEFT_TO_RIGHT)
        sequence += length;
    else
        memmove(sequence + 1, sequence, length);
    *sequence = letter;
}

void check_every_step(int direction, lst_alphabet_t alphabet, const char *text, check_fn check)
{
    model_t model = new_model(direction, alphabet);
    check(&model);
    for (; *text; text++) {
        take_step(&model, *text);
        check(&model);
    }
    lst_live_free(model.live);
}

/* Every state on the way to a string is the final state of a shorter one. */
void check_binary_strings(int direction, size_t longest, check_fn check)
{
    for (size_t length = 1; length <= longest; length++) {
        for (size_t bits = 0; bits >> length == 0; bits++) {
            model_t model = new_model(direction, LST_ALPHABET_DNA);
            for (size_t i = 0; i < length; i++)
                take_step(&model, "AC"[bits >> i & 1]);
            check(&model);
            take_step(&model, '|');
            check(&model);
            lst_live_free(model.live);
        }
    }
}

/* Overwrites stretches with copies of earlier ones, which may overlap them and so be periodic. */
static void plant_repeats(uint64_t *seed, char *text, size_t length)
{
    for (uint64_t repeats = random_below(seed, 5); repeats > 0; repeats--) {
        size_t to = 1 + random_below(seed, length - 1), from = random_below(seed, to);
        for (size_t left = random_below(seed, 40); left > 0 && to < length; left--)
            text[to++] = text[from++];
    }
}

static const struct {
    lst_alphabet_t alphabet;
    const char *letters;
} kinds[] = {
    {LST_ALPHABET_DNA, "ACGT"},
    {LST_ALPHABET_DNA, "AT"},
    {LST_ALPHABET_DNA, "AAAAAAAC"},
    {LST_ALPHABET_DNA, "AACCGGTTN"},
    {LST_ALPHABET_PROTEIN, "ACDEFGHIKLMNOPQRSTUVWY"},
    {LST_ALPHABET_PROTEIN, "AANNYYX"},
};

void check_seeded_texts(int direction, size_t rounds, check_fn check)
{
    for (uint64_t round = 0; round < rounds; round++) {
        uint64_t seed = round;
        size_t length = 20 + random_below(&seed, 80);
        char *text = random_text(&seed, kinds[round % COUNT_OF(kinds)].letters, length);
        plant_repeats(&seed, text, length);
        for (uint64_t ends = random_below(&seed, 4); ends > 0; ends--)
            text[random_below(&seed, length)] = '|';
        text[length - 1] = '|';
        check_every_step(direction, kinds[round % COUNT_OF(kinds)].alphabet, text, check);
        free(text);
    }
}

static void remove_one(model_t *model, uint64_t *seed)
{
    size_t number = random_below(seed, model->count + 1);
    bool is_there = number + model->open < model->count && !model->removed[number];
    lst_status_t status = lst_live_remove(model->live, number, NULL);
    REQUIRE(status == (is_there ? LST_OK : LST_ERR_ARGUMENT), "removal gave status %d", status);
    if (is_there) {
        model->removed[number] = true;
        model->sequences[number][0] = '\0';
    }
}

void check_forgetting(int direction, size_t rounds, check_fn check)
{
    enum { LENGTH = 150 };
    for (uint64_t round = 0; round < rounds; round++) {
        uint64_t seed = round;
        char *text = random_text(&seed, kinds[round % COUNT_OF(kinds)].letters, LENGTH);
        plant_repeats(&seed, text, LENGTH);
        for (uint64_t ends = 3 + random_below(&seed, 25); ends > 0; ends--)
            text[random_below(&seed, LENGTH)] = '|';
        model_t model = new_model(REAL_TIME + direction, kinds[round % COUNT_OF(kinds)].alphabet);
        for (size_t i = 0; i < LENGTH;) {
            if (random_below(&seed, 5) == 0)
                remove_one(&model, &seed);
            else
                take_step(&model, text[i++]);
            check(&model);
        }
        lst_live_free(model.live);
        free(text);
    }
}
