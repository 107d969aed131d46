#include "cli/arguments.h"

#include "cli/suggest.h"
#include "program/buffer.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <strings.h>

typedef struct parser {
    const command_t *command;
    char **rest; /* the words not yet read */
    size_t word_count;
    settings_t settings;
} argument_parser_t;

static void *field_of(argument_parser_t *parser, const option_t *option)
{
    return (char *)&parser->settings + option->field;
}

static void add_word(const argument_parser_t *parser, words_t *words, const char *word)
{
    if (!words->at)
        words->at = allocate(parser->word_count, sizeof *words->at);
    words->at[words->count++] = word;
}

bool parse_number(const char *text, uint64_t *number)
{
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && *end == '\0' && errno == 0;
}

static uint64_t read_number(const option_t *option, const char *text)
{
    uint64_t number;
    if (parse_number(text, &number) && number >= option->least && number <= option->most)
        return number;
    if (option->most == UINT64_MAX)
        fail_usage("--%s takes a whole number from %" PRIu64 " up, not '%s'", option->name,
                   option->least, text);
    fail_usage("--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", option->name,
               option->least, option->most, text);
}

/* K, M, G and T are powers of 1024, and may be followed by B or iB. */
static uint64_t read_size(const option_t *option, const char *text)
{
    static const char units[] = "KMGT";
    char *end;
    double bytes = strtod(text, &end);
    bool decimal = (size_t)(end - text) == strspn(text, "0123456789.");
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        bytes *= (double)(UINT64_C(1) << 10 * (unit - units + 1));
        end++;
    }
    bool whole = !*end || strcasecmp(end, "B") == 0 || (unit && strcasecmp(end, "iB") == 0);
    if (!decimal || !whole || bytes < 1 || bytes > 0x1p62)
        fail_usage("--%s takes a size such as 500M or 16G, not '%s'", option->name, text);
    return (uint64_t)bytes;
}

static uint64_t read_choice(const option_t *option, const char *text)
{
    const char *const *choices = option->choices;
    for (size_t i = 0; choices[i]; i++)
        if (strcasecmp(text, choices[i]) == 0)
            return i;

    char *list = format_string("%s", choices[0]);
    for (size_t i = 1; choices[i]; i++) {
        char *longer = format_string("%s%s%s", list, choices[i + 1] ? ", " : " or ", choices[i]);
        free(list);
        list = longer;
    }
    fail_usage("--%s takes %s, not '%s'", option->name, list, text);
}

/* `value` is what was attached to the option's name, or NULL. */
static void apply(argument_parser_t *parser, const option_t *option, const char *value)
{
    if (option->kind == OPTION_FLAG && value)
        fail_usage("--%s takes no value", option->name);
    if (option->kind != OPTION_FLAG && !value && !(value = *parser->rest++))
        fail_usage("--%s needs a value", option->name);

    void *field = field_of(parser, option);
    switch (option->kind) {
    case OPTION_FLAG:
        *(bool *)field = true;
        break;
    case OPTION_TEXT:
        if (*value == '\0')
            fail_usage("--%s needs a value", option->name);
        *(const char **)field = value;
        break;
    case OPTION_LIST:
        add_word(parser, field, value);
        break;
    case OPTION_NUMBER:
        *(uint64_t *)field = read_number(option, value);
        break;
    case OPTION_SIZE:
        *(uint64_t *)field = read_size(option, value);
        break;
    case OPTION_CHOICE:
        *(uint64_t *)field = read_choice(option, value);
        break;
    }
}

static const option_t *option_named(const command_t *command, const char *name, size_t length)
{
    for (const option_t *const *option = command->options; *option; option++)
        if (strlen((*option)->name) == length && memcmp((*option)->name, name, length) == 0)
            return *option;
    return NULL;
}

static const option_t *option_lettered(const command_t *command, int letter)
{
    for (const option_t *const *option = command->options; *option; option++)
        if ((*option)->letter == letter)
            return *option;
    return NULL;
}

static _Noreturn void refuse_option(const command_t *command, const char *word)
{
    const char *name = word + strspn(word, "-");
    suggestion_t suggestion = {.typed = name, .length = strcspn(name, "=")};
    consider(&suggestion, "help");
    for (const option_t *const *option = command->options; *option; option++)
        consider(&suggestion, (*option)->name);
    const option_t *lettered = *name ? option_lettered(command, tolower(*name)) : NULL;
    if (lettered && suggestion.length == 1)
        suggestion.best = lettered->name;

    if (suggestion.best)
        fail_usage("%s has no option '%s'; did you mean '--%s'?", command->name, word,
                   suggestion.best);
    fail_usage("%s has no option '%s'", command->name, word);
}

/* --name, --name VALUE or --name=VALUE */
static void read_named_option(argument_parser_t *parser, const char *word)
{
    const char *name = word + 2, *end = name + strcspn(name, "=");
    const option_t *option = option_named(parser->command, name, (size_t)(end - name));
    if (!option)
        refuse_option(parser->command, word);
    apply(parser, option, *end ? end + 1 : NULL);
}

/* -d, -dc, -t 2 or -dct2. But -pattern is a dash short, and not the pattern "attern". */
static void read_lettered_options(argument_parser_t *parser, const char *word)
{
    if (option_named(parser->command, word + 1, strcspn(word + 1, "=")))
        refuse_option(parser->command, word);
    for (const char *letter = word + 1; *letter; letter++) {
        const option_t *option = option_lettered(parser->command, *letter);
        if (!option)
            refuse_option(parser->command, word);
        if (option->kind != OPTION_FLAG) {
            apply(parser, option, letter[1] ? letter + 1 : NULL);
            return;
        }
        apply(parser, option, NULL);
    }
}

static void check_operand_count(const command_t *command, const words_t *operands)
{
    if (operands->count < command->least_operands)
        fail_usage("too few arguments; usage: lstrie %s %s", command->name, command->synopsis);
    if (operands->count > command->most_operands)
        fail_usage("'%s' is one argument too many; usage: lstrie %s %s",
                   operands->at[command->most_operands], command->name, command->synopsis);
}

settings_t parse_arguments(const command_t *command, char **words)
{
    argument_parser_t parser = {.command = command, .rest = words};
    while (words[parser.word_count])
        parser.word_count++;
    for (const option_t *const *option = command->options; *option; option++)
        if ((*option)->initial)
            *(uint64_t *)field_of(&parser, *option) = (*option)->initial;

    for (bool options_ended = false; *parser.rest;) {
        const char *word = *parser.rest++;
        if (options_ended || word[0] != '-' || word[1] == '\0')
            add_word(&parser, &parser.settings.operands, word);
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (word[1] == '-')
            read_named_option(&parser, word);
        else
            read_lettered_options(&parser, word);
    }
    check_operand_count(command, &parser.settings.operands);
    return parser.settings;
}

void free_settings(settings_t *settings)
{
    free(settings->operands.at);
    free(settings->patterns.at);
    free(settings->pams.at);
    free(settings->bed_files.at);
    free(settings->region_files.at);
    free(settings->file_lists.at);
}
