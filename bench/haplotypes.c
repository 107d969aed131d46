/* Writes simulated haplotypes as FASTA. Each is a mosaic of 16 founders, which differ from one
 * another at about one base in 1,000, and has a few changes of its own. */
#include <stdio.h>

#include "support.h"

#define FOUNDERS 16
#define SHORTEST_PIECE 10000
#define LONGEST_PIECE 200000
#define BASES_PER_FOUNDER_CHANGE 2000 /* from the common ancestor */
#define BASES_PER_OWN_CHANGE 20000
#define LINE_WIDTH 60

static void change(char *letters, size_t length, size_t bases_per_change, uint64_t *seed)
{
    for (size_t left = length / bases_per_change; left > 0; left--) {
        char *letter = letters + random_between(seed, 0, length - 1);
        size_t base = (size_t)(strchr(BASES, *letter) - BASES);
        *letter = BASES[(base + random_between(seed, 1, 3)) % 4];
    }
}

int main(int argc, char **argv)
{
    if (argc != 5)
        die("usage: haplotypes SEED COUNT LENGTH ANCESTOR.fa");
    uint64_t seed = (uint64_t)parse_number(argv[1], 0, 1e15);
    size_t count = (size_t)parse_number(argv[2], 1, 1e9);
    size_t length = (size_t)parse_number(argv[3], 1, 1e9), taken = 0;

    records_t text = {0};
    read_text(&text, argv[4], BASES);
    char *founders = allocate(FOUNDERS, length), *letters = allocate(length, 1);
    for (size_t i = 0; i < text.symbols.count && taken < length; i++)
        if (text.symbols.at[i] != NOT_A_BASE)
            letters[taken++] = BASES[(size_t)text.symbols.at[i]];
    if (taken < length)
        die("%s has only %zu bases", argv[4], taken);
    for (size_t i = 0; i < FOUNDERS; i++)
        change(memcpy(founders + i * length, letters, length), length, BASES_PER_FOUNDER_CHANGE,
               &seed);

    for (size_t number = 1; number <= count; number++) {
        for (size_t done = 0, piece; done < length; done += piece) {
            piece = random_between(&seed, SHORTEST_PIECE, LONGEST_PIECE);
            piece = piece < length - done ? piece : length - done;
            memcpy(letters + done,
                   founders + random_between(&seed, 0, FOUNDERS - 1) * length + done, piece);
        }
        change(letters, length, BASES_PER_OWN_CHANGE, &seed);
        printf(">haplotype%zu\n", number);
        for (size_t i = 0; i < length; i += LINE_WIDTH) {
            fwrite(letters + i, 1, length - i < LINE_WIDTH ? length - i : LINE_WIDTH, stdout);
            putchar('\n');
        }
    }
    free(founders);
    free(letters);
    free_text(&text);
    finish_output();
    return EXIT_SUCCESS;
}
