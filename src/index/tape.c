#include "index/tape.h"

#include "base/processor.h"

/* Each lane of `2 * half` bits starts with `2 * used` that count. Moves the upper `used` of them to
 * the start of its upper half. */
SPECIALISED uint64_t split_lanes(uint64_t word, unsigned half, unsigned used)
{
    uint64_t lane_starts = UINT64_MAX / (UINT64_MAX >> (64 - 2 * half));
    uint64_t lower = lane_starts * low_bits(UINT64_MAX, used);
    return (word & lower) | (word >> used & lower) << half;
}

/* The codes of a word's first eight symbols, a byte each. */
SPECIALISED uint64_t spread_codes(alphabet_t alphabet, uint64_t word)
{
    word = split_lanes(word, 32, 4 * alphabet.bits);
    word = split_lanes(word, 16, 2 * alphabet.bits);
    return split_lanes(word, 8, alphabet.bits) + UINT64_C(0x0101010101010101);
}

SPECIALISED void unpack(alphabet_t alphabet, const uint8_t *symbols, stretch_t stretch,
                        uint8_t *codes)
{
    uint64_t done = 0;
    for (; done + 8 <= stretch.length; done += 8)
        store64(codes + done,
                spread_codes(alphabet, word_at(alphabet, symbols, stretch.offset + done)));
    uint64_t rest = spread_codes(alphabet, word_at(alphabet, symbols, stretch.offset + done));
    for (; done < stretch.length; rest >>= 8)
        codes[done++] = (uint8_t)rest;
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

SPECIALISED uint64_t match_stretches(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                                     const uint8_t *pattern, uint64_t offset, uint64_t limit,
                                     uint64_t *steps)
{
    decompactor_t reader;
    start_decompacting(&reader, tape, position, limit);
    uint64_t matched = 0;
    while (matched < limit) {
        stretch_t stretch = fast_decompact(&reader);
        if (stretch.gap)
            break;
        uint64_t equal = common_prefix(alphabet, tape->symbols, stretch.offset, pattern,
                                       offset + matched, stretch.length);
        matched += equal;
        *steps += 1 + equal / word_symbols(alphabet);
        if (equal < stretch.length)
            break;
    }
    *steps += reader.links_followed;
    return matched;
}

uint64_t lsti_match_stretches(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                              const uint8_t *pattern, uint64_t offset, uint64_t limit,
                              uint64_t *steps)
{
    return is_dna(alphabet)
               ? match_stretches(DNA, tape, position, pattern, offset, limit, steps)
               : match_stretches(PROTEIN, tape, position, pattern, offset, limit, steps);
}

unsigned lsti_match_word_backwards(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                                   uint64_t word, unsigned limit)
{
    uint8_t codes[WORD_BITS];
    unsigned left = limit;
    lsti_tape_codes(alphabet, tape, position - limit, limit, codes);
    while (left > 0 &&
           codes[left - 1] == low_bits(word >> (left - 1) * alphabet.bits, alphabet.bits) + 1)
        left--;
    return limit - left;
}

/* A word that is being read: it has `done` symbols, and the next `length` lie at `place`. */
typedef struct {
    uint64_t place;
    uint8_t number, done, length;
    bool is_offset; /* of the symbols themselves, and not a position */
} word_reader_t;

/* Takes a reader through one segment. False at a gap. */
static inline bool follow_segment(const tape_t *tape, word_reader_t *reader)
{
    segment_t segment = segment_at(tape, reader->place);
    reader->length = (uint8_t)min_u64(reader->length, segment.end - reader->place);
    reader->place = segment.value + (reader->place - segment.start);
    reader->is_offset = segment.kind == SEGMENT_LABELS;
    return reader->is_offset || segment.kind == SEGMENT_FAST_LINK;
}

SPECIALISED void prefetch_readers(alphabet_t alphabet, const tape_t *tape,
                                  const word_reader_t *readers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        prefetch(readers[i].is_offset
                     ? tape->symbols + readers[i].place * alphabet.bits / 8
                     : directory_entry(tape, min_u64(readers[i].place, tape->positions)));
    for (size_t i = 0; i < count; i++)
        if (!readers[i].is_offset) {
            const uint8_t *address = tape_address(alphabet, tape, readers[i].place);
            prefetch(address);
            prefetch(address + 4 * (size_t)SEGMENT_BYTES);
        }
}

SPECIALISED void read_words(alphabet_t alphabet, const tape_t *tape, const uint64_t *positions,
                            size_t count, uint8_t length, uint64_t *words)
{
    word_reader_t readers[MOST_TAPE_WORDS];
    for (size_t i = 0; i < count; i++)
        prefetch(directory_entry(tape, min_u64(positions[i], tape->positions)));
    for (size_t i = 0; i < count; i++)
        prefetch(tape_address(alphabet, tape, positions[i]));
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t offset = plain_offset(tape, positions[i], length);
        words[i] =
            low_bits(word_at(alphabet, tape->symbols, choose(offset != NOT_PLAIN, offset, 0)),
                     choose(offset != NOT_PLAIN, length * alphabet.bits, 0));
        readers[left] = (word_reader_t){positions[i], .number = (uint8_t)i, .length = length};
        left += offset == NOT_PLAIN;
    }
    while ((count = left) > 0) {
        prefetch_readers(alphabet, tape, readers, count);
        left = 0;
        for (size_t i = 0; i < count; i++) {
            word_reader_t reader = readers[i];
            if (reader.is_offset) {
                words[reader.number] |= low_bits(word_at(alphabet, tape->symbols, reader.place),
                                                 reader.length * alphabet.bits)
                                        << reader.done * alphabet.bits;
                reader.done += reader.length;
                reader = (word_reader_t){positions[reader.number] + reader.done, reader.number,
                                         reader.done, length - reader.done, false};
            } else if (!follow_segment(tape, &reader)) {
                words[reader.number] = NO_WORD;
                continue;
            }
            readers[left] = reader;
            left += reader.length > 0;
        }
    }
}

void lsti_tape_words(alphabet_t alphabet, const tape_t *tape, const uint64_t *positions,
                     size_t count, unsigned length, uint64_t *words)
{
    if (is_dna(alphabet))
        read_words(DNA, tape, positions, count, (uint8_t)length, words);
    else
        read_words(PROTEIN, tape, positions, count, (uint8_t)length, words);
}

bool lsti_tape_symbols(alphabet_t alphabet, const tape_t *tape, uint64_t position, uint64_t length,
                       uint8_t *packed)
{
    decompactor_t reader;
    start_decompacting(&reader, tape, position, length);
    *packed = 0;
    for (uint64_t done = 0; done < length;) {
        stretch_t stretch = fast_decompact(&reader);
        if (stretch.gap)
            return false;
        for (uint64_t i = 0; i < stretch.length; i += word_symbols(alphabet)) {
            uint64_t bit = (done + i) * alphabet.bits;
            store64(packed + bit / 8, low_bits(packed[bit / 8], bit % 8) |
                                          word_at(alphabet, tape->symbols, stretch.offset + i)
                                              << bit % 8);
        }
        done += stretch.length;
    }
    return true;
}
