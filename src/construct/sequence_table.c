#include "construct/sequence_table.h"

#include "base/sort.h"
#include "base/status.h"

/* Words are loaded from up to this far past the last position. */
enum { TEXT_SLACK = 32 };

static letter_t describe_letter(alphabet_t alphabet, unsigned byte, uint8_t code)
{
    letter_t letter = {.code = code};
    bool lower = byte >= 'a' && byte <= 'z';
    unsigned upper = lower ? byte - 'a' + 'A' : byte;
    if (upper >= 'A' && upper <= 'Z') {
        letter.decided |= STYLE_LOWER_CASE;
        letter.style |= lower ? STYLE_LOWER_CASE : 0;
    }
    if (code == GAP) {
        letter.decided |= STYLE_GAP_LETTER;
        letter.style |= (uint16_t)upper;
    }
    if (is_dna(alphabet) && (upper == 'T' || upper == 'U')) {
        letter.decided |= STYLE_URACIL;
        letter.style |= upper == 'U' ? STYLE_URACIL : 0;
    }
    return letter;
}

void lsti_catalog_start(catalog_t *catalog, alphabet_t alphabet)
{
    uint8_t codes[256];
    lsti_reference_codes(alphabet, codes);
    for (unsigned byte = 0; byte < 256; byte++)
        catalog->letters[byte] = describe_letter(alphabet, byte, codes[byte]);
    catalog->alphabet = alphabet;
    catalog->style = STYLE_AT_FIRST;
}

static bool change_style(catalog_t *catalog, letter_t letter, uint64_t position)
{
    catalog->style = (catalog->style & ~(unsigned)letter.decided) | letter.style;
    return vector_push(&catalog->marks, position << STYLE_BITS | catalog->style);
}

SPECIALISED lst_status_t add_symbols(alphabet_t alphabet, catalog_t *catalog,
                                     const lst_record_t *record, uint64_t *foreign)
{
    uint8_t *codes = catalog->codes.at;
    const uint8_t *symbols = (const uint8_t *)record->symbols;
    uint64_t start = catalog->positions, length = record->length, matchable = 0, runs = 0;
    unsigned style = catalog->style;
    for (uint64_t i = 0, previous = GAP; i < length; i++) {
        letter_t letter = catalog->letters[symbols[i]];
        if (UNLIKELY(letter.code == FOREIGN)) {
            *foreign = i;
            return LST_ERR_INPUT;
        }
        if (UNLIKELY((style & letter.decided) != letter.style)) {
            if (!change_style(catalog, letter, start + i))
                return LST_ERR_MEMORY;
            style = catalog->style;
        }
        uint64_t bit = (start + i) * code_bits(alphabet);
        codes[bit / 8] |= (uint8_t)(letter.code << bit % 8);
        matchable += letter.code != GAP;
        runs += (letter.code != GAP) & (previous == GAP);
        previous = letter.code;
    }
    *vector_last(&catalog->matchable_in) = (uint32_t)matchable;
    catalog->matchable += matchable;
    catalog->runs += runs;
    return LST_OK;
}

static bool add_header(catalog_t *catalog, const lst_record_t *record)
{
    size_t start = catalog->headers.count, rest = record->header_length - record->name_length;
    if (!vector_resize(&catalog->headers, start + record->header_length + 2))
        return false;
    char *name = catalog->headers.at + start, *description = name + record->name_length + 1;
    memcpy(name, record->header, record->name_length);
    memcpy(description, record->header + record->name_length, rest);
    name[record->name_length] = description[rest] = '\0';
    return vector_push(&catalog->sequences, (sequence_entry_t){catalog->positions, start});
}

static uint64_t text_bytes(const catalog_t *catalog, uint64_t positions)
{
    return positions * code_bits(catalog->alphabet) / 8 + TEXT_SLACK;
}

