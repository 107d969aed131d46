#include "index/tape.h"

SPECIALISED void unpack(alphabet_t alphabet, const uint8_t *symbols, stretch_t stretch,
                        uint8_t *codes)
{
    for (uint64_t done = 0; done < stretch.length;) {
        uint64_t word = word_at(alphabet, symbols, stretch.offset + done);
        uint64_t stop = min_u64(done + word_symbols(alphabet), stretch.length);
        for (; done < stop; word >>= alphabet.bits)
            codes[done++] = (uint8_t)(low_bits(word, alphabet.bits) + 1);
    }
}

void lsti_tape_codes(alphabet_t alphabet, const tape_t *tape, uint64_t position, uint64_t length,
                     uint8_t *codes)
{
    decompactor_t reader;
    start_decompacting(&reader, tape, position, length);
    for (uint64_t done = 0; done < length;) {
        stretch_t stretch = fast_decompact(&reader);
        if (stretch.gap)
            memset(codes + done, GAP, stretch.length);
        else if (is_dna(alphabet))
            unpack(DNA, tape->symbols, stretch, codes + done);
        else
            unpack(PROTEIN, tape->symbols, stretch, codes + done);
        done += stretch.length;
    }
}
