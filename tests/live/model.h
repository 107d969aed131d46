/* A live trie beside the plain text that it was given, from which tests work out what to expect. */
#ifndef LSTRIE_TESTS_LIVE_MODEL_H
#define LSTRIE_TESTS_LIVE_MODEL_H

#include "support/harness.h"

#include <lstrie/live.h>

enum { MODEL_SEQUENCES = 48, MODEL_LENGTH = 256 };

/* Wherever a direction is asked for, this may be added to it for the real-time kind. */
enum { REAL_TIME = 2 };

typedef struct {
    lst_live_t *live;
    lst_direction_t direction;
    lst_alphabet_t alphabet;
    char sequences[MODEL_SEQUENCES][MODEL_LENGTH + 1];
    size_t count;
    bool removed[MODEL_SEQUENCES]; /* and then empty */
    bool open;                     /* the last sequence */
} model_t;

/* An empty trie, which the caller frees. */
lst_live_t *new_live(int direction, lst_alphabet_t alphabet);

/* A trie of one sequence, which is left open. */
lst_live_t *live_of(int direction, const char *text);

bool model_matches(const model_t *model, char letter);

typedef void (*check_fn)(const model_t *model);

/* Grows a trie from `text`, in which `|` ends a sequence, and checks it after every symbol and
 * every end. The letters arrive in the order given, so prepending reverses each sequence. */
void check_every_step(int direction, lst_alphabet_t alphabet, const char *text, check_fn check);

/* The same for all strings of A and C up to a length, each checked open and ended. */
void check_binary_strings(int direction, size_t longest, check_fn check);

/* The same for seeded texts of DNA and protein: random, repetitive, gapped and in pieces. */
void check_seeded_texts(int direction, size_t rounds, check_fn check);

/* The same for a real-time trie that loses sequences at random while it grows. */
void check_forgetting(int direction, size_t rounds, check_fn check);

#endif
