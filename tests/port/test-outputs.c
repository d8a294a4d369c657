/* Tests what the driver of the port's enable pins reports when it cannot have a GPIO line. */
#include "port/outputs.h"
#include "support/board.h"
#include "support/loop.h"
#include "support/match.h"

static void store_failure(gpointer slot, const GError *failure)
{
    *(char **)slot = g_strdup(failure ? failure->message : "");
}

/* Switches the port on while LS_OE's line is in use, as it is if CT_HPD has the same line. */
static void assert_reports(const char *settings, const char *pattern)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_autoptr(SimBoard) board = sim_board_new(clock, SIM_TDA9950, 0x34, false);
    g_autoptr(TdadKeyFile) file = test_config_new(settings);
    g_autoptr(TdadPortConfig) config = tdad_port_config_read(test_config_device(file), true, NULL);
    g_autoptr(TdadLine) holder =
        tdad_board_open_line(TDAD_BOARD(board), "", TDAD_LINE_LS_OE, TDAD_LINE_OUTPUT_LOW, NULL);
    g_autofree char *message = NULL;
    TdadOutputs *outputs =
        tdad_outputs_new(clock, TDAD_BOARD(board), config, store_failure, &message);

    g_assert_nonnull(holder);
    tdad_outputs_switch(outputs, TDAD_PORT_ON);
    test_clock_advance(clock, TDAD_SEC);
    test_assert_match(message, pattern);
    tdad_outputs_free(outputs);
}

static void test_line_in_use(void)
{
    assert_reports("CtHpdLine=HDMI_EN\nLsOeLine=gpiochip0:21",
                   "LsOeLine: *in use*one GPIO drives both pins*LsOeLine=HDMI_EN*");
    assert_reports("LsOeLine=gpiochip0:21", "LsOeLine: *in use; release it first");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/port-outputs/shared-line-under-two-names-is-explained", test_line_in_use);
    return g_test_run();
}
