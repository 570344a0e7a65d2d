#include "parser.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void parser_fail(struct parser *parser, const char *format, ...)
{
    if (parser->failed)
        return;
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    message_at(parser->file, parser->line, SEVERITY_ERROR, "%s", text);
    parser->script->error_count++;
    parser->failed = true;
    parser->next = NULL;
}

void parser_note(struct parser *parser, const char *format, ...)
{
    if (parser->failed || parser->script->note_count == SCRIPT_MAX_NOTES)
        return;
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    bool is_last = ++parser->script->note_count == SCRIPT_MAX_NOTES;
    message_at(parser->file, parser->line, SEVERITY_NOTE, "%s%s", text,
               is_last ? " (any further notes are left out)" : "");
}

void parser_give_up(struct parser *parser)
{
    parser->script->error_count = SCRIPT_MAX_ERRORS;
}

void parser_exceed(struct parser *parser, int limit, const char *what)
{
    parser_fail(parser, "past the limit of %d %s", limit, what);
    parser_give_up(parser);
}

void *parser_keep(struct parser *parser, const void *bytes, size_t size)
{
    struct script *script = parser->script;
    script->data_size += size;
    if (script->data_size > (size_t)SCRIPT_MAX_DATA_MIB << 20)
        parser_exceed(parser, SCRIPT_MAX_DATA_MIB, "MiB of words and pictures in one run");

    void *copy = must(malloc(size ? size : 1));
    ARRAY_ADD(&script->owned, void *) = copy;
    return size ? memcpy(copy, bytes, size) : copy;
}

const char *parser_keep_text(struct parser *parser, const char *text)
{
    return parser_keep(parser, text, strlen(text) + 1);
}
