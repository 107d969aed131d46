/* Verifying a whole index: every byte against a checksum, and then the structure. */
#include "index/check/check.h"

#include "index/check/against_text.h"

#include <stdio.h>

enum { BYTES_PER_PAUSE = 2 << 20, CODES_AT_ONCE = 1 << 12 };

static bool all_zero(const uint8_t *bytes, uint64_t start, uint64_t end)
{
    while (start < end && bytes[start] == 0)
        start++;
    return start == end;
}

static lst_status_t check_bytes(const checker_t *checker, lst_error_t *error)
{
    static const char *const names[SECTION_COUNT] = {
        "sequence table", "header", "name order", "spelling", "tape symbol",     "tape segment",
        "tape directory", "leaf",   "jump table", "tree",     "wide jump table",
    };
    static const char *const in_collection[] = {"link", "fork", "anchor", "window"};
    const lst_index_t *index = checker->index;
    uint64_t end = header_size(&index->header);
    bool padded = true;
    for (section_id_t id = 0; id < SECTION_COUNT; id++) {
        const section_t *section = &index->header.sections[id];
        const uint8_t *bytes = section_start(index, id);
        uint32_t sum = 0;
        for (uint64_t done = 0; done < section->size; done += BYTES_PER_PAUSE) {
            sum = checksum(sum, bytes + done, min_u64(section->size - done, BYTES_PER_PAUSE));
            TRY(take_pause(checker, error));
        }
        if (sum != section->checksum) {
            char what[80];
            snprintf(what, sizeof what, "the %s section fails its checksum",
                     index->kind->has_forks && id >= SECTION_LINKS
                         ? in_collection[id - SECTION_LINKS]
                         : names[id]);
            return FAIL_DAMAGED(error, index, what);
        }
        padded = padded && all_zero(index->file.at, end, section->offset);
        end = section->offset + section->size;
    }
    if (!padded || !all_zero(index->file.at, end, index->header.file_size))
        return FAIL_DAMAGED(error, index, "the padding between its sections is not zero");
    return LST_OK;
}

static lst_status_t check_sequences(const lst_index_t *index, lst_error_t *error)
{
    uint64_t count = index->header.sequences;
    bool sound =
        index->sequences[0].start == 0 && index->sequences[count].start == index->header.positions;
    for (uint64_t number = 0, found; sound && number < count; number++) {
        lst_sequence_t sequence;
        TRY(lst_index_sequence(index, number, &sequence, error));
        sound = lsti_find_name(index, sequence.name, strlen(sequence.name), &found) > 0 &&
                segment_at(&index->tape, sequence_span(index, number).end).kind == SEGMENT_GAP;
    }
    return sound ? LST_OK : FAIL_DAMAGED(error, index, "the sequence table is out of order");
}

static bool spelling_is_sound(const lst_index_t *index)
{
    const uint64_t *marks = section_start(index, SECTION_SPELLING);
    uint64_t known = STYLE_GAP_LETTER | STYLE_LOWER_CASE;
    known |= is_dna(index->alphabet) ? STYLE_URACIL : 0;
    uint8_t codes[256];
    lsti_reference_codes(index->alphabet, codes);
    for (uint64_t i = 0; i < section_size(index, SECTION_SPELLING) / sizeof *marks; i++) {
        uint64_t style = low_bits(marks[i], STYLE_BITS), letter = style & STYLE_GAP_LETTER;
        if (style & ~known || (codes[letter] != GAP && letter != STYLE_AT_FIRST) ||
            (i > 0 && marks[i - 1] >> STYLE_BITS >= marks[i] >> STYLE_BITS))
            return false;
    }
    return true;
}

static bool flip(uint8_t *unseen, uint64_t position)
{
    return (unseen[position / 8] ^= (uint8_t)(1U << position % 8)) >> position % 8 & 1;
}

static bool segment_is_sound(const tape_t *tape, uint64_t number, uint64_t symbols_before)
{
    segment_t segment = read_segment(tape, number);
    if (segment.start >= segment.end || segment.end > tape->positions)
        return false;
    for (uint64_t at = round_up(segment.start, TAPE_BLOCK); at < segment.end; at += TAPE_BLOCK)
        if (load64(directory_entry(tape, at)) != make_directory_entry(at, segment, number))
            return false;
    uint64_t length = segment.end - segment.start;
    if (segment.kind == SEGMENT_FAST_LINK)
        return segment.value >= segment.end && segment.value + length < tape->positions &&
               length <= LST_MAX_SEQUENCE_LENGTH && segment.value - segment.start <= UINT32_MAX;
    return segment.kind == SEGMENT_GAP ||
           (segment.kind == SEGMENT_LABELS && segment.value == symbols_before);
}

/* Five bits hold more values than there are residues. */
static bool symbols_are_sound(alphabet_t alphabet, const tape_t *tape)
{
    for (uint64_t offset = 0; !is_dna(alphabet) && offset < tape->symbol_count; offset++)
        if (symbol_at(PROTEIN, tape->symbols, offset) >= PROTEIN.size)
            return false;
    return true;
}

