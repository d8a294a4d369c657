/*
 * Changes the volume of amplifiers with random habits. Every action must end, and none may leave
 * the volume more than one step louder than was asked. One that succeeds must end within one step.
 */
#include "support/cec.h"

#define SEED 7
#define AMPLIFIERS 150
#define CALLS 3
#define CALL_TIME_MAX (300 * TDAD_SEC)

#define PICK(random, ...)                                                                          \
    ((const int32_t[]){__VA_ARGS__}[g_rand_int_range(                                              \
        random, 0, sizeof((const int32_t[]){__VA_ARGS__}) / sizeof(int32_t))])

/* Returns milliseconds. Half are 0, and short delays are more common than long ones. */
static int32_t choose_delay(GRand *random)
{
    const int32_t longest = PICK(random, 0, 0, 0, 300, 1000, 2000);

    return g_rand_boolean(random) ? longest : g_rand_int_range(random, 0, longest + 1);
}

/* Favours volumes from which a held key can reach 0 or 100. */
static int32_t choose_volume(GRand *random)
{
    const int32_t margin = g_rand_int_range(random, 0, PICK(random, 16, 51));

    return g_rand_boolean(random) ? margin : 100 - margin;
}

static char *choose_amplifier(GRand *random, int32_t step)
{
    static const char *const support[] = {"yes", "refused", "ignored"};
    static const char *const reports[] = {"press", "release", "never"};
    GString *text = g_string_new(NULL);

    g_string_append_printf(text, "amp.step-tenths=%d", step);
    g_string_append_printf(text, " amp.volume=%d", choose_volume(random));
    g_string_append_printf(text, " amp.repeat-steps=%d", PICK(random, 1, 1, 0, 2, 3, 6, 10));
    g_string_append_printf(text, " amp.absolute-volume=%s", support[PICK(random, 0, 1, 1, 2)]);
    g_string_append_printf(text, " amp.audio-status=%s",
                           support[PICK(random, 0, 0, 0, 0, 0, 1, 2)]);
    g_string_append_printf(text, " amp.reports=%s", reports[PICK(random, 0, 1, 2)]);
    g_string_append_printf(text, " amp.report-delay=%d", choose_delay(random));
    g_string_append_printf(text, " amp.status-lag=%d", choose_delay(random));
    g_string_append_printf(text, " amp.reply-delay=%d", PICK(random, 30, 30, 30, 190, 900, 1300));
    g_string_append_printf(text, " amp.unknown-volume=%d", PICK(random, 0, 0, 0, 0, 1, 3, 1000));
    g_string_append_printf(text, " amp.refuse-keys=%d", PICK(random, 0, 0, 0, 0, 0, 0, 1, 1000));
    g_string_append_printf(text, " amp.max-volume=%d", PICK(random, 100, 100, 100, 70));
    return g_string_free(text, FALSE);
}

static int32_t get_tenths(TestFixture *fixture, const char *setting)
{
    g_autofree char *text = sim_settings_get(sim_board_get_settings(fixture->board), setting, NULL);

    return (int32_t)(g_ascii_strtod(text, NULL) * 10 + 0.5);
}

/* Returns the result of the call. The amplifier may fall asleep during it. */
static char *run_call(TestFixture *fixture, const char *call, int64_t sleep_after)
{
    char *result = NULL;

    test_cec_begin(fixture, call, &result);
    for (int64_t age = 0; age < CALL_TIME_MAX && !result; age += TDAD_SEC) {
        if (age == sleep_after)
            test_set(fixture, "amp.power=standby");
        test_pass(fixture, TDAD_SEC);
    }
    g_assert_nonnull(result);
    g_test_message("%s gave %s", call, result);
    test_pass(fixture, 10 * TDAD_SEC);
    g_assert_true(tdad_cec_bus_is_idle(fixture->bus));
    return result;
}

static void check_call(TestFixture *fixture, GRand *random, int32_t step, bool may_sleep)
{
    const bool absolute = g_rand_boolean(random);
    const int32_t level = g_rand_int_range(random, 0, 101);
    const int32_t steps = PICK(random, 1, -1) * PICK(random, 1, 1, 2, 5, 6, 6, 10, 23);
    const int64_t sleep_after = may_sleep ? PICK(random, 0, 1, 3) * TDAD_SEC : -1;
    g_autofree char *call = absolute ? g_strdup_printf("SetVolume(%d)", level)
                                     : g_strdup_printf("ChangeVolume(%d)", steps);
    const int32_t before = get_tenths(fixture, "amp.exact-volume");
    const int32_t asked = absolute ? level * 10 : MAX(before + steps * step, 0);
    const int32_t limit = MAX(get_tenths(fixture, "amp.max-volume"), before);
    const bool refusing = get_tenths(fixture, "amp.refuse-keys") > 0;
    g_autofree char *result = run_call(fixture, call, sleep_after);
    const int32_t after = get_tenths(fixture, "amp.exact-volume");
    /* Without a reported volume, neither a level nor a late refusal of a key can be checked. */
    const bool succeeded = !may_sleep && g_str_has_prefix(result, "({'address': <byte 0x05>") &&
                           (strstr(result, "'volume'") || !(absolute || refusing));

    /* The excess of a held key cannot be taken back once the amplifier is in standby. */
    if (may_sleep && strstr(result, "does not settle"))
        return;
    /* An action that could not lower the volume, and says so, leaves it as loud as it was. */
    g_assert_cmpint(after, <=, (succeeded ? asked : MAX(asked, before)) + step);
    if (succeeded)
        g_assert_cmpint(after, >=, MIN(asked, limit) - step);
}

static void test_volume_ends_where_it_was_asked_to(void)
{
    for (uint32_t i = 0; i < (g_test_thorough() ? 20 * AMPLIFIERS : AMPLIFIERS); i++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(SEED + i);
        g_autoptr(TestFixture) fixture = test_cec_start("");
        const int32_t step = PICK(random, 5, 10, 10, 13, 15, 17, 20, 25, 33, 50);
        g_autofree char *amplifier = choose_amplifier(random, step);

        g_test_message("%u: %s", i, amplifier);
        test_set(fixture, amplifier);
        for (unsigned call = 1; call <= CALLS; call++) {
            check_call(fixture, random, step, call == CALLS && PICK(random, 0, 0, 0, 1));
            /* Someone may use the amplifier's own remote between the calls. */
            if (PICK(random, 0, 0, 1)) {
                g_autofree char *volume = g_strdup_printf("%d", choose_volume(random));

                test_set_value(fixture, "amp.volume", volume);
            }
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/sound/volume-ends-where-it-was-asked-to",
                    test_volume_ends_where_it_was_asked_to);
    return g_test_run();
}
