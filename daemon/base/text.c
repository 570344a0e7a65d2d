#include "text.h"

#include <stdint.h>
#include <string.h>

#define LETTERS_AND_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

bool text_is_display_name(const char *text)
{
    size_t length = strspn(text, LETTERS_AND_DIGITS "._-");
    return strspn(text, LETTERS_AND_DIGITS) > 0 && length <= DISPLAY_NAME_MAX && !text[length];
}

/* The length of the printable character that starts here, or 0. */
static size_t character_length(const uint8_t *bytes)
{
    /* Below these are the overlong forms and the second block of control characters. */
    static const uint32_t lowest[] = {[2] = 0xA0, [3] = 0x800, [4] = 0x10000};

    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return bytes[0] >= ' ' && bytes[0] <= '~';
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= lowest[length] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

void text_make_plain(char *text)
{
    while (*text) {
        size_t length = character_length((const uint8_t *)text);
        if (length)
            text += length;
        else
            *text++ = '?';
    }
}
