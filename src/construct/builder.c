/* The builder's public calls: taking sequences in, within the limits and the budget. */
#include "construct/builder.h"

#include "construct/collection/collect.h"
#include "index/index.h"

#include <inttypes.h>
#include <lstrie/lstrie.h>
#include <stdio.h>

lst_status_t lsti_builder_add_record(lst_builder_t *builder, const lst_record_t *record,
                                     const char *path, lst_error_t *error)
{
    sequence_table_t *sequences = &builder->sequences;
    char place[PLACE_SIZE];
    if (sequences->entries.count == LST_MAX_SEQUENCES ||
        sequences->positions - sequences->entries.count + record->length > LST_MAX_SYMBOLS)
        return FAIL(error, LST_ERR_LIMIT,
                    "%s: an index holds at most %" PRIu64 " sequences and %" PRIu64 " symbols",
                    lsti_record_place(place, record, path, record->line), LST_MAX_SEQUENCES,
                    LST_MAX_SYMBOLS);
    if (!builder->budget.kind->has_fast_links &&
        sequences->positions + record->length > LST_MAX_SPARSE_SYMBOLS)
        return FAIL(error, LST_ERR_LIMIT,
                    "%s: a sparse or word index holds at most %" PRIu64 " symbols",
                    lsti_record_place(place, record, path, record->line), LST_MAX_SPARSE_SYMBOLS);
    uint64_t foreign = 0;
    lst_status_t status = lsti_sequences_add(sequences, record, &foreign);
    if (status == LST_ERR_INPUT)
        return lsti_fail_foreign(lsti_record_place(place, record, path, record->protein_line),
                                 (uint8_t)record->symbols[foreign], foreign, error);
    if (status != LST_OK)
        return FAIL(error, status, "%s: out of memory",
                    lsti_record_place(place, record, path, record->line));
    return builder->budget.kind->has_forks
               ? lsti_collect_record(builder, record, path, error)
               : lsti_meter_advance(&builder->meter, record->length, error);
}

static lst_status_t check_length(const budget_t *budget, uint64_t length, unsigned shortest,
                                 lst_error_t *error)
{
    if (length == 0 || (length >= shortest && length <= LST_MAX_SPARSE))
        return LST_OK;
    return FAIL(error, LST_ERR_ARGUMENT,
                "a %s index serves a length from %d to %d for DNA, or from %d for protein, and "
                "not %" PRIu64 "%s",
                budget->kind->name, LST_MIN_SPARSE_DNA, LST_MAX_SPARSE, LST_MIN_SPARSE_PROTEIN,
                length, length < shortest ? "; the full index serves any" : "");
}

static bool has_room(const lst_builder_t *builder, uint64_t length, uint64_t matchable)
{
    input_size_t size = lsti_size_of(&builder->sequences);
    lsti_add_to_size(&size, length, matchable);
    return lsti_least_budget(&builder->budget, &size) <= builder->budget.bytes;
}

/* Gaps cost little, so the letters of a sequence that may not fit are counted first. */
static bool fits_budget(const lst_builder_t *builder, const lst_record_t *record)
{
    if (has_room(builder, record->length, record->length))
        return true;
    uint64_t matchable = record->length;
    for (uint64_t i = 0; record->symbols && i < record->length; i++)
        matchable -= builder->sequences.letters[(uint8_t)record->symbols[i]].code == GAP;
    return has_room(builder, record->length, matchable);
}

lst_status_t lsti_builder_admit(lst_builder_t *builder, const lst_record_t *record,
                                const char *path, lst_error_t *error)
{
    shortfall_t *shortfall = &builder->shortfall;
    if (!falls_short(shortfall)) {
        if (builder->budget.kind->has_forks || fits_budget(builder, record))
            return lsti_builder_add_record(builder, record, path, error);
        char place[PLACE_SIZE];
        snprintf(shortfall->what, sizeof shortfall->what, "%s, of %" PRIu64 " symbols,",
                 lsti_record_place(place, record, path, record->line), record->length);
        if (!lsti_begin_shortfall(shortfall, &builder->sequences))
            return FAIL_MEMORY(error);
    }
    return lsti_add_to_shortfall(shortfall, &builder->sequences, record)
               ? lsti_meter_advance(&builder->meter, record->length, error)
               : FAIL_MEMORY(error);
}

lst_status_t lsti_builder_require_room(lst_builder_t *builder, lst_error_t *error)
{
    shortfall_t *shortfall = &builder->shortfall;
    if (!falls_short(shortfall))
        return LST_OK;
    size_t length = strlen(shortfall->what);
    if (shortfall->size.sequences > 1)
        snprintf(shortfall->what + length, sizeof shortfall->what - length,
                 " does not fit; the whole input");
    return lsti_report_shortfall(shortfall, &builder->budget, &builder->words, error);
}

