#include "construct/sequence_table.h"

#include "base/sort.h"
#include "index/index.h"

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

void lsti_sequences_start(sequence_table_t *sequences, alphabet_t alphabet)
{
    uint8_t codes[256];
    lsti_reference_codes(alphabet, codes);
    for (unsigned byte = 0; byte < 256; byte++)
        sequences->letters[byte] = describe_letter(alphabet, byte, codes[byte]);
    sequences->alphabet = alphabet;
    sequences->style = STYLE_AT_FIRST;
}

static bool change_style(sequence_table_t *sequences, letter_t letter, uint64_t position)
{
    sequences->style = (sequences->style & ~(unsigned)letter.decided) | letter.style;
    return vector_push(&sequences->marks, position << STYLE_BITS | sequences->style);
}

typedef uint8_t letter_lanes_t __attribute__((vector_size(16)));
typedef uint16_t letter_pairs_t __attribute__((vector_size(16)));
typedef uint8_t packed_codes_t __attribute__((vector_size(8)));

/* Stores the codes of 16 bases at a time, for as long as they are written in `style`, and returns
 * how many those were. */
static inline uint64_t add_plain_bases(uint8_t *codes, const uint8_t *letters, uint64_t length,
                                       unsigned style)
{
    const letter_lanes_t lower =
        (letter_lanes_t){0} + (uint8_t)(style & STYLE_LOWER_CASE ? 'a' - 'A' : 0);
    const letter_lanes_t last = lower + (uint8_t)(style & STYLE_URACIL ? 'U' : 'T');
    uint64_t done = 0;
    for (letter_lanes_t some; done + sizeof some <= length; done += sizeof some) {
        memcpy(&some, letters + done, sizeof some);
        letter_lanes_t own =
            (letter_lanes_t)(((some == lower + 'A') & 1) | ((some == lower + 'C') & 2) |
                             ((some == lower + 'G') & 3) | ((some == last) & 4));
        uint64_t others[2];
        memcpy(others, &(letter_lanes_t[]){(letter_lanes_t)(own == 0)}, sizeof others);
        if (others[0] | others[1])
            break;
        letter_pairs_t pairs = (letter_pairs_t)own;
        packed_codes_t packed = __builtin_convertvector(pairs | pairs >> 4, packed_codes_t);
        memcpy(codes + done / 2, &packed, sizeof packed);
    }
    return done;
}

SPECIALISED lst_status_t add_symbols(alphabet_t alphabet, sequence_table_t *sequences,
                                     const lst_record_t *record, uint64_t *foreign)
{
    uint8_t *codes = sequences->codes.at;
    const uint8_t *symbols = (const uint8_t *)record->symbols;
    uint64_t start = sequences->positions - sequences->forgotten, length = record->length;
    uint64_t matchable = 0, runs = 0;
    unsigned style = sequences->style;
    for (uint64_t i = 0, previous = GAP; i < length; i++) {
        if (is_dna(alphabet) && previous != GAP && (start + i) % 2 == 0) {
            uint64_t plain =
                add_plain_bases(codes + (start + i) / 2, symbols + i, length - i - 1, style);
            matchable += plain;
            i += plain;
        }
        letter_t letter = sequences->letters[symbols[i]];
        if (UNLIKELY(letter.code == FOREIGN)) {
            *foreign = i;
            return LST_ERR_INPUT;
        }
        if (UNLIKELY((style & letter.decided) != letter.style)) {
            if (!change_style(sequences, letter, sequences->positions + i))
                return LST_ERR_MEMORY;
            style = sequences->style;
        }
        uint64_t bit = (start + i) * code_bits(alphabet);
        codes[bit / 8] |= (uint8_t)(letter.code << bit % 8);
        matchable += letter.code != GAP;
        runs += (letter.code != GAP) & (previous == GAP);
        previous = letter.code;
        /* More of one gap letter, as in a long stretch of N, change nothing. */
        while (UNLIKELY(previous == GAP) && i + sizeof(uint64_t) < length &&
               load64(symbols + i) == load64(symbols + i + 1))
            i += sizeof(uint64_t);
    }
    *vector_last(&sequences->matchable_in) = (uint32_t)matchable;
    sequences->matchable += matchable;
    sequences->runs += runs;
    return LST_OK;
}

static bool add_header(sequence_table_t *sequences, const lst_record_t *record)
{
    size_t start = sequences->headers.count, rest = record->header_length - record->name_length;
    if (!vector_resize(&sequences->headers, start + record->header_length + 2))
        return false;
    char *name = sequences->headers.at + start, *description = name + record->name_length + 1;
    memcpy(name, record->header, record->name_length);
    memcpy(description, record->header + record->name_length, rest);
    name[record->name_length] = description[rest] = '\0';
    return vector_push(&sequences->entries, (sequence_entry_t){sequences->positions, start});
}

lst_status_t lsti_sequences_add(sequence_table_t *sequences, const lst_record_t *record,
                                uint64_t *foreign)
{
    uint64_t end = sequences->positions + record->length + 1;
    if (!lsti_pages_reserve(&sequences->codes,
                            text_bytes(sequences->alphabet, end - sequences->forgotten)) ||
        !add_header(sequences, record) || !vector_push(&sequences->matchable_in, 0))
        return LST_ERR_MEMORY;
    if (record->symbols)
        TRY(is_dna(sequences->alphabet) ? add_symbols(DNA, sequences, record, foreign)
                                        : add_symbols(PROTEIN, sequences, record, foreign));
    else if (!change_style(sequences, sequences->letters['N'], sequences->positions))
        return LST_ERR_MEMORY;
    sequences->positions = end;
    return LST_OK;
}

