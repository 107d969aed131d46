/* Times the trees behind `lstrie shapes` and `lstrie blocks` against naive scans, on the first so
 * many residues of a protein file, and checks that both find the same number of hits.
 *
 * For blocks, the alignment is a family made from the file's first residues: each row is a copy of
 * an earlier one with a tenth of its cells changed or turned to gaps. */
#include "support.h"

#include <lstrie/quasi.h>
#include <stdio.h>

enum { QUERIES = 20, SHAPE = 12, COLUMNS = 500, HEIGHT = 4, WIDTH = 10 };
static const char RESIDUES[] = "ACDEFGHIKLMNOPQRSTUVWY";

typedef struct {
    double build, tree, scan; /* seconds */
    uint64_t tree_hits, scan_hits, bytes;
} race_t;

static int count_listed(void *context, const lst_listing_t *listing)
{
    *(uint64_t *)context += listing->count;
    return 0;
}

static int count_cell(void *context, uint64_t row, uint64_t column)
{
    (void)row, (void)column;
    ++*(uint64_t *)context;
    return 0;
}

/* With C fixed. Two strings have one shape if they have equal letters in the same places. */
static bool has_shape(const char *text, const char *pattern)
{
    for (size_t i = 0; i < SHAPE; i++) {
        if (text[i] == 'X' || (text[i] == 'C') != (pattern[i] == 'C'))
            return false;
        for (size_t j = 0; j < i; j++)
            if ((text[i] == text[j]) != (pattern[i] == pattern[j]))
                return false;
    }
    return true;
}

static race_t race_shapes(const char *letters, size_t size)
{
    race_t race = {.build = -seconds_now()};
    lst_build_options_t options = {
        .size = sizeof options, .alphabet = LST_ALPHABET_PROTEIN, .sequences_only = true};
    lst_builder_t *builder;
    lst_index_t *index;
    lst_shapes_t *shapes;
    MUST(lst_builder_new(&options, &builder, &error));
    MUST(lst_builder_add(builder, "proteins", letters, size, &error));
    MUST(lst_builder_finish(builder, &index, &error));
    MUST(lst_shapes_new(index, "C", NULL, &shapes, &error));
    race.build += seconds_now();
    race.bytes = lst_shapes_stats(shapes)->bytes;
    for (uint64_t seed = 7, done = 0; done < QUERIES;) {
        const char *pattern = letters + random_between(&seed, 0, size - SHAPE);
        if (memchr(pattern, 'X', SHAPE))
            continue;
        double start = seconds_now();
        MUST(lst_shapes_search(shapes, &(lst_query_t){pattern, SHAPE}, 1, count_listed,
                               &race.tree_hits, &error));
        double middle = seconds_now();
        for (size_t i = 0; i + SHAPE <= size; i++)
            race.scan_hits += has_shape(letters + i, pattern);
        race.tree += middle - start;
        race.scan += seconds_now() - middle;
        done++;
    }
    lst_shapes_free(shapes);
    lst_index_close(index);
    lst_builder_free(builder);
    return race;
}

static uint64_t scan_for_block(const char *cells, size_t rows, const char *block)
{
    uint64_t hits = 0;
    for (size_t row = 0; row + HEIGHT <= rows; row++) {
        for (size_t column = 0; column + WIDTH <= COLUMNS; column++) {
            size_t i = 0;
            while (i < HEIGHT &&
                   memcmp(cells + (row + i) * COLUMNS + column, block + i * WIDTH, WIDTH) == 0)
                i++;
            hits += i == HEIGHT;
        }
    }
    return hits;
}

static race_t race_blocks(char *cells, size_t size)
{
    uint64_t seed = 7, rows = size / COLUMNS;
    for (size_t row = 1; row < rows; row++) {
        char *copy = memcpy(cells + row * COLUMNS,
                            cells + random_between(&seed, 0, row - 1) * COLUMNS, COLUMNS);
        for (size_t i = 0; i < COLUMNS / 10; i++)
            copy[random_between(&seed, 0, COLUMNS - 1)] =
                *(i % 4 ? &RESIDUES[random_between(&seed, 0, 21)] : "-");
    }
    race_t race = {.build = -seconds_now()};
    lst_blocks_t *blocks;
    MUST(lst_blocks_new(&(lst_alignment_t){cells, rows, COLUMNS, NULL}, NULL, &blocks, &error));
    race.build += seconds_now();
    race.bytes = lst_blocks_stats(blocks)->bytes;
    for (int done = 0; done < QUERIES; done++) {
        char block[HEIGHT * WIDTH];
        const char *corner = cells + random_between(&seed, 0, rows - HEIGHT) * COLUMNS;
        corner += random_between(&seed, 0, COLUMNS - WIDTH);
        for (size_t i = 0; i < HEIGHT; i++)
            memcpy(block + i * WIDTH, corner + i * COLUMNS, WIDTH);
        double start = seconds_now();
        MUST(lst_blocks_search(blocks, &(lst_alignment_t){block, HEIGHT, WIDTH, NULL}, count_cell,
                               &race.tree_hits, &error));
        double middle = seconds_now();
        race.scan_hits += scan_for_block(cells, rows, block);
        race.tree += middle - start;
        race.scan += seconds_now() - middle;
    }
    lst_blocks_free(blocks);
    return race;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        die("usage: quasi shapes|blocks FASTA SYMBOLS");
    records_t text = {0};
    read_text(&text, argv[2], RESIDUES);
    size_t size = (size_t)parse_number(argv[3], COLUMNS * HEIGHT, (double)text.symbols.count);
    for (char *symbol = text.symbols.at; symbol < text.symbols.at + size; symbol++)
        *symbol = *(RESIDUES[(size_t)*symbol] ? &RESIDUES[(size_t)*symbol] : "X");
    race_t race = strcmp(argv[1], "shapes") == 0 ? race_shapes(text.symbols.at, size)
                                                 : race_blocks(text.symbols.at, size);
    if (race.tree_hits != race.scan_hits)
        die("the tree and the scan differ");
    printf("seconds\t%.3f\n", race.build);
    printf("bytes_per_symbol\t%.1f\n", (double)race.bytes / (double)size);
    printf("break_even\t%.0f\n", race.build / ((race.scan - race.tree) / QUERIES));
    free_text(&text);
    finish_output();
    return 0;
}