static lst_status_t accept_record(void *context, const lst_record_t *record, const char *path,
                                  lst_error_t *error)
{
    lst_builder_t *builder = context;
    const sequence_table_t *sequences = &builder->sequences;
    TRY(check_length(&builder->budget, builder->budget.min_length,
                     shortest_window(sequences->alphabet), error));
    if (builder->budget.kind->has_word_starts && sequences->entries.count == 0)
        TRY(lsti_check_word_rule(&builder->words.rule, sequences->alphabet, error));
    return lsti_builder_admit(builder, record, path, error);
}

static void set_alphabet(void *context, lst_alphabet_t alphabet)
{
    lst_builder_t *builder = context;
    lsti_sequences_start(&builder->sequences, alphabet_of(alphabet));
}

static lst_status_t check_writable(const char *path, lst_error_t *error)
{
    writer_t probe = {0};
    lst_status_t status = lsti_writer_create(&probe, path, error);
    lsti_writer_discard(&probe);
    return status;
}

static lst_status_t configure(lst_builder_t *builder, const lst_build_options_t *given,
                              lst_error_t *error)
{
    lst_build_options_t *options = &builder->options;
    TRY(lsti_read_options(options, sizeof *options, given, error));
    if (options->alphabet > LST_ALPHABET_PROTEIN)
        return FAIL(error, LST_ERR_ARGUMENT, "unknown alphabet %" PRIu32, options->alphabet);
    if (options->collection && (options->sparse || options->words || options->sequences_only))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "a collection index cannot be sparse too, or of words, or without a trie");
    const kind_t *kind = builder->budget.kind = lsti_kind_to_build(options);
    uint64_t length = options->collection ? options->collection : options->sparse;
    TRY(check_length(&builder->budget, length,
                     shortest_window(options->alphabet == LST_ALPHABET_DNA ? DNA : PROTEIN),
                     error));
    if (options->sequences_only && options->path)
        return FAIL(error, LST_ERR_ARGUMENT, "sequences without a trie are kept only in memory");
    if (options->words && (options->sparse || options->sequences_only))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "a word index cannot be sparse too, or without a trie");
    if (options->words)
        TRY(lsti_word_starts_init(&builder->words, options->words, error));
    builder->budget.min_length = kind->has_anchors ? (unsigned)length : 0;
    /* Starts that were given have no suffix links, and are sorted in either order. */
    builder->budget.grows_words =
        options->words && options->words_online && has_suffix_links(&builder->words.rule);
    builder->input = (input_t){.set_alphabet = set_alphabet,
                               .accept = accept_record,
                               .context = builder,
                               .alphabet_is_known = options->alphabet != LST_ALPHABET_AUTO};
    if (builder->input.alphabet_is_known)
        set_alphabet(builder, (lst_alphabet_t)options->alphabet);
    options->threads = (uint32_t)min_u64(max_u64(options->threads, 1), MOST_THREADS);
    builder->budget.bytes = options->memory ? options->memory : lst_default_memory();
    builder->budget.holds_index = !options->path;
    builder->meter = (meter_t){.pool = IDLE_POOL, .options = options};
    if (!options->path)
        return LST_OK;
    options->path = builder->path = strdup(options->path);
    return builder->path ? check_writable(builder->path, error) : FAIL_MEMORY(error);
}

lst_status_t lst_builder_new(const lst_build_options_t *options, lst_builder_t **builder,
                             lst_error_t *error)
{
    *builder = calloc(1, sizeof **builder);
    lst_status_t status = *builder ? configure(*builder, options, error) : FAIL_MEMORY(error);
    if (status != LST_OK) {
        lst_builder_free(*builder);
        *builder = NULL;
    }
    return status;
}

lst_status_t lsti_builder_new_grown(const lst_build_options_t *options, grown_trie_t trie,
                                    uint64_t taken, lst_builder_t **builder, lst_error_t *error)
{
    TRY(lst_builder_new(options, builder, error));
    budget_t *budget = &(*builder)->budget;
    budget->taken = taken;
    budget->is_grown_already = trie.attach && budget->kind->is_grown;
    if (budget->is_grown_already) /* any other kind takes only the sequences from the trie */
        (*builder)->grown = trie;
    return LST_OK;
}

void lst_builder_free(lst_builder_t *builder)
{
    if (!builder)
        return;
    lsti_input_free(&builder->input);
    lsti_sequences_free(&builder->sequences);
    lsti_word_starts_free(&builder->words);
    lsti_grower_free(&builder->grower);
    free(builder->shortfall.counts);
    free(builder->path);
    free(builder);
}

static lst_status_t require_unspent(const lst_builder_t *builder, lst_error_t *error)
{
    if (builder->spent)
        return FAIL(error, LST_ERR_ARGUMENT, "a builder that failed or finished can only be freed");
    return LST_OK;
}

static lst_status_t note_outcome(lst_builder_t *builder, lst_status_t status)
{
    builder->spent |= status != LST_OK;
    return status;
}

