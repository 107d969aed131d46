/* The tape: the labels along the leaves' suffix-link path, and FastDecompact, which spells them.
 *
 * The edge into a leaf spells the suffix-tree edges that the right-to-left step climbed, and then
 * the edge into the leaf before it. Laid end to end these labels run through the sequences once,
 * so a place on the tape is named by its position, and the fast link from one leaf to the next
 * needs no storage. Positions fall into segments:
 *
 *     position    0        41               160       171      172
 *     segment     | LABELS | FAST_LINK      | LABELS  | GAP    | ...
 *     value         offset   a later position  offset
 *
 * A label of more than LONGEST_LABEL symbols is a fast link to its oldest occurrence.
 *
 * A sparse or word index has a flat tape: it has no fast links, and a symbol lies at the offset of
 * its position, with zeros for gaps. The segments only say where the runs are.
 *
 * A collection has a shallow tape, whose links segment_at follows itself. It has no directory of
 * this kind, which would be larger than all the rest: every entry reads as 0. */
#ifndef LSTRIE_INDEX_TAPE_H
#define LSTRIE_INDEX_TAPE_H

#include "index/collection/sorted_list.h"

enum {
    LONGEST_LABEL = 32,
    SEGMENT_BYTES = 11,
    TAPE_BLOCK = 256, /* positions for each directory entry; trades its size for segment scans */
};

typedef enum { SEGMENT_GAP, SEGMENT_LABELS, SEGMENT_FAST_LINK } segment_kind_t;

typedef struct {
    uint64_t start, end;
    segment_kind_t kind;
    uint64_t value;
} segment_t;

typedef struct {
    const uint8_t *symbols, *segments, *directory;
    uint64_t symbol_count, segment_count, positions;
    uint64_t no_directory; /* all ones in a shallow tape, and otherwise 0 */
    sorted_list_t coarse;  /* the segments of a shallow tape */
} tape_t;

/* A segment is  | start: 5 bytes | value: 5 | kind: 1 |  and ends where the next starts. An empty
 * gap closes the list. */
static inline segment_t read_segment(const tape_t *tape, uint64_t number)
{
    const uint8_t *at = tape->segments + number * SEGMENT_BYTES;
    return (segment_t){load_integer(at, 5), load_integer(at + SEGMENT_BYTES, 5), at[10],
                       load_integer(at + 5, 5)};
}

static inline void write_segment(uint8_t at[SEGMENT_BYTES + 8], segment_t segment)
{
    at = append_integer(at, segment.start, 5);
    at = append_integer(at, segment.value, 5);
    *at = (uint8_t)segment.kind;
}

/* A directory entry is  | place: 40 bits | reach: 24 |.  Where labels fill the whole block, they
 * lie at offset `place` and go on for `reach` symbols. Otherwise `reach` is 0, and `place` is the
 * number of the segment in which the block starts. */
static inline const uint8_t *directory_entry(const tape_t *tape, uint64_t position)
{
    return tape->directory + (position / TAPE_BLOCK & ~tape->no_directory) * sizeof(uint64_t);
}

static inline uint64_t make_directory_entry(uint64_t block_start, segment_t segment,
                                            uint64_t number)
{
    uint64_t reach = min_u64(segment.end - block_start, UINT64_MAX >> POSITION_BITS);
    if (segment.kind != SEGMENT_LABELS || reach < TAPE_BLOCK)
        return number;
    return reach << POSITION_BITS | (segment.value + block_start - segment.start);
}

/* segment_at for a shallow tape: the labels, or the gap, around a position. */
segment_t lsti_resolve_segment(const tape_t *tape, uint64_t position);

