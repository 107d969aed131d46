#include "io/notation/tags.h"

#include "io/format/letters.h"

#include <string.h>

enum { LONGEST_NAME = 40 };

typedef struct {
    char text[LONGEST_NAME + 1];
} name_t;

/* The letters of a name, in lower case: suppliers differ in the rest. */
static name_t letters_of(phrase_t name)
{
    name_t letters = {""};
    if (span_size(name) <= LONGEST_NAME)
        for (char *to = letters.text; name.start < name.end; name.start++)
            if (is_letter(*name.start))
                *to++ = (char)(*name.start | LOWER_CASE);
    return letters;
}

/* IDT writes i before the name of a tag inside an oligo. */
static bool is_among(const char *letters, const char *words)
{
    return lsti_is_listed(letters, strlen(letters), words) ||
           (*letters == 'i' && lsti_is_listed(letters + 1, strlen(letters + 1), words));
}

bool lsti_is_label(phrase_t name)
{
    static const char labels[] =
        "fam fitc fluorescein hex tet joe vic ned pet aby jun rox tamra tam tamn cy cyanine tye "
        "tex "
        "texasred txred texrd yakyel yakimayellow yy atto atton alexa alexf alexfn af quasar amca "
        "zen tao nova bhq bbq bmnq qsy mgb nfq mgbnfq eclipse dabcyl dab abkfq abrq abrqsp bfq brq "
        "iowablack phos phosphate bio biosg biotin bioteg btn dig dign amino ammc ammo uniamm nh "
        "thiol sp spc sppc spacer spacerc heg teg";
    return is_among(letters_of(name).text, labels);
}

static bool is_nucleoside(char letter)
{
    return letter && strchr("ACGTUI", letter);
}

char lsti_base_of_tag(phrase_t name)
{
    name_t letters = letters_of(name);
    size_t size = span_size(name);
    if (!*letters.text || is_among(letters.text, "invdt invddt inverteddt dda ddc ddg ddt"))
        return '\0'; /* these only block an end */
    if (is_among(letters.text, "inosine"))
        return 'I';
    if (is_among(letters.text, "n dn rn dsp dspacer nitind"))
        return 'N'; /* mixed, missing and universal bases keep their place */
    if (is_among(letters.text, "ampr dipr"))
        return 'A';
    if (size > 3 && name.start[0] == 'd' && is_nucleoside(name.start[1]) && name.start[2] == '-')
        return name.start[1];

    /* Otherwise the base is a last capital that stands apart, as in iBiodT, iAmMC6T and i2FA. */
    char last = name.end[-1];
    if (size == 1)
        return (char)(lsti_could_be_oligo(letters.text) ? last : '\0');
    bool is_apart = !is_capital(name.end[-2]) || (size > 2 && strncmp(name.end - 3, "2F", 2) == 0);
    return (char)(is_nucleoside(last) && is_apart ? last : '\0');
}

char lsti_code_of_choice(phrase_t choice)
{
    static const char bases[] = "acgtu", codes[] = "\0\0\0M\0RSV\0WYHKDBN";
    unsigned set = 0;
    for (const char *at = choice.start; at < choice.end; at++) {
        const char *base = is_letter(*at) ? strchr(bases, *at | LOWER_CASE) : NULL;
        unsigned bit = base ? 1U << (*base == 'u' ? 3 : base - bases) : 0;
        if ((set & bit) || (!base && !strchr("/,|", *at)))
            return '\0';
        set |= bit;
    }
    return codes[set];
}
