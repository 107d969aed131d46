/* lstrie_seeder.so: the library behind the one symbol lst_plugin_api. */
#include <lstrie/lstrie.h>
#include <lstrie/plugin.h>

static const lst_plugin_t table = {
    .size = sizeof table,
    .api_version = LST_PLUGIN_VERSION,
    .version = lst_version,
    .status_text = lst_status_text,
    .builder_new = lst_builder_new,
    .builder_add = lst_builder_add,
    .builder_add_file = lst_builder_add_file,
    .builder_finish = lst_builder_finish,
    .builder_free = lst_builder_free,
    .merge = lst_merge,
    .index_load = lst_index_load,
    .index_open = lst_index_open,
    .index_close = lst_index_close,
    .index_check = lst_index_check,
    .index_stats = lst_index_stats,
    .index_sequence = lst_index_sequence,
    .index_find_sequence = lst_index_find_sequence,
    .extract = lst_extract,
    .extract_batch = lst_extract_batch,
    .reader_open = lst_reader_open,
    .reader_next = lst_reader_next,
    .reader_close = lst_reader_close,
    .workspace_new = lst_workspace_new,
    .workspace_free = lst_workspace_free,
    .find = lst_find,
    .find_batch = lst_find_batch,
    .longest_prefix = lst_longest_prefix,
    .longest_prefix_batch = lst_longest_prefix_batch,
    .locate = lst_locate,
    .locate_batch = lst_locate_batch,
    .list_hits = lst_list_hits,
    .seed = lst_seed,
    .seed_batch = lst_seed_batch,
    .index_min_length = lst_index_min_length,
    .extract_packed = lst_extract_packed,
    .reader_sam_header = lst_reader_sam_header,
    .seed_rounds = lst_seed_rounds,
};

const lst_plugin_t *lst_plugin_api(uint32_t version)
{
    return version >= 1 && version <= LST_PLUGIN_VERSION ? &table : NULL;
}
