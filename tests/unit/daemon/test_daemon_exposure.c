/* Here, and not end to end, so that no test has to listen beyond loopback. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <netdb.h>

#include "exposure.h"

static bool is_allowed(const char *host, struct protection protection)
{
    struct addrinfo *names;
    assert_int_equal(
        getaddrinfo(host, NULL, &(struct addrinfo){.ai_flags = AI_NUMERICHOST}, &names), 0);
    const char *problem = exposure_check(names->ai_addr, protection);
    freeaddrinfo(names);
    return problem == NULL;
}

static void loopback_needs_no_protection(void **state)
{
    (void)state;
    static const char *const hosts[] = {"127.0.0.1", "127.255.3.4", "::1", "::ffff:127.0.0.1"};
    for (size_t i = 0; i < sizeof hosts / sizeof *hosts; i++)
        assert_true(is_allowed(hosts[i], (struct protection){0}));
}

static void the_rest_needs_a_token_and_either_tls_or_the_flag(void **state)
{
    (void)state;
    static const char *const hosts[] = {"0.0.0.0", "192.0.2.127",      "128.0.0.1",
                                        "::",      "::ffff:192.0.2.1", "2001:db8::7f00:1"};
    static const struct {
        struct protection protection;
        bool is_enough;
    } cases[] = {
        {{.has_token = false}, false},
        {{.has_token = true}, false},
        {{.has_tls = true, .allows_plaintext = true}, false},
        {{.has_token = true, .has_tls = true}, true},
        {{.has_token = true, .allows_plaintext = true}, true},
    };
    for (size_t i = 0; i < sizeof hosts / sizeof *hosts; i++)
        for (size_t j = 0; j < sizeof cases / sizeof *cases; j++)
            assert_int_equal(is_allowed(hosts[i], cases[j].protection), cases[j].is_enough);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loopback_needs_no_protection),
        cmocka_unit_test(the_rest_needs_a_token_and_either_tls_or_the_flag),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
