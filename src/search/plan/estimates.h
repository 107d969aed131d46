/* What a cut would cost, in nanoseconds, if the text were random. */
#ifndef LSTRIE_SEARCH_PLAN_ESTIMATES_H
#define LSTRIE_SEARCH_PLAN_ESTIMATES_H

#include "search/plan/costs.h"
#include "search/plan/planner.h"

double lsti_cost_of_factors(const target_figures_t *target, sets_t sets, const cut_t *cut);

/* Without the pass over the text that a table takes. */
double lsti_cost_of_keys(const key_limits_t *limits, sets_t sets, const cut_t *cut);

/* For keys with gaps, in a full index. */
double lsti_cost_of_lookups(const target_figures_t *target, sets_t sets, const cut_t *cut);

/* What a scan spends on spelling the text through its fast links. */
double lsti_cost_of_links(const target_figures_t *target);

#endif
