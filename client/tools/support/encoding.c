#include "encoding.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

struct signature {
    const char *bytes;
    size_t size;
    const char *meaning;
};

static const char *match(const struct signature *signature, const char *start, size_t size)
{
    for (; signature->bytes; signature++)
        if (size >= signature->size && memcmp(start, signature->bytes, signature->size) == 0)
            return signature->meaning;
    return NULL;
}

const char *encoding_of_wide_text(const char *start, size_t size)
{
    /* UTF-32LE's mark begins with UTF-16LE's, so it comes first. */
    static const struct signature marks[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                                             {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                             {"\xFF\xFE", 2, "UTF-16LE"},
                                             {"\xFE\xFF", 2, "UTF-16BE"},
                                             {0}};
    const char *marked = match(marks, start, size);
    if (marked || size < 4)
        return marked;
    if (start[0] && !start[1] && start[2] && !start[3])
        return "UTF-16LE";
    if (!start[0] && start[1] && !start[2] && start[3])
        return "UTF-16BE";
    return NULL;
}

const char *encoding_refusal(const char *start, size_t size)
{
    static const struct signature formats[] = {
        {"PK\3\4", 4, "this is a ZIP archive, not text; for a .sr or .dsl file, use vtft import"},
        {"\x1F\x8B", 2, "this is compressed with gzip, not text; pipe it through zcat"},
        {"\x89PNG", 4, "this is a PNG picture, not text"},
        {"\177ELF", 4, "this is a compiled program, not text"},
        {"<SALEAE>", 8, "this is Saleae's binary export, not text; export CSV instead"},
        {0}};
    return match(formats, start, size);
}

bool decoder_open(struct decoder *decoder, const char *encoding)
{
    decoder->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)decoder->converter == -1)
        return false;
    decoder->unit = strstr(encoding, "32") ? 4 : strstr(encoding, "16") ? 2 : 1;
    return true;
}

void decoder_close(struct decoder *decoder)
{
    if (decoder->unit)
        iconv_close(decoder->converter);
}

size_t decoder_convert(const struct decoder *decoder, char *in, size_t *size, char *out)
{
    static const char replacement[ENCODING_GROWTH] = {'\xEF', '\xBF', '\xBD'};
    char *next = out;
    size_t room = *size * ENCODING_GROWTH;

    while (iconv(decoder->converter, &in, size, &next, &room) == (size_t)-1 && errno == EILSEQ) {
        memcpy(next, replacement, sizeof replacement);
        next += sizeof replacement;
        room -= sizeof replacement;
        in += decoder->unit;
        *size -= decoder->unit;
    }
    return (size_t)(next - out);
}
