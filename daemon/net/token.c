#include "token.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "log.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define TOO_LONG "the token is longer than 256 bytes"

/* Takes the text without what editors put around it. Returns NULL, or what is wrong. */
static const char *set_token(struct token *token, const char *start, size_t size)
{
    const char *end = start + size;
    if (strncmp(start, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        start += strlen(BYTE_ORDER_MARK);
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
    FILE *file = fopen(path, "re");
    if (!file)
        return strerror(errno);
    char text[4 * TOKEN_MAX_BYTES] = "";
    size_t size = fread(text, 1, sizeof text, file);
    int error = ferror(file) ? errno : 0;
    fclose(file);
    if (error)
        return strerror(error);
    return size == sizeof text ? TOO_LONG : set_token(token, text, size);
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
