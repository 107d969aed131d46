/* The two alphabets: which letters match, and the symbols that stand for them. */
#ifndef LSTRIE_BASE_ALPHABET_H
#define LSTRIE_BASE_ALPHABET_H

#include <lstrie/types.h>
#include <stdbool.h>

/* An alphabet is passed by value to functions that are always inlined. Given one of the constants
 * DNA and PROTEIN, the compiler then specialises the shared algorithm for it. */
typedef struct {
    unsigned size; /* symbols are 0 to size - 1, in alphabetical order */
    unsigned bits; /* of a packed symbol */
} alphabet_t;

#define DNA ((alphabet_t){4, 2})
#define PROTEIN ((alphabet_t){22, 5})
#define SPECIALISED static inline __attribute__((always_inline))

enum {
    MAX_ALPHABET = 22,
    /* A letter's code is its symbol plus one, or one of these. GAP sorts before every symbol, as a
     * terminator must. */
    GAP = 0,        /* keeps its coordinate and matches nothing */
    FOREIGN = 0x80, /* cannot be part of a reference in this alphabet */
};

static inline bool is_dna(alphabet_t alphabet)
{
    return alphabet.bits == DNA.bits;
}

static inline alphabet_t alphabet_of(uint64_t kind)
{
    return kind == LST_ALPHABET_PROTEIN ? PROTEIN : DNA;
}

static inline char letter_of(alphabet_t alphabet, unsigned symbol)
{
    if (symbol >= alphabet.size)
        return '?'; /* only a damaged index has such a symbol */
    return (is_dna(alphabet) ? "ACGT" : "ACDEFGHIKLMNOPQRSTUVWY")[symbol];
}

/* Fills in the code of every byte as a letter of a reference. */
void lsti_reference_codes(alphabet_t alphabet, uint8_t codes[256]);

/* The same for queries, where nothing is FOREIGN and the bytes 0 to 3 are bases too. */
void lsti_query_codes(alphabet_t alphabet, uint8_t codes[256]);

/* The symbols that a degenerate letter stands for, as a bit each; 0 if it is not degenerate. */
uint32_t lsti_degenerate_symbols(alphabet_t alphabet, unsigned char letter);

/* The complement of a nucleotide or an IUPAC code, in its own case. */
char lsti_complement(char letter);

/* Tells the alphabet from how often each byte occurs in the first ALPHABET_SAMPLE symbols. */
enum { ALPHABET_SAMPLE = 1 << 16 };
lst_alphabet_t lsti_detect_alphabet(const uint64_t counts[256]);

/* Refuses a FOREIGN byte at `offset` of the sequence that `place` names. */
lst_status_t lsti_fail_foreign(const char *place, uint8_t byte, uint64_t offset,
                               lst_error_t *error);

#endif
