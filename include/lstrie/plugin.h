/* The library as a table of functions, for programs that load lstrie_seeder.so at run time. A host
 * includes this header, links nothing but dlopen, and calls through the table. Valid C99 and C++.
 *
 *     void *plugin = dlopen(path, RTLD_NOW | RTLD_LOCAL);
 *     lst_plugin_api_fn get_api;
 *     *(void **)&get_api = dlsym(plugin, LST_PLUGIN_SYMBOL);
 *     const lst_plugin_t *lst = get_api(LST_PLUGIN_VERSION);
 *
 * docs/aligners.md is the guide. */
#ifndef LSTRIE_PLUGIN_H
#define LSTRIE_PLUGIN_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The version of the table below. It goes up by one in each release that adds entries. */
#define LST_PLUGIN_VERSION 3
#define LST_PLUGIN_FILE "lstrie_seeder.so"
#define LST_PLUGIN_SYMBOL "lst_plugin_api"

/** Entry NAME is the library's function lst_NAME, which the header named above it describes. The
 * table only ever grows at its end, and no entry is NULL. A handle belongs to the table that made
 * it: do not pass it to a liblstrie that is linked into the same program. */
typedef struct lst_plugin {
    size_t size;          /**< of the plugin's table, which may be newer than the host's */
    uint64_t api_version; /**< the plugin's own LST_PLUGIN_VERSION */

    /* lstrie.h */
    const char *(*version)(void);
    const char *(*status_text)(lst_status_t status);

    /* build.h: an index from files, from memory or from other indexes */
    lst_status_t (*builder_new)(const lst_build_options_t *options, lst_builder_t **builder,
                                lst_error_t *error);
    lst_status_t (*builder_add)(lst_builder_t *builder, const char *header, const char *symbols,
                                uint64_t length, lst_error_t *error);
    lst_status_t (*builder_add_file)(lst_builder_t *builder, const char *path, lst_error_t *error);
    lst_status_t (*builder_finish)(lst_builder_t *builder, lst_index_t **index, lst_error_t *error);
    void (*builder_free)(lst_builder_t *builder);
    lst_status_t (*merge)(const char *const *paths, size_t count,
                          const lst_build_options_t *options, lst_index_t **index,
                          lst_error_t *error);
    lst_status_t (*index_load)(const char *path, const lst_build_options_t *options,
                               lst_index_t **index, lst_error_t *error);

    /* index.h: opening an index, listing its sequences and fetching their symbols */
    lst_status_t (*index_open)(const char *path, lst_index_t **index, lst_error_t *error);
    void (*index_close)(lst_index_t *index);
    lst_status_t (*index_check)(const lst_index_t *index, lst_error_t *error);
    const lst_stats_t *(*index_stats)(const lst_index_t *index);
    lst_status_t (*index_sequence)(const lst_index_t *index, uint64_t number,
                                   lst_sequence_t *sequence, lst_error_t *error);
    lst_status_t (*index_find_sequence)(const lst_index_t *index, const char *name,
                                        uint64_t *number, lst_error_t *error);
    lst_status_t (*extract)(const lst_index_t *index, const lst_region_t *region,
                            lst_strand_t strand, lst_spelling_t spelling, char *out,
                            lst_error_t *error);
    lst_status_t (*extract_batch)(const lst_index_t *index, const lst_region_t *regions,
                                  size_t count, lst_strand_t strand, lst_spelling_t spelling,
                                  char *out, lst_error_t *error);

    /* reader.h: reads from FASTA, FASTQ and BAM files */
    lst_status_t (*reader_open)(const char *path, const lst_reader_options_t *options,
                                lst_reader_t **reader, lst_error_t *error);
    lst_status_t (*reader_next)(lst_reader_t *reader, const lst_record_t **record,
                                lst_error_t *error);
    void (*reader_close)(lst_reader_t *reader);

    /* search.h: a workspace for each thread, whole patterns, and the positions of any match */
    lst_status_t (*workspace_new)(const lst_index_t *index, lst_workspace_t **workspace,
                                  lst_error_t *error);
    void (*workspace_free)(lst_workspace_t *workspace);
    lst_status_t (*find)(lst_workspace_t *workspace, lst_query_t pattern, lst_strand_t strand,
                         lst_match_t *match, lst_error_t *error);
    lst_status_t (*find_batch)(lst_workspace_t *workspace, const lst_query_t *patterns,
                               size_t count, lst_strand_t strand, lst_match_t *matches,
                               lst_error_t *error);
    lst_status_t (*longest_prefix)(lst_workspace_t *workspace, lst_query_t pattern,
                                   lst_strand_t strand, lst_match_t *match, lst_error_t *error);
    lst_status_t (*longest_prefix_batch)(lst_workspace_t *workspace, const lst_query_t *patterns,
                                         size_t count, lst_strand_t strand, lst_match_t *matches,
                                         lst_error_t *error);
    lst_status_t (*locate)(const lst_index_t *index, const lst_slice_t *slice, lst_hit_t *hits,
                           lst_error_t *error);
    lst_status_t (*locate_batch)(const lst_index_t *index, const lst_slice_t *slices, size_t count,
                                 lst_hit_t *hits, lst_error_t *error);
    lst_status_t (*list_hits)(lst_workspace_t *workspace, const lst_match_t *matches, size_t count,
                              uint64_t max_hits, lst_listing_fn receive, void *context,
                              lst_error_t *error);

    /* seed.h: SMEMs, MEMs, k-mers and matching statistics */
    lst_status_t (*seed)(lst_workspace_t *workspace, lst_query_t query,
                         const lst_seed_options_t *options, lst_seeds_t *seeds, lst_error_t *error);
    lst_status_t (*seed_batch)(lst_workspace_t *workspace, const lst_query_t *queries, size_t count,
                               const lst_seed_options_t *options, lst_seeds_t *seeds,
                               lst_error_t *error);

    /* Since version 2. index.h */
    uint64_t (*index_min_length)(const lst_index_t *index);

    /* Since version 3. index.h and reader.h */
    lst_status_t (*extract_packed)(const lst_index_t *index, const lst_region_t *regions,
                                   size_t count, uint8_t *out, lst_gap_fn gap, void *context,
                                   lst_error_t *error);
    const char *(*reader_sam_header)(const lst_reader_t *reader);

    /* seed.h: all three rounds of a mapper's seeding */
    lst_status_t (*seed_rounds)(lst_workspace_t *workspace, const lst_query_t *queries,
                                size_t count, const lst_seed_options_t *options, lst_seeds_t *seeds,
                                lst_error_t *error);
} lst_plugin_t;

/** The plugin's one symbol. Returns a constant table with at least the entries of `version`, or
 * NULL if `version` is 0 or newer than the plugin. The table lasts until dlclose. */
LST_API const lst_plugin_t *lst_plugin_api(uint32_t version);

typedef const lst_plugin_t *(*lst_plugin_api_fn)(uint32_t version);

#ifdef __cplusplus
}
#endif
#endif
