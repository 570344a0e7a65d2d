#include "writer.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "array.h"
#include "quantity.h"

enum { MAX_HELD_SIZE = 1 << 16, INDEX_MASK = 0x7F, RAM_DATA = 0x22 };

void writer_start(struct writer *writer)
{
    writer->index = -1;
    writer->held = must(open_memstream(&writer->held_text, &writer->held_size));
}

void writer_restart(struct writer *writer)
{
    if (!writer->held)
        return;
    rewind(writer->held);
    writer->played_ns = writer->idle_ns = 0;
}

void writer_free(struct writer *writer)
{
    if (writer->held)
        fclose(writer->held);
    free(writer->held_text);
    writer->held = NULL;
    writer->held_text = NULL;
}

void writer_settle_board(struct writer *writer, int id)
{
    const char *board = writer->board;
    if (!writer->held)
        return;
    fputs("# Imported from ", writer->out);
    put_safely(writer->path ? writer->path : "", writer->out);
    fputs("\nboard ", writer->out);
    put_safely(board ? board : "hd66773r", writer->out);
    if (!board || !strcasestr(board, "bus="))
        fprintf(writer->out, " bus=%s", writer->bus);
    if (!board && id >= 0)
        fprintf(writer->out, " id=%d", id);
    fputs("\n", writer->out);
    if (writer->spi_clock_hz > 0)
        fprintf(writer->out, "spi-clock %.15gMHz\n", writer->spi_clock_hz / 1e6);

    fflush(writer->held);
    fwrite(writer->held_text, 1, writer->held_size, writer->out);
    writer_free(writer);
}

FILE *writer_stream(struct writer *writer)
{
    if (writer->held && ftell(writer->held) > MAX_HELD_SIZE)
        writer_settle_board(writer, -1);
    return writer->held ? writer->held : writer->out;
}

void writer_end_line(struct writer *writer, bool rs, size_t words, uint16_t word)
{
    FILE *out = writer_stream(writer);
    if (!rs && words > 0)
        writer->index = words == 1 ? word & INDEX_MASK : -1;
    if (!rs && writer->index == RAM_DATA && words > 0)
        fputs("    # R22h: RAM data follows", out);
    else if (rs && words == 1 && writer->index >= 0 && writer->index != RAM_DATA)
        fprintf(out, "    # R%02Xh = %04Xh", (unsigned)writer->index, word);
    fputc('\n', out);
}

void writer_end_with_name(struct writer *writer, const char *name)
{
    fprintf(writer_stream(writer), "%s%s\n", name ? "    # " : "", name ? name : "");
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

void writer_catch_up(struct writer *writer, uint64_t time_ns, uint64_t slack_ns)
{
    /* Traffic that was faster than the display plays it puts the script ahead. A pause keeps its
     * whole length even then, or the script would raise findings that the firmware did not earn. */
    uint64_t pause_ns = time_ns > writer->idle_ns ? time_ns - writer->idle_ns : 0;
    uint64_t target_ns = writer->played_ns + pause_ns;
    if (target_ns < time_ns)
        target_ns = time_ns;
    writer->idle_ns += pause_ns;
    if (target_ns - writer->played_ns <= slack_ns)
        return;

    /* Whole microseconds are easier to read, and the next wait makes up the difference. */
    uint64_t wait_ns = target_ns - writer->played_ns;
    if (slack_ns > 0)
        wait_ns += (1000 - wait_ns % 1000) % 1000;
    write_wait(writer_stream(writer), wait_ns, time_ns);
    writer->played_ns += wait_ns;
}

void writer_spend(struct writer *writer, uint64_t end_ns, uint64_t cost_ns)
{
    writer->played_ns += cost_ns;
    writer->idle_ns = end_ns;
}

void writer_warn(struct writer *writer, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (writer->path)
        message_at(writer->path, 0, SEVERITY_WARNING, "%s", text);
    fprintf(writer_stream(writer), "# warning: %s\n", text);
}

void tally_add(struct tally *tally, uint64_t time_ns)
{
    if (tally->count++ == 0)
        tally->first_ns = time_ns;
}

void tally_report(struct writer *writer, const struct tally *tally, const char *what)
{
    char time[DURATION_TEXT_SIZE];
    format_duration(tally->first_ns, time);
    if (tally->count == 1)
        writer_warn(writer, "%s (once, at %s)", what, time);
    else if (tally->count > 1)
        writer_warn(writer, "%s (%" PRIu64 " times, first at %s)", what, tally->count, time);
}
