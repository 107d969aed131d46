/* The public structs and constants as programs already built know them. Add a line for whatever is
 * new. A line that fails means a broken promise: mend the header, not the line. */
#include "support/harness.h"

#include <lstrie/live.h>
#include <lstrie/quasi.h>

#define FIXED(type, size) ck_assert_uint_eq(sizeof(type), size)
#define GROWING(type, size) ck_assert_uint_ge(sizeof(type), size)
#define VALUE(constant, value) ck_assert_uint_eq(constant, value)

#define FIELD(type, member, offset, member_type)                                                   \
    ck_assert_msg(offsetof(type, member) == (offset) &&                                            \
                      __builtin_types_compatible_p(__typeof__((type){0}.member), member_type),     \
                  "%s.%s has moved or changed its type", #type, #member)

START_TEST(structs_that_callers_allocate_never_change)
{
    FIXED(lst_error_t, 1024);
    FIELD(lst_error_t, status, 0, lst_status_t);
    FIELD(lst_error_t, message, 4, char[1020]);

    FIXED(lst_sequence_t, 24);
    FIELD(lst_sequence_t, name, 0, const char *);
    FIELD(lst_sequence_t, description, 8, const char *);
    FIELD(lst_sequence_t, length, 16, uint64_t);

    FIXED(lst_query_t, 16);
    FIELD(lst_query_t, symbols, 0, const void *);
    FIELD(lst_query_t, length, 8, uint64_t);

    FIXED(lst_match_t, 48);
    FIELD(lst_match_t, start, 0, uint64_t);
    FIELD(lst_match_t, end, 8, uint64_t);
    FIELD(lst_match_t, count, 16, uint64_t);
    FIELD(lst_match_t, opaque, 24, uint64_t[3]);

    FIXED(lst_hit_t, 24);
    FIELD(lst_hit_t, sequence, 0, uint64_t);
    FIELD(lst_hit_t, start, 8, uint64_t);
    FIELD(lst_hit_t, strand, 16, uint32_t);
    FIELD(lst_hit_t, mismatches, 20, uint32_t);

    FIXED(lst_slice_t, 32);
    FIELD(lst_slice_t, match, 0, const lst_match_t *);
    FIELD(lst_slice_t, first, 8, uint64_t);
    FIELD(lst_slice_t, step, 16, uint64_t);
    FIELD(lst_slice_t, count, 24, uint64_t);

    FIXED(lst_reseed_t, 16);
    FIELD(lst_reseed_t, position, 0, uint64_t);
    FIELD(lst_reseed_t, min_count, 8, uint64_t);

    FIXED(lst_seeds_t, 16);
    FIELD(lst_seeds_t, seeds, 0, const lst_match_t *);
    FIELD(lst_seeds_t, count, 8, size_t);

    FIXED(lst_pair_t, 32);
    FIELD(lst_pair_t, forward, 0, lst_query_t);
    FIELD(lst_pair_t, reverse, 16, lst_query_t);

    FIXED(lst_region_t, 24);
    FIELD(lst_region_t, sequence, 0, uint64_t);
    FIELD(lst_region_t, start, 8, uint64_t);
    FIELD(lst_region_t, end, 16, uint64_t);

    FIXED(lst_state_t, 24);
    FIELD(lst_state_t, id, 0, uint64_t);
    FIELD(lst_state_t, length, 8, uint64_t);
    FIELD(lst_state_t, version, 16, uint64_t);

    FIXED(lst_alignment_t, 32);
    FIELD(lst_alignment_t, cells, 0, const char *);
    FIELD(lst_alignment_t, rows, 8, uint64_t);
    FIELD(lst_alignment_t, columns, 16, uint64_t);
    FIELD(lst_alignment_t, names, 24, const char *const *);

    FIXED(lst_quasi_range_t, 24);
    FIELD(lst_quasi_range_t, strings, 0, const uint32_t *);
    FIELD(lst_quasi_range_t, count, 8, uint64_t);
    FIELD(lst_quasi_range_t, depth, 16, uint64_t);
}
END_TEST

START_TEST(options_grow_only_at_their_end)
{
    GROWING(lst_reader_options_t, 40);
    FIELD(lst_reader_options_t, size, 0, size_t);
    FIELD(lst_reader_options_t, warn, 8, lst_warn_fn);
    FIELD(lst_reader_options_t, context, 16, void *);
    FIELD(lst_reader_options_t, keep_length, 24, uint64_t);
    FIELD(lst_reader_options_t, role, 32, uint64_t);
    FIELD(lst_reader_options_t, alphabet, 40, uint64_t);
    FIELD(lst_reader_options_t, column, 48, const char *);
    FIELD(lst_reader_options_t, note, 56, lst_warn_fn);
    FIELD(lst_reader_options_t, keep_tags, 64, uint64_t);
    FIELD(lst_reader_options_t, classes, 72, uint64_t);
    FIELD(lst_reader_options_t, eager, 80, uint64_t);
    FIELD(lst_reader_options_t, threads, 88, uint64_t);
    FIELD(lst_reader_options_t, name, 96, const char *);
    FIELD(lst_reader_options_t, name_column, 104, const char *);

    GROWING(lst_build_options_t, 56);
    FIELD(lst_build_options_t, size, 0, size_t);
    FIELD(lst_build_options_t, path, 8, const char *);
    FIELD(lst_build_options_t, memory, 16, uint64_t);
    FIELD(lst_build_options_t, progress, 24, lst_progress_fn);
    FIELD(lst_build_options_t, warn, 32, lst_warn_fn);
    FIELD(lst_build_options_t, context, 40, void *);
    FIELD(lst_build_options_t, threads, 48, uint32_t);
    FIELD(lst_build_options_t, alphabet, 52, uint32_t);
    FIELD(lst_build_options_t, sparse, 56, uint64_t);
    FIELD(lst_build_options_t, sequences_only, 64, uint64_t);
    FIELD(lst_build_options_t, words, 72, const char *);
    FIELD(lst_build_options_t, words_online, 80, uint64_t);
    FIELD(lst_build_options_t, collection, 88, uint64_t);

    GROWING(lst_mappability_options_t, 64);
    FIELD(lst_mappability_options_t, size, 0, size_t);
    FIELD(lst_mappability_options_t, mismatches, 8, uint32_t);
    FIELD(lst_mappability_options_t, strand, 12, uint32_t);
    FIELD(lst_mappability_options_t, regions, 16, const lst_region_t *);
    FIELD(lst_mappability_options_t, region_count, 24, size_t);
    FIELD(lst_mappability_options_t, threads, 32, uint64_t);
    FIELD(lst_mappability_options_t, progress, 40, lst_progress_fn);
    FIELD(lst_mappability_options_t, note, 48, lst_warn_fn);
    FIELD(lst_mappability_options_t, context, 56, void *);

    GROWING(lst_seed_options_t, 48);
    FIELD(lst_seed_options_t, size, 0, size_t);
    FIELD(lst_seed_options_t, kind, 8, uint32_t);
    FIELD(lst_seed_options_t, strand, 12, uint32_t);
    FIELD(lst_seed_options_t, min_length, 16, uint64_t);
    FIELD(lst_seed_options_t, min_count, 24, uint64_t);
    FIELD(lst_seed_options_t, step, 32, uint64_t);
    FIELD(lst_seed_options_t, reseeds, 40, const lst_reseed_t *);
    FIELD(lst_seed_options_t, threads, 48, uint64_t);
    FIELD(lst_seed_options_t, reseed_length, 56, uint64_t);
    FIELD(lst_seed_options_t, reseed_count, 64, uint64_t);
    FIELD(lst_seed_options_t, tile_count, 72, uint64_t);

    GROWING(lst_search_options_t, 32);
    FIELD(lst_search_options_t, size, 0, size_t);
    FIELD(lst_search_options_t, max_hits, 8, uint64_t);
    FIELD(lst_search_options_t, mismatches, 16, uint32_t);
    FIELD(lst_search_options_t, strand, 20, uint32_t);
    FIELD(lst_search_options_t, flags, 24, uint64_t);
    FIELD(lst_search_options_t, pam, 32, const char *);
    FIELD(lst_search_options_t, enzyme, 40, const char *);
    FIELD(lst_search_options_t, exact_end, 48, uint64_t);
    FIELD(lst_search_options_t, progress, 56, lst_progress_fn);
    FIELD(lst_search_options_t, context, 64, void *);
    FIELD(lst_search_options_t, exact_start, 72, uint64_t);
    FIELD(lst_search_options_t, gaps, 80, uint64_t);
    FIELD(lst_search_options_t, anneal, 88, uint64_t);

    GROWING(lst_live_options_t, 56);
    FIELD(lst_live_options_t, size, 0, size_t);
    FIELD(lst_live_options_t, direction, 8, uint32_t);
    FIELD(lst_live_options_t, alphabet, 12, uint32_t);
    FIELD(lst_live_options_t, max_symbols, 16, uint64_t);
    FIELD(lst_live_options_t, memory, 24, uint64_t);
    FIELD(lst_live_options_t, progress, 32, lst_progress_fn);
    FIELD(lst_live_options_t, warn, 40, lst_warn_fn);
    FIELD(lst_live_options_t, context, 48, void *);
    FIELD(lst_live_options_t, kind, 56, uint64_t);

    GROWING(lst_quasi_options_t, 32);
    FIELD(lst_quasi_options_t, size, 0, size_t);
    FIELD(lst_quasi_options_t, seed, 8, uint64_t);
    FIELD(lst_quasi_options_t, memory, 16, uint64_t);
    FIELD(lst_quasi_options_t, no_back_propagation, 24, uint64_t);

    GROWING(lst_plan_t, 48);
    FIELD(lst_plan_t, size, 0, size_t);
    FIELD(lst_plan_t, batch_queries, 8, uint64_t);
    FIELD(lst_plan_t, batch_symbols, 16, uint64_t);
    FIELD(lst_plan_t, held_queries, 24, uint64_t);
    FIELD(lst_plan_t, held_symbols, 32, uint64_t);
    FIELD(lst_plan_t, preparation, 40, uint64_t);
}
END_TEST

START_TEST(structs_that_the_library_owns_grow_only_at_their_end)
{
    GROWING(lst_record_t, 64);
    FIELD(lst_record_t, header, 0, const char *);
    FIELD(lst_record_t, header_length, 8, size_t);
    FIELD(lst_record_t, name_length, 16, size_t);
    FIELD(lst_record_t, symbols, 24, const char *);
    FIELD(lst_record_t, qualities, 32, const char *);
    FIELD(lst_record_t, length, 40, uint64_t);
    FIELD(lst_record_t, line, 48, uint64_t);
    FIELD(lst_record_t, protein_line, 56, uint64_t);
    FIELD(lst_record_t, mate, 64, uint64_t);
    FIELD(lst_record_t, tags, 72, const char *);
    FIELD(lst_record_t, failed_check, 80, uint64_t);

    GROWING(lst_stats_t, 144);
    FIELD(lst_stats_t, format_version, 0, uint64_t);
    FIELD(lst_stats_t, alphabet, 8, uint64_t);
    FIELD(lst_stats_t, sequences, 16, uint64_t);
    FIELD(lst_stats_t, symbols, 24, uint64_t);
    FIELD(lst_stats_t, matchable, 32, uint64_t);
    FIELD(lst_stats_t, runs, 40, uint64_t);
    FIELD(lst_stats_t, shards, 48, uint64_t);
    FIELD(lst_stats_t, type1_nodes, 56, uint64_t);
    FIELD(lst_stats_t, type2_nodes, 64, uint64_t);
    FIELD(lst_stats_t, plus_nodes, 72, uint64_t);
    FIELD(lst_stats_t, fast_links, 80, uint64_t);
    FIELD(lst_stats_t, tape_symbols, 88, uint64_t);
    FIELD(lst_stats_t, jump_depth, 96, uint64_t);
    FIELD(lst_stats_t, bytes, 104, uint64_t);
    FIELD(lst_stats_t, leaf_bytes, 112, uint64_t);
    FIELD(lst_stats_t, tree_bytes, 120, uint64_t);
    FIELD(lst_stats_t, jump_bytes, 128, uint64_t);
    FIELD(lst_stats_t, tape_bytes, 136, uint64_t);
    FIELD(lst_stats_t, kind, 144, uint64_t);
    FIELD(lst_stats_t, min_length, 152, uint64_t);
    FIELD(lst_stats_t, leaves, 160, uint64_t);
    FIELD(lst_stats_t, words, 168, const char *);
    FIELD(lst_stats_t, kind_name, 176, const char *);
    FIELD(lst_stats_t, abilities, 184, uint64_t);
    FIELD(lst_stats_t, warning, 192, const char *);

    GROWING(lst_listing_t, 32);
    FIELD(lst_listing_t, item, 0, size_t);
    FIELD(lst_listing_t, total, 8, uint64_t);
    FIELD(lst_listing_t, hits, 16, const lst_hit_t *);
    FIELD(lst_listing_t, count, 24, size_t);
    FIELD(lst_listing_t, fewest_mismatches, 32, uint32_t);
    FIELD(lst_listing_t, length, 40, uint64_t);
    FIELD(lst_listing_t, matched, 48, const char *);
    FIELD(lst_listing_t, lengths, 56, const uint64_t *);

    GROWING(lst_trace_t, 64);
    FIELD(lst_trace_t, hit, 0, size_t);
    FIELD(lst_trace_t, columns, 8, uint64_t);
    FIELD(lst_trace_t, pattern, 16, const char *);
    FIELD(lst_trace_t, site, 24, const char *);
    FIELD(lst_trace_t, operations, 32, const char *);
    FIELD(lst_trace_t, cigar, 40, const char *);
    FIELD(lst_trace_t, mismatches, 48, uint32_t);
    FIELD(lst_trace_t, insertions, 52, uint32_t);
    FIELD(lst_trace_t, deletions, 56, uint32_t);

    GROWING(lst_amplicon_t, 48);
    FIELD(lst_amplicon_t, pair, 0, size_t);
    FIELD(lst_amplicon_t, sequence, 8, uint64_t);
    FIELD(lst_amplicon_t, start, 16, uint64_t);
    FIELD(lst_amplicon_t, end, 24, uint64_t);
    FIELD(lst_amplicon_t, strand, 32, uint32_t);
    FIELD(lst_amplicon_t, mismatches, 36, uint32_t);
    FIELD(lst_amplicon_t, primers, 40, uint32_t);

    GROWING(lst_live_stats_t, 64);
    FIELD(lst_live_stats_t, alphabet, 0, uint64_t);
    FIELD(lst_live_stats_t, sequences, 8, uint64_t);
    FIELD(lst_live_stats_t, symbols, 16, uint64_t);
    FIELD(lst_live_stats_t, type1_nodes, 24, uint64_t);
    FIELD(lst_live_stats_t, type2_nodes, 32, uint64_t);
    FIELD(lst_live_stats_t, plus_nodes, 40, uint64_t);
    FIELD(lst_live_stats_t, bytes, 48, uint64_t);
    FIELD(lst_live_stats_t, steps, 56, uint64_t);
    FIELD(lst_live_stats_t, removed, 64, uint64_t);
    FIELD(lst_live_stats_t, substrings, 72, uint64_t);

    GROWING(lst_live_node_t, 80);
    FIELD(lst_live_node_t, id, 0, uint64_t);
    FIELD(lst_live_node_t, parent, 8, uint64_t);
    FIELD(lst_live_node_t, suffix_link, 16, uint64_t);
    FIELD(lst_live_node_t, fast_link_top, 24, uint64_t);
    FIELD(lst_live_node_t, fast_link_bottom, 32, uint64_t);
    FIELD(lst_live_node_t, depth, 40, uint64_t);
    FIELD(lst_live_node_t, sequence, 48, uint64_t);
    FIELD(lst_live_node_t, start, 56, uint64_t);
    FIELD(lst_live_node_t, type, 64, uint32_t);
    FIELD(lst_live_node_t, leaf, 68, uint32_t);
    FIELD(lst_live_node_t, plus, 72, uint32_t);
    FIELD(lst_live_node_t, letter, 76, uint32_t);

    GROWING(lst_quasi_stats_t, 48);
    FIELD(lst_quasi_stats_t, strings, 0, uint64_t);
    FIELD(lst_quasi_stats_t, real_nodes, 8, uint64_t);
    FIELD(lst_quasi_stats_t, imaginary_nodes, 16, uint64_t);
    FIELD(lst_quasi_stats_t, back_propagated_nodes, 24, uint64_t);
    FIELD(lst_quasi_stats_t, steps, 32, uint64_t);
    FIELD(lst_quasi_stats_t, bytes, 40, uint64_t);
}
END_TEST

START_TEST(constants_keep_their_values)
{
    FIXED(lst_status_t, 4);
    VALUE(LST_OK, 0);
    VALUE(LST_ERR_ARGUMENT, 1);
    VALUE(LST_ERR_MEMORY, 2);
    VALUE(LST_ERR_IO, 3);
    VALUE(LST_ERR_INPUT, 4);
    VALUE(LST_ERR_LIMIT, 5);
    VALUE(LST_ERR_NOT_INDEX, 6);
    VALUE(LST_ERR_TRUNCATED, 7);
    VALUE(LST_ERR_DAMAGED, 8);
    VALUE(LST_ERR_VERSION, 9);
    VALUE(LST_ERR_CANCELLED, 10);
    VALUE(LST_ERR_TOO_SHORT, 11);

    FIXED(lst_alphabet_t, 4);
    VALUE(LST_ALPHABET_AUTO, 0);
    VALUE(LST_ALPHABET_DNA, 1);
    VALUE(LST_ALPHABET_PROTEIN, 2);

    FIXED(lst_strand_t, 4);
    VALUE(LST_STRAND_BOTH, 0);
    VALUE(LST_STRAND_FORWARD, 1);
    VALUE(LST_STRAND_REVERSE, 2);

    FIXED(lst_role_t, 4);
    VALUE(LST_ROLE_QUERIES, 0);
    VALUE(LST_ROLE_REFERENCE, 1);
    VALUE(LST_ROLE_LINES, 2);
    VALUE(LST_ROLE_PAIRS, 3);
    VALUE(LST_ROLE_ALIGNMENT, 4);

    VALUE(LST_INDEX_FULL, 0);
    VALUE(LST_INDEX_SPARSE, 1);
    VALUE(LST_INDEX_SEQUENCES, 2);
    VALUE(LST_INDEX_NAMES, 3);
    VALUE(LST_INDEX_WORDS, 4);
    VALUE(LST_INDEX_COLLECTION, 5);

    VALUE(LST_CAN_EXTRACT, 1);
    VALUE(LST_CAN_SEARCH, 2);
    VALUE(LST_CAN_START_ANYWHERE, 4);
    VALUE(LST_CAN_MATCH, 8);
    VALUE(LST_CAN_SEED, 16);

    VALUE(LST_PREPARE_NOTHING, 0);
    VALUE(LST_PREPARE_SEQUENCES, 1);
    VALUE(LST_PREPARE_INDEX, 2);

    VALUE(LST_PRIMERS_BOTH, 0);
    VALUE(LST_PRIMERS_FORWARD, 1);
    VALUE(LST_PRIMERS_REVERSE, 2);

    VALUE(LST_KEEP_COUNTS, 0);
    VALUE(LST_KEEP_HITS, 1);
    VALUE(LST_KEEP_TEXT, 2);

    FIXED(lst_phase_t, 4);
    VALUE(LST_PHASE_READ, 0);
    VALUE(LST_PHASE_GROW, 1);
    VALUE(LST_PHASE_PACK, 2);
    VALUE(LST_PHASE_SCAN, 3);

    FIXED(lst_seed_kind_t, 4);
    VALUE(LST_SEED_SMEM, 0);
    VALUE(LST_SEED_MEM, 1);
    VALUE(LST_SEED_MEM_UNIQUE_IN_REFERENCE, 2);
    VALUE(LST_SEED_MEM_UNIQUE_IN_BOTH, 3);
    VALUE(LST_SEED_KMER, 4);
    VALUE(LST_SEED_LONGEST, 5);
    VALUE(LST_SEED_RESEED, 6);
    VALUE(LST_SEED_TILE, 7);

    VALUE(LST_ROUND_SMEM, 0);
    VALUE(LST_ROUND_RESEED, 1);
    VALUE(LST_ROUND_TILE, 2);
    VALUE(LST_ROUNDS, 3);

    FIXED(lst_spelling_t, 4);
    VALUE(LST_SPELL_AS_WRITTEN, 0);
    VALUE(LST_SPELL_CODES, 1);

    FIXED(lst_direction_t, 4);
    VALUE(LST_LEFT_TO_RIGHT, 0);
    VALUE(LST_RIGHT_TO_LEFT, 1);

    VALUE(LST_LIVE_LST, 0);
    VALUE(LST_LIVE_REAL_TIME, 1);

    VALUE(LST_SEARCH_DEGENERATE, 1);
    VALUE(LST_SEARCH_CIRCULAR, 2);
    VALUE(LST_SEARCH_IL, 4);
    VALUE(LST_SEARCH_UNMASKED, 8);
    VALUE(LST_SEARCH_PAM_BEFORE, 16);
    VALUE(LST_SEARCH_ONE_CUT, 32);
    VALUE(LST_LIVE_NO_NODE, UINT64_MAX);
}
END_TEST

START_TEST(limits_only_rise)
{
    ck_assert_uint_ge(LST_MAX_SEQUENCE_LENGTH, 2147483000);
    ck_assert_uint_ge(LST_MAX_HEADER_LENGTH, 16777216);
    ck_assert_uint_ge(LST_MAX_SEQUENCES, 4000000000);
    ck_assert_uint_ge(LST_MAX_SYMBOLS, 1000000000000);
    ck_assert_uint_ge(LST_MAX_MISMATCHES, 32);
    ck_assert_uint_ge(LST_MAX_MOTIF_LENGTH, 50000);
    ck_assert_uint_ge(LST_MAX_MAPPABILITY_LENGTH, 1000);
    ck_assert_uint_ge(LST_MAX_MAPPABILITY_MISMATCHES, 4);
    ck_assert_uint_ge(LST_MAX_MAPPABILITY_SYMBOLS, 100000000000);
    ck_assert_uint_ge(LST_MAX_SPARSE, 128);
    ck_assert_uint_le(LST_MIN_SPARSE_DNA, 8);
    ck_assert_uint_le(LST_MIN_SPARSE_PROTEIN, 5);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, structs_that_callers_allocate_never_change);
    tcase_add_test(tests, options_grow_only_at_their_end);
    tcase_add_test(tests, structs_that_the_library_owns_grow_only_at_their_end);
    tcase_add_test(tests, constants_keep_their_values);
    tcase_add_test(tests, limits_only_rise);
}
