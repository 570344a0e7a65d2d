#include "sources.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "markup.h"
#include "text_reader.h"

enum { LINES_BEFORE = 2, LINES_AFTER = 1, QUOTE_SIZE = 200 };

struct quote {
    struct quote *next; /* in the order of lines */
    uint64_t line;
    bool found;
    char text[QUOTE_SIZE];
};

struct source {
    struct source *next;
    struct quote *quotes;
    bool vouched;
    void *bytes;
    size_t size;
    char file[];
};

void sources_finish(struct sources *sources)
{
    for (struct source *source; (source = sources->first); free(source)) {
        sources->first = source->next;
        for (struct quote *quote; (quote = source->quotes); free(quote))
            source->quotes = quote->next;
        free(source->bytes);
    }
}

static struct source *find(const struct sources *sources, const char *file)
{
    struct source *source = sources->first;
    while (source && strcmp(source->file, file) != 0)
        source = source->next;
    return source;
}

static struct source *find_or_add(struct sources *sources, const char *file)
{
    struct source *source = find(sources, file);
    size_t size = strlen(file) + 1;
    if (source || !(source = calloc(1, sizeof *source + size)))
        return source;
    memcpy(source->file, file, size);
    source->next = sources->first;
    return sources->first = source;
}

bool sources_vouch(struct sources *sources, const char *file, const void *bytes, size_t size)
{
    struct source *source = find_or_add(sources, file);
    if (!source)
        return false;
    source->vouched = true;
    if (!bytes || size == 0 || source->bytes)
        return true;
    source->size = size;
    source->bytes = malloc(size);
    return source->bytes && memcpy(source->bytes, bytes, size);
}

static bool want_line(struct source *source, uint64_t line)
{
    struct quote **link = &source->quotes;
    while (*link && (*link)->line < line)
        link = &(*link)->next;
    if (*link && (*link)->line == line)
        return true;
    struct quote *quote = malloc(sizeof *quote);
    if (!quote)
        return false;
    *quote = (struct quote){.next = *link, .line = line};
    *link = quote;
    return true;
}

static bool is_near(uint64_t candidate, uint64_t line)
{
    return candidate + LINES_BEFORE >= line && candidate <= line + LINES_AFTER;
}

bool sources_want(struct sources *sources, const char *file, uint32_t line)
{
    if (!*file || line == 0)
        return true;
    struct source *source = find_or_add(sources, file);
    bool kept = source != NULL;
    for (uint64_t near = (uint64_t)line + LINES_AFTER; kept && near > 0 && is_near(near, line);
         near--)
        kept = want_line(source, near);
    return kept;
}

/* Any client of a shared display can name any file, and a report gets passed around. */
static bool is_source_code(const char *file)
{
    static const char *const endings[] = {".vtft", ".c",   ".h",   ".cc", ".cpp", ".cxx",
                                          ".hh",   ".hpp", ".ino", ".py", ".rs",  ".zig"};
    const char *ending = strrchr(file, '.');
    for (size_t i = 0; ending && i < sizeof endings / sizeof *endings; i++)
        if (strcasecmp(ending, endings[i]) == 0)
            return true;
    return false;
}

static struct text_reader *open_source(const struct source *source)
{
    if (source->bytes)
        return text_open_memory(source->bytes, source->size);
    struct stat info;
    bool is_file = stat(source->file, &info) == 0 && S_ISREG(info.st_mode);
    return is_file && (source->vouched || is_source_code(source->file)) ? text_open(source->file)
                                                                        : NULL;
}

static void keep_text(struct quote *quote, const struct text_line *line)
{
    static const char ellipsis[] = "\u2026";
    size_t length = line->length;
    if (length >= QUOTE_SIZE) {
        length = QUOTE_SIZE - sizeof ellipsis;
        while ((line->text[length] & 0xC0) == 0x80)
            length--;
    }
    snprintf(quote->text, QUOTE_SIZE, "%.*s%s", (int)length, line->text,
             length < line->length ? ellipsis : "");
    quote->found = true;
}

void sources_read(struct sources *sources)
{
    for (struct source *source = sources->first; source; source = source->next) {
        struct quote *quote = source->quotes;
        struct text_reader *reader = quote ? open_source(source) : NULL;
        for (struct text_line line; quote && text_next_line(reader, &line);) {
            if (text_line_number(reader) == quote->line) {
                keep_text(quote, &line);
                quote = quote->next;
            }
        }
        text_close(reader);
    }
}

static const struct quote *first_near(const struct source *source, uint32_t line)
{
    const struct quote *first = NULL;
    for (const struct quote *quote = source->quotes; quote && quote->found; quote = quote->next) {
        if (!first && is_near(quote->line, line))
            first = quote;
        if (quote->line == line)
            return first;
    }
    return NULL;
}

void sources_write_excerpt(FILE *out, const struct sources *sources, const char *file,
                           uint32_t line)
{
    const struct source *source = sources ? find(sources, file) : NULL;
    const struct quote *quote = source ? first_near(source, line) : NULL;
    if (!quote)
        return;
    markup(out, "<pre class='source'>");
    for (; quote && quote->found && is_near(quote->line, line); quote = quote->next)
        markup(out, "<code class='%s' data-line='%llu'>%s\n</code>",
               quote->line == line ? "at" : "near", (unsigned long long)quote->line, quote->text);
    markup(out, "</pre>\n");
}