bool lsti_sequences_resume(sequence_table_t *sequences, const lst_index_t *index)
{
    spelling_t spelling = spelling_of(index);
    sequences->positions = sequences->forgotten = index->header.positions;
    sequences->matchable = index->stats.matchable;
    sequences->runs = index->header.runs;
    if (spelling.count > 0)
        sequences->style = (unsigned)low_bits(spelling.marks[spelling.count - 1], STYLE_BITS);
    return vector_append(&sequences->entries, index->sequences, index->header.sequences) &&
           vector_append(&sequences->headers, section_start(index, SECTION_HEADERS),
                         section_size(index, SECTION_HEADERS)) &&
           vector_append(&sequences->marks, spelling.marks, spelling.count);
}

void lsti_sequences_forget_text(sequence_table_t *sequences)
{
    memset(sequences->codes.at, 0,
           text_bytes(sequences->alphabet, sequences->positions - sequences->forgotten));
    sequences->forgotten = sequences->positions;
}

uint64_t lsti_sequences_bytes(const sequence_table_t *sequences)
{
    uint64_t name_order = 2 * sizeof(uint32_t) * sequences->entries.count;
    return text_bytes(sequences->alphabet, sequences->positions - sequences->forgotten) +
           vector_bytes(&sequences->entries) + vector_bytes(&sequences->matchable_in) +
           vector_bytes(&sequences->headers) + vector_bytes(&sequences->marks) + name_order;
}

static const char *name_of(const sequence_table_t *sequences, const uint32_t *number)
{
    return sequences->headers.at + sequences->entries.at[*number].header;
}

static inline bool name_precedes(const void *a, const void *b, const void *sequences)
{
    return strcmp(name_of(sequences, a), name_of(sequences, b)) < 0;
}

static void warn_of_repeated_names(const sequence_table_t *sequences, const uint32_t *order,
                                   const lst_build_options_t *options)
{
    const char *first = NULL;
    size_t repeats = 0;
    for (size_t i = 1; i < sequences->entries.count; i++)
        if (!name_precedes(&order[i - 1], &order[i], sequences) && repeats++ == 0)
            first = name_of(sequences, &order[i]);
    if (first)
        lsti_warn(options->warn, options->context,
                  "%zu %s an earlier name, such as '%.200s'; all are kept, but their hits cannot "
                  "be told apart by name",
                  repeats, repeats == 1 ? "sequence repeats" : "sequences repeat", first);
}

static lst_status_t write_section(writer_t *writer, header_t *header, section_id_t id,
                                  const void *bytes, size_t size, lst_error_t *error)
{
    stream_t stream = section_stream(writer, header, id);
    lsti_stream_write(&stream, bytes, size);
    return lsti_stream_close(&stream, &header->sections[id], error);
}

uint32_t *lsti_sequences_by_name(const sequence_table_t *sequences)
{
    size_t count = sequences->entries.count;
    uint32_t *order = malloc(2 * count * sizeof *order);
    if (!order)
        return NULL;
    for (size_t i = 0; i < count; i++)
        order[i] = (uint32_t)i;
    merge_sort(order, order + count, count, sizeof *order, name_precedes, sequences);
    return order;
}

static lst_status_t write_name_order(const sequence_table_t *sequences, writer_t *writer,
                                     header_t *header, const lst_build_options_t *options,
                                     lst_error_t *error)
{
    size_t count = sequences->entries.count;
    uint32_t *order = lsti_sequences_by_name(sequences);
    if (!order)
        return FAIL_MEMORY(error);
    warn_of_repeated_names(sequences, order, options);
    lst_status_t status =
        write_section(writer, header, SECTION_NAME_ORDER, order, count * sizeof *order, error);
    free(order);
    return status;
}

lst_status_t lsti_sequences_write(const sequence_table_t *sequences, writer_t *writer,
                                  header_t *header, const lst_build_options_t *options,
                                  lst_error_t *error)
{
    sequence_entry_t last = {sequences->positions, sequences->headers.count};
    stream_t stream = section_stream(writer, header, SECTION_SEQUENCES);
    lsti_stream_write(&stream, sequences->entries.at, vector_bytes(&sequences->entries));
    lsti_stream_write(&stream, &last, sizeof last);
    TRY(lsti_stream_close(&stream, &header->sections[SECTION_SEQUENCES], error));
    TRY(write_section(writer, header, SECTION_HEADERS, sequences->headers.at,
                      sequences->headers.count, error));
    TRY(write_name_order(sequences, writer, header, options, error));
    return write_section(writer, header, SECTION_SPELLING, sequences->marks.at,
                         vector_bytes(&sequences->marks), error);
}

void lsti_sequences_free(sequence_table_t *sequences)
{
    lsti_pages_free(&sequences->codes);
    vector_free(&sequences->entries);
    vector_free(&sequences->matchable_in);
    vector_free(&sequences->headers);
    vector_free(&sequences->marks);
}
