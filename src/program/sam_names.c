#include "program/sam_names.h"

#include "program/messages.h"

#include <string.h>

static bool is_forbidden(const char *name)
{
    for (const char *c = name; *c; c++)
        if (*c <= ' ' || *c > '~')
            return true;
    return strpbrk(name, "\\,\"'`()[]{}<>") != NULL;
}

/* A name ends at a blank or a control character, and samtools reads any other byte. That leaves the
 * marks for no sequence and for the same one. */
void check_reference_name(name_check_t *check, const char *name)
{
    if (*name == '\0' || *name == '*' || *name == '=')
        fail(
            "%s: SAM cannot name a sequence '%.200s': a name must not start with * or =; rename it",
            check->file, name);
    if (check->has_warned || !is_forbidden(name))
        return;
    warning(
        "%s: SAM's specification forbids names such as '%.200s', with commas, quotes, brackets, "
        "backslashes or letters outside ASCII; samtools reads them, but other tools may not",
        check->file, name);
    check->has_warned = true;
}
