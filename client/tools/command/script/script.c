#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "parser.h"
#include "text_reader.h"

static bool has_given_up(const struct script *script)
{
    return script->error_count >= SCRIPT_MAX_ERRORS;
}

static void parse_file(struct parser *blamed, const struct parser *includer, const char *path);

static void parse_line(struct parser *parser, const struct text_line *line)
{
    parser->failed = parser->has_noted_hex = false;
    parser->included = NULL;
    parser->scratch.count = 0;
    scan_line(parser, line->text, line->length);
    if (!parser->next)
        return;

    struct step step = {.line = parser->line, .file = parser->file};
    if (parse_command(parser, &step))
        ARRAY_ADD(&parser->script->steps, struct step) = step;
    if (parser->included && !parser->failed)
        parse_file(parser, parser, parser->included);
    parser->command_count++;
    if (parser->script->steps.count > SCRIPT_MAX_STEPS)
        parser_exceed(parser, SCRIPT_MAX_STEPS, "commands in one run");
}

/* Follows a file through one more line, and tells whether it is a recording that must go on. */
static bool awaits_end_mark(const struct parser *parser, const char *text, bool awaited)
{
    if (parser->line == 1)
        return starts_with(text, RECORDING_START) && strstr(text, RECORDING_PROMISE);
    return awaited && !starts_with(text, RECORDING_END);
}

static void parse_text(struct parser *parser, const struct buffer *text)
{
    struct text_reader *reader = text_open_memory(text->data, text->size);
    struct text_line line;
    bool is_cut_short = false;
    while (!has_given_up(parser->script) && text_next_line(reader, &line)) {
        parser->line = (uint32_t)text_line_number(reader);
        is_cut_short = awaits_end_mark(parser, line.text, is_cut_short);
        parse_line(parser, &line);
    }
    parser->failed = false;
    if (text_error(reader)) {
        parser->line = (uint32_t)text_line_number(reader);
        parser_fail(parser, "%s", text_error(reader));
    } else if (is_cut_short && !has_given_up(parser->script)) {
        parser_fail(parser, "this recording was cut short, so a replay would prove nothing; "
                            "delete its first line to play what there is");
    } else if (parser->comment_line && !has_given_up(parser->script)) {
        parser->line = parser->comment_line;
        parser_fail(parser, "the comment /* is never closed");
    }
    text_close(reader);
    array_finish(&parser->scratch);
    array_finish(&parser->words);
}

static bool may_include(struct parser *includer, const char *path, const char *identity)
{
    struct script *script = includer->script;
    unsigned depth = 0;
    for (const struct parser *outer = includer; outer; outer = outer->includer, depth++) {
        if (strcmp(outer->identity, identity) == 0) {
            parser_fail(includer, "include loop: %s is already being read", path);
            parser_give_up(includer);
        }
    }
    if (depth > SCRIPT_MAX_DEPTH)
        parser_exceed(includer, SCRIPT_MAX_DEPTH, "includes within each other");
    if (++script->file_count > SCRIPT_MAX_FILES)
        parser_exceed(includer, SCRIPT_MAX_FILES, "includes in one run");
    return !includer->failed;
}

/* `blamed` stands at the line that asked for the file. */
static bool read_text(struct parser *blamed, const char *path, struct buffer *text)
{
    struct script *script = blamed->script;
    size_t limit = (size_t)SCRIPT_MAX_TEXT_MIB << 20;
    const char *problem = script->read_file(path, limit, text);
    if (problem) {
        parser_fail(blamed, "cannot read %s: %s", strcmp(path, "-") ? path : STDIN_NAME, problem);
        return false;
    }
    script->text_size += text->size;
    if (script->text_size > limit)
        parser_exceed(blamed, SCRIPT_MAX_TEXT_MIB, "MiB of script in one run");
    return true;
}

static void parse_file(struct parser *blamed, const struct parser *includer, const char *path)
{
    struct script *script = blamed->script;
    bool standard = strcmp(path, "-") == 0;
    char real_path[PATH_MAX];
    struct parser parser = {.script = script, .includer = includer};
    parser.file = standard ? STDIN_NAME : parser_keep_text(blamed, path);
    parser.identity = !standard && realpath(path, real_path) ? real_path : parser.file;
    const char *slash = strrchr(parser.file, '/');
    parser.folder_length = slash ? (size_t)(slash + 1 - parser.file) : 0;

    struct buffer text;
    if ((includer && !may_include(blamed, path, parser.identity)) ||
        !read_text(blamed, path, &text))
        return;
    parse_text(&parser, &text);
    if (!includer && parser.command_count == 0 && script->error_count == 0)
        message_at(parser.file, 0, SEVERITY_WARNING, "this script has no commands");
    if (standard && !script->standard_input.data)
        script->standard_input = text;
    else
        free(text.data);
}

bool script_load(struct script *script, const char *path)
{
    if (!script->read_file)
        script->read_file = input_read;
    struct parser command_line = {.script = script};
    if (!has_given_up(script))
        parse_file(&command_line, NULL, path);
    return script->error_count == 0;
}

static void leave_to_owner(void *node)
{
    (void)node;
}

void script_finish(struct script *script)
{
    tdestroy(script->known_files, leave_to_owner);
    void **owned = script->owned.items;
    for (size_t i = 0; i < script->owned.count; i++)
        free(owned[i]);
    array_finish(&script->owned);
    array_finish(&script->steps);
    array_finish(&script->boards);
    free(script->standard_input.data);
    *script = (struct script){0};
}
