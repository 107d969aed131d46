#include "search/scan/scanner.h"

#include "base/processor.h"
#include "search/match.h"

enum {
    /* Keys have so many more bits than it takes to number the pieces, so that few are present. */
    SPARE_KEY_BITS = 10,
    MOST_VARIANTS = 256, /* of one strand of a pattern; shorter pieces have fewer */
    KEYS_AT_ONCE = 512,
};

void lsti_scanner_clear(scanner_t *scanner, alphabet_t alphabet, unsigned most_mismatches)
{
    scanner->alphabet = alphabet;
    scanner->most_mismatches = most_mismatches;
    scanner->allowed.count = scanner->sought.count = 0;
}

bool lsti_scanner_add(scanner_t *scanner, size_t item, unsigned strand, const uint32_t *allowed,
                      uint32_t length)
{
    size_t start = scanner->allowed.count;
    if (!vector_resize(&scanner->allowed, start + length))
        return false;
    memcpy(scanner->allowed.at + start, allowed, length * sizeof *allowed);
    return vector_push(&scanner->sought, (sought_t){item, start, length, .strand = strand});
}

/* One empty piece is found everywhere, which serves a pattern that has no room for more. */
static pieces_t choose_pieces(const scanner_t *scanner, const sought_t *sought, unsigned longest)
{
    unsigned count = scanner->most_mismatches + 1;
    for (uint32_t length = (uint32_t)min_u64(sought->length / count, longest); length > 0;
         length--) {
        pieces_t pieces = lsti_choose_pieces(scanner->allowed.at + sought->allowed, sought->length,
                                             count, length);
        if (pieces.variants <= MOST_VARIANTS)
            return pieces;
    }
    return (pieces_t){.count = 1, .variants = 1};
}

static variant_t describe_piece(const scanner_t *scanner, uint32_t number, unsigned piece)
{
    const sought_t *sought = &scanner->sought.at[number];
    unsigned bits = scanner->alphabet.bits;
    uint32_t length = (uint32_t)min_u64(sought->length, word_symbols(scanner->alphabet));
    uint32_t start = (uint32_t)min_u64(sought->pieces.starts[piece], sought->length - length);
    variant_t variant = {.sought = number,
                         .piece = (uint8_t)piece,
                         .lead = (uint8_t)(sought->pieces.starts[piece] - start)};
    for (uint32_t i = 0; i < length; i++) {
        uint32_t set = scanner->allowed.at[sought->allowed + start + i];
        if (count_bits(set) == 1) {
            variant.word |= (uint64_t)__builtin_ctz(set) << i * bits;
            variant.care |= UINT64_C(1) << ((i + 1) * bits - 1);
        }
    }
    return variant;
}

/* Counts a pattern's variants by key, or if `placing`, puts them before the places so counted. */
static void enter_variants(scanner_t *scanner, uint32_t number, bool placing)
{
    const sought_t *sought = &scanner->sought.at[number];
    uint32_t length = sought->pieces.length;
    key_table_t *table = &scanner->tables[length];
    for (unsigned piece = 0; piece < sought->pieces.count; piece++) {
        const uint32_t *allowed =
            scanner->allowed.at + sought->allowed + sought->pieces.starts[piece];
        variant_t variant = placing ? describe_piece(scanner, number, piece) : (variant_t){0};
        uint8_t symbols[KEY_LENGTHS];
        for (bool more = lsti_first_variant(allowed, length, symbols); more;
             more = lsti_next_variant(allowed, length, symbols)) {
            uint64_t key = 0;
            for (uint32_t i = 0; i < length; i++)
                key |= (uint64_t)symbols[i] << i * scanner->alphabet.bits;
            table->present.at[key / 64] |= UINT64_C(1) << key % 64;
            if (placing)
                scanner->variants.at[--table->starts.at[key]] = variant;
            else
                table->starts.at[key]++;
        }
    }
}

static bool open_table(key_table_t *table, unsigned key_bits)
{
    size_t keys = table->variants > 0 ? (size_t)1 << key_bits : 0;
    if (!vector_resize(&table->present, keys / 64 + 1) || !vector_resize(&table->starts, keys + 1))
        return false;
    memset(table->present.at, 0, vector_bytes(&table->present));
    memset(table->starts.at, 0, vector_bytes(&table->starts));
    return true;
}

bool lsti_scanner_prepare(scanner_t *scanner)
{
    unsigned key_bits =
        bit_width(scanner->sought.count * (scanner->most_mismatches + 1)) + SPARE_KEY_BITS;
    unsigned longest = (unsigned)min_u64(key_bits, MOST_KEY_BITS) / scanner->alphabet.bits;
    for (unsigned length = 0; length < KEY_LENGTHS; length++)
        scanner->tables[length].variants = 0;
    for (sought_t *sought = scanner->sought.at; sought < scanner->sought.at + scanner->sought.count;
         sought++) {
        sought->pieces = choose_pieces(scanner, sought, longest);
        scanner->tables[sought->pieces.length].variants += sought->pieces.variants;
    }
    for (unsigned length = 0; length <= longest; length++)
        if (!open_table(&scanner->tables[length], length * scanner->alphabet.bits))
            return false;
    for (uint32_t number = 0; number < scanner->sought.count; number++)
        enter_variants(scanner, number, false);
    uint32_t total = 0;
    for (key_table_t *table = scanner->tables; table <= scanner->tables + longest; table++)
        for (size_t key = 0; key < table->starts.count; key++)
            table->starts.at[key] = total += table->starts.at[key];
    if (!vector_reserve(&scanner->variants, total))
        return false;
    for (uint32_t number = 0; number < scanner->sought.count; number++)
        enter_variants(scanner, number, true);
    return true;
}

