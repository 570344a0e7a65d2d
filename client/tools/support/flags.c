#include "flags.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "quantity.h"
#include "spelling.h"

const char *take_switch(const char *text, void *member)
{
    (void)text;
    *(bool *)member = true;
    return NULL;
}

const char *take_text(const char *text, void *member)
{
    *(const char **)member = text;
    return *text ? NULL : "is empty";
}

const char *take_number(const char *text, void *member)
{
    return parse_number(text, member);
}

const char *take_count(const char *text, void *member)
{
    const char *problem = parse_number(text, member);
    return !problem && *(uint64_t *)member == 0 ? "is less than 1" : problem;
}

const char *take_time(const char *text, void *member)
{
    return parse_time(text, member);
}

void usage_error(const struct usage *usage, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    message_error("%s", text);
    fprintf(stderr, "usage: %s [OPTION...] %s\nSee '%s --help'.\n", usage->command, usage->operands,
            usage->command);
    exit(EXIT_USAGE);
}

/* ---- What every program takes ---- */

struct requests {
    bool help, version;
};

static const struct flag request_flags[] = {
    {"help", NULL, "show this text", take_switch, offsetof(struct requests, help), 'h'},
    {"version", NULL, "show the release", take_switch, offsetof(struct requests, version), 0},
    {0},
};

static void print_flags(const struct flag *flag)
{
    for (; flag->name; flag++) {
        char name[64];
        snprintf(name, sizeof name, "%s %s", flag->name, flag->argument ? flag->argument : "");
        if (flag->letter)
            printf("  -%c, --%-20s %s\n", flag->letter, name, flag->help);
        else
            printf("      --%-20s %s\n", name, flag->help);
    }
}

static void print_help(const struct usage *usage)
{
    printf("usage: %s [OPTION...] %s\n\n%s\n", usage->command, usage->operands, usage->description);
    for (size_t i = 0; i < MAX_FLAG_GROUPS && usage->groups[i].flags; i++) {
        if (usage->groups[i].title)
            printf("\n%s:\n", usage->groups[i].title);
        print_flags(usage->groups[i].flags);
    }
    print_flags(request_flags);
}

/* ---- The tables, as getopt_long() wants them ---- */

enum { MAX_FLAGS = 64, FIRST_LONG_CODE = 256 };

struct parser {
    const struct usage *usage;
    size_t count;
    const struct flag *flags[MAX_FLAGS];
    void *members[MAX_FLAGS];
    struct option options[MAX_FLAGS + 1];
    char letters[2 * MAX_FLAGS + 3];
};

static void add_flags(struct parser *parser, const struct flag *flag, void *settings)
{
    for (; flag->name && parser->count < MAX_FLAGS; flag++) {
        size_t i = parser->count++;
        parser->flags[i] = flag;
        parser->members[i] = (char *)settings + flag->offset;
        parser->options[i] =
            (struct option){flag->name, flag->argument ? required_argument : no_argument, NULL,
                            FIRST_LONG_CODE + (int)i};
        if (flag->letter)
            sprintf(strchr(parser->letters, '\0'), "%c%s", flag->letter, flag->argument ? ":" : "");
    }
}

static size_t index_of(const struct parser *parser, int code)
{
    size_t i = 0;
    while (i < parser->count && code != FIRST_LONG_CODE + (int)i &&
           (code == 0 || code != parser->flags[i]->letter))
        i++;
    return i;
}

static _Noreturn void refuse_unknown(const struct parser *parser, const char *word)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    struct spelling spelling = {.typed = name + strspn(name, "-")};
    for (size_t i = 0; i < parser->count; i++)
        spelling_offer(&spelling, parser->flags[i]->name);
    usage_error(parser->usage, "unknown option '%s'%s", name, spelling_hint(&spelling, "--"));
}

static _Noreturn void refuse(const struct parser *parser, const char *word)
{
    size_t i = index_of(parser, optopt);
    if (i == parser->count)
        refuse_unknown(parser, optopt ? (char[]){'-', (char)optopt, '\0'} : word);
    const struct flag *flag = parser->flags[i];
    if (flag->argument)
        usage_error(parser->usage, "--%s needs its %s", flag->name, flag->argument);
    usage_error(parser->usage, "--%s takes no value", flag->name);
}

static void take_flag(const struct parser *parser, int code, char **argv)
{
    size_t i = index_of(parser, code);
    if (i == parser->count)
        refuse(parser, argv[optind - 1]);

    /* An abbreviation would stop working once a later release added a flag like it. */
    const struct flag *flag = parser->flags[i];
    const char *word = argv[optind - (optarg == argv[optind - 1] ? 2 : 1)];
    if (code >= FIRST_LONG_CODE && strcspn(word + 2, "=") != strlen(flag->name))
        refuse_unknown(parser, word);

    const char *problem = flag->take(optarg, parser->members[i]);
    if (problem)
        usage_error(parser->usage, "--%s: '%.100s' %s", flag->name, optarg ? optarg : "", problem);
}

char **flags_parse(const struct usage *usage, int argc, char **argv)
{
    struct parser parser = {.usage = usage};
    struct requests requests = {0};
    snprintf(parser.letters, sizeof parser.letters, "%s:", usage->operand_ends_flags ? "+" : "");
    for (size_t i = 0; i < MAX_FLAG_GROUPS && usage->groups[i].flags; i++)
        add_flags(&parser, usage->groups[i].flags, usage->groups[i].settings);
    add_flags(&parser, request_flags, &requests);

    optind = 0;
    for (int code; (code = getopt_long(argc, argv, parser.letters, parser.options, NULL)) != -1;)
        take_flag(&parser, code, argv);

    if (requests.help)
        print_help(usage);
    else if (requests.version)
        printf("%.*s %s\n", (int)strcspn(usage->command, " "), usage->command, VTFT_RELEASE);
    if (requests.help || requests.version)
        exit(EXIT_PASSED);

    if (argc - optind < usage->min_operands)
        usage_error(usage, "missing %s", usage->operands);
    if (argc - optind > usage->max_operands)
        usage_error(usage, "unexpected argument '%.100s'", argv[optind + usage->max_operands]);
    return argv + optind;
}
