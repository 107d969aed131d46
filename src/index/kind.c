#include "index/kind.h"

#include "index/format.h"

enum {
    TEXT_ABILITIES = LST_CAN_EXTRACT | LST_CAN_SEARCH | LST_CAN_START_ANYWHERE,
    TRIE_ABILITIES = TEXT_ABILITIES | LST_CAN_MATCH | LST_CAN_SEED,
};

static const kind_t kinds[] = {
    {LST_INDEX_FULL, "full", FIRST_VERSION, .has_trie = true, .is_grown = true,
     .has_fast_links = true, .abilities = TRIE_ABILITIES},
    {LST_INDEX_SPARSE, "sparse", EXTENDED_VERSION, .has_trie = true, .has_anchors = true,
     .abilities = TRIE_ABILITIES},
    {LST_INDEX_COLLECTION, "collection", COLLECTION_VERSION, .has_trie = true,
     .has_fast_links = true, .has_anchors = true, .has_forks = true, .abilities = TRIE_ABILITIES},
    {LST_INDEX_WORDS, "words", EXTENDED_VERSION, .has_trie = true, .has_word_starts = true,
     .abilities = LST_CAN_EXTRACT | LST_CAN_SEARCH | LST_CAN_MATCH,
     .limit = "knows only where words start on the + strand",
     .remedy = "index again without --words"},
    {LST_INDEX_SEQUENCES, "sequences", .abilities = TEXT_ABILITIES, .limit = "has no trie",
     .remedy = "build it without sequences_only"},
    {LST_INDEX_NAMES, "names", .limit = "holds only the names of the sequences",
     .remedy = "index the file"},
};

const kind_t *lsti_kind(uint64_t id)
{
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (kinds[i].id == id)
            return &kinds[i];
    return NULL;
}

const kind_t *lsti_kind_to_build(const lst_build_options_t *options)
{
    return lsti_kind(options->sequences_only ? LST_INDEX_SEQUENCES
                     : options->words        ? LST_INDEX_WORDS
                     : options->collection   ? LST_INDEX_COLLECTION
                     : options->sparse       ? LST_INDEX_SPARSE
                                             : LST_INDEX_FULL);
}