/* One run being scanned. `packed` lies LEAD_SYMBOLS before it, so that no offset is negative. */
enum { LEAD_SYMBOLS = 32 };

typedef struct {
    scanner_t *scanner;
    const uint8_t *packed;
    uint64_t start, end;
    found_fn found;
    void *context;
} run_scan_t;

SPECIALISED unsigned count_mismatches(alphabet_t alphabet, const run_scan_t *scan,
                                      const uint32_t *allowed, uint64_t position, uint64_t from,
                                      uint64_t to)
{
    unsigned mismatches = 0;
    for (; from < to && mismatches <= scan->scanner->most_mismatches; from++)
        mismatches +=
            ~allowed[from] >> symbol_at(alphabet, scan->packed, LEAD_SYMBOLS + position + from) & 1;
    return mismatches;
}

SPECIALISED void verify(alphabet_t alphabet, const run_scan_t *scan, const variant_t *variant,
                        uint64_t position)
{
    const sought_t *sought = &scan->scanner->sought.at[variant->sought];
    const uint32_t *allowed = scan->scanner->allowed.at + sought->allowed,
                   *starts = sought->pieces.starts;
    if (position - scan->start < starts[variant->piece] ||
        scan->end - position < sought->length - starts[variant->piece])
        return;
    position -= starts[variant->piece];
    for (unsigned earlier = 0; earlier < variant->piece; earlier++)
        if (count_mismatches(alphabet, scan, allowed, position, starts[earlier],
                             starts[earlier] + sought->pieces.length) == 0)
            return;
    unsigned mismatches = count_mismatches(alphabet, scan, allowed, position, 0, sought->length);
    scan->scanner->steps++;
    if (mismatches <= scan->scanner->most_mismatches)
        scan->found(scan->context, sought->item, make_place(position, sought->strand, mismatches));
}

/* The highest bit of each symbol in which two words differ. */
SPECIALISED uint64_t differing_symbols(alphabet_t alphabet, uint64_t a, uint64_t b)
{
    uint64_t lowest = low_bits(UINT64_MAX, word_symbols(alphabet) * alphabet.bits) /
                      low_bits(UINT64_MAX, alphabet.bits);
    uint64_t lower = (lowest << (alphabet.bits - 1)) - lowest;
    return (((a ^ b) & lower) + lower) | (a ^ b);
}

/* The places of present keys are noted first, without a branch, and then tried. */
SPECIALISED void scan_keys(alphabet_t alphabet, const run_scan_t *scan, unsigned length,
                           uint64_t first, uint64_t end)
{
    const scanner_t *scanner = scan->scanner;
    const uint64_t *present = scanner->tables[length].present.at;
    const uint32_t *starts = scanner->tables[length].starts.at;
    const uint8_t *packed = scan->packed;
    const unsigned most = scanner->most_mismatches, per_word = word_symbols(alphabet) - length;
    uint32_t keys[KEYS_AT_ONCE + 1], places[KEYS_AT_ONCE + 1], count = 0;
    for (uint64_t position = first; position < end;) {
        uint64_t word = word_at(alphabet, packed, LEAD_SYMBOLS + position);
        for (uint64_t stop = min_u64(position + per_word, end); position < stop;
             position++, word >>= alphabet.bits) {
            uint32_t key = keys[count] = (uint32_t)low_bits(word, length * alphabet.bits);
            places[count] = (uint32_t)(position - first);
            count += present[key / 64] >> key % 64 & 1;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        uint64_t position = first + places[i];
        const variant_t *variant = scanner->variants.at + starts[keys[i]],
                        *last = scanner->variants.at + starts[keys[i] + 1];
        for (; variant < last; variant++) {
            uint64_t word = word_at(alphabet, packed, LEAD_SYMBOLS + position - variant->lead);
            if (UNLIKELY((unsigned)__builtin_popcountll(
                             differing_symbols(alphabet, word, variant->word) & variant->care) <=
                         most))
                verify(alphabet, scan, variant, position);
        }
    }
}

SPECIALISED void scan_run(alphabet_t alphabet, const run_scan_t *scan)
{
    for (uint64_t first = scan->start; first < scan->end; first += KEYS_AT_ONCE)
        for (unsigned length = 0; length < KEY_LENGTHS; length++)
            if (scan->scanner->tables[length].variants > 0)
                scan_keys(alphabet, scan, length, first, min_u64(first + KEYS_AT_ONCE, scan->end));
    scan->scanner->steps += (scan->end - scan->start) / word_symbols(alphabet);
}

SPECIALISED void scan_either_alphabet(const run_scan_t *scan)
{
    if (is_dna(scan->scanner->alphabet))
        scan_run(DNA, scan);
    else
        scan_run(PROTEIN, scan);
}

FOR_NEWER_PROCESSORS static void scan_newer(const run_scan_t *scan)
{
    scan_either_alphabet(scan);
}

void lsti_scan(scanner_t *scanner, const uint8_t *packed, uint64_t start, uint64_t end,
               found_fn found, void *context)
{
    run_scan_t scan = {
        scanner, packed - LEAD_SYMBOLS * scanner->alphabet.bits / 8, start, end, found, context};
    if (has_newer_processor())
        scan_newer(&scan);
    else
        scan_either_alphabet(&scan);
}

void lsti_scanner_free(scanner_t *scanner)
{
    vector_free(&scanner->allowed);
    vector_free(&scanner->sought);
    vector_free(&scanner->variants);
    for (unsigned length = 0; length < KEY_LENGTHS; length++) {
        vector_free(&scanner->tables[length].present);
        vector_free(&scanner->tables[length].starts);
    }
}