/* A segment, or a part of one, that holds `position`. Whatever damage hides reads as a gap. */
static inline segment_t segment_at(const tape_t *tape, uint64_t position)
{
    segment_t nothing = {position, UINT64_MAX, SEGMENT_GAP, 0};
    if (UNLIKELY(position >= tape->positions))
        return nothing;
    if (UNLIKELY(tape->no_directory))
        return lsti_resolve_segment(tape, position);
    uint64_t entry = load64(directory_entry(tape, position));
    uint64_t place = low_bits(entry, POSITION_BITS), start = position - position % TAPE_BLOCK;
    segment_t segment = {start, start + (entry >> POSITION_BITS), SEGMENT_LABELS, place};
    for (uint64_t last = min_u64(place + TAPE_BLOCK, tape->segment_count);
         segment.end <= position && place < last; place++)
        segment = read_segment(tape, place);
    bool sound = segment.kind == SEGMENT_LABELS
                     ? segment.value + (segment.end - segment.start) <= tape->symbol_count
                     : segment.kind != SEGMENT_FAST_LINK || segment.value >= segment.end;
    return sound && segment.start <= position && position < segment.end ? segment : nothing;
}

/* The next thing that reading at `position` will need, once its directory entry is in
 * the cache: the symbols themselves, or the segments that lead to them. */
SPECIALISED const uint8_t *tape_address(alphabet_t alphabet, const tape_t *tape, uint64_t position)
{
    uint64_t entry = load64(directory_entry(tape, min_u64(position, tape->positions - 1)));
    uint64_t place = low_bits(entry, POSITION_BITS);
    uint64_t symbols = (place + position % TAPE_BLOCK) * alphabet.bits / 8;
    uint64_t segments = (uint64_t)(tape->segments - tape->symbols) + place * SEGMENT_BYTES;
    return tape->symbols + choose(entry >> POSITION_BITS, symbols, segments);
}

typedef struct {
    uint64_t start, end;
} span_t;

/* Fast links nest as deep as the data, so only the innermost are remembered. When those are used
 * up, reading starts again from the outermost position. */
enum { REMEMBERED_LINKS = 32 };

typedef struct {
    const tape_t *tape;
    span_t unread;
    span_t pending[REMEMBERED_LINKS]; /* a ring, of which `held` entries below `top` are valid */
    unsigned top, held;
    uint64_t links_followed;
} decompactor_t;

/* Symbols that lie side by side on the tape, or a gap. */
typedef struct {
    uint64_t offset, length;
    bool gap;
} stretch_t;

static inline void start_decompacting(decompactor_t *reader, const tape_t *tape, uint64_t position,
                                      uint64_t length)
{
    reader->tape = tape;
    reader->unread = (span_t){position, position + length};
    reader->top = reader->held = 0;
    reader->links_followed = 0;
}

/* FastDecompact: the next stretch of the positions to read, of which some must be left. It goes no
 * further than it is asked to, which is what keeps FastSearch linear in the pattern. */
static inline stretch_t fast_decompact(decompactor_t *reader)
{
    span_t span = reader->unread;
    if (reader->held > 0) {
        reader->held--;
        span = reader->pending[--reader->top % REMEMBERED_LINKS];
    }
    for (;; reader->links_followed++) {
        segment_t segment = segment_at(reader->tape, span.start);
        uint64_t length = min_u64(span.end, segment.end) - span.start;
        uint64_t place = segment.value + (span.start - segment.start);
        if (segment.end < span.end) {
            reader->pending[reader->top++ % REMEMBERED_LINKS] = (span_t){segment.end, span.end};
            reader->held += reader->held < REMEMBERED_LINKS;
        }
        if (segment.kind != SEGMENT_FAST_LINK) {
            reader->unread.start += length;
            return (stretch_t){place, length, segment.kind != SEGMENT_LABELS};
        }
        span = (span_t){place, place + length};
    }
}

/* How many of `limit` symbols at `position` equal those of a packed pattern from `offset` on. */
uint64_t lsti_match_stretches(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                              const uint8_t *pattern, uint64_t offset, uint64_t limit,
                              uint64_t *steps);

/* Most labels lie in one piece, and then the directory alone leads to their offset. */
#define NOT_PLAIN UINT64_MAX

