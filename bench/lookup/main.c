/* Times the contenders in turn on the same 31-mers, and checks their answers.
 *
 * It prints a contender's name and its nanoseconds for one lookup, once for each round. A contender
 * sits out the rounds after it has used PATIENCE seconds. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "contender.h"

/* The first is the one that the others must agree with. */
#define CONTENDERS 3
static const contender_t *const contenders[CONTENDERS] = {&suffix_array_contender,
                                                          &lstrie_contender, &bwa_contender};

typedef struct entry {
    const contender_t *contender;
    void *state;
    answer_t *answers;
    double seconds;
} entry_t;

bool occurs_at(const reference_t *reference, const kmer_t *kmer, answer_t answer)
{
    if ((size_t)answer.start + KMER_LENGTH > reference->length)
        return false;
    for (size_t i = 0; i < KMER_LENGTH; i++) {
        int code = answer.reverse ? 3 - kmer->codes[KMER_LENGTH - 1 - i] : kmer->codes[i];
        if (reference->codes[answer.start + i] != code)
            return false;
    }
    return true;
}

static kmer_t *read_kmers(const char *path, size_t *count)
{
    records_t text = {0};
    read_text(&text, path, BASES);
    *count = text.sequences.count;
    kmer_t *kmers = allocate(*count, sizeof *kmers);
    for (size_t i = 0; i < *count; i++) {
        const sequence_t *sequence = &text.sequences.at[i];
        const char *codes = text.symbols.at + sequence->start;
        if (sequence->end - sequence->start != KMER_LENGTH ||
            memchr(codes, NOT_A_BASE, KMER_LENGTH))
            die("%s: %s is not %d of A, C, G and T", path, sequence->name, KMER_LENGTH);
        memcpy(kmers[i].codes, codes, KMER_LENGTH);
    }
    free_text(&text);
    return kmers;
}

static void time_round(entry_t *entry, const kmer_t *kmers, size_t count)
{
    double start = seconds_now();
    entry->contender->look_up(entry->state, kmers, count, entry->answers);
    double seconds = seconds_now() - start;
    entry->seconds += seconds;
    printf("%s\t%.1f\n", entry->contender->name, seconds * 1e9 / (double)count);
}

static bool is_right(const reference_t *reference, const kmer_t *kmer, answer_t answer,
                     uint64_t expected)
{
    return answer.count == expected && (expected == 0 || occurs_at(reference, kmer, answer));
}

static void check_answers(const entry_t *entry, const answer_t *expected,
                          const reference_t *reference, const kmer_t *kmers, size_t count)
{
    const contender_t *contender = entry->contender;
    for (size_t i = 0; i < count; i++) {
        answer_t answer = entry->answers[i];
        if (contender->reconsider && answer.count > expected[i].count)
            answer = contender->reconsider(entry->state, reference, &kmers[i]);
        if (!is_right(reference, &kmers[i], answer, expected[i].count))
            die("k-mer %zu: %s counts %" PRIu64 ", one at %c%" PRIu32 ", but %" PRIu64
                " were expected, each spelling it",
                i, contender->name, answer.count, "+-"[answer.reverse], answer.start,
                expected[i].count);
    }
}

static void compete(const reference_t *reference, const kmer_t *kmers, size_t count, int rounds,
                    double patience)
{
    entry_t entries[CONTENDERS];
    for (size_t i = 0; i < CONTENDERS; i++)
        entries[i] = (entry_t){contenders[i], contenders[i]->open(reference),
                               allocate(count, sizeof(answer_t)), 0};
    for (int round = 0; round < rounds; round++)
        for (size_t i = 0; i < CONTENDERS; i++)
            if (entries[i].seconds <= patience)
                time_round(&entries[i], kmers, count);
    for (size_t i = 0; i < CONTENDERS; i++)
        check_answers(&entries[i], entries[0].answers, reference, kmers, count);
    for (size_t i = 0; i < CONTENDERS; i++) {
        contenders[i]->close(entries[i].state);
        free(entries[i].answers);
    }
}

int main(int argc, char **argv)
{
    if (argc != 7)
        die("usage: lookup FASTA INDEX BWA_PREFIX KMERS.fa ROUNDS PATIENCE");
    int rounds = (int)parse_number(argv[5], 1, 1e6);
    double patience = parse_number(argv[6], 0, 1e9);

    records_t text = {0};
    read_text(&text, argv[1], BASES);
    if (text.sequences.count != 1)
        die("%s must hold one sequence", argv[1]);
    lst_index_t *index;
    MUST(lst_index_open(argv[2], &index, &error));
    /* Like the others, lstrie starts with its whole index read. */
    MUST(lst_index_check(index, &error));
    size_t count;
    kmer_t *kmers = read_kmers(argv[4], &count);

    reference_t reference = {(const uint8_t *)text.symbols.at, text.symbols.count, index, argv[3]};
    compete(&reference, kmers, count, rounds, patience);

    free(kmers);
    lst_index_close(index);
    free_text(&text);
    finish_output();
    return EXIT_SUCCESS;
}
