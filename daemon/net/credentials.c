#include "credentials.h"

#include "log.h"

enum { HOUR_S = 60 * 60, DAY_S = 24 * HOUR_S, SOON_S = 30 * DAY_S };

static void check_validity(struct credentials *credentials)
{
    const char *path = credentials->certificate_file;
    struct validity validity = tls_identity_validity(credentials->tls);
    intmax_t left_s = validity.ends_s;
    bool is_in_days = left_s >= 2 * DAY_S;
    if (left_s < 0)
        log_at(LOG_ERR,
               "the certificate %s has expired, so clients will refuse it; renew it and reload",
               path);
    else if (validity.begins_s > 0)
        log_at(LOG_WARNING, "the certificate %s is not valid yet; is this machine's clock right?",
               path);
    else if (left_s < SOON_S)
        log_at(LOG_WARNING, "the certificate %s expires in under %jd %s; renew it and reload", path,
               left_s / (is_in_days ? DAY_S : HOUR_S) + 1, is_in_days ? "days" : "h");
    credentials->seconds_to_check = left_s >= 0 && left_s < DAY_S ? left_s + 1 : DAY_S;
}

bool credentials_load(struct credentials *credentials)
{
    struct token token = credentials->token;
    bool has_token = token_load(&token, credentials->token_file);
    const char *certificate_file = credentials->certificate_file;
    struct tls_identity *tls =
        certificate_file ? tls_identity_load(certificate_file, credentials->key_file) : NULL;
    if (!has_token || (certificate_file && !tls)) {
        tls_identity_destroy(tls);
        return false;
    }
    tls_identity_destroy(credentials->tls);
    credentials->token = token;
    credentials->tls = tls;
    if (tls)
        check_validity(credentials);
    return true;
}

void credentials_upkeep(struct credentials *credentials)
{
    if (credentials->tls && --credentials->seconds_to_check <= 0)
        check_validity(credentials);
}
