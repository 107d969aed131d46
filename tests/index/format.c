/* Files of every format version stay readable. If this fails, mend the reader, not the files. */
#include "index/bucket.h"
#include "index/index.h"
#include "index/samples.h"
#include "index/scan.h"
#include "index/walk.h"

/* Reads the FASTA file that an index was made from, and requires the same headers of the index. */
static void read_source(int sample, const lst_index_t *index, source_t *source)
{
    char *path = sample_path(sample, "fa");
    lst_reader_t *reader;
    *source = (source_t){.dna = is_dna_sample(sample)};
    OK(lst_reader_open(path, NULL, &reader, &error));
    for (const lst_record_t *record;;) {
        lst_sequence_t sequence;
        OK(lst_reader_next(reader, &record, &error));
        if (!record)
            break;
        OK(lst_index_sequence(index, source->count, &sequence, &error));
        ck_assert_uint_eq(strlen(sequence.name), record->name_length);
        ck_assert_mem_eq(sequence.name, record->header, record->name_length);
        ck_assert_str_eq(sequence.description, record->header + record->name_length);
        add_source(source, record->symbols, record->length);
    }
    lst_reader_close(reader);
    free(path);
}

START_TEST(a_committed_index_is_sound_and_holds_its_source)
{
    source_t source;
    lst_index_t *index = open_sample(_i);
    OK(lst_index_check(index, &error));
    read_source(_i, index, &source);
    compare_sequences(&source, index);

    uint64_t size = source.starts[source.count], matchable = 0, runs = 0, number;
    for (size_t at = 0; at + 1 < size; at++) {
        bool matches = meaning(&source, source.text[at], false);
        matchable += matches;
        runs += matches && !meaning(&source, source.text[at + 1], false);
    }
    const lst_stats_t *stats = lst_index_stats(index);
    ck_assert_uint_eq(stats->format_version, _i < FULL_SAMPLES ? 1 : _i < TREE_SAMPLES ? 2 : 4);
    ck_assert_uint_eq(stats->alphabet, source.dna ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN);
    ck_assert_uint_eq(stats->symbols, size - source.count);
    ck_assert_uint_eq(stats->matchable, matchable);
    ck_assert_uint_eq(stats->runs, runs);
    OK(lst_index_find_sequence(index, "deep", &number, &error));
    ck_assert_uint_eq(number, 3);
    lst_index_close(index);
}
END_TEST

START_TEST(a_committed_index_answers_as_a_scan_of_its_source)
{
    source_t source;
    lst_index_t *index = open_sample(_i);
    read_source(_i, index, &source);
    scan_t *scan = allocate(1, sizeof *scan);
    scan->source = &source;
    scan->index = index;
    OK(lst_workspace_new(index, &scan->workspace, &error));
    const size_t lengths[] = {1, 2, 3, 5, 9, 40, 300};
    char letters[SCAN_TEXT];
    for (size_t at = 0; at < sizeof letters; at++)
        letters[at] = (char)(source.text[at] ? source.text[at] : '-');
    uint64_t seed = 1;
    for (size_t round = 0, start = 0; start < 900; round++, start += 13) {
        scan->query = (lst_query_t){letters + start, lengths[round % COUNT_OF(lengths)]};
        scan->strand = (lst_strand_t)random_below(&seed, source.dna ? 3 : 2);
        lst_search_options_t search = {.size = sizeof search,
                                       .mismatches = (uint32_t)random_below(&seed, 3),
                                       .flags = round % 2 * LST_SEARCH_CIRCULAR};
        lst_seed_options_t seeds = {.size = sizeof seeds,
                                    .min_length = max_u64(3, lst_index_min_length(index)) +
                                                  random_below(&seed, 20),
                                    .min_count = 1 + random_below(&seed, 2),
                                    .step = 1};
        compare_query(scan, search, seeds);
    }
    lst_workspace_free(scan->workspace);
    free(scan);
    lst_index_close(index);
}
END_TEST

typedef struct {
    uint64_t short_suffixes, wavelets, shortcuts, lone_leaves, linked, packed, terminals,
        wide_fields;
} kinds_t;

