/* Shapes and blocks against naive scans, and with each allocation failing in turn. */
#include "base/status.h"
#include "support/failing_alloc.h"
#include "support/harness.h"

#include <ctype.h>
#include <lstrie/quasi.h>
#include <stdlib.h>
#include <string.h>

enum { SEQUENCES = 3, LENGTH = 200, MOST_HITS = 1024 };

typedef struct {
    uint64_t at[MOST_HITS];
    size_t count;
} places_t;

static int note_cell(void *context, uint64_t row, uint64_t column)
{
    places_t *places = context;
    places->at[places->count++] = row << 32 | column;
    return 0;
}

static int note_hits(void *context, const lst_listing_t *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        note_cell(context, listing->hits[i].sequence, listing->hits[i].start);
    return 0;
}

static bool are_same(const places_t *one, const places_t *other)
{
    return one->count == other->count &&
           memcmp(one->at, other->at, one->count * sizeof *one->at) == 0;
}

static bool has_shape(const char *text, const char *pattern, const char *fixed, char gap)
{
    int to[256] = {0}, from[256] = {0};
    for (; *pattern; pattern++, text++) {
        int own = toupper(*pattern), other = toupper(*text);
        if (!other || other == gap ||
            (own != other && (strchr(fixed, own) || strchr(fixed, other))) ||
            (to[own] && to[own] != other) || (from[other] && from[other] != own))
            return false;
        to[own] = other;
        from[other] = own;
    }
    return true;
}

static lst_status_t index_of(char *const *texts, lst_alphabet_t alphabet, lst_index_t **index,
                             lst_error_t *error)
{
    lst_build_options_t options = {
        .size = sizeof options, .alphabet = alphabet, .sequences_only = true};
    lst_builder_t *builder;
    lst_status_t status = lst_builder_new(&options, &builder, error);
    for (size_t i = 0; status == LST_OK && i < SEQUENCES; i++)
        status = lst_builder_add(builder, "name", texts[i], strlen(texts[i]), error);
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    lst_builder_free(builder);
    return status;
}

START_TEST(shapes_are_those_of_a_naive_scan)
{
    static const char *const letters[] = {"AACCGGTTacN", "AAAAAC", "ACDEFGHIKLMNPQRSTVWYX",
                                          "CCGSpX"};
    static const char *const fixed_sets[] = {"", "C", "AG", "ACGT"};
    uint64_t seed = (uint64_t)_i, total = 0;
    char *texts[SEQUENCES];
    for (size_t i = 0; i < SEQUENCES; i++)
        texts[i] = random_text(&seed, letters[_i % 4], LENGTH);
    const char *fixed = fixed_sets[_i / 4];
    lst_index_t *index;
    lst_shapes_t *shapes;
    OK(index_of(texts, _i % 4 < 2 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN, &index, &error));
    OK(lst_shapes_new(index, fixed, NULL, &shapes, &error));
    lst_index_close(index);
    for (int round = 0; round < 300; round++) {
        size_t length = 1 + random_below(&seed, round % 2 ? 6 : 25);
        char *pattern =
            round % 2 ? random_text(&seed, "CXzBN", length)
                      : strndup(texts[round % SEQUENCES] + random_below(&seed, LENGTH), length);
        places_t expected = {0}, found = {0};
        for (size_t i = 0; i < (size_t)SEQUENCES * LENGTH; i++)
            if (has_shape(texts[i / LENGTH] + i % LENGTH, pattern, fixed, _i % 4 < 2 ? 'N' : 'X'))
                note_cell(&expected, i / LENGTH, i % LENGTH);
        OK(lst_shapes_search(shapes, &(lst_query_t){pattern, strlen(pattern)}, 1, note_hits, &found,
                             &error));
        REQUIRE(are_same(&expected, &found), "%s has the wrong hits", pattern);
        total += found.count;
        free(pattern);
    }
    ck_assert_uint_gt(total, 100);
    lst_shapes_free(shapes);
    for (size_t i = 0; i < SEQUENCES; i++)
        free(texts[i]);
}
END_TEST

static int plain(char letter)
{
    return letter == '.' ? '-' : toupper(letter);
}

