/* Simulates read pairs like those of a real sequencing library, and writes them as two FASTQ files.
 *
 * Reads have 150 bases, with 0.4% errors, from a sample that differs from the reference at one base
 * in 1,000; one such difference in ten is a short insertion or deletion. Most fragments have
 * 400 +- 60 bases. The shares of the others are below. */
#include <stdio.h>
#include <string.h>

#include "support.h"

enum { READ = 150, LONGEST_FRAGMENT = 1024, LONGEST_INDEL = 4 };

static const double ERRORS = 0.004, VARIANTS = 0.001, INDELS_AMONG_VARIANTS = 0.1;
static const double FOREIGN = 0.03, INTO_ADAPTER = 0.05, DISCORDANT = 0.02, CHIMERIC = 0.01;

/* The start of Illumina's TruSeq adapters, as each read meets them. */
static const char *const ADAPTERS[2] = {"AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC",
                                        "AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT"};

typedef struct {
    const records_t *text;
    uint64_t seed;
} simulation_t;

static char random_base(simulation_t *simulation)
{
    return (char)random_between(&simulation->seed, 0, 3);
}

static char another_base(simulation_t *simulation, char base)
{
    return (char)(((uint64_t)base + random_between(&simulation->seed, 1, 3)) % 4);
}

static void reverse_complement(char *bases, size_t length)
{
    for (size_t i = 0; i < (length + 1) / 2; i++) {
        char first = bases[i];
        bases[i] = (char)(3 - bases[length - 1 - i]);
        bases[length - 1 - i] = (char)(3 - first);
    }
}

/* A stretch of the sample, from any place and either strand. */
static void draw_fragment(simulation_t *simulation, char *bases, size_t length)
{
    uint64_t *seed = &simulation->seed;
    size_t spare = 4 * LONGEST_INDEL;
    const char *from = simulation->text->symbols.at +
                       draw_start(simulation->text, length + spare, NOT_A_BASE, seed);
    for (size_t done = 0; done < length;) {
        if (!random_event(seed, VARIANTS)) {
            bases[done++] = *from++;
        } else if (!random_event(seed, INDELS_AMONG_VARIANTS)) {
            bases[done++] = another_base(simulation, *from++);
        } else if (random_event(seed, 0.5) && spare >= LONGEST_INDEL) {
            from += random_between(seed, 1, LONGEST_INDEL);
            spare -= LONGEST_INDEL;
        } else {
            for (size_t size = random_between(seed, 1, LONGEST_INDEL); size > 0 && done < length;
                 size--)
                bases[done++] = random_base(simulation);
        }
    }
    if (random_event(seed, 0.5))
        reverse_complement(bases, length);
}

/* The sum of twelve uniform numbers is close to normal. */
static size_t usual_length(simulation_t *simulation)
{
    size_t length = 40;
    for (int i = 0; i < 12; i++)
        length += random_between(&simulation->seed, 0, 60);
    return length > READ ? length : READ;
}

/* Returns its length. */
static size_t make_fragment(simulation_t *simulation, char *bases)
{
    double kind = (double)random_between(&simulation->seed, 0, 999999) / 1e6;
    size_t length = usual_length(simulation), joint = 0;
    if ((kind -= FOREIGN) < 0) {
        for (size_t i = 0; i < length; i++)
            bases[i] = random_base(simulation);
        return length;
    }
    if ((kind -= INTO_ADAPTER) < 0)
        length = random_between(&simulation->seed, 50, READ - 1);
    else if ((kind -= DISCORDANT) < 0)
        length = 2 * (joint = READ);
    else if (kind < CHIMERIC)
        joint = random_between(&simulation->seed, 30, READ - 30);
    if (joint > 0)
        draw_fragment(simulation, bases, joint);
    draw_fragment(simulation, bases + joint, length - joint);
    return length;
}

static void write_read(simulation_t *simulation, FILE *file, size_t number, int mate,
                       const char *bases, size_t length)
{
    char letters[READ + 1] = {0}, qualities[READ + 1] = {0};
    for (size_t i = 0; i < READ; i++) {
        char base = random_base(simulation);
        if (i < length)
            base = bases[i];
        else if (i - length < strlen(ADAPTERS[mate]))
            base = (char)strcspn(BASES, (char[]){ADAPTERS[mate][i - length], 0});
        bool is_wrong = random_event(&simulation->seed, ERRORS);
        letters[i] = BASES[(int)(is_wrong ? another_base(simulation, base) : base)];
        qualities[i] = (char)(is_wrong ? ',' : random_event(&simulation->seed, 0.06) ? ':' : 'F');
    }
    fprintf(file, "@pair%zu/%d\n%s\n+\n%s\n", number, mate + 1, letters, qualities);
}

int main(int argc, char **argv)
{
    if (argc != 5)
        die("usage: library FASTA PAIRS FIRST.fq SECOND.fq");
    size_t pairs = (size_t)parse_number(argv[2], 1, 1e9);
    records_t text = {0};
    read_text(&text, argv[1], BASES);
    simulation_t simulation = {&text, 7};
    FILE *files[2] = {fopen(argv[3], "w"), fopen(argv[4], "w")};
    if (!files[0] || !files[1])
        die("cannot write the reads");
    for (size_t number = 0; number < pairs; number++) {
        char bases[LONGEST_FRAGMENT];
        size_t length = make_fragment(&simulation, bases);
        write_read(&simulation, files[0], number, 0, bases, length);
        reverse_complement(bases, length);
        write_read(&simulation, files[1], number, 1, bases, length);
    }
    free_text(&text);
    if (fclose(files[0]) != 0 || fclose(files[1]) != 0)
        die("cannot write the reads");
    return EXIT_SUCCESS;
}