static lst_status_t add_from_memory(lst_builder_t *builder, const char *header, const char *symbols,
                                    uint64_t length, lst_error_t *error)
{
    lst_record_t record;
    TRY(lsti_record_from_header(header, &record, error));
    if (!symbols && length > 0)
        return FAIL(error, LST_ERR_ARGUMENT, "a sequence needs its symbols");
    if (length > LST_MAX_SEQUENCE_LENGTH)
        return FAIL(error, LST_ERR_LIMIT, "sequence '%.200s': the limit is %" PRIu64 " symbols",
                    record.header, LST_MAX_SEQUENCE_LENGTH);
    record.symbols = symbols ? symbols : "";
    record.length = length;
    return lsti_input_record(&builder->input, &record, NULL, error);
}

lst_status_t lst_builder_add(lst_builder_t *builder, const char *header, const char *symbols,
                             uint64_t length, lst_error_t *error)
{
    TRY(require_unspent(builder, error));
    return note_outcome(builder, add_from_memory(builder, header, symbols, length, error));
}

lst_status_t lst_builder_add_starts(lst_builder_t *builder, uint64_t number, const uint64_t *starts,
                                    size_t count, lst_error_t *error)
{
    TRY(require_unspent(builder, error));
    if (!is_given(&builder->words.rule))
        return FAIL(error, LST_ERR_ARGUMENT, "starts of words need the rule \"given\"");
    for (size_t i = 0; i < count; i++)
        if (!vector_push(&builder->words.given, (given_start_t){number, starts[i]}))
            return note_outcome(builder, FAIL_MEMORY(error));
    return LST_OK;
}

lst_reader_options_t lsti_builder_reading(const lst_builder_t *builder)
{
    return (lst_reader_options_t){
        .size = sizeof(lst_reader_options_t),
        .warn = builder->options.warn,
        .context = builder->options.context,
        .keep_length = longest_to_keep(&builder->budget, builder->budget.bytes),
        .role = LST_ROLE_REFERENCE,
    };
}

static lst_status_t add_files(lst_builder_t *builder, input_files_t files, lst_error_t *error)
{
    TRY(require_unspent(builder, error));
    lst_reader_options_t options = lsti_builder_reading(builder);
    return note_outcome(builder, lsti_input_files(&builder->input, files, &options, error));
}

lst_status_t lst_builder_add_file(lst_builder_t *builder, const char *path, lst_error_t *error)
{
    return add_files(builder, (input_files_t){&path, 1, .are_labelled = false}, error);
}

lst_status_t lst_builder_add_labelled_files(lst_builder_t *builder, const char *const *paths,
                                            size_t count, lst_error_t *error)
{
    return add_files(builder, (input_files_t){paths, count, .are_labelled = true}, error);
}

static lst_status_t run_build(lst_builder_t *builder, build_t *build, lst_index_t **index,
                              lst_error_t *error)
{
    const sequence_table_t *sequences = &builder->sequences;
    TRY(lsti_input_flush(&builder->input, error));
    TRY(lsti_builder_require_room(builder, error));
    if (sequences->entries.count == 0)
        return FAIL(error, LST_ERR_ARGUMENT, "an index needs at least one sequence");
    if (builder->budget.kind->has_forks)
        return lsti_finish_collection(builder, index, error);
    if (build->grown.attach && sequences->positions > LST_MAX_SEQUENCE_LENGTH + 1)
        return FAIL(error, LST_ERR_LIMIT, "one trie holds at most %" PRIu64 " symbols",
                    LST_MAX_SEQUENCE_LENGTH);
    shard_t whole = {.end = sequences->positions, .leaves = sequences->matchable};
    if (build->grown.attach && !vector_push(&build->plan.shards, whole))
        return FAIL_MEMORY(error);
    TRY(lsti_build_start(build, &builder->budget, error));
    TRY(lsti_build_grow(build, error));
    return lsti_build_finish(build, index, error);
}

lst_status_t lst_builder_finish(lst_builder_t *builder, lst_index_t **index, lst_error_t *error)
{
    if (index)
        *index = NULL;
    TRY(require_unspent(builder, error));
    builder->spent = true;
    build_t build = build_of(builder);

    lst_status_t status = run_build(builder, &build, index, error);
    builder->steps = build.steps + builder->grower.steps;
    lsti_build_free(&build);
    lsti_sequences_free(&builder->sequences);
    return status;
}

static lst_status_t open_and_warn(const char *path, const lst_build_options_t *given,
                                  lst_index_t **index, lst_error_t *error)
{
    TRY(lst_index_open(path, index, error));
    lst_build_options_t options;
    if (*(*index)->stats.warning &&
        lsti_read_options(&options, sizeof options, given, NULL) == LST_OK)
        lsti_warn(options.warn, options.context, "%s: %s", (*index)->name, (*index)->stats.warning);
    return LST_OK;
}

lst_status_t lst_index_load(const char *path, const lst_build_options_t *options,
                            lst_index_t **index, lst_error_t *error)
{
    if (!path || lsti_looks_like_index(path))
        return open_and_warn(path, options, index, error);
    lst_builder_t *builder;
    *index = NULL;
    TRY(lst_builder_new(options, &builder, error));
    lst_status_t status = lst_builder_add_file(builder, path, error);
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    lst_builder_free(builder);
    return status;
}
