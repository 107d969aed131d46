/* A dynamic program over the elements. Its states are the *surplus* so far: by how many symbols the
 * elements have passed their least counts. */
#include "search/motifs/fit.h"

enum { UNFIT = UINT8_MAX };

typedef struct {
    const motif_site_t *site;
    unsigned most_mismatches;
    uint32_t passed, surplus; /* by the least counts so far, and of the whole site */
    uint8_t *before, *after;  /* the fewest mismatches for each surplus */
    uint16_t *choices;
} fit_rows_t;

static bool is_range(const element_t *element)
{
    return element->most > element->least;
}

static void repeat_from(const fit_rows_t *rows, const element_t *element, uint32_t from)
{
    const motif_site_t *site = rows->site;
    uint32_t most = (uint32_t)min_u64(element->most, element->least + rows->surplus - from);
    bool is_needed = element->anchor && is_range(element) && !site->is_at[element->anchor];
    for (uint32_t count = 0, cost = rows->before[from]; cost <= rows->most_mismatches; count++) {
        uint32_t to = from + count - element->least, at = rows->passed + from + count;
        if (count >= element->least + is_needed && cost < rows->after[to]) {
            rows->after[to] = (uint8_t)cost;
            if (is_range(element))
                rows->choices[to] = (uint16_t)from;
        }
        if (count == most)
            return;
        bool is_loose = !(element->set & STRICT) && at >= site->loose.start && at < site->loose.end;
        if (!(element->set << 1 >> site->codes[at] % 32 & 1))
            cost += is_loose ? 1 : UNFIT;
    }
}

bool lsti_fit_motif(fitting_t *fitting, const element_t *elements, size_t count,
                    const motif_site_t *site, unsigned most_mismatches)
{
    size_t ranges = 0, shortest = 0, longest = 0;
    for (size_t i = 0; i < count; i++) {
        ranges += is_range(&elements[i]);
        shortest += elements[i].least;
        longest += elements[i].most;
    }
    fitting->mismatches = UNFIT;
    if (site->length < shortest || site->length > longest)
        return true;
    size_t states = site->length - shortest + 1;
    if (!vector_reserve(&fitting->costs, 2 * states) ||
        !vector_resize(&fitting->choices, ranges * states + 1))
        return false;
    fit_rows_t rows = {site,
                       most_mismatches,
                       0,
                       (uint32_t)states - 1,
                       fitting->costs.at,
                       fitting->costs.at + states,
                       fitting->choices.at};
    memset(rows.after, UNFIT, states);
    *rows.after = 0;
    for (const element_t *element = elements; element < elements + count; element++) {
        memcpy(rows.before, rows.after, states);
        memset(rows.after, UNFIT, states);
        for (uint32_t from = 0; from < states; from++)
            repeat_from(&rows, element, from);
        rows.passed += element->least;
        rows.choices += is_range(element) ? states : 0;
    }
    fitting->mismatches = rows.after[rows.surplus];
    return true;
}

/* Follows the choices back, and writes the sets from the last. */
static void expand(const fitting_t *fitting, pattern_t *pattern, uint32_t length)
{
    uint32_t surplus = length, *to = pattern->allowed.at + length;
    for (size_t i = 0; i < fitting->laid.count; i++)
        surplus -= fitting->laid.at[i].least;
    size_t states = surplus + 1, row = fitting->choices.count - 1;
    for (size_t i = fitting->laid.count; i-- > 0;) {
        const element_t *element = &fitting->laid.at[i];
        uint32_t before =
            is_range(element) ? fitting->choices.at[(row -= states) + surplus] : surplus;
        for (uint32_t count = element->least + surplus - before; count > 0; count--)
            *--to = element->set;
        surplus = before;
    }
    pattern->length = length;
}

/* A hit does not say whether it ends its sequence, so its mismatches must tell. */
lst_status_t lsti_fit_pattern(fitting_t *fitting, pattern_t *pattern, const char *letters,
                              uint64_t length, unsigned mismatches, lst_error_t *error)
{
    bool is_possible = length <= pattern->motif.form.longest + pattern->request->pam_length;
    fitting->laid.count = 0;
    if (!lsti_lay_motif(pattern, FORWARD, &fitting->laid) ||
        !vector_reserve(&fitting->codes, is_possible ? length : 0))
        return FAIL_MEMORY(error);
    for (uint64_t i = 0; is_possible && i < length; i++)
        fitting->codes.at[i] = pattern->codes[(uint8_t)letters[i]];
    for (unsigned ends = 0; is_possible && ends < 4; ends++) {
        motif_site_t site = {fitting->codes.at,
                             (uint32_t)length,
                             loose_part(pattern->request, (uint32_t)length, false),
                             {[START_ANCHOR] = ends & 1, [END_ANCHOR] = ends & 2}};
        if (!lsti_fit_motif(fitting, fitting->laid.at, fitting->laid.count, &site, mismatches))
            return FAIL_MEMORY(error);
        if (fitting->mismatches == mismatches) {
            expand(fitting, pattern, site.length);
            return LST_OK;
        }
    }
    return FAIL(error, LST_ERR_ARGUMENT, "a hit is not one of this pattern with these options");
}

void lsti_fitting_free(fitting_t *fitting)
{
    vector_free(&fitting->costs);
    vector_free(&fitting->choices);
    vector_free(&fitting->laid);
    vector_free(&fitting->codes);
}
