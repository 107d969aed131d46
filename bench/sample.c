/* Draws patterns from seeded random places of a reference, and writes them as FASTA.
 *
 * A pattern is named NUMBER,START,SEQUENCE after the place that it came from, counted from 0.
 * It holds only the given letters, so it occurs there unless errors were asked for. */
#include <stdio.h>
#include <string.h>

#include "support.h"

int main(int argc, char **argv)
{
    if (argc < 6 || argc > 7 || strlen(argv[2]) < 2)
        die("usage: sample FASTA LETTERS COUNT SHORTEST LONGEST [ERROR_RATE]");
    const char *letters = argv[2];
    size_t choices = strlen(letters);
    size_t count = (size_t)parse_number(argv[3], 1, 1e9);
    size_t shortest = (size_t)parse_number(argv[4], 1, 1e9);
    size_t longest = (size_t)parse_number(argv[5], (double)shortest, 1e9);
    double error_rate = argc > 6 ? parse_number(argv[6], 0, 1) : 0;

    records_t text = {0};
    read_text(&text, argv[1], letters);
    uint64_t seed = 7;
    for (size_t number = 0; number < count; number++) {
        size_t length = random_between(&seed, shortest, longest);
        size_t start = draw_start(&text, length, (int)choices, &seed);
        const sequence_t *sequence = record_at(&text, start);
        printf(">%zu,%zu,%s\n", number, start - sequence->start, sequence->name);
        for (size_t i = start; i < start + length; i++) {
            size_t shift =
                random_event(&seed, error_rate) ? random_between(&seed, 1, choices - 1) : 0;
            putchar(letters[((size_t)text.symbols.at[i] + shift) % choices]);
        }
        putchar('\n');
    }
    free_text(&text);
    finish_output();
    return EXIT_SUCCESS;
}
