/* Opening an index: checks of the header that make every later read safe. */
#include "index/index.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAGIC_BYTES = sizeof INDEX_MAGIC - 1 };

static lst_status_t fail_truncated(const lst_index_t *index, uint64_t size, lst_error_t *error)
{
    return FAIL(error, LST_ERR_TRUNCATED,
                "%s: the index is cut short after %" PRIu64 " bytes; copy or build it again",
                index->name, size);
}

static lst_status_t read_header(lst_index_t *index, uint64_t size, lst_error_t *error)
{
    header_t *header = &index->header;
    if (size == 0)
        return FAIL(error, LST_ERR_NOT_INDEX, "%s: not an index: the file is empty", index->name);
    memcpy(header, index->file.at, min_u64(size, sizeof *header));
    if (memcmp(header->preamble.magic, INDEX_MAGIC, min_u64(size, MAGIC_BYTES)) != 0)
        return FAIL(error, LST_ERR_NOT_INDEX, "%s: not an index; `lstrie index` makes one",
                    index->name);
    if (size < sizeof header->preamble)
        return fail_truncated(index, size, error);
    if (header->preamble.checksum != preamble_checksum(&header->preamble) ||
        header->preamble.version == 0)
        return FAIL_DAMAGED(error, index, "its version is unreadable");
    if (header->preamble.version > FORMAT_VERSION)
        return FAIL(error, LST_ERR_VERSION,
                    "%s: written by a newer lstrie, in format %" PRIu32 "; this one reads up to %d",
                    index->name, header->preamble.version, FORMAT_VERSION);
    if (size < sizeof *header)
        return fail_truncated(index, size, error);
    if (header->preamble.version == FIRST_VERSION)
        header->extension = (extension_t){.matchable = header->leaves};
    if (header->checksum != header_checksum(header))
        return FAIL_DAMAGED(error, index, "the header fails its checksum");
    if (size < header->file_size)
        return fail_truncated(index, size, error);
    if (size > header->file_size)
        return FAIL_DAMAGED(error, index, "bytes follow its end");
    return LST_OK;
}

/* Only a file of version 1 has no extension, and only a build in memory a kind without a version.
 */
static bool kind_is_possible(const lst_index_t *index)
{
    const header_t *header = &index->header;
    const extension_t *extension = &header->extension;
    const kind_t *kind = index->kind;
    uint32_t version = header->preamble.version;
    if (version == STOPS_VERSION && enzyme_of(&extension->words))
        version = EXTENDED_VERSION; /* whose layout it has */
    if (!kind || (kind->file_version != version && (kind->file_version > 0 || index->file.of_file)))
        return false;
    bool tape_fits = kind->has_forks        ? header->tape_symbols <= header->positions
                     : kind->has_fast_links ? header->tape_symbols <= header->leaves
                                            : header->tape_symbols == header->positions;
    bool jump_fits = (header->jump_depth == 0) == kind->has_forks;
    bool anchors_fit = kind->has_anchors
                           ? lsti_rule_is_possible(index->alphabet, &extension->rule) &&
                                 header->jump_depth <= core_length(&extension->rule)
                           : extension->rule.length == 0;
    bool words_fit = kind->has_word_starts
                         ? lsti_check_word_rule(&extension->words, index->alphabet, NULL) == LST_OK
                         : !has_words(&extension->words);
    return tape_fits && jump_fits && anchors_fit && words_fit;
}

static bool counts_are_possible(const header_t *header)
{
    return (header->alphabet == LST_ALPHABET_DNA || header->alphabet == LST_ALPHABET_PROTEIN) &&
           header->sequences >= 1 && header->sequences <= LST_MAX_SEQUENCES &&
           header->positions >= header->sequences && header->positions >> POSITION_BITS == 0 &&
           header->leaves < header->positions &&
           header->jump_depth <= deepest_jump(alphabet_of(header->alphabet));
}

static bool sections_fill_file(const header_t *header)
{
    uint64_t end = sizeof *header;
    for (section_id_t id = 0; id < SECTION_COUNT; id++) {
        const section_t *section = &header->sections[id];
        if (section->offset != section_after(end) || section->size > header->file_size)
            return false;
        end = section->offset + section->size;
    }
    return end + FILE_SLACK == header->file_size;
}