static void scan_for_block(const lst_alignment_t *whole, const lst_alignment_t *block,
                           places_t *places)
{
    for (uint64_t row = 0; row + block->rows <= whole->rows; row++) {
        for (uint64_t column = 0; column + block->columns <= whole->columns; column++) {
            uint64_t cell = 0, cells = block->rows * block->columns;
            const char *corner = whole->cells + row * whole->columns + column;
            while (
                cell < cells &&
                plain(block->cells[cell]) ==
                    plain(corner[cell / block->columns * whole->columns + cell % block->columns]))
                cell++;
            if (cell == cells)
                note_cell(places, row, column);
        }
    }
}

START_TEST(blocks_are_those_of_a_naive_scan)
{
    static const char *const letters[] = {"-.", "-------.-.-A", "Aa-", "ACDEFGHIKL"};
    for (uint64_t round = 0; round < 40; round++) {
        uint64_t seed = round, rows = 1 + random_below(&seed, 30),
                 columns = 1 + random_below(&seed, 30);
        char *cells = random_text(&seed, letters[_i], rows * columns), piece[MOST_HITS];
        lst_alignment_t whole = {.cells = cells, .rows = rows, .columns = columns};
        lst_blocks_t *blocks;
        OK(lst_blocks_new(
            &whole, &(lst_quasi_options_t){.size = sizeof(lst_quasi_options_t), .seed = round},
            &blocks, &error));
        for (int trial = 0; trial < 30; trial++) {
            uint64_t row = random_below(&seed, rows), column = random_below(&seed, columns);
            lst_alignment_t block = {.cells = piece, .rows = 1 + random_below(&seed, rows - row)};
            block.columns = 1 + random_below(&seed, columns - column);
            for (uint64_t i = 0; i < block.rows; i++)
                memcpy(piece + i * block.columns, cells + (row + i) * columns + column,
                       block.columns);
            if (trial % 3 == 0)
                piece[random_below(&seed, block.rows * block.columns)] = 'A';
            places_t expected = {0}, found = {0};
            scan_for_block(&whole, &block, &expected);
            OK(lst_blocks_search(blocks, &block, note_cell, &found, &error));
            REQUIRE(are_same(&expected, &found) && (found.count > 0 || trial % 3 == 0),
                    "round %d is wrong", (int)round);
        }
        lst_blocks_free(blocks);
        free(cells);
    }
}
END_TEST

static lst_status_t use_both(void *index, lst_error_t *error)
{
    lst_shapes_t *shapes;
    lst_alignment_t *alignment = NULL;
    lst_blocks_t *blocks = NULL;
    places_t found = {0};
    lst_status_t status = lst_shapes_new(index, "C", NULL, &shapes, error);
    if (status == LST_OK)
        status = lst_shapes_search(shapes, &(lst_query_t){"XYX", 3}, 1, note_hits, &found, error);
    if (status == LST_OK)
        status = lst_alignment_read("family.sto", NULL, &alignment, error);
    if (status == LST_OK)
        status = lst_blocks_new(alignment, NULL, &blocks, error);
    if (status == LST_OK)
        status = lst_blocks_search(blocks, alignment, note_cell, &found, error);
    lst_blocks_free(blocks);
    lst_alignment_free(alignment);
    lst_shapes_free(shapes);
    return status;
}

START_TEST(every_failed_allocation_is_reported_and_leaks_nothing)
{
    const char *family = "# STOCKHOLM 1.0\na AC-GT\nb ACCGT\n\na TT\nb T.\n//\n";
    write_file("family.sto", family, strlen(family));
    char *text = random_text(&(uint64_t){1}, "ACGTACGTN", 60);
    lst_index_t *index;
    OK(index_of((char *[]){text, text, text}, LST_ALPHABET_DNA, &index, &error));
    ck_assert_uint_gt(fail_each_allocation(use_both, index), 30);
    lst_index_close(index);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, shapes_are_those_of_a_naive_scan, 0, 16);
    tcase_add_loop_test(tests, blocks_are_those_of_a_naive_scan, 0, 4);
    tcase_add_test(tests, every_failed_allocation_is_reported_and_leaks_nothing);
}
