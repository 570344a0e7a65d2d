#include "writer.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "quantity.h"

enum { MAX_HELD_SIZE = 1 << 16, INDEX_MASK = 0x7F, RAM_DATA = 0x22 };

bool script_start(struct script *script, const struct conversion *conversion, const char *bus)
{
    script->conversion = conversion;
    script->index = -1;
    snprintf(script->bus, sizeof script->bus, "%s", bus);
    script->held = open_memstream(&script->held_text, &script->held_size);
    if (!script->held)
        message_error("out of memory");
    return script->held;
}

void script_restart(struct script *script)
{
    if (!script->held)
        return;
    rewind(script->held);
    script->played_ns = script->idle_ns = 0;
}

void script_free(struct script *script)
{
    if (script->held)
        fclose(script->held);
    free(script->held_text);
    script->held = NULL;
    script->held_text = NULL;
}

void script_settle_board(struct script *script, int id)
{
    const char *board = script->conversion->board;
    if (!script->held)
        return;
    fputs("# Imported from ", script->out);
    put_safely(script->conversion->path, script->out);
    fputs("\nboard ", script->out);
    put_safely(board ? board : "hd66773r", script->out);
    if (!board || !strcasestr(board, "bus="))
        fprintf(script->out, " bus=%s", script->bus);
    if (!board && id >= 0)
        fprintf(script->out, " id=%d", id);
    fputs("\n", script->out);

    fflush(script->held);
    fwrite(script->held_text, 1, script->held_size, script->out);
    script_free(script);
}

FILE *script_stream(struct script *script)
{
    if (script->held && ftell(script->held) > MAX_HELD_SIZE)
        script_settle_board(script, -1);
    return script->held ? script->held : script->out;
}

void script_end_line(struct script *script, bool rs, size_t words, uint16_t word)
{
    FILE *out = script_stream(script);
    if (!rs && words > 0)
        script->index = words == 1 ? word & INDEX_MASK : -1;
    if (!rs && script->index == RAM_DATA && words > 0)
        fputs("    # R22h: RAM data follows", out);
    else if (rs && words == 1 && script->index >= 0 && script->index != RAM_DATA)
        fprintf(out, "    # R%02Xh = %04Xh", (unsigned)script->index, word);
    fputc('\n', out);
}

/* The comment says where to look in the capture. */
static void write_wait(FILE *out, uint64_t ns, uint64_t until_ns)
{
    bool is_long = ns >= NS_PER_MS;
    fprintf(out, "%swait %.15g%s", is_long ? "\n" : "", (double)ns / (is_long ? 1e6 : 1e3),
            is_long ? "ms" : "us");
    if (is_long)
        fprintf(out, "    # until %.3f ms", (double)until_ns / 1e6);
    fputc('\n', out);
}

void script_catch_up(struct script *script, uint64_t time_ns, uint64_t slack_ns)
{
    /* Traffic that was faster than the display plays it puts the script ahead. A pause keeps its
     * whole length even then, or the script would raise findings that the firmware did not earn. */
    uint64_t pause_ns = time_ns > script->idle_ns ? time_ns - script->idle_ns : 0;
    uint64_t target_ns = script->played_ns + pause_ns;
    if (target_ns < time_ns)
        target_ns = time_ns;
    script->idle_ns += pause_ns;
    if (target_ns - script->played_ns <= slack_ns)
        return;

    /* Whole microseconds are easier to read, and the next wait makes up the difference. */
    uint64_t wait_ns = target_ns - script->played_ns;
    if (slack_ns > 0)
        wait_ns += (1000 - wait_ns % 1000) % 1000;
    write_wait(script_stream(script), wait_ns, time_ns);
    script->played_ns += wait_ns;
}

void script_spend(struct script *script, uint64_t end_ns, uint64_t cost_ns)
{
    script->played_ns += cost_ns;
    script->idle_ns = end_ns;
}

void script_warn(struct script *script, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    message_at(script->conversion->path, 0, SEVERITY_WARNING, "%s", text);
    fprintf(script_stream(script), "# warning: %s\n", text);
}
