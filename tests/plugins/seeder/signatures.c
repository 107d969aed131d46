/* The public functions and the plugin's table as programs already built know them. Add a line for
 * whatever is new. A line that fails means a broken promise: mend the header, not the line.
 *
 * The FUNCTION lines are also the list of symbols that exports.sh expects of liblstrie.so. */
#include "support/harness.h"

#include <lstrie/live.h>
#include <lstrie/plugin.h>
#include <lstrie/quasi.h>
#include <string.h>

#define HAS_TYPE(value, type) __builtin_types_compatible_p(__typeof__(value), type)

#define CALLBACK(type, result, ...)                                                                \
    ck_assert_msg(HAS_TYPE(type, result (*)(__VA_ARGS__)), "%s has changed", #type)

#define FUNCTION(name, result, ...)                                                                \
    ck_assert_msg(HAS_TYPE(name, result(__VA_ARGS__)), "%s has changed", #name)

#define ENTRY(name, offset)                                                                        \
    ck_assert_msg(offsetof(lst_plugin_t, name) == (offset) &&                                      \
                      HAS_TYPE(table->name, __typeof__(&lst_##name)) && table->name == lst_##name, \
                  "the entry %s has moved, or is not lst_%s", #name, #name)

START_TEST(functions_keep_their_signatures)
{
    FUNCTION(lst_version, const char *, void);
    FUNCTION(lst_status_text, const char *, lst_status_t);

    FUNCTION(lst_builder_new, lst_status_t, const lst_build_options_t *, lst_builder_t **,
             lst_error_t *);
    FUNCTION(lst_builder_add, lst_status_t, lst_builder_t *, const char *, const char *, uint64_t,
             lst_error_t *);
    FUNCTION(lst_builder_add_file, lst_status_t, lst_builder_t *, const char *, lst_error_t *);
    FUNCTION(lst_builder_finish, lst_status_t, lst_builder_t *, lst_index_t **, lst_error_t *);
    FUNCTION(lst_builder_free, void, lst_builder_t *);
    FUNCTION(lst_merge, lst_status_t, const char *const *, size_t, const lst_build_options_t *,
             lst_index_t **, lst_error_t *);
    FUNCTION(lst_index_load, lst_status_t, const char *, const lst_build_options_t *,
             lst_index_t **, lst_error_t *);

    FUNCTION(lst_index_open, lst_status_t, const char *, lst_index_t **, lst_error_t *);
    FUNCTION(lst_index_close, void, lst_index_t *);
    FUNCTION(lst_index_check, lst_status_t, const lst_index_t *, lst_error_t *);
    FUNCTION(lst_index_min_length, uint64_t, const lst_index_t *);
    FUNCTION(lst_extract_packed, lst_status_t, const lst_index_t *, const lst_region_t *, size_t,
             uint8_t *, lst_gap_fn, void *, lst_error_t *);
    FUNCTION(lst_reader_sam_header, const char *, const lst_reader_t *);
    FUNCTION(lst_index_stats, const lst_stats_t *, const lst_index_t *);
    FUNCTION(lst_index_sequence, lst_status_t, const lst_index_t *, uint64_t, lst_sequence_t *,
             lst_error_t *);
    FUNCTION(lst_index_find_sequence, lst_status_t, const lst_index_t *, const char *, uint64_t *,
             lst_error_t *);
    FUNCTION(lst_index_parse_region, lst_status_t, const lst_index_t *, const char *,
             lst_region_t *, int *, lst_error_t *);
    FUNCTION(lst_index_parse_circular_region, lst_status_t, const lst_index_t *, const char *,
             lst_region_t *, lst_error_t *);
    FUNCTION(lst_extract, lst_status_t, const lst_index_t *, const lst_region_t *, lst_strand_t,
             lst_spelling_t, char *, lst_error_t *);
    FUNCTION(lst_extract_batch, lst_status_t, const lst_index_t *, const lst_region_t *, size_t,
             lst_strand_t, lst_spelling_t, char *, lst_error_t *);

    FUNCTION(lst_count_by_mismatches, lst_status_t, lst_workspace_t *, const lst_query_t *, size_t,
             const lst_search_options_t *, uint64_t *, lst_error_t *);
    FUNCTION(lst_amplicons, lst_status_t, lst_workspace_t *, const lst_pair_t *, size_t,
             const lst_search_options_t *, uint64_t, uint64_t *, lst_amplicon_fn, void *,
             lst_error_t *);
    CALLBACK(lst_amplicon_fn, int, void *, const lst_amplicon_t *);

    FUNCTION(lst_stream_open, lst_status_t, const char *, const lst_build_options_t *,
             lst_stream_t **, lst_error_t *);
    FUNCTION(lst_stream_close, void, lst_stream_t *);
    FUNCTION(lst_stream_alphabet, lst_alphabet_t, const lst_stream_t *);
    FUNCTION(lst_stream_most_symbols, uint64_t, const lst_stream_t *);
    FUNCTION(lst_stream_prefers_scan, lst_status_t, const lst_stream_t *, const lst_query_t *,
             size_t, const lst_search_options_t *, int *, lst_error_t *);
    FUNCTION(lst_stream_plan, lst_status_t, const lst_stream_t *, const lst_query_t *, size_t,
             const lst_search_options_t *, lst_plan_t *, lst_error_t *);
    FUNCTION(lst_trace_hits, lst_status_t, const lst_index_t *, lst_query_t,
             const lst_search_options_t *, const lst_listing_t *, lst_trace_fn, void *,
             lst_error_t *);
    CALLBACK(lst_trace_fn, int, void *, const lst_trace_t *);
    FUNCTION(lst_index_plan, lst_status_t, const lst_index_t *, const lst_search_options_t *,
             uint64_t, uint32_t, lst_plan_t *, lst_error_t *);
    FUNCTION(lst_seed_rounds, lst_status_t, lst_workspace_t *, const lst_query_t *, size_t,
             const lst_seed_options_t *, lst_seeds_t *, lst_error_t *);
    FUNCTION(lst_sparse_for_seeds, uint64_t, uint64_t);
    FUNCTION(lst_stream_index, lst_status_t, lst_stream_t *, int, lst_index_t **, lst_error_t *);
    FUNCTION(lst_stream_search, lst_status_t, lst_stream_t *, const lst_query_t *, size_t,
             const lst_search_options_t *, lst_keep_t, lst_index_t **, lst_error_t *);
    FUNCTION(lst_stream_count, lst_status_t, const lst_stream_t *, size_t, size_t, uint64_t *,
             lst_error_t *);
    FUNCTION(lst_stream_list, lst_status_t, const lst_stream_t *, size_t, size_t, lst_listing_fn,
             void *, lst_error_t *);

    FUNCTION(lst_reader_open, lst_status_t, const char *, const lst_reader_options_t *,
             lst_reader_t **, lst_error_t *);
    FUNCTION(lst_reader_open_patterns, lst_status_t, const char *const *, size_t,
             const lst_reader_options_t *, lst_reader_t **, lst_error_t *);
    FUNCTION(lst_reader_next, lst_status_t, lst_reader_t *, const lst_record_t **, lst_error_t *);
    FUNCTION(lst_reader_close, void, lst_reader_t *);

    FUNCTION(lst_workspace_new, lst_status_t, const lst_index_t *, lst_workspace_t **,
             lst_error_t *);
    FUNCTION(lst_workspace_free, void, lst_workspace_t *);
    FUNCTION(lst_workspace_steps, uint64_t, const lst_workspace_t *);
    FUNCTION(lst_find, lst_status_t, lst_workspace_t *, lst_query_t, lst_strand_t, lst_match_t *,
             lst_error_t *);
    FUNCTION(lst_find_batch, lst_status_t, lst_workspace_t *, const lst_query_t *, size_t,
             lst_strand_t, lst_match_t *, lst_error_t *);
    FUNCTION(lst_longest_prefix, lst_status_t, lst_workspace_t *, lst_query_t, lst_strand_t,
             lst_match_t *, lst_error_t *);
    FUNCTION(lst_longest_prefix_batch, lst_status_t, lst_workspace_t *, const lst_query_t *, size_t,
             lst_strand_t, lst_match_t *, lst_error_t *);
    FUNCTION(lst_locate, lst_status_t, const lst_index_t *, const lst_slice_t *, lst_hit_t *,
             lst_error_t *);
    FUNCTION(lst_locate_batch, lst_status_t, const lst_index_t *, const lst_slice_t *, size_t,
             lst_hit_t *, lst_error_t *);
    FUNCTION(lst_list_hits, lst_status_t, lst_workspace_t *, const lst_match_t *, size_t, uint64_t,
             lst_listing_fn, void *, lst_error_t *);
    FUNCTION(lst_count, lst_status_t, lst_workspace_t *, lst_query_t, const lst_search_options_t *,
             uint64_t *, lst_error_t *);
    FUNCTION(lst_count_batch, lst_status_t, lst_workspace_t *, const lst_query_t *, size_t,
             const lst_search_options_t *, uint64_t *, lst_error_t *);
    FUNCTION(lst_search, lst_status_t, lst_workspace_t *, lst_query_t, const lst_search_options_t *,
             lst_listing_fn, void *, lst_error_t *);
    FUNCTION(lst_search_batch, lst_status_t, lst_workspace_t *, const lst_query_t *, size_t,
             const lst_search_options_t *, lst_listing_fn, void *, lst_error_t *);

    FUNCTION(lst_builder_add_labelled_files, lst_status_t, lst_builder_t *, const char *const *,
             size_t, lst_error_t *);
    FUNCTION(lst_live_add_labelled_files, lst_status_t, lst_live_t *, const char *const *, size_t,
             lst_error_t *);
    FUNCTION(lst_genomes_new, lst_status_t, const lst_index_t *, lst_genomes_t **, lst_error_t *);
    FUNCTION(lst_genomes_free, void, lst_genomes_t *);
    FUNCTION(lst_genomes_count, uint64_t, const lst_genomes_t *);
    FUNCTION(lst_genome_name, const char *, const lst_genomes_t *, uint64_t);
    FUNCTION(lst_genome_of, uint64_t, const lst_genomes_t *, uint64_t);
    FUNCTION(lst_count_by_genome, lst_status_t, lst_workspace_t *, const lst_genomes_t *,
             const lst_query_t *, size_t, const lst_search_options_t *, lst_genome_counts_fn,
             void *, lst_error_t *);
    FUNCTION(lst_amplicons_by_genome, lst_status_t, lst_workspace_t *, const lst_genomes_t *,
             const lst_pair_t *, size_t, const lst_search_options_t *, uint64_t, uint64_t *,
             lst_genome_counts_fn, void *, lst_error_t *);
    FUNCTION(lst_mappability, lst_status_t, const lst_index_t *, uint64_t,
             const lst_mappability_options_t *, lst_mappability_fn, void *, lst_error_t *);

    FUNCTION(lst_seed, lst_status_t, lst_workspace_t *, lst_query_t, const lst_seed_options_t *,
             lst_seeds_t *, lst_error_t *);
    FUNCTION(lst_seed_batch, lst_status_t, lst_workspace_t *, const lst_query_t *, size_t,
             const lst_seed_options_t *, lst_seeds_t *, lst_error_t *);

    FUNCTION(lst_builder_add_starts, lst_status_t, lst_builder_t *, uint64_t, const uint64_t *,
             size_t, lst_error_t *);

    FUNCTION(lst_quasi_new, lst_status_t, const uint64_t *, size_t, lst_symbol_fn, void *,
             const lst_quasi_options_t *, lst_quasi_t **, lst_error_t *);
    FUNCTION(lst_quasi_free, void, lst_quasi_t *);
    FUNCTION(lst_quasi_stats, const lst_quasi_stats_t *, const lst_quasi_t *);
    FUNCTION(lst_quasi_find, lst_quasi_range_t, const lst_quasi_t *, const uint64_t *, uint64_t);
    FUNCTION(lst_quasi_walk, lst_status_t, const lst_quasi_t *, lst_quasi_node_fn, void *,
             lst_error_t *);
    FUNCTION(lst_shapes_new, lst_status_t, const lst_index_t *, const char *,
             const lst_quasi_options_t *, lst_shapes_t **, lst_error_t *);
    FUNCTION(lst_shapes_free, void, lst_shapes_t *);
    FUNCTION(lst_shapes_stats, const lst_quasi_stats_t *, const lst_shapes_t *);
    FUNCTION(lst_shapes_search, lst_status_t, const lst_shapes_t *, const lst_query_t *, size_t,
             lst_listing_fn, void *, lst_error_t *);
    FUNCTION(lst_alignment_read, lst_status_t, const char *, const lst_reader_options_t *,
             lst_alignment_t **, lst_error_t *);
    FUNCTION(lst_alignment_free, void, lst_alignment_t *);
    FUNCTION(lst_blocks_new, lst_status_t, const lst_alignment_t *, const lst_quasi_options_t *,
             lst_blocks_t **, lst_error_t *);
    FUNCTION(lst_blocks_free, void, lst_blocks_t *);
    FUNCTION(lst_blocks_stats, const lst_quasi_stats_t *, const lst_blocks_t *);
    FUNCTION(lst_blocks_search, lst_status_t, const lst_blocks_t *, const lst_alignment_t *,
             lst_cell_fn, void *, lst_error_t *);

    FUNCTION(lst_live_new, lst_status_t, const lst_live_options_t *, lst_live_t **, lst_error_t *);
    FUNCTION(lst_live_free, void, lst_live_t *);
    FUNCTION(lst_live_begin, lst_status_t, lst_live_t *, const char *, lst_error_t *);
    FUNCTION(lst_live_add, lst_status_t, lst_live_t *, const char *, uint64_t, lst_error_t *);
    FUNCTION(lst_live_end, lst_status_t, lst_live_t *, lst_error_t *);
    FUNCTION(lst_live_add_files, lst_status_t, lst_live_t *, const char *const *, size_t,
             lst_error_t *);
    FUNCTION(lst_live_freeze, lst_status_t, lst_live_t *, const lst_build_options_t *,
             lst_index_t **, lst_error_t *);
    FUNCTION(lst_live_remove, lst_status_t, lst_live_t *, uint64_t, lst_error_t *);
    FUNCTION(lst_automaton_step, lst_status_t, lst_live_t *, lst_state_t *, char, int *,
             lst_error_t *);
    FUNCTION(lst_automaton_accepts, lst_status_t, lst_live_t *, const lst_state_t *, int *,
             lst_error_t *);
    FUNCTION(lst_automaton_follow, lst_status_t, lst_live_t *, lst_state_t *, lst_query_t,
             uint64_t *, lst_error_t *);
    FUNCTION(lst_automaton_size, lst_status_t, lst_live_t *, uint64_t *, uint64_t *, lst_error_t *);
    FUNCTION(lst_alphabet_of, lst_alphabet_t, const char *, uint64_t);
    FUNCTION(lst_default_memory, uint64_t, void);
    FUNCTION(lst_live_stats, const lst_live_stats_t *, const lst_live_t *);
    FUNCTION(lst_live_sequence, lst_status_t, const lst_live_t *, uint64_t, lst_sequence_t *,
             lst_error_t *);
    FUNCTION(lst_live_longest_repeat, uint64_t, const lst_live_t *);
    FUNCTION(lst_live_longest_prefix, lst_status_t, lst_live_t *, lst_query_t, lst_strand_t,
             uint64_t *, lst_error_t *);
    FUNCTION(lst_live_longest_prefix_batch, lst_status_t, lst_live_t *, const lst_query_t *, size_t,
             lst_strand_t, uint64_t *, lst_error_t *);
    FUNCTION(lst_live_count, lst_status_t, lst_live_t *, lst_query_t, lst_strand_t, uint64_t *,
             lst_error_t *);
    FUNCTION(lst_live_count_batch, lst_status_t, lst_live_t *, const lst_query_t *, size_t,
             lst_strand_t, uint64_t *, lst_error_t *);
    FUNCTION(lst_live_search, lst_status_t, lst_live_t *, lst_query_t, lst_strand_t, lst_listing_fn,
             void *, lst_error_t *);
    FUNCTION(lst_live_search_batch, lst_status_t, lst_live_t *, const lst_query_t *, size_t,
             lst_strand_t, lst_listing_fn, void *, lst_error_t *);
    FUNCTION(lst_live_walk, lst_status_t, const lst_live_t *, lst_live_node_fn, void *,
             lst_error_t *);
}
END_TEST

START_TEST(callbacks_keep_their_signatures)
{
    CALLBACK(lst_warn_fn, void, void *, const char *);
    CALLBACK(lst_progress_fn, int, void *, lst_phase_t, uint64_t, uint64_t);
    CALLBACK(lst_listing_fn, int, void *, const lst_listing_t *);
    CALLBACK(lst_genome_counts_fn, int, void *, size_t, const uint64_t *);
    CALLBACK(lst_mappability_fn, int, void *, const lst_region_t *, uint64_t);
    CALLBACK(lst_live_node_fn, int, void *, const lst_live_node_t *);
    CALLBACK(lst_plugin_api_fn, const lst_plugin_t *, uint32_t);
}
END_TEST

START_TEST(the_table_of_version_1_keeps_its_entries)
{
    const lst_plugin_t *table = lst_plugin_api(1);
    ck_assert_ptr_nonnull(table);
    ck_assert(HAS_TYPE(&lst_plugin_api, lst_plugin_api_fn));
    ck_assert(HAS_TYPE(&table->size, const size_t *) && offsetof(lst_plugin_t, size) == 0);
    ck_assert(HAS_TYPE(&table->api_version, const uint64_t *));
    ck_assert_uint_eq(offsetof(lst_plugin_t, api_version), 8);
    ENTRY(version, 16);
    ENTRY(status_text, 24);
    ENTRY(builder_new, 32);
    ENTRY(builder_add, 40);
    ENTRY(builder_add_file, 48);
    ENTRY(builder_finish, 56);
    ENTRY(builder_free, 64);
    ENTRY(merge, 72);
    ENTRY(index_load, 80);
    ENTRY(index_open, 88);
    ENTRY(index_close, 96);
    ENTRY(index_check, 104);
    ENTRY(index_stats, 112);
    ENTRY(index_sequence, 120);
    ENTRY(index_find_sequence, 128);
    ENTRY(extract, 136);
    ENTRY(extract_batch, 144);
    ENTRY(reader_open, 152);
    ENTRY(reader_next, 160);
    ENTRY(reader_close, 168);
    ENTRY(workspace_new, 176);
    ENTRY(workspace_free, 184);
    ENTRY(find, 192);
    ENTRY(find_batch, 200);
    ENTRY(longest_prefix, 208);
    ENTRY(longest_prefix_batch, 216);
    ENTRY(locate, 224);
    ENTRY(locate_batch, 232);
    ENTRY(list_hits, 240);
    ENTRY(seed, 248);
    ENTRY(seed_batch, 256);
}
END_TEST

START_TEST(the_table_of_version_2_keeps_its_entries)
{
    const lst_plugin_t *table = lst_plugin_api(2);
    ck_assert_ptr_nonnull(table);
    ENTRY(index_min_length, 264);
}
END_TEST

START_TEST(the_table_of_version_3_keeps_its_entries)
{
    const lst_plugin_t *table = lst_plugin_api(3);
    ck_assert_ptr_nonnull(table);
    ENTRY(extract_packed, 272);
    ENTRY(reader_sam_header, 280);
    ENTRY(seed_rounds, 288);
}
END_TEST

START_TEST(the_table_states_its_size_and_has_no_empty_entry)
{
    const lst_plugin_t *table = lst_plugin_api(LST_PLUGIN_VERSION);
    ck_assert_uint_eq(table->size, sizeof *table);
    ck_assert_uint_eq(table->api_version, LST_PLUGIN_VERSION);
    void *words[sizeof *table / sizeof(void *)];
    memcpy(words, table, sizeof words);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        ck_assert_msg(words[i], "the entry at offset %zu is NULL", i * sizeof *words);
}
END_TEST

START_TEST(a_version_that_cannot_be_served_gets_no_table)
{
    ck_assert_ptr_null(lst_plugin_api(0));
    ck_assert_ptr_null(lst_plugin_api(LST_PLUGIN_VERSION + 1));
    ck_assert_ptr_null(lst_plugin_api(UINT32_MAX));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, functions_keep_their_signatures);
    tcase_add_test(tests, callbacks_keep_their_signatures);
    tcase_add_test(tests, the_table_of_version_1_keeps_its_entries);
    tcase_add_test(tests, the_table_of_version_2_keeps_its_entries);
    tcase_add_test(tests, the_table_of_version_3_keeps_its_entries);
    tcase_add_test(tests, the_table_states_its_size_and_has_no_empty_entry);
    tcase_add_test(tests, a_version_that_cannot_be_served_gets_no_table);
}