lst_status_t lsti_catalog_add(catalog_t *catalog, const lst_record_t *record, uint64_t *foreign)
{
    uint64_t end = catalog->positions + record->length + 1;
    if (!lsti_pages_reserve(&catalog->codes, text_bytes(catalog, end)) ||
        !add_header(catalog, record) || !vector_push(&catalog->matchable_in, 0))
        return LST_ERR_MEMORY;
    if (record->symbols)
        TRY(is_dna(catalog->alphabet) ? add_symbols(DNA, catalog, record, foreign)
                                      : add_symbols(PROTEIN, catalog, record, foreign));
    else if (!change_style(catalog, catalog->letters['N'], catalog->positions))
        return LST_ERR_MEMORY;
    catalog->positions = end;
    return LST_OK;
}

uint64_t lsti_catalog_bytes(const catalog_t *catalog)
{
    uint64_t name_order = 2 * sizeof(uint32_t) * catalog->sequences.count;
    return text_bytes(catalog, catalog->positions) + vector_bytes(&catalog->sequences) +
           vector_bytes(&catalog->matchable_in) + vector_bytes(&catalog->headers) +
           vector_bytes(&catalog->marks) + name_order;
}

static const char *name_of(const catalog_t *catalog, const uint32_t *number)
{
    return catalog->headers.at + catalog->sequences.at[*number].header;
}

static inline bool name_precedes(const void *a, const void *b, const void *catalog)
{
    return strcmp(name_of(catalog, a), name_of(catalog, b)) < 0;
}

static void warn_of_repeated_names(const catalog_t *catalog, const uint32_t *order,
                                   const lst_build_options_t *options)
{
    const char *first = NULL;
    size_t repeats = 0;
    for (size_t i = 1; i < catalog->sequences.count; i++)
        if (!name_precedes(&order[i - 1], &order[i], catalog) && repeats++ == 0)
            first = name_of(catalog, &order[i]);
    if (first)
        lsti_warn(options->warn, options->context,
                  "%zu %s an earlier name, such as '%.200s'; all are kept, but their hits cannot "
                  "be told apart by name",
                  repeats, repeats == 1 ? "sequence repeats" : "sequences repeat", first);
}

static lst_status_t write_section(store_t *store, header_t *header, section_id_t id,
                                  const void *bytes, size_t size, lst_error_t *error)
{
    stream_t stream = section_stream(store, header, id);
    lsti_stream_write(&stream, bytes, size);
    return lsti_stream_close(&stream, &header->sections[id], error);
}

static lst_status_t write_name_order(const catalog_t *catalog, store_t *store, header_t *header,
                                     const lst_build_options_t *options, lst_error_t *error)
{
    size_t count = catalog->sequences.count;
    uint32_t *order = malloc(2 * count * sizeof *order);
    if (!order)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        order[i] = (uint32_t)i;
    merge_sort(order, order + count, count, sizeof *order, name_precedes, catalog);
    warn_of_repeated_names(catalog, order, options);
    lst_status_t status =
        write_section(store, header, SECTION_NAME_ORDER, order, count * sizeof *order, error);
    free(order);
    return status;
}

lst_status_t lsti_catalog_write(const catalog_t *catalog, store_t *store, header_t *header,
                                const lst_build_options_t *options, lst_error_t *error)
{
    sequence_entry_t last = {catalog->positions, catalog->headers.count};
    stream_t sequences = section_stream(store, header, SECTION_SEQUENCES);
    lsti_stream_write(&sequences, catalog->sequences.at, vector_bytes(&catalog->sequences));
    lsti_stream_write(&sequences, &last, sizeof last);
    TRY(lsti_stream_close(&sequences, &header->sections[SECTION_SEQUENCES], error));
    TRY(write_section(store, header, SECTION_HEADERS, catalog->headers.at, catalog->headers.count,
                      error));
    TRY(write_name_order(catalog, store, header, options, error));
    return write_section(store, header, SECTION_SPELLING, catalog->marks.at,
                         vector_bytes(&catalog->marks), error);
}

void lsti_catalog_free(catalog_t *catalog)
{
    lsti_pages_free(&catalog->codes);
    vector_free(&catalog->sequences);
    vector_free(&catalog->matchable_in);
    vector_free(&catalog->headers);
    vector_free(&catalog->marks);
}
