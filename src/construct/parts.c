#include "construct/parts.h"

#include "construct/builder.h"
#include "index/index.h"
#include "io/format/letters.h"

#include <sys/stat.h>
#include <unistd.h>

enum {
    CONTEXT = 2, /* symbols before an owned start: an enzyme also cuts after a first M */
    SPARE = 1,   /* with the one that every owned hit has after it, for an enzyme that reads two */
    PIECE_WEIGHT = 64,      /* what a piece adds to the size of its part */
    MOST_AT_ONCE = 1 << 16, /* symbols from the reader, so that they stay in the cache */
    USUAL_COMPRESSION = 4,
    USUAL_SYMBOLS = 100000000, /* of a pipe */
};

struct parts {
    parts_facts_t facts;
    lst_builder_t *builder; /* only holds the options */
    lst_reader_t *reader;
    input_t opening;       /* the records that told the alphabet, */
    record_piece_t latest; /* and the piece after them */
    size_t replayed;       /* how many of those have been cut */

    uint64_t part_size, context, longest_hit;
    bool is_circular;
    lst_builder_t *names; /* is given an empty sequence for each */
    bool is_open;         /* the latest sequence goes on in the next part */
    VECTOR(char) head, overlap;
    VECTOR(uint32_t) lengths;
};

static void estimate_length(parts_t *parts, const char *path)
{
    parts_facts_t *facts = &parts->facts;
    struct stat file;
    bool has_size =
        (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &file) : stat(path, &file)) == 0 &&
        S_ISREG(file.st_mode) && (uint64_t)file.st_size >= parts->opening.sampled;
    facts->most_symbols = LST_MAX_SYMBOLS;
    facts->likely_symbols = has_size ? (uint64_t)file.st_size : USUAL_SYMBOLS;
    if (!parts->latest.record)
        facts->most_symbols = facts->likely_symbols = parts->opening.sampled;
    else if (has_size && lsti_reader_is_compressed(parts->reader))
        facts->likely_symbols *= USUAL_COMPRESSION;
    else if (has_size)
        facts->most_symbols = min_u64(facts->likely_symbols, LST_MAX_SYMBOLS);
}

static lst_status_t open_parts(parts_t *parts, const char *path, const lst_build_options_t *given,
                               lst_error_t *error)
{
    TRY(lst_builder_new(given, &parts->builder, error));
    lst_build_options_t *options = &parts->builder->options;
    lst_reader_options_t reading = lsti_builder_reading(parts->builder);
    TRY(lst_reader_open(path, &reading, &parts->reader, error));
    TRY(lsti_input_peek(&parts->opening, parts->reader, &parts->latest, error));
    if (options->alphabet == LST_ALPHABET_AUTO)
        options->alphabet = lsti_detect_alphabet(parts->opening.sample);
    parts->facts = (parts_facts_t){lsti_reader_name(parts->reader), .options = options};
    estimate_length(parts, path);
    return LST_OK;
}

lst_status_t lsti_parts_open(const char *path, const lst_build_options_t *options, parts_t **parts,
                             lst_error_t *error)
{
    *parts = calloc(1, sizeof **parts);
    lst_status_t status = *parts ? open_parts(*parts, path, options, error) : FAIL_MEMORY(error);
    if (status != LST_OK) {
        lsti_parts_free(*parts);
        *parts = NULL;
    }
    return status;
}

const parts_facts_t *lsti_parts_facts(const parts_t *parts)
{
    return &parts->facts;
}

static lst_status_t hand_over(parts_t *parts, lst_builder_t *builder, lst_error_t *error)
{
    const char *file = lsti_reader_name(parts->reader);
    for (size_t i = 0; i < parts->opening.waiting.count; i++)
        TRY(lsti_input_record(&builder->input, &parts->opening.waiting.at[i].record, file, error));
    if (parts->latest.record && parts->latest.is_last)
        TRY(lsti_input_record(&builder->input, parts->latest.record, file, error));
    TRY(lsti_input_rest(&builder->input, parts->reader, error));
    lst_reader_close(parts->reader); /* it holds the longest record */
    parts->reader = NULL;
    parts->facts.name = "";
    return LST_OK;
}

lst_status_t lsti_parts_index(parts_t *parts, bool sequences_only, lst_index_t **index,
                              lst_error_t *error)
{
    lst_build_options_t options = *parts->facts.options;
    options.sequences_only |= sequences_only;
    lst_builder_t *builder;
    TRY(lst_builder_new(&options, &builder, error));
    lst_status_t status = hand_over(parts, builder, error);
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    lst_builder_free(builder);
    return status;
}

lst_status_t lsti_begin_parts(parts_t *parts, uint64_t part_size, uint64_t context,
                              uint64_t longest_hit, bool is_circular, lst_error_t *error)
{
    const lst_build_options_t *given = parts->facts.options;
    parts->part_size = part_size;
    parts->context = CONTEXT + context;
    parts->longest_hit = longest_hit;
    parts->is_circular = is_circular;
    lst_build_options_t options = {.size = sizeof options,
                                   .memory = LST_MAX_SYMBOLS,
                                   .warn = given->warn,
                                   .context = given->context,
                                   .alphabet = given->alphabet,
                                   .sequences_only = true};
    return lst_builder_new(&options, &parts->names, error);
}

