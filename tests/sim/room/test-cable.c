/* Tests which signals the simulated cable and level shifters pass, and each of their violations. */
#include <string.h>

#include "port/ddc.h"
#include "sim/board.h"
#include "support/loop.h"
#include "support/match.h"

typedef struct {
    TdadClock *clock;
    SimBoard *board;
    TdadLine *lines[TDAD_LINE_EN + 1];
} Bench;

static void set_up(Bench *bench, gconstpointer unused)
{
    bench->clock = tdad_clock_new_manual(0);
    bench->board = sim_board_new(bench->clock, SIM_TDA9950, 0x34, false);
}

static void tear_down(Bench *bench, gconstpointer unused)
{
    for (size_t i = G_N_ELEMENTS(bench->lines); i-- > 0;)
        g_clear_object(&bench->lines[i]);
    g_object_unref(bench->board);
    g_object_unref(bench->clock);
}

static void drive(Bench *bench, TdadLineRole role, bool high)
{
    if (!bench->lines[role])
        bench->lines[role] =
            tdad_board_open_line(TDAD_BOARD(bench->board), "line", role,
                                 high ? TDAD_LINE_OUTPUT_HIGH : TDAD_LINE_OUTPUT_LOW, NULL);
    g_assert_true(tdad_line_set(bench->lines[role], high, NULL));
}

static TdadI2c *open_ddc(Bench *bench)
{
    return tdad_board_open_i2c(TDAD_BOARD(bench->board), "ddc", TDAD_DDC_ADDRESS, TDAD_I2C_SHARED,
                               NULL);
}

static void send_cec(Bench *bench)
{
    sim_node_send(sim_chip_get_node(sim_board_get_chip(bench->board)), SIM_MESSAGE(0x40), 0, NULL,
                  NULL);
}

/* C, L and E raise CT_HPD, LS_OE and EN, and small letters lower them. A number is a wait in us. */
static void perform(Bench *bench, const char *step)
{
    g_autoptr(TdadI2c) ddc = open_ddc(bench);
    const char *const pins = "cle";
    uint8_t byte = 0;

    if (g_ascii_isdigit(*step))
        test_clock_advance(bench->clock, g_ascii_strtoll(step, NULL, 10));
    else if (g_str_equal(step, "read"))
        tdad_i2c_read(ddc, 0, &byte, 1, NULL);
    else if (g_str_equal(step, "write"))
        tdad_i2c_write(ddc, 0, &byte, 1, NULL);
    else if (g_str_equal(step, "send"))
        send_cec(bench);
    else if (g_str_equal(step, "release-c"))
        g_clear_object(&bench->lines[TDAD_LINE_CT_HPD]);
    else
        drive(bench, TDAD_LINE_CT_HPD + (TdadLineRole)(strchr(pins, g_ascii_tolower(*step)) - pins),
              g_ascii_isupper(*step));
}

static void play(Bench *bench, const char *script)
{
    g_auto(GStrv) steps = g_strsplit(script, " ", -1);

    for (GStrv step = steps; *step; step++)
        perform(bench, *step);
}

typedef struct {
    const char *name;
    const char *script;
    const char *violations;
} Rule;

static const Rule rules[] = {
    {"right-order-is-no-violation", "e C 300 L E 200 read send 100000 e l c", ""},
    {"ls-oe-first", "c L", "TPD12S015A: LS_OE rose while CT_HPD was low\n"},
    {"ls-oe-requested-first", "L C", "TPD12S015A: LS_OE rose while CT_HPD was low\n"},
    {"ls-oe-too-soon", "C 299 L", "TPD12S015A: LS_OE rose less than 300 us after CT_HPD\n"},
    {"ct-hpd-down-first", "C 300 L c", "TPD12S015A: CT_HPD fell while LS_OE was high\n"},
    {"ct-hpd-released-first", "C 300 L release-c", "TPD12S015A: CT_HPD fell while LS_OE*"},
    {"ddc-without-ls-oe", "C l 300 read", "TPD12S015A: DDC was used without both*"},
    {"cec-without-5-v", "c send", "TPD12S015A: CEC was used without both*"},
    {"cec-before-5-v-is-up", "C 299 send", "TPD12S015A: CEC was used less than 300 us*"},
    {"en-falls-in-a-frame", "E send 5000 e", "PCA9527: EN changed while the chip was sending*"},
    {"ddc-too-soon-after-en", "e E 199 read", "PCA9527: DDC was used less than 200 us*"},
    {"cec-too-soon-after-en", "e E 199 send", "PCA9527: CEC was used less than 200 us*"},
    {"ddc-without-en", "e read", "PCA9527: DDC was used while EN was low\n"},
    {"edid-is-written", "write", "DDC: the host wrote*"},
};

