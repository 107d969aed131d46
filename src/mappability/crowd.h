/* Counting neighbours in a crowd of similar k-mers without meeting each pair.
 *
 * A member *deviates* in the columns in which it is not the crowd's consensus. If two members never
 * deviate in the same column, their distance is the sum of their deviations, so a histogram of
 * those counts all such pairs at once. It overstates the other distances, by 1 or 2 for each such
 * column:
 *
 *     consensus   A C G T A
 *     a           . T . C .      2 + 2 deviations, less 2 for the same T and 1 for C against G:
 *     b           . T . G .      the distance is 1
 *
 * Each column is therefore corrected for, among the members that deviate in it. That is the same
 * question about fewer members and the columns that follow, with a consensus of their own. A member
 * takes part only at its first E + 1 deviations, and each level either about halves the crowd or
 * uses up a mismatch, so n members take some n (log n)^E steps however many pairs are neighbours.
 */
#ifndef LSTRIE_MAPPABILITY_CROWD_H
#define LSTRIE_MAPPABILITY_CROWD_H

#include "mappability/members.h"

/* Adds to each of these members `sign` times the weight of the others within E mismatches. */
lst_status_t lsti_count_in_crowd(members_t *members, const uint64_t *numbers, size_t count,
                                 uint64_t sign, lst_error_t *error);

#endif
