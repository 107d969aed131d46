#include "base/alphabet.h"

#include "base/status.h"

#include <inttypes.h>
#include <lstrie/lstrie.h>
#include <string.h>

enum { CASE_BIT = 'a' - 'A' };

static void set_codes(uint8_t codes[256], const char *letters, unsigned code)
{
    for (; *letters; letters++)
        codes[(uint8_t)*letters] = codes[(uint8_t)*letters | CASE_BIT] = (uint8_t)code;
}

void lsti_reference_codes(alphabet_t alphabet, uint8_t codes[256])
{
    memset(codes, FOREIGN, 256);
    set_codes(codes, is_dna(alphabet) ? "NRYSWKMBDHVX-." : "BJXZ*-.", GAP);
    for (unsigned symbol = 0; symbol < alphabet.size; symbol++)
        set_codes(codes, (char[]){letter_of(alphabet, symbol), '\0'}, symbol + 1);
    if (is_dna(alphabet))
        set_codes(codes, "U", codes['T']);
}

void lsti_query_codes(alphabet_t alphabet, uint8_t codes[256])
{
    lsti_reference_codes(alphabet, codes);
    for (unsigned byte = 0; byte < 256; byte++)
        if (codes[byte] == FOREIGN)
            codes[byte] = is_dna(alphabet) && byte < DNA.size ? (uint8_t)(byte + 1) : GAP;
}

uint32_t lsti_degenerate_symbols(alphabet_t alphabet, unsigned char letter)
{
    static const char *const bases[26] = {
        ['R' - 'A'] = "AG",  ['Y' - 'A'] = "CT",  ['S' - 'A'] = "CG",   ['W' - 'A'] = "AT",
        ['K' - 'A'] = "GT",  ['M' - 'A'] = "AC",  ['B' - 'A'] = "CGT",  ['D' - 'A'] = "AGT",
        ['H' - 'A'] = "ACT", ['V' - 'A'] = "ACG", ['N' - 'A'] = "ACGT", ['I' - 'A'] = "ACGT",
    };
    static const char *const residues[26] = {
        ['B' - 'A'] = "DN",
        ['J' - 'A'] = "IL",
        ['Z' - 'A'] = "EQ",
        ['X' - 'A'] = "ACDEFGHIKLMNOPQRSTUVWY",
    };
    unsigned row = (unsigned)(letter | CASE_BIT) - 'a';
    const char *members = row < 26 ? (is_dna(alphabet) ? bases : residues)[row] : NULL;
    uint32_t symbols = 0;
    for (unsigned symbol = 0; members && symbol < alphabet.size; symbol++)
        if (strchr(members, letter_of(alphabet, symbol)))
            symbols |= 1U << symbol;
    return symbols;
}

char lsti_complement(char letter)
{
    /*                          ABCDEFGHIJKLMNOPQRSTUVWXYZ */
    static const char pairs[] = "TVGHEFCDIJMLKNOPQYSAABWXRZ";
    unsigned row = (unsigned)(letter | CASE_BIT) - 'a';
    if (row >= 26)
        return letter;
    return (char)(pairs[row] | (letter & CASE_BIT));
}

static uint64_t count_letters(const uint64_t counts[256], const char *letters)
{
    uint64_t total = 0;
    for (; *letters; letters++)
        total += counts[(uint8_t)*letters] + counts[(uint8_t)*letters | CASE_BIT];
    return total;
}

/* A protein is about a quarter A, C, G, T and N, and a third letters that no nucleotide has. DNA
 * with a few stray letters is still taken for DNA, so that they are refused and not indexed. X is
 * left out: it masks both kinds of sequence. */
lst_alphabet_t lsti_detect_alphabet(const uint64_t counts[256])
{
    uint64_t bases = count_letters(counts, "ACGTUN");
    uint64_t ambiguous = count_letters(counts, "RYSWKMBDHV");
    uint64_t residues = count_letters(counts, "EFIJLOPQZ");
    bool dna = residues > 0 ? bases >= 4 * (ambiguous + residues) : bases >= ambiguous;
    return dna ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
}

lst_status_t lsti_fail_foreign(const char *place, uint8_t byte, uint64_t offset, lst_error_t *error)
{
    if (byte == '*' || (unsigned)(byte | CASE_BIT) - 'a' < 26)
        return FAIL(error, LST_ERR_INPUT,
                    "%s: '%c' at position %" PRIu64 " is no nucleotide, and the input is read as "
                    "DNA; if it is protein, set the alphabet to protein",
                    place, byte, offset + 1);
    return FAIL(error, LST_ERR_INPUT, "%s: byte 0x%02x at position %" PRIu64 " is not a letter",
                place, byte, offset + 1);
}

lst_alphabet_t lst_alphabet_of(const char *letters, uint64_t length)
{
    uint64_t counts[256] = {0};
    for (uint64_t i = 0; i < length && i < ALPHABET_SAMPLE; i++)
        counts[(uint8_t)letters[i]]++;
    return lsti_detect_alphabet(counts);
}
