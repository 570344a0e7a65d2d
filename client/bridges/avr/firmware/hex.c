/* A record is a colon and then, in hex: length, address (2), type, data, checksum. */
#include "hex.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "message.h"
#include "text_reader.h"

enum { RECORD_DATA, RECORD_END, RECORD_SEGMENT, RECORD_LINEAR = 4, RECORD_LAST = 5 };
enum { LENGTH, ADDRESS, TYPE = 3, DATA, OVERHEAD = 5, MAX_RECORD = 255 + OVERHEAD };

static uint32_t word_at(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

/* Returns NULL, or what is wrong with the line. */
static const char *parse_record(const char *text, uint8_t record[MAX_RECORD])
{
    size_t size = 0;
    uint8_t sum = 0;
    if (*text++ != ':')
        return "an Intel HEX record starts with a colon";
    for (; size < MAX_RECORD && isxdigit((uint8_t)text[0]) && isxdigit((uint8_t)text[1]);
         text += 2) {
        record[size] = (uint8_t)strtoul((char[]){text[0], text[1], '\0'}, NULL, 16);
        sum += record[size++];
    }
    if (text[strspn(text, " \t")] || size != record[LENGTH] + (size_t)OVERHEAD)
        return "this Intel HEX record is cut off or damaged";
    if (sum != 0)
        return "this Intel HEX record has a wrong checksum";
    return record[TYPE] > RECORD_LAST ? "this Intel HEX record is of no known type" : NULL;
}

/* Sets *problem for a fault in the text; any other has been reported. */
static bool load_records(struct memories *memories, struct text_reader *reader, uint64_t origin,
                         const char **problem)
{
    uint64_t base = 0;
    struct text_line line;

    *problem = origin == FLASH_BASE ? "this is no AVR image: it is neither ELF nor Intel HEX"
                                    : "this is no .eep file: it is not Intel HEX";
    for (bool begun = false; text_next_line(reader, &line);) {
        const char *text = line.text + strspn(line.text, " \t");
        uint8_t record[MAX_RECORD] = {0};
        if (!*text)
            continue;
        if ((!begun && *text != ':') || (*problem = parse_record(text, record)))
            return false;
        if (record[TYPE] == RECORD_END)
            return true;
        if (record[TYPE] == RECORD_SEGMENT || record[TYPE] == RECORD_LINEAR)
            base = word_at(record + DATA) << (record[TYPE] == RECORD_LINEAR ? 16 : 4);
        uint64_t address = (base < origin ? origin + base : base) + word_at(record + ADDRESS);
        if (record[TYPE] == RECORD_DATA &&
            !memories_store(memories, address, record + DATA, record[LENGTH]))
            return false;
        begun = true;
        *problem = "the file is cut off: Intel HEX ends with :00000001FF";
    }
    return false;
}

bool hex_load(struct memories *memories, const struct buffer *file, uint64_t origin)
{
    const char *problem;
    struct text_reader *reader = text_open_memory(file->data, file->size);
    bool loaded = load_records(memories, reader, origin, &problem);
    if (problem)
        message_at(memories->path, text_error(reader) ? 0 : text_line_number(reader),
                   SEVERITY_ERROR, "%s", problem);
    text_close(reader);
    return loaded;
}