static void test_rule(Bench *bench, gconstpointer data)
{
    const Rule *rule = data;

    play(bench, rule->script);

    g_autofree char *text = sim_log_text(sim_board_get_violations(bench->board));

    test_assert_match(text, rule->violations);
}

static void set(Bench *bench, const char *name, const char *value)
{
    g_assert_true(sim_board_set(bench->board, name, value, NULL));
}

static void assert_state(Bench *bench, const char *hotplug, const char *poll)
{
    g_autofree char *level = sim_board_get(bench->board, "cable.hotplug", NULL);

    sim_log_clear(sim_board_get_wire_log(bench->board));
    play(bench, "send 100000");

    g_autofree char *log = sim_log_text(sim_board_get_wire_log(bench->board));

    g_assert_cmpstr(level, ==, hotplug);
    g_assert_cmpstr(log, ==, poll);
}

static void test_two_gpio(Bench *bench, gconstpointer unused)
{
    play(bench, "c l");
    assert_state(bench, "low", "40 nack unplugged\n");
    play(bench, "C");
    assert_state(bench, "high", "40 nack unplugged\n");
    play(bench, "L");
    assert_state(bench, "high", "40 ok\n");
    set(bench, "tv.power", "standby");
    set(bench, "tv.standby-hotplug", "low");
    assert_state(bench, "low", "40 ok\n");
    set(bench, "cable.plugged", "no");
    assert_state(bench, "low", "40 nack unplugged\n");
}

static void test_one_gpio(Bench *bench, gconstpointer unused)
{
    set(bench, "tv.standby-hotplug", "low");
    set(bench, "tv.power", "on");
    play(bench, "C 300");
    assert_state(bench, "high", "40 ok\n");
    set(bench, "tv.power", "standby");
    assert_state(bench, "low", "40 nack unplugged\n");
}

static void test_segments(Bench *bench, gconstpointer unused)
{
    g_autoptr(TdadI2c) ddc = open_ddc(bench);
    uint8_t bytes[2];

    g_assert_false(tdad_i2c_read_segment(ddc, 1, 0, bytes, 1, NULL));
    set(bench, "tv.edid", "four-blocks");
    set(bench, "cable.input", "3.1.0.0");
    play(bench, "100000");
    g_assert_true(tdad_i2c_read_segment(ddc, 1, 128 + 10, bytes, 2, NULL));
    g_assert_cmpmem(bytes, 2, "\x31\x00", 2);
    /* The segment pointer is 0 again after the STOP, so this reads the block map. */
    g_assert_true(tdad_i2c_read(ddc, 128, bytes, 1, NULL));
    g_assert_cmphex(bytes[0], ==, 0xf0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autofree char *path = g_strconcat("/sim-port/rule/", rules[i].name, NULL);

        g_test_add(path, Bench, &rules[i], set_up, test_rule, tear_down);
    }
    g_test_add("/sim-port/two-gpio-board-passes-cec-with-hot-plug-low", Bench, NULL, set_up,
               test_two_gpio, tear_down);
    g_test_add("/sim-port/one-gpio-board-does-not", Bench, NULL, set_up, test_one_gpio, tear_down);
    g_test_add("/sim-port/later-blocks-are-behind-the-segment-pointer", Bench, NULL, set_up,
               test_segments, tear_down);
    return g_test_run();
}