static bool tape_is_sound(const lst_index_t *index)
{
    const tape_t *tape = &index->tape;
    if (index->kind->has_forks)
        return lsti_shallow_tape_is_sound(tape, index->stats.matchable);
    uint64_t position = 0, symbols = 0, matchable = 0;
    for (uint64_t number = 0; number < tape->segment_count; number++) {
        segment_t segment = read_segment(tape, number);
        if (segment.start != position || !segment_is_sound(tape, number, symbols) ||
            (!index->kind->has_fast_links && segment.kind == SEGMENT_FAST_LINK))
            return false;
        uint64_t length = segment.end - segment.start;
        symbols += segment.kind == SEGMENT_LABELS || !index->kind->has_fast_links ? length : 0;
        matchable += segment.kind != SEGMENT_GAP ? length : 0;
        position = segment.end;
    }
    return position == tape->positions && symbols == tape->symbol_count &&
           matchable == index->stats.matchable;
}

/* Spells a segment that is no gap into the checker's text. False if it holds a gap all the same. */
static bool spell_segment(const checker_t *checker, segment_t segment)
{
    const lst_index_t *index = checker->index;
    uint8_t *text = checker->codes.at, codes[CODES_AT_ONCE];
    for (uint64_t position = segment.start; position < segment.end;) {
        uint64_t count = min_u64(segment.end - position, sizeof codes);
        lsti_tape_codes(index->alphabet, &index->tape, position, count, codes);
        if (memchr(codes, GAP, count))
            return false;
        for (uint64_t i = 0; i < count; i++, position++) {
            uint64_t bit = position * code_bits(index->alphabet);
            text[bit / 8] |= (uint8_t)(codes[i] << bit % 8);
            if (index->kind->is_grown || is_given(&index->header.extension.words))
                flip(checker->unseen.at, position);
        }
    }
    return true;
}

static void mark_words(const checker_t *checker)
{
    const lst_index_t *index = checker->index;
    bool knows_stops = index->header.preamble.version >= STOPS_VERSION;
    word_automaton_t automaton = lsti_word_automaton(
        &index->header.extension.words, knows_stops ? spelling_of(index) : (spelling_t){0});
    for (uint64_t number = 0; number < index->header.sequences; number++) {
        span_t span = sequence_span(index, number);
        lsti_mark_words(&automaton, index->alphabet, (text_t){checker->codes.at}, span.start,
                        span.end, checker->unseen.at);
    }
}

/* Fills in the checker's text, and the positions that must have a leaf; if the starts of words were
 * given, those that may. */
static lst_status_t spell_text(checker_t *checker, lst_error_t *error)
{
    const lst_index_t *index = checker->index;
    uint64_t positions = index->header.positions;
    if (!lsti_pages_reserve(&checker->unseen, positions / 8 + sizeof(uint64_t)) ||
        !lsti_pages_reserve(&checker->codes, text_bytes(index->alphabet, positions)))
        return FAIL_MEMORY(error);
    for (uint64_t number = 0, next_pause = 0; number < index->tape.segment_count; number++) {
        segment_t segment = read_segment(&index->tape, number);
        if (segment.kind != SEGMENT_GAP && !spell_segment(checker, segment))
            return FAIL_DAMAGED(error, index, "a fast link leads to a gap");
        if (segment.end >= next_pause) {
            TRY(take_pause(checker, error));
            next_pause = segment.end + BYTES_PER_PAUSE;
        }
    }
    if (index->kind->has_anchors)
        lsti_mark_anchors(index->alphabet, &index->rule, (text_t){checker->codes.at}, 0, positions,
                          checker->unseen.at);
    if (index->kind->has_word_starts && !is_given(&index->header.extension.words))
        mark_words(checker);
    return LST_OK;
}

static lst_status_t check_leaves(const checker_t *checker, lst_error_t *error)
{
    const lst_index_t *index = checker->index;
    for (uint64_t rank = 0; rank < index->tree.leaf_count; rank++) {
        uint64_t position = leaf_position(&index->tree, rank);
        if (position >= index->header.positions || flip(checker->unseen.at, position))
            return FAIL_DAMAGED(error, index, "the leaves are not the suffixes to keep");
        if (rank % LEAVES_PER_PAUSE == 0)
            TRY(take_pause(checker, error));
    }
    if (is_given(&index->header.extension.words))
        memset(checker->unseen.at, 0, divide_up(index->header.positions, 8));
    if (!all_zero(checker->unseen.at, 0, divide_up(index->header.positions, 8)))
        return FAIL_DAMAGED(error, index, "a suffix has no leaf");
    return LST_OK;
}

static lst_status_t check_all(checker_t *checker, lst_error_t *error)
{
    const lst_index_t *index = checker->index;
    TRY(check_bytes(checker, error));
    TRY(check_sequences(index, error));
    if (!spelling_is_sound(index))
        return FAIL_DAMAGED(error, index, "the spelling has an impossible mark");

    if (!tape_is_sound(index) || !symbols_are_sound(index->alphabet, &index->tape))
        return FAIL_DAMAGED(error, index, "the tape contradicts itself");
    if (!checker->whole)
        return LST_OK;
    TRY(spell_text(checker, error));
    TRY(check_leaves(checker, error));
    return lsti_check_tree(checker, error);
}

lst_status_t lsti_check_index(const lst_index_t *index, bool whole, pause_fn pause, void *context,
                              lst_error_t *error)
{
    checker_t checker = {.index = index, .whole = whole, .pause = pause, .context = context};
    lst_status_t status = check_all(&checker, error);
    lsti_pages_free(&checker.codes);
    lsti_pages_free(&checker.unseen);
    return status;
}