static inline uint64_t plain_offset(const tape_t *tape, uint64_t position, uint64_t length)
{
    uint64_t entry = load64(directory_entry(tape, min_u64(position, tape->positions - 1)));
    uint64_t skipped = position % TAPE_BLOCK, place = low_bits(entry, POSITION_BITS) + skipped;
    bool is_plain = (skipped + length < entry >> POSITION_BITS) &
                    (place + length <= tape->symbol_count) & (position < tape->positions);
    return is_plain ? place : NOT_PLAIN;
}

/* lsti_match_stretches, with a short way for those. */
SPECIALISED uint64_t match_tape(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                                const uint8_t *pattern, uint64_t offset, uint64_t limit,
                                uint64_t *steps)
{
    uint64_t place = plain_offset(tape, position, limit);
    if (UNLIKELY(place == NOT_PLAIN))
        return lsti_match_stretches(alphabet, tape, position, pattern, offset, limit, steps);
    uint64_t matched = common_prefix(alphabet, tape->symbols, place, pattern, offset, limit);
    *steps += 1 + matched / word_symbols(alphabet);
    return matched;
}

/* The same for a flat tape. The symbols come first, and then whether their run ends among them. */
SPECIALISED uint64_t match_flat_tape(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                                     const uint8_t *pattern, uint64_t offset, uint64_t limit,
                                     uint64_t *steps)
{
    position = min_u64(position, tape->positions - 1);
    uint64_t matched = common_prefix(alphabet, tape->symbols, position, pattern, offset,
                                     min_u64(limit, tape->positions - position));
    *steps += 1 + matched / word_symbols(alphabet);
    if (position % TAPE_BLOCK + matched <= load64(directory_entry(tape, position)) >> POSITION_BITS)
        return matched;
    for (uint64_t end = position; end < position + matched;) {
        segment_t segment = segment_at(tape, end);
        if (segment.kind != SEGMENT_LABELS)
            return end - position;
        end = segment.end;
    }
    return matched;
}

/* How many of the `limit` symbols before `position`, a word's worth at most, equal the last of
 * `word`, which has as many. */
unsigned lsti_match_word_backwards(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                                   uint64_t word, unsigned limit);

/* How many of `limit` symbols before `position` equal those before `offset` of a packed pattern. */
SPECIALISED uint64_t match_backwards(alphabet_t alphabet, const tape_t *tape, uint64_t position,
                                     const uint8_t *pattern, uint64_t offset, uint64_t limit,
                                     uint64_t *steps)
{
    limit = min_u64(limit, position);
    for (uint64_t matched = 0;;) {
        unsigned count = (unsigned)min_u64(limit - matched, word_symbols(alphabet)), equal;
        uint64_t word = word_at(alphabet, pattern, offset - matched - count);
        uint64_t place = plain_offset(tape, position - matched - count, count);
        if (UNLIKELY(place == NOT_PLAIN)) {
            equal = lsti_match_word_backwards(alphabet, tape, position - matched, word, count);
        } else {
            word = low_bits(word ^ word_at(alphabet, tape->symbols, place), count * alphabet.bits);
            equal = count - (bit_width(2 * word + 1) + alphabet.bits - 2) / alphabet.bits;
        }
        matched += equal;
        ++*steps;
        if (equal < word_symbols(alphabet))
            return matched;
    }
}

/* Reads `length` symbols, a word's worth at most, at each of `count` positions, and overlaps the
 * cache misses of their fast links. Where there is a gap among them, the word is NO_WORD. */
enum { MOST_TAPE_WORDS = 128 };
#define NO_WORD UINT64_MAX
void lsti_tape_words(alphabet_t alphabet, const tape_t *tape, const uint64_t *positions,
                     size_t count, unsigned length, uint64_t *words);

/* Packs `length` positions, with a word's slack after them. False if there is a gap among them. */
bool lsti_tape_symbols(alphabet_t alphabet, const tape_t *tape, uint64_t position, uint64_t length,
                       uint8_t *packed);

/* Writes the codes of `length` positions, a byte each. */
void lsti_tape_codes(alphabet_t alphabet, const tape_t *tape, uint64_t position, uint64_t length,
                     uint8_t *codes);

#endif
