/* A collection's tape. Its links lead in either direction, but only to segments of a lower kind, so
 * a position is spelled through a few of them at most. */
#include "index/collection/collection.h"

segment_t lsti_resolve_segment(const tape_t *tape, uint64_t position)
{
    /* So many positions to either side have gone the same way as `position`, which is now `at`. */
    uint64_t at = position, before = position, after = tape->positions - position;
    for (unsigned above = SEGMENT_FAST_LINK + DEEPEST_LINKS; at < tape->positions;) {
        uint64_t count = count_up_to(&tape->coarse, SEGMENT_BYTES, at);
        segment_t segment = count > 0 ? read_segment(tape, count - 1) : (segment_t){0};
        if (at < segment.start || at >= segment.end || segment.kind >= above)
            break;
        before = min_u64(before, at - segment.start);
        after = min_u64(after, segment.end - at);
        at = segment.value + (at - segment.start);
        if (segment.kind == SEGMENT_LABELS && at + after > tape->symbol_count)
            break;
        if (segment.kind < SEGMENT_FAST_LINK)
            return (segment_t){position - before, position + after, segment.kind, at - before};
        above = segment.kind;
    }
    return (segment_t){position, UINT64_MAX, SEGMENT_GAP, 0};
}

/* The directory is known to be right. */
static bool leads_to_lower_kinds(const tape_t *tape, segment_t link)
{
    uint64_t end = link.value + (link.end - link.start);
    if (end > tape->positions || link.kind >= SEGMENT_FAST_LINK + DEEPEST_LINKS)
        return false;
    segment_t below = {0};
    for (uint64_t number = count_up_to(&tape->coarse, SEGMENT_BYTES, link.value) - 1;
         below.end < end; number++) {
        below = read_segment(tape, number);
        if (below.kind == SEGMENT_GAP || below.kind >= link.kind)
            return false;
    }
    return true;
}

bool lsti_shallow_tape_is_sound(const tape_t *tape, uint64_t matchable)
{
    uint64_t position = 0, symbols = 0, block = 0;
    for (uint64_t number = 0; number < tape->segment_count; number++) {
        segment_t segment = read_segment(tape, number);
        if (segment.start != position || segment.end <= position || segment.end > tape->positions ||
            (segment.kind == SEGMENT_LABELS && segment.value != symbols))
            return false;
        for (; block * COARSE_BLOCK < segment.end; block++)
            if (load_number(tape->coarse.directory + block * NUMBER_BYTES) !=
                number + (block * COARSE_BLOCK > segment.start))
                return false;
        symbols += segment.kind == SEGMENT_LABELS ? segment.end - position : 0;
        matchable -= segment.kind != SEGMENT_GAP ? segment.end - position : 0;
        position = segment.end;
    }
    bool sound = position == tape->positions && symbols == tape->symbol_count && matchable == 0;
    for (uint64_t number = 0; sound && number < tape->segment_count; number++) {
        segment_t segment = read_segment(tape, number);
        sound = segment.kind < SEGMENT_FAST_LINK || leads_to_lower_kinds(tape, segment);
    }
    return sound;
}
