#include "token.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "file.h"
#include "log.h"
#include "utf8.h"

#define TOO_LONG "the token is longer than 256 bytes"

/* Takes the text without what editors put around it. Returns NULL, or what is wrong. */
static const char *set_token(struct token *token, const char *start, size_t size)
{
    const char *end = start + size;
    if (strncmp(start, UTF8_BYTE_ORDER_MARK, strlen(UTF8_BYTE_ORDER_MARK)) == 0)
        start += strlen(UTF8_BYTE_ORDER_MARK);
    while (start < end && isspace((unsigned char)*start))
        start++;
    while (start < end && isspace((unsigned char)end[-1]))
        end--;

    if (start == end)
        return "the token is empty";
    if (end - start > TOKEN_MAX_BYTES)
        return TOO_LONG;
    for (const char *at = start; at < end; at++)
        if (iscntrl((unsigned char)*at))
            return "the token must be one line of ASCII or UTF-8 text";
    *token = (struct token){0};
    memcpy(token->text, start, (size_t)(end - start));
    return NULL;
}

static const char *read_token(struct token *token, const char *path)
{
    struct buffer text;
    int error = file_read(path, 4 * TOKEN_MAX_BYTES, &text);
    if (error)
        return error == EFBIG ? TOO_LONG : strerror(error);
    const char *problem = set_token(token, (char *)text.data, text.size);
    buffer_finish(&text);
    return problem;
}

bool token_load(struct token *token, const char *path)
{
    const char *variable = getenv("VTFT_TOKEN");
    const char *problem = NULL;
    if (path)
        problem = read_token(token, path);
    else if (variable && *variable)
        problem = set_token(token, variable, strlen(variable));
    if (problem)
        log_at(LOG_ERR, "cannot take the token from %s: %s", path ? path : "$VTFT_TOKEN", problem);
    return !problem;
}

bool token_matches(const struct token *token, const char *offered)
{
    struct token padded = {0};
    memcpy(padded.text, offered, strnlen(offered, sizeof padded.text));

    volatile unsigned char difference = 0;
    for (size_t i = 0; i < sizeof padded.text; i++)
        difference |= (unsigned char)(padded.text[i] ^ token->text[i]);
    return difference == 0;
}