static void count_kinds(const lst_index_t *index, uint64_t key, walk_t *walk, kinds_t *kinds)
{
    bucket_t bucket;
    REQUIRE(
        lsti_open_bucket(index->alphabet, &index->tree, read_bucket(&index->jump, key), &bucket),
        "a bucket");
    kinds->short_suffixes += bucket.short_suffixes;
    kinds->wavelets += bucket.contexts.record != NULL;
    kinds->shortcuts += bucket.shortcut_count;
    kinds->lone_leaves += bucket.root.count == 1;
    OK(lsti_walk_start(walk, bucket.root, index->jump.depth));
    for (visit_t visit; walk->count > 0;) {
        OK(lsti_walk_next(index->alphabet, &index->tree, walk, &visit));
        if (visit.subtree.node == NO_NODE)
            continue;
        node_t node = read_node(index->alphabet, &index->tree, visit.subtree.node);
        kinds->linked += node.linked;
        kinds->packed += !node.linked && node.tail_length > 0;
        kinds->terminals += node.terminals;
        kinds->wide_fields += node.width > 1;
    }
}

START_TEST(a_committed_index_holds_every_kind_of_record)
{
    lst_index_t *index = open_sample(_i);
    uint64_t keys = count_keys(index->alphabet, index->jump.depth);
    walk_t walk = {0};
    kinds_t kinds = {0};
    for (uint64_t key = 0; key < keys; key++)
        count_kinds(index, key, &walk, &kinds);
    ck_assert(kinds.short_suffixes && kinds.shortcuts > 1 && kinds.lone_leaves);
    ck_assert(kinds.linked && kinds.packed && kinds.terminals && kinds.wide_fields);
    ck_assert(index->jump.wide_count > 0 && index->jump.wide_count < keys / LINE_BUCKETS);

    unsigned segments = 0, entries = 0;
    for (uint64_t number = 0; number < index->tape.segment_count; number++)
        segments |= 1U << read_segment(&index->tape, number).kind;
    for (uint64_t at = 0; at < index->tape.positions; at += TAPE_BLOCK)
        entries |= load64(directory_entry(&index->tape, at)) >> POSITION_BITS ? 1 : 2;
    ck_assert_uint_eq(segments, 1 << SEGMENT_GAP | 1 << SEGMENT_LABELS | 1 << SEGMENT_FAST_LINK);
    ck_assert_uint_eq(entries, 3);
    vector_free(&walk);
    lst_index_close(index);
}
END_TEST

START_TEST(a_committed_sparse_index_holds_every_kind_of_record)
{
    lst_index_t *index = open_sample(_i);
    walk_t walk = {0};
    kinds_t kinds = {0};
    for (uint64_t key = 0; key < count_keys(index->alphabet, index->jump.depth); key++)
        count_kinds(index, key, &walk, &kinds);
    ck_assert(kinds.wavelets);
    ck_assert(kinds.shortcuts > 1);
    ck_assert(kinds.packed);
    vector_free(&walk);
    lst_index_close(index);
}
END_TEST

START_TEST(a_committed_collection_holds_every_kind_of_record)
{
    lst_index_t *index = open_sample(_i);
    unsigned kinds = 0;
    for (uint64_t number = 0; number < index->tape.segment_count; number++)
        kinds |= 1U << read_segment(&index->tape, number).kind;
    ck_assert_uint_eq(kinds & 0xf, 0xf); /* gaps, labels, links and links to links */
    ck_assert_uint_gt(summaries_on_level(index->collection.links.count, 0), 1);
    for (table_id_t id = 0; id < TABLES; id++)
        ck_assert_uint_gt(index->collection.tables[id].count, 0);
    lst_index_close(index);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_committed_index_is_sound_and_holds_its_source, 0, SAMPLE_COUNT);
    tcase_add_loop_test(tests, a_committed_index_answers_as_a_scan_of_its_source, 0, SAMPLE_COUNT);
    tcase_add_loop_test(tests, a_committed_index_holds_every_kind_of_record, 0, FULL_SAMPLES);
    tcase_add_loop_test(tests, a_committed_sparse_index_holds_every_kind_of_record, FULL_SAMPLES,
                        TREE_SAMPLES);
    tcase_add_loop_test(tests, a_committed_collection_holds_every_kind_of_record, TREE_SAMPLES,
                        SAMPLE_COUNT);
}
