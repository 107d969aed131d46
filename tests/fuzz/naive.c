/* Builds an index and compares its answers with a naive scan. The input is a few settings, and then
 * a program that writes the sequences and the query, so that short inputs give long repeats. */
#include "construct/builder.h"

/* Tracing the scan's loops would take most of the time, and guide the fuzzer to nothing. */
#pragma clang attribute push(__attribute__((no_sanitize("coverage"))), apply_to = function)
#include "index/scan.h"
#pragma clang attribute pop

enum { MOST_LETTERS = 1500 };

typedef struct {
    const uint8_t *at, *end;
} program_t;

/* Sequences and then the query, with a line feed between them. */
typedef struct {
    char letters[MOST_LETTERS + 1];
    size_t length, breaks;
} script_t;

static size_t take(program_t *input, size_t bound)
{
    return input->at < input->end ? *input->at++ % bound : 0;
}

static void put(script_t *script, char letter)
{
    bool is_break = letter == '\n';
    if (script->length == MOST_LETTERS || (is_break && script->breaks + 1 == SCAN_SEQUENCES))
        return;
    script->letters[script->length++] = letter;
    script->breaks += is_break;
}

/* A copy may overlap itself, which gives a tandem repeat. */
static void copy(script_t *script, program_t *input, const source_t *source, bool reverse)
{
    size_t back = take(input, 256), length = take(input, 256);
    back += 256 * take(input, 8);
    size_t from = script->length - 1 - back % script->length;
    for (size_t i = 0; i < length && (!reverse || i <= from); i++) {
        int other = reverse ? meaning(source, script->letters[from - i], true) : 0;
        if (!reverse && from + i < script->length)
            put(script, script->letters[from + i]);
        else if (other)
            put(script, (char)other);
    }
}

static void run_script(script_t *script, program_t *input, const source_t *source)
{
    const char *letters = source->dna ? "ACGTACGTACGTacguUNn-R\n" : "ACDEFGHIKLMNOPQRSTUVWYayX*\n";
    while (input->at < input->end) {
        size_t code = take(input, 256);
        if (code >= 0xe0 && script->length > 0)
            copy(script, input, source, code >= 0xf8);
        else
            put(script, letters[code % strlen(letters)]);
    }
}

static lst_index_t *build(const source_t *source, budget_t limits, bool is_collection)
{
    lst_build_options_t options = {.size = sizeof options,
                                   .memory = UINT64_C(1) << 30,
                                   .sparse = is_collection ? 0 : limits.min_length,
                                   .collection = is_collection ? limits.min_length : 0,
                                   .alphabet =
                                       source->dna ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN};
    lst_builder_t *builder;
    lst_index_t *index;
    INSIST(lst_builder_new(&options, &builder, NULL) == LST_OK);
    limits.bytes = options.memory;
    limits.kind = builder->budget.kind;
    builder->budget = limits;
    for (size_t number = 0; number < source->count; number++) {
        const char *letters = source->text + source->starts[number];
        INSIST(lst_builder_add(builder, "s", letters, strlen(letters), NULL) == LST_OK);
    }
    INSIST(lst_builder_finish(builder, &index, NULL) == LST_OK);
    lst_builder_free(builder);
    return index;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static scan_t scan;
    program_t input = {data, data + size};
    source_t source = {.dna = take(&input, 4) > 0};
    budget_t limits = {.jump_depth = (unsigned)take(&input, source.dna ? 7 : 4)};
    limits.shard_positions = take(&input, 3) * 40;
    limits.task_leaves = take(&input, 3) * 10;
    lst_search_options_t search = {.size = sizeof search, .mismatches = (uint32_t)take(&input, 4)};
    search.flags = take(&input, 2) * LST_SEARCH_CIRCULAR;
    lst_seed_options_t seed = {.size = sizeof seed, .min_length = 1 + take(&input, 48)};
    size_t kind = take(&input, 3); /* full, sparse or collection */
    if (kind > 0) {
        limits.min_length = (unsigned)((source.dna ? LST_MIN_SPARSE_DNA : LST_MIN_SPARSE_PROTEIN) +
                                       take(&input, 24));
        limits.pass_leaves = take(&input, 3) * 20;
        seed.min_length = limits.min_length + seed.min_length / 16 * (seed.min_length % 16);
    }
    seed.min_count = 1 + take(&input, 6) / 3 * (1 + take(&input, 8));
    seed.step = 1 + take(&input, 4);
    scan.strand = (lst_strand_t)take(&input, source.dna ? 3 : 2);

    script_t script = {0};
    run_script(&script, &input, &source);
    const char *rest = script.letters;
    for (const char *end; (end = strchr(rest, '\n')); rest = end + 1)
        add_source(&source, rest, (size_t)(end - rest));
    if (source.count == 0)
        return 0;

    lst_index_t *index = build(&source, limits, kind == 2);
    INSIST(lst_index_check(index, NULL) == LST_OK);
    compare_sequences(&source, index);
    scan.source = &source;
    scan.index = index;
    scan.query = (lst_query_t){rest, strnlen(rest, SCAN_QUERY)};
    INSIST(lst_workspace_new(index, &scan.workspace, NULL) == LST_OK);
    compare_query(&scan, search, seed);
    lst_workspace_free(scan.workspace);
    lst_index_close(index);
    return 0;
}
