/* Tests when a fact about another device is known, stale or unknown. */
#include "support/cec.h"

static void assert_fact(TestFixture *fixture, uint8_t address, TdadCecFactKind kind,
                        TdadCecFactState state, uint16_t value)
{
    const TdadCecFact fact =
        tdad_cec_facts_get(tdad_cec_device_get_facts(fixture->device), address, kind);

    g_assert_cmpint(fact.state, ==, state);
    g_assert_cmpuint(fact.value, ==, value);
}

static void test_reports_are_known_until_they_are_old(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    assert_fact(fixture, 5, TDAD_CEC_FACT_VOLUME, TDAD_CEC_FACT_UNKNOWN, UINT16_MAX);
    test_hear(fixture, "54:7a:99 5f:72:01 54:90:00");
    assert_fact(fixture, 5, TDAD_CEC_FACT_VOLUME, TDAD_CEC_FACT_KNOWN, 25);
    assert_fact(fixture, 5, TDAD_CEC_FACT_MUTED, TDAD_CEC_FACT_KNOWN, 1);
    assert_fact(fixture, 5, TDAD_CEC_FACT_POWER, TDAD_CEC_FACT_KNOWN, CEC_OP_POWER_STATUS_ON);
    tdad_clock_suspend(fixture->clock, 61 * TDAD_SEC);
    assert_fact(fixture, 5, TDAD_CEC_FACT_VOLUME, TDAD_CEC_FACT_STALE, 25);
    assert_fact(fixture, 5, TDAD_CEC_FACT_POWER, TDAD_CEC_FACT_STALE, CEC_OP_POWER_STATUS_ON);
    assert_fact(fixture, 5, TDAD_CEC_FACT_SYSTEM_AUDIO, TDAD_CEC_FACT_KNOWN, 1);
}

static void test_commands_make_facts_stale(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "wire.strangers=8");
    test_hear(fixture, "84:7a:19 84:7e:01");
    test_cec_call(fixture, "SendKey(8, 'volume-up', 0)", "()");
    assert_fact(fixture, 8, TDAD_CEC_FACT_VOLUME, TDAD_CEC_FACT_STALE, 25);
    assert_fact(fixture, 8, TDAD_CEC_FACT_SYSTEM_AUDIO, TDAD_CEC_FACT_KNOWN, 1);
    test_hear(fixture, "0f:36");
    assert_fact(fixture, 8, TDAD_CEC_FACT_SYSTEM_AUDIO, TDAD_CEC_FACT_STALE, 1);
    test_set(fixture, "wire.strangers=9");
    test_cec_call(fixture, "QueryPower(8)", "NotAcknowledged: *");
    assert_fact(fixture, 8, TDAD_CEC_FACT_SYSTEM_AUDIO, TDAD_CEC_FACT_UNKNOWN, UINT16_MAX);
}

static void test_reserved_and_unknown_operands_are_no_measurements(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_hear(fixture, "54:7a:19 5f:72:01 54:90:00");
    test_hear(fixture, "54:7a:e5 5f:72:02 54:90:04 54:7a 54:90");
    assert_fact(fixture, 5, TDAD_CEC_FACT_VOLUME, TDAD_CEC_FACT_KNOWN, 25);
    assert_fact(fixture, 5, TDAD_CEC_FACT_MUTED, TDAD_CEC_FACT_KNOWN, 0);
    assert_fact(fixture, 5, TDAD_CEC_FACT_SYSTEM_AUDIO, TDAD_CEC_FACT_KNOWN, 1);
    assert_fact(fixture, 5, TDAD_CEC_FACT_POWER, TDAD_CEC_FACT_KNOWN, CEC_OP_POWER_STATUS_ON);
    test_hear(fixture, "54:7a:7f");
    assert_fact(fixture, 5, TDAD_CEC_FACT_VOLUME, TDAD_CEC_FACT_UNKNOWN, UINT16_MAX);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/facts/reports-are-known-until-they-are-old",
                    test_reports_are_known_until_they_are_old);
    g_test_add_func("/cec/facts/commands-make-facts-stale", test_commands_make_facts_stale);
    g_test_add_func("/cec/facts/reserved-and-unknown-operands-are-no-measurements",
                    test_reserved_and_unknown_operands_are_no_measurements);
    return g_test_run();
}
