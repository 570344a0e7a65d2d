#include "page.h"

#include <stdarg.h>
#include <string.h>

enum { TEXT_SIZE = 2048 };

struct page page_on(FILE *out)
{
    return (struct page){.out = out,
                         .coloured = takes_colour(out),
                         .width = is_terminal(out) ? terminal_columns(out) : SIZE_MAX};
}

static void put_inked(struct page *page, enum ink ink, const char *text)
{
    static const char *const codes[] = {[INK_BOLD] = "1",
                                        [INK_FAINT] = "2",
                                        [INK_GOOD] = "32",
                                        [INK_WARNING] = "1;33",
                                        [INK_ERROR] = "1;31"};
    bool inked = page->coloured && ink != INK_PLAIN;
    if (inked)
        fprintf(page->out, "\033[%sm", codes[ink]);
    put_safely(text, page->out);
    if (inked)
        fputs("\033[m", page->out);
    page->column += strlen(text);
}

void page_put(struct page *page, enum ink ink, const char *format, ...)
{
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put_inked(page, ink, text);
}

void page_fold(struct page *page, enum ink ink, const char *format, ...)
{
    char text[TEXT_SIZE], *rest;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    for (const char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (page->column > page->margin && page->column + 1 + strlen(word) >= page->width) {
            fprintf(page->out, "\n%*s", (int)page->margin, "");
            page->column = page->margin;
        }
        if (page->column > page->margin)
            put_inked(page, INK_PLAIN, " ");
        put_inked(page, ink, word);
    }
}

void page_set_margin(struct page *page)
{
    page->margin = page->column;
}

void page_end_line(struct page *page)
{
    fputc('\n', page->out);
    page->column = page->margin = 0;
}

void page_heading(struct page *page, const char *heading)
{
    page_end_line(page);
    put_inked(page, INK_BOLD, heading);
}

int widen(int width, const char *text)
{
    int length = (int)strnlen(text, TEXT_SIZE);
    return length > width ? length : width;
}
