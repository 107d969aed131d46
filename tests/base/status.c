/* Messages, and option structs from older and newer programs. */
#include "base/status.h"
#include "support/harness.h"

typedef struct {
    size_t size;
    uint64_t first, second;
} options_t;

START_TEST(options_of_an_older_program_get_defaults)
{
    options_t given = {offsetof(options_t, second), 7, 9}, own;
    OK(lsti_read_options(&own, sizeof own, &given, &error));
    ck_assert_uint_eq(own.first, 7);
    ck_assert_uint_eq(own.second, 0);
}
END_TEST

START_TEST(options_of_a_newer_program_pass_only_while_unset)
{
    options_t given = {sizeof given, 7, 0}, own;
    OK(lsti_read_options(&own, offsetof(options_t, second), &given, &error));
    given.second = 1;
    ck_assert_int_eq(lsti_read_options(&own, offsetof(options_t, second), &given, NULL),
                     LST_ERR_VERSION);
}
END_TEST

START_TEST(options_without_a_size_are_refused)
{
    options_t given = {0, 7, 9}, own;
    ck_assert_int_eq(lsti_read_options(&own, sizeof own, &given, NULL), LST_ERR_ARGUMENT);
}
END_TEST

START_TEST(a_message_stays_on_one_line)
{
    lst_error_t error;
    ck_assert_int_eq(FAIL(&error, LST_ERR_INPUT, "name '%s'", "a\nb\033"), LST_ERR_INPUT);
    ck_assert_str_eq(error.message, "name 'a?b?'");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, options_of_an_older_program_get_defaults);
    tcase_add_test(tests, options_of_a_newer_program_pass_only_while_unset);
    tcase_add_test(tests, options_without_a_size_are_refused);
    tcase_add_test(tests, a_message_stays_on_one_line);
}
