/* A collection's links are those of the definition, its tape is shallow, a copy costs next to
 * nothing, and a merge gives the file of a single build. */
#include "index/index.h"
#include "support/reference.h"

#include <inttypes.h>
#include <stdio.h>

/* The sequences end to end, with a NUL for each gap and separator. */
static char *joined_text(const reference_t *reference, const lst_index_t *index)
{
    char *text = allocate(index->header.positions + 1, 1);
    for (size_t number = 0; number < reference->count; number++) {
        char *at = text + index->sequences[number].start;
        for (const char *letter = reference->sequences[number]; *letter; letter++)
            *at++ = (char)(is_matchable(reference, *letter) ? *letter : 0);
    }
    return text;
}

/* The longest match that is older than `position`, at its oldest occurrence. */
static attachment_run_t naive_attachment(const lst_index_t *index, const char *text,
                                         uint64_t position)
{
    attachment_run_t best = {.start = position};
    for (uint64_t number = 0;; number++) {
        span_t span = sequence_span(index, number);
        for (uint64_t older = span.end + 1; older-- > span.start;) {
            if (older == position)
                return best;
            uint64_t length = 0;
            while (text[older + length] && text[older + length] == text[position + length])
                length++;
            if (length > best.reach)
                best = (attachment_run_t){position, older, 1, length};
        }
    }
}

START_TEST(each_position_is_linked_to_its_longest_older_match)
{
    uint64_t seed = 1, linked = 0;
    for (unsigned round = 0; round < 100; round++) {
        lst_alphabet_t alphabet = round % 4 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
        reference_t reference = random_reference(&seed, alphabet, 400);
        unsigned length = random_sparse_shape(&seed, alphabet).sparse;
        lst_index_t *index = index_of(&reference, (shape_t){.collection = length});
        char *text = joined_text(&reference, index);
        for (uint64_t position = 0; position < index->header.positions; position++) {
            attachment_run_t expected = naive_attachment(index, text, position),
                             link = lsti_link_up_to(&index->collection, position);
            uint64_t along = position - link.start;
            uint64_t steps = 0,
                     oldest = lsti_oldest_occurrence(&index->collection, position,
                                                     max_u64(expected.reach, length), &steps);
            REQUIRE(along < link.count
                        ? oldest == expected.source && (along > 0 || link.source == oldest) &&
                              link.reach - along == expected.reach
                        : expected.reach < length,
                    "round %u: position %" PRIu64, round, position);
            linked += along < link.count;
        }
        free(text);
        lst_index_close(index);
        reference_free(&reference);
    }
    ck_assert_uint_gt(linked, 10000);
}
END_TEST

enum { GENOME = 20000 };
enum { ANYWHERE, RIGHTWARDS, LEFTWARDS, CHAINS };

static void change_genome(uint64_t *seed, char *genome, int chain, size_t number)
{
    size_t at = chain == ANYWHERE ? random_below(seed, GENOME) : number * 47;
    char *letter = genome + (chain == LEFTWARDS ? GENOME - 1 - at : at);
    *letter = *letter == 'A' ? 'C' : 'A';
}

/* Each of `count` genomes has one change more than the one before. Copies of the last follow. */
static lst_index_t *index_of_chain(int chain, size_t count, size_t copies)
{
    uint64_t seed = 2;
    char *genome = random_text(&seed, "ACGT", GENOME);
    lst_builder_t *builder = builder_for(LST_ALPHABET_DNA, (shape_t){.collection = 19});
    for (size_t number = 0; number < count + copies; number++) {
        if (number < count)
            change_genome(&seed, genome, chain, number);
        OK(lst_builder_add(builder, "g", genome, GENOME, &error));
    }
    lst_index_t *index;
    OK(lst_builder_finish(builder, &index, &error));
    lst_builder_free(builder);
    free(genome);
    return index;
}

/* How many links are followed to spell a position. */
static unsigned links_to_spell(const tape_t *tape, uint64_t position)
{
    for (unsigned links = 0;; links++) {
        segment_t segment =
            read_segment(tape, count_up_to(&tape->coarse, SEGMENT_BYTES, position) - 1);
        if (segment.kind < SEGMENT_FAST_LINK)
            return links;
        position += segment.value - segment.start;
    }
}

