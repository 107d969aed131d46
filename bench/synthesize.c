/* Writes a synthetic genome as FASTA: 24 chromosomes of human lengths, made of diverged pieces of
 * real sequences.
 *
 * SCALE shrinks the chromosomes and the source alike, so that a small genome holds as many copies
 * of each source base as the whole one. */
#include <stdio.h>

#include "support.h"

/* From 183 Mbp of source, each base is copied about 17 times. At one low divergence nearly every
 * 31-mer would repeat, and at one high divergence nearly none. This range leaves about one in eight
 * repeated; bench/run reports the share. */
#define LEAST_CHANGES_PER_THOUSAND 20
#define MOST_CHANGES_PER_THOUSAND 160

#define SHORTEST_PIECE 1000
#define LONGEST_PIECE 50000
#define END_GAP 10000 /* the N at each end of a chromosome, at full scale */
#define LINE_WIDTH 60

/* The lengths are GRCh38's. */
static const struct chromosome {
    const char *name;
    uint32_t length;
} chromosomes[] = {
    {"1", 248956422},  {"2", 242193529},  {"3", 198295559},  {"4", 190214555},  {"5", 181538259},
    {"6", 170805979},  {"7", 159345973},  {"8", 145138636},  {"9", 138394717},  {"10", 133797422},
    {"11", 135086622}, {"12", 133275309}, {"13", 114364328}, {"14", 107043718}, {"15", 101991189},
    {"16", 90338345},  {"17", 83257441},  {"18", 80373285},  {"19", 58617616},  {"20", 64444167},
    {"21", 46709983},  {"22", 50818468},  {"X", 156040895},  {"Y", 57227415},
};

typedef struct source {
    const char *bases; /* codes from 0 to 3 */
    size_t length;
} source_t;

/* Drops what is not a base, and keeps the share `scale` of each block, evenly through the text. */
static source_t thin_out(records_t *text, double scale)
{
    const size_t block = 1000000, kept_of_block = (size_t)(scale * (double)block);
    char *bases = text->symbols.at;
    size_t length = 0;
    for (size_t i = 0; i < text->symbols.count; i++)
        if (bases[i] != NOT_A_BASE && i % block < kept_of_block)
            bases[length++] = bases[i];
    if (length <= LONGEST_PIECE)
        die("at this scale the sources hold too few bases");
    return (source_t){bases, length};
}

/* Writes at most `room` letters of one piece, from either strand, and returns how many.
 * Of ten changes, eight are substitutions, one is an insertion and one a deletion. */
static size_t copy_piece(source_t source, char *restrict out, size_t room, uint64_t *restrict seed)
{
    size_t length = random_between(seed, SHORTEST_PIECE, LONGEST_PIECE);
    const char *piece = source.bases + random_between(seed, 0, source.length - length);
    bool reverse = random_event(seed, 0.5);
    uint64_t threshold =
        UINT64_MAX / 1000 *
        random_between(seed, LEAST_CHANGES_PER_THOUSAND, MOST_CHANGES_PER_THOUSAND);

    size_t written = 0;
    for (size_t i = 0; i < length && written < room;) {
        uint64_t base = (uint64_t)(reverse ? 3 - piece[length - 1 - i] : piece[i]);
        uint64_t draw = random_bits(seed);
        if (draw >= threshold) {
            out[written++] = BASES[base];
            i++;
            continue;
        }
        bool insertion = draw % 10 == 0, deletion = draw % 10 == 1;
        out[written] = BASES[(base + 1 + draw % 3) % 4];
        written += !deletion;
        i += !insertion;
    }
    return written;
}

static void write_chromosome(const struct chromosome *chromosome, double scale, source_t source,
                             uint64_t *seed)
{
    size_t length = (size_t)(chromosome->length * scale), gap = (size_t)(END_GAP * scale);
    char *letters = allocate(length, 1);
    for (size_t i = 0; i < gap; i++)
        letters[i] = letters[length - 1 - i] = 'N';
    for (size_t done = gap; done < length - gap;)
        done += copy_piece(source, letters + done, length - gap - done, seed);

    printf(">chr%s synthetic\n", chromosome->name);
    for (size_t i = 0; i < length; i += LINE_WIDTH) {
        fwrite(letters + i, 1, length - i < LINE_WIDTH ? length - i : LINE_WIDTH, stdout);
        putchar('\n');
    }
    free(letters);
}

int main(int argc, char **argv)
{
    if (argc < 4)
        die("usage: synthesize SEED SCALE SOURCE.fa...      (a SCALE of 1 gives 3.1 Gbp)");
    uint64_t seed = (uint64_t)parse_number(argv[1], 0, 1e15);
    double scale = parse_number(argv[2], 0.001, 1);

    records_t text = {0};
    for (int i = 3; i < argc; i++)
        read_text(&text, argv[i], BASES);
    source_t source = thin_out(&text, scale);
    for (size_t i = 0; i < sizeof chromosomes / sizeof *chromosomes; i++)
        write_chromosome(&chromosomes[i], scale, source, &seed);
    free_text(&text);
    finish_output();
    return EXIT_SUCCESS;
}
