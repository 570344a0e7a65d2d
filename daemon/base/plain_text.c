#include "plain_text.h"

#include "utf8.h"

void text_make_plain(char *text)
{
    while (*text) {
        uint32_t code;
        size_t length = utf8_decode(text, &code);
        if (length && code >= ' ' && (code <= '~' || code >= 0xA0))
            text += length;
        else
            *text++ = '?';
    }
}
