/* Tests how the simulated TV and amplifier respond to messages. */
#include <string.h>

#include "base/error.h"
#include "sim/room/tv.h"
#include "support/registers.h"

/* Sends a message from the box, and checks that the frames that follow it are `replies`. */
static void ask(TestFixture *fixture, const char *message, const char *replies)
{
    g_autofree char *bytes = g_strdup_printf("07:%02zx:00:%s", strlen(message) / 3 + 3, message);
    g_autofree char *log = g_strdup_printf("%s ok\n%s", message, replies);
    uint8_t frame[19];

    test_registers_write(fixture, bytes);
    test_pass(fixture, TDAD_SEC);
    test_log_is(sim_board_get_wire_log(fixture->board), log);
    do
        g_assert_true(tdad_i2c_read(fixture->i2c, 0x07, frame, sizeof frame, NULL));
    while (frame[0] > 0);
}

static void test_answers(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    ask(fixture, "40", "");
    ask(fixture, "40:83", "0f:84:00:00:00 ok\n");
    ask(fixture, "45:83", "5f:84:30:00:05 ok\n");
    ask(fixture, "40:46", "04:47:54:56 ok\n");
    ask(fixture, "40:9f", "04:9e:05 ok\n");
    ask(fixture, "40:8f", "04:90:01 ok\n");
    ask(fixture, "45:8f", "54:90:00 ok\n");
    ask(fixture, "40:91", "0f:32:65:6e:67 ok\n");
    test_set(fixture, "tv.vendor=0x00e091");
    ask(fixture, "40:8c", "0f:87:00:e0:91 ok\n");
}

static void test_aborts(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    ask(fixture, "40:71", "04:00:71:00 ok\n");
    ask(fixture, "45:ff", "54:00:ff:04 ok\n");
    ask(fixture, "4f:71", "");
    ask(fixture, "f0:71", "");
    ask(fixture, "40:00:71:00", "");
    ask(fixture, "4f:04", "");
    ask(fixture, "4f:82:10", "");
    test_assert_setting(fixture, "tv.power", "standby");
    test_assert_setting(fixture, "tv.input", "0.0.0.0");
}

static void test_tv(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    ask(fixture, "40:64:00:48:69", "04:00:64:01 ok\n");
    ask(fixture, "f0:04", "");
    test_assert_setting(fixture, "tv.wakes", "1");
    ask(fixture, "40:64:00:48:69", "");
    test_assert_setting(fixture, "tv.osd-string", "Hi");
    ask(fixture, "4f:82:10:00", "");
    test_assert_setting(fixture, "tv.input", "1.0.0.0");
    test_set(fixture, "tv.input=2.0.0.0");
    test_pass(fixture, TDAD_SEC);
    test_log_is(sim_board_get_wire_log(fixture->board), "0f:80:10:00:20:00 ok\n0f:86:20:00 ok\n");
    test_hear(fixture, "0f:86:30:00");
    test_assert_setting(fixture, "tv.input", "3.0.0.0");
    test_log_is(sim_board_get_wire_log(fixture->board), "0f:86:30:00 ok\n");
    ask(fixture, "4f:36", "5f:72:00 ok\n");
    test_assert_setting(fixture, "tv.power", "standby");
    test_assert_setting(fixture, "amp.power", "standby");
}

static void test_remote(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);
    SimTv *tv = sim_board_get_tv(fixture->board);
    g_autoptr(GError) error = NULL;

    test_set(fixture, "tv.power=on");
    g_assert_false(sim_tv_press_key(tv, 1, 0, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_NO_EFFECT);
    ask(fixture, "4f:82:10:00", "");
    g_assert_true(sim_tv_press_key(tv, 1, 500 * TDAD_MSEC, NULL));
    test_pass(fixture, TDAD_SEC);
    test_log_is(sim_board_get_wire_log(fixture->board), "04:44:01 ok\n04:44:01 ok\n04:45 ok\n");
    test_set(fixture, "tv.power=standby");
    g_assert_false(sim_tv_press_key(tv, 1, 0, NULL));
}

static void test_amplifier(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    test_set(fixture, "amp.volume=99");
    ask(fixture, "45:44:41", "54:7a:64 ok\n");
    ask(fixture, "45:44:41", "54:7a:64 ok\n");
    ask(fixture, "45:44:43", "54:7a:e4 ok\n");
    test_assert_setting(fixture, "amp.mute", "yes");
    ask(fixture, "45:44:42", "54:7a:63 ok\n");
    ask(fixture, "45:70:10:00", "5f:72:01 ok\n");
    ask(fixture, "45:7d", "54:7e:01 ok\n");
    ask(fixture, "45:36", "5f:72:00 ok\n");
    ask(fixture, "45:44:42", "");
    ask(fixture, "45:71", "54:7a:63 ok\n");
}

static void test_presence(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    test_registers_request(fixture, "03:00:48", "03:01:85");
    test_set(fixture, "tv.present=no amp.present=no wire.strangers=8+11");
    test_registers_request(fixture, "03:00:40", "03:01:85");
    test_registers_request(fixture, "03:00:45", "03:01:85");
    test_registers_request(fixture, "03:00:48", "03:01:00");
    test_hear(fixture, "b4:8f");
    test_registers_assert_frames(fixture, "04:81:b4:8f");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sim/room/devices-send-the-required-replies", test_answers);
    g_test_add_func("/sim/room/only-unknown-directed-messages-are-aborted", test_aborts);
    g_test_add_func("/sim/room/tv-keeps-state", test_tv);
    g_test_add_func("/sim/room/tv-forwards-its-remote-to-the-active-source", test_remote);
    g_test_add_func("/sim/room/amplifier-keeps-state", test_amplifier);
    g_test_add_func("/sim/room/devices-come-and-go", test_presence);
    return g_test_run();
}