START_TEST(a_chain_of_genomes_is_spelled_through_few_links)
{
    enum { COUNT = 400 };
    lst_index_t *index = index_of_chain(_i, COUNT, 0);
    OK(lst_index_check(index, &error));
    uint64_t seed = 2;
    char *genome = random_text(&seed, "ACGT", GENOME), *spelled = allocate(GENOME, 1);
    for (uint64_t number = 0; number < COUNT; number++) {
        change_genome(&seed, genome, _i, number);
        OK(lst_extract(index, &(lst_region_t){number, 0, GENOME}, LST_STRAND_FORWARD,
                       LST_SPELL_AS_WRITTEN, spelled, &error));
        REQUIRE(memcmp(genome, spelled, GENOME) == 0, "genome %" PRIu64, number);
    }
    for (uint64_t position = 0; position < index->header.positions; position += 101)
        REQUIRE(links_to_spell(&index->tape, position) <= 5, "position %" PRIu64, position);
    /* With every link cut down to labels, a genome would have 400 segments on average. */
    ck_assert_uint_lt(index->tape.segment_count, 80 * COUNT);
    free(genome);
    free(spelled);
    lst_index_close(index);
}
END_TEST

/* In the end the changes lie ten bases apart. If every short piece between them stayed a link, a
 * genome would take 1,300 bytes, and reading it a search for each piece. */
START_TEST(a_long_chain_keeps_a_short_tape)
{
    enum { COUNT = 2000 };
    lst_index_t *index = index_of_chain(ANYWHERE, COUNT, 0);
    ck_assert_uint_lt(index->stats.tape_bytes, 500 * COUNT);
    OK(lst_index_check(index, &error));
    lst_index_close(index);
}
END_TEST

START_TEST(a_copy_adds_at_most_a_byte_for_100_bases)
{
    enum { COPIES = 20 };
    size_t count = _i == CHAINS ? 1 : 200;
    lst_index_t *index = index_of_chain(_i % CHAINS, count, 0),
                *larger = index_of_chain(_i % CHAINS, count, COPIES);
    ck_assert_uint_le(larger->stats.bytes - index->stats.bytes, COPIES * GENOME / 100);
    lst_index_close(index);
    lst_index_close(larger);
}
END_TEST

static void build_file(const char *path, const reference_t *reference, size_t first, size_t end,
                       shape_t shape)
{
    shape.path = path;
    lst_builder_t *builder = builder_for(reference->alphabet, shape);
    for (size_t i = first; i < end; i++) {
        char name[32];
        snprintf(name, sizeof name, "s%zu", i);
        const char *sequence = reference->sequences[i];
        OK(lst_builder_add(builder, name, sequence, strlen(sequence), &error));
    }
    OK(lst_builder_finish(builder, NULL, &error));
    lst_builder_free(builder);
}

START_TEST(a_merge_gives_the_file_of_one_build)
{
    uint64_t seed = 3;
    for (unsigned round = 0; round < 40; round++) {
        lst_alphabet_t alphabet = round % 4 ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
        reference_t reference = random_reference(&seed, alphabet, 3000);
        reference_add(&reference, random_query(&seed, &reference, 2000));
        shape_t shape = random_collection_shape(&seed, alphabet),
                others[] = {{0}, {.sparse = 12}, {.collection = 30}};
        size_t cut = 1 + random_below(&seed, reference.count - 1), size;
        build_file("whole.lsti", &reference, 0, reference.count, shape);
        build_file("first.lsti", &reference, 0, cut, shape);
        build_file("second.lsti", &reference, cut, reference.count, others[round % 3]);
        lst_index_t *merged;
        OK(lst_merge((const char *[]){"first.lsti", "second.lsti"}, 2, NULL, &merged, &error));
        char *whole = read_file("whole.lsti", &size);
        REQUIRE(size == merged->stats.bytes && memcmp(whole, merged->file.at, size) == 0,
                "round %u", round);
        free(whole);
        lst_index_close(merged);
        reference_free(&reference);
    }
}
END_TEST

START_TEST(a_collection_is_not_merged_into_another_length)
{
    uint64_t seed = 4;
    reference_t reference = reference_of(random_text(&seed, "ACGT", 100));
    build_file("first.lsti", &reference, 0, 1, (shape_t){.collection = 19});
    lst_build_options_t options = {.size = sizeof options, .collection = 20};
    lst_error_t error;
    ck_assert_int_eq(lst_merge((const char *[]){"first.lsti"}, 1, &options, NULL, &error),
                     LST_ERR_INPUT);
    ck_assert_msg(strstr(error.message, "length of 20") && strstr(error.message, "ask for no kind"),
                  "%s", error.message);
    reference_free(&reference);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_position_is_linked_to_its_longest_older_match);
    tcase_add_loop_test(tests, a_chain_of_genomes_is_spelled_through_few_links, 0, CHAINS);
    tcase_add_test(tests, a_long_chain_keeps_a_short_tape);
    tcase_add_loop_test(tests, a_copy_adds_at_most_a_byte_for_100_bases, 0, CHAINS + 1);
    tcase_add_test(tests, a_merge_gives_the_file_of_one_build);
    tcase_add_test(tests, a_collection_is_not_merged_into_another_length);
}