static bool sections_fit_counts(const lst_index_t *index)
{
    const header_t *header = &index->header;
    uint64_t keys = count_keys(index->alphabet, (unsigned)header->jump_depth);
    const uint64_t sizes[SECTION_COUNT] = {
        [SECTION_SEQUENCES] = (header->sequences + 1) * sizeof(sequence_entry_t),
        [SECTION_NAME_ORDER] = header->sequences * sizeof(uint32_t),
        [SECTION_TAPE_SYMBOLS] = divide_up(header->tape_symbols * index->alphabet.bits, 8),
        [SECTION_TAPE_DIRECTORY] = divide_up(header->positions, TAPE_BLOCK) * sizeof(uint64_t),
        [SECTION_LEAVES] = divide_up(header->leaves * index->tree.leaf_bits, 8),
        [SECTION_JUMP_LINES] = divide_up(keys, LINE_BUCKETS) * LINE_BYTES,
    };
    section_id_t end = index->kind->has_forks ? SECTION_TAPE_DIRECTORY : SECTION_COUNT;
    for (section_id_t id = 0; id < end; id++)
        if (sizes[id] != 0 && sizes[id] != section_size(index, id))
            return false;
    return section_size(index, SECTION_TAPE_SEGMENTS) >= SEGMENT_BYTES;
}

/* False if the sections of a collection contradict the header. */
static bool set_views(lst_index_t *index)
{
    const header_t *header = &index->header;
    index->sequences = section_start(index, SECTION_SEQUENCES);
    index->tape = (tape_t){
        .symbols = section_start(index, SECTION_TAPE_SYMBOLS),
        .segments = section_start(index, SECTION_TAPE_SEGMENTS),
        .directory = section_start(index, SECTION_TAPE_DIRECTORY),
        .symbol_count = header->tape_symbols,
        .segment_count = section_size(index, SECTION_TAPE_SEGMENTS) / SEGMENT_BYTES - 1,
        .positions = header->positions,
    };
    index->tree.records = section_start(index, SECTION_TREE);
    index->tree.leaves = section_start(index, SECTION_LEAVES);
    if (index->kind->has_forks)
        return lsti_view_collection(header, index->file.at, &index->tape, &index->collection);
    index->jump = (jump_t){
        .lines = section_start(index, SECTION_JUMP_LINES),
        .wide_lines = section_start(index, SECTION_JUMP_WIDE),
        .wide_count = section_size(index, SECTION_JUMP_WIDE) / sizeof(wide_line_t),
        .depth = (unsigned)header->jump_depth,
    };
    index->tree.size = section_size(index, SECTION_TREE);
    index->tree.leaf_count = header->leaves;
    return true;
}

static const char *warning_of(const lst_index_t *index)
{
    bool misses_stops = enzyme_of(&index->header.extension.words) &&
                        index->header.preamble.version < STOPS_VERSION &&
                        spells_stop(spelling_of(index));
    return misses_stops
               ? "the proteins hold stops (*), and this older word index has no word after "
                 "one; index again, or pass it through 'lstrie merge'"
               : "";
}

static void set_stats(lst_index_t *index)
{
    const header_t *header = &index->header;
    index->stats = (lst_stats_t){
        .format_version = header->preamble.version,
        .alphabet = header->alphabet,
        .sequences = header->sequences,
        .symbols = header->positions - header->sequences,
        .matchable = header->extension.matchable,
        .runs = header->runs,
        .shards = header->shards,
        .type1_nodes = header->type1_nodes,
        .type2_nodes = header->type2_nodes,
        .plus_nodes = header->plus_nodes,
        .fast_links = header->fast_links,
        .tape_symbols = header->tape_symbols,
        .jump_depth = header->jump_depth,
        .bytes = header->file_size,
        .leaf_bytes = section_size(index, SECTION_LEAVES),
        .tree_bytes = section_size(index, SECTION_TREE),
        .jump_bytes =
            section_size(index, SECTION_JUMP_LINES) + section_size(index, SECTION_JUMP_WIDE),
        .tape_bytes = section_size(index, SECTION_TAPE_SYMBOLS) +
                      section_size(index, SECTION_TAPE_SEGMENTS) +
                      section_size(index, SECTION_TAPE_DIRECTORY),
        .kind = header->extension.kind,
        .min_length = max_u64(index->rule.length, 1),
        .leaves = header->leaves,
        .words = lsti_describe_word_rule(&header->extension.words, index->word_rule),
        .kind_name = index->kind->name,
        .abilities = index->kind->abilities,
        .warning = warning_of(index),
    };
    if (!index->kind->has_forks)
        return;
    lst_stats_t *stats = &index->stats;
    stats->type1_nodes = stats->type2_nodes = stats->jump_bytes = 0;
    stats->leaves += header->crowded_windows;
    stats->leaf_bytes = section_size(index, SECTION_ANCHORS) + section_size(index, SECTION_WINDOWS);
    stats->tree_bytes = section_size(index, SECTION_LINKS) + section_size(index, SECTION_FORKS);
}