static lst_status_t read_on(parts_t *parts, record_piece_t *read, lst_error_t *error)
{
    size_t number = parts->replayed++;
    if (number > parts->opening.waiting.count)
        return lsti_reader_next_piece(parts->reader, MOST_AT_ONCE, read, error);
    *read = parts->latest;
    if (number < parts->opening.waiting.count) {
        const lst_record_t *record = &parts->opening.waiting.at[number].record;
        *read = (record_piece_t){record, record->symbols, record->length, true};
    }
    return LST_OK;
}

/* The reader has seen to it that a record holds only letters of one alphabet or the other. */
static lst_status_t refuse_residues(const parts_t *parts, const record_piece_t *read,
                                    lst_error_t *error)
{
    const lst_record_t *record = read->record;
    if (parts->facts.options->alphabet != LST_ALPHABET_DNA || record->protein_line == 0)
        return LST_OK;
    size_t at = 0;
    while (at + 1 < read->count && !is_protein_only(read->symbols[at]))
        at++;
    char place[PLACE_SIZE];
    return lsti_fail_foreign(
        lsti_record_place(place, record, lsti_reader_name(parts->reader), record->protein_line),
        (uint8_t)read->symbols[at], record->length - read->count + at, error);
}

static bool extend_piece(part_t *part, const char *letters, size_t count)
{
    vector_last(&part->pieces)->length += count;
    return vector_append(&part->letters, letters, count);
}

static lst_status_t add_to_part(parts_t *parts, part_t *part, const record_piece_t *read,
                                lst_error_t *error)
{
    TRY(refuse_residues(parts, read, error));
    if (!parts->is_open) {
        lst_record_t name = *read->record;
        name.symbols = "";
        name.length = 0;
        TRY(lsti_builder_add_record(parts->names, &name, lsti_reader_name(parts->reader), error));
        parts->head.count = 0;
        if (!vector_push(&parts->lengths, 0) ||
            !vector_push(&part->pieces,
                         (piece_t){parts->lengths.count - 1, .first = part->letters.count}))
            return FAIL_MEMORY(error);
    }
    size_t for_head =
        parts->is_circular ? min_u64(read->count, parts->longest_hit - parts->head.count) : 0;
    if (!extend_piece(part, read->symbols, read->count) ||
        !vector_append(&parts->head, read->symbols, for_head))
        return FAIL_MEMORY(error);
    parts->facts.symbols_cut += read->count;
    parts->is_open = !read->is_last;
    piece_t *piece = vector_last(&part->pieces);
    piece->own_end = piece->length;
    piece->longest_hit = *vector_last(&parts->lengths) = (uint32_t)read->record->length;
    return parts->is_open || extend_piece(part, parts->head.at, parts->head.count)
               ? LST_OK
               : FAIL_MEMORY(error);
}

static bool is_full(const parts_t *parts, const part_t *part)
{
    return part->letters.count + part->pieces.count * PIECE_WEIGHT >= parts->part_size &&
           (!parts->is_open ||
            vector_last(&part->pieces)->length > 2 * (parts->longest_hit + SPARE) + parts->context);
}

lst_status_t lsti_next_part(parts_t *parts, part_t *part, lst_error_t *error)
{
    size_t overlap = parts->longest_hit + SPARE + parts->context;
    part->letters.count = part->pieces.count = 0;
    if (parts->is_open &&
        (!vector_push(&part->pieces,
                      (piece_t){parts->lengths.count - 1, *vector_last(&parts->lengths) - overlap,
                                .own_start = parts->context}) ||
         !extend_piece(part, parts->overlap.at, overlap)))
        return FAIL_MEMORY(error);
    while (!is_full(parts, part)) {
        record_piece_t read;
        TRY(read_on(parts, &read, error));
        if (!read.record)
            return LST_OK;
        TRY(add_to_part(parts, part, &read, error));
    }
    if (!parts->is_open)
        return LST_OK;
    vector_last(&part->pieces)->own_end -= parts->longest_hit + SPARE;
    parts->overlap.count = 0;
    return vector_append(&parts->overlap, part->letters.at + part->letters.count - overlap, overlap)
               ? LST_OK
               : FAIL_MEMORY(error);
}

lst_status_t lsti_pack_part(const part_t *part, lst_alphabet_t alphabet, lst_index_t **index,
                            lst_error_t *error)
{
    lst_build_options_t options = {.size = sizeof options,
                                   .memory = LST_MAX_SYMBOLS,
                                   .alphabet = alphabet,
                                   .sequences_only = true};
    lst_builder_t *builder;
    TRY(lst_builder_new(&options, &builder, error));
    lst_status_t status = LST_OK;
    for (size_t i = 0; status == LST_OK && i < part->pieces.count; i++) {
        const piece_t *piece = &part->pieces.at[i];
        lst_record_t record = {.header = "",
                               .symbols = piece->length ? part->letters.at + piece->first : "",
                               .length = piece->length};
        status = lsti_builder_add_record(builder, &record, NULL, error);
    }
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    lst_builder_free(builder);
    return status;
}

lst_status_t lsti_parts_names(parts_t *parts, lst_index_t **index, lst_error_t *error)
{
    TRY(lst_builder_finish(parts->names, index, error));
    lsti_keep_names(*index, parts->lengths.at);
    return LST_OK;
}

void lsti_part_free(part_t *part)
{
    vector_free(&part->letters);
    vector_free(&part->pieces);
}

void lsti_parts_free(parts_t *parts)
{
    if (!parts)
        return;
    lst_builder_free(parts->builder);
    lst_reader_close(parts->reader);
    lsti_input_free(&parts->opening);
    lst_builder_free(parts->names);
    vector_free(&parts->head);
    vector_free(&parts->overlap);
    vector_free(&parts->lengths);
    free(parts);
}
