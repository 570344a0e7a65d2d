/* Text for a person: in colour on a terminal, and folded to its width. */
#ifndef VTFT_CLI_SHOW_PAGE_H
#define VTFT_CLI_SHOW_PAGE_H

#include "message.h"

enum ink { INK_PLAIN, INK_BOLD, INK_FAINT, INK_GOOD, INK_WARNING, INK_ERROR };

struct page {
    FILE *out;
    bool coloured;
    size_t width; /* only a terminal has one: a file is better searched with its lines whole */
    size_t column, margin;
};

struct page page_on(FILE *out);

/* Any argument may be a user's text. */
PRINTF_LIKE(3) void page_put(struct page *page, enum ink ink, const char *format, ...);
/* The same, but its words fold onto new lines at the margin. */
PRINTF_LIKE(3) void page_fold(struct page *page, enum ink ink, const char *format, ...);
/* Puts the margin at the present column, until the line ends. */
void page_set_margin(struct page *page);
void page_end_line(struct page *page);
/* An empty line, then a heading on a line that is left open. */
void page_heading(struct page *page, const char *heading);

/* For column widths: the longer of `width` and the text. */
int widen(int width, const char *text);

#endif