void lsti_keep_names(lst_index_t *index, const uint32_t *lengths)
{
    header_t *header = &index->header;
    sequence_entry_t *entries = (sequence_entry_t *)index->sequences;
    for (size_t i = 0; i < header->sequences; i++)
        entries[i + 1].start = entries[i].start + lengths[i] + 1;
    header->positions = entries[header->sequences].start;
    index->kind = lsti_kind(LST_INDEX_NAMES);
    index->stats = (lst_stats_t){.alphabet = header->alphabet,
                                 .sequences = header->sequences,
                                 .symbols = header->positions - header->sequences,
                                 .kind = index->kind->id,
                                 .words = "",
                                 .warning = "",
                                 .kind_name = index->kind->name};
}

lst_status_t lsti_require(const lst_index_t *index, uint64_t ability, const char *what,
                          lst_error_t *error)
{
    const kind_t *kind = index->kind;
    if (kind->abilities & ability)
        return LST_OK;
    if (kind->has_word_starts)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "%s is a word index (%s), which %s, and so cannot give %s; %s", index->name,
                    index->word_rule, kind->limit, what, kind->remedy);
    return FAIL(error, LST_ERR_ARGUMENT, "%s %s, and so cannot give %s; %s", index->name,
                kind->limit, what, kind->remedy);
}

static lst_status_t examine(lst_index_t *index, uint64_t size, lst_error_t *error)
{
    TRY(read_header(index, size, error));
    index->alphabet = alphabet_of(index->header.alphabet);
    index->kind = lsti_kind(index->header.extension.kind);
    index->rule = index->header.extension.rule;
    index->tree = empty_tree(index->alphabet, index->header.positions, &index->rule);
    if (!counts_are_possible(&index->header) || !kind_is_possible(index) ||
        !sections_fill_file(&index->header) || !sections_fit_counts(index) || !set_views(index))
        return FAIL_DAMAGED(error, index, "the section table contradicts the header");
    set_stats(index);
    return LST_OK;
}

lst_status_t lsti_index_adopt(pages_t *file, uint64_t size, const char *name, lst_index_t **index,
                              lst_error_t *error)
{
    size_t name_size = strlen(name) + 1;
    lst_index_t *opened = calloc(1, sizeof *opened + name_size);
    if (!opened) {
        lsti_pages_free(file);
        return FAIL_MEMORY(error);
    }
    memcpy(opened->name, name, name_size);
    opened->file = *file;
    *file = (pages_t){0};
    lst_status_t status = examine(opened, size, error);
    if (status == LST_OK)
        *index = opened;
    else
        lst_index_close(opened);
    return status;
}

static lst_status_t map_index(int fd, const char *name, lst_index_t **index, lst_error_t *error)
{
    struct stat facts;
    if (fstat(fd, &facts) != 0)
        return FAIL_ERRNO(error, "%s: cannot open", name);
    if (!S_ISREG(facts.st_mode))
        return FAIL(error, LST_ERR_NOT_INDEX, "%s: not an index: it is %s", name,
                    S_ISDIR(facts.st_mode) ? "a directory" : "a pipe or a device, not a file");
    pages_t file = {0};
    if (facts.st_size > 0 && !lsti_pages_map(&file, fd, (size_t)facts.st_size))
        return FAIL_MAPPING(error, name);
    return lsti_index_adopt(&file, file.size, name, index, error);
}

/* O_NONBLOCK, so that a named pipe without a writer is refused and not waited for. */
static int open_path(const char *path)
{
    return strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
}

lst_status_t lst_index_open(const char *path, lst_index_t **index, lst_error_t *error)
{
    if (!path || !index)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "lst_index_open needs a path and a place for the index");
    *index = NULL;
    const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
    int fd = open_path(path);
    if (fd < 0)
        return FAIL_ERRNO(error, "%s: cannot open", name);
    lst_status_t status = map_index(fd, name, index, error);
    close(fd);
    return status;
}

bool lsti_looks_like_index(const char *path)
{
    struct stat facts;
    int failed = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &facts) : stat(path, &facts);
    int fd = failed || !S_ISREG(facts.st_mode) ? -1 : open_path(path);
    if (fd < 0)
        return false;
    char magic[MAGIC_BYTES];
    ssize_t size = pread(fd, magic, sizeof magic, 0);
    close(fd);
    return size > 0 && memcmp(magic, INDEX_MAGIC, (size_t)size) == 0;
}

void lst_index_close(lst_index_t *index)
{
    if (index)
        lsti_pages_free(&index->file);
    free(index);
}

const lst_stats_t *lst_index_stats(const lst_index_t *index)
{
    return &index->stats;
}

uint64_t lst_index_min_length(const lst_index_t *index)
{
    return index->stats.min_length;
}
