/* Tests what the simulated display shows over time: scrolling, the time of day, faults and exit. */
#include "display/display.h"
#include "display/layout-file.h"
#include "support/keys-display.h"

#define MINUTE (60 * TDAD_SEC)
#define SEVEN "[Characters]\nFont=7-segment\nA=1\nB=2\nC=3\nD=4\nE=5\nF=6\nG=7\n"
#define FOUR "[Display]\nGrids=4\nSegmentsPerGrid=8\n" SEVEN "Positions=1-4\n"
#define FIVE "[Display]\nGrids=5\nSegmentsPerGrid=8\n" SEVEN "Positions=1-4\n"
#define PLAY "[Indicators]\nplay=5:1\n"

typedef TdadDisplay OpenDisplay;

static void close_display(OpenDisplay *display)
{
    tdad_display_close(display);
    g_object_unref(display);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OpenDisplay, close_display)

static void configure(TdadDisplay *display, const char *text, TdadIdleContent idle_content,
                      int64_t step)
{
    g_autoptr(TdadLayout) layout = tdad_layout_parse(text, "layout", NULL);

    g_assert_nonnull(layout);
    tdad_display_configure(display, &(TdadDisplayConfig){layout, step, idle_content});
}

static TdadDisplay *attach(TestFixture *fixture, const char *layout, TdadIdleContent idle_content)
{
    TdadDisplay *display =
        tdad_display_new(&fixture->context, fixture->chip, &(TdadDisplayConfig){0});

    configure(display, layout, idle_content, 100 * TDAD_MSEC);
    return display;
}

/* The digits 0 to 9 have the segment bytes 3f, 06, 5b, 4f, 66, 6d, 7d, 07, 7f and 6f. */
static void assert_shown(TestFixture *fixture, int64_t after, const char *bytes)
{
    test_pass(fixture, after);
    test_assert_setting(fixture, "display.bytes", "%s", bytes);
}

static void show(TdadDisplay *display, const char *text)
{
    g_assert_true(tdad_display_show_text(display, text, NULL));
}

static void test_scrolling(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenDisplay) display = attach(fixture, FOUR "Point=8", TDAD_IDLE_BLANK);

    show(display, "1.23456");
    assert_shown(fixture, 50 * TDAD_MSEC, "86:5b:4f:66");
    assert_shown(fixture, 300 * TDAD_MSEC, "86:5b:4f:66");
    assert_shown(fixture, 100 * TDAD_MSEC, "5b:4f:66:6d");
    show(display, "1.23456");
    assert_shown(fixture, 100 * TDAD_MSEC, "4f:66:6d:7d");
    assert_shown(fixture, 300 * TDAD_MSEC, "4f:66:6d:7d");
    assert_shown(fixture, 100 * TDAD_MSEC, "86:5b:4f:66");

    show(display, "7.8.9.0. ");
    test_assert_requests(fixture, "*");
    test_assert_requests(fixture, "");
    assert_shown(fixture, 0, "87:ff:ef:bf");

    configure(display, FOUR "Point=8", TDAD_IDLE_BLANK, 0);
    show(display, "123456");
    assert_shown(fixture, 550 * TDAD_MSEC, "06:5b:4f:66");
}

/* The system time starts at midnight UTC, and the time zone is half an hour behind. */
static void test_clock(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenDisplay) display = attach(fixture, FOUR "Colon=8", TDAD_IDLE_CLOCK_24H);

    assert_shown(fixture, 58 * TDAD_SEC, "5b:cf:4f:3f");
    g_free(test_board_take_requests(fixture->board, "*"));
    assert_shown(fixture, 2 * TDAD_SEC, "5b:cf:4f:06");
    test_assert_requests(fixture, "05:02:01:83:06");

    show(display, "8");
    assert_shown(fixture, MINUTE, "7f:00:00:00");
    show(display, "");
    assert_shown(fixture, TDAD_SEC, "5b:cf:4f:5b");

    configure(display, FOUR, TDAD_IDLE_CLOCK_12H, 0);
    assert_shown(fixture, 28 * MINUTE, "06:5b:3f:3f");
    assert_shown(fixture, 60 * MINUTE, "00:06:3f:3f");
}

static void test_raw(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenDisplay) display = attach(fixture, FIVE PLAY, TDAD_IDLE_CLOCK_24H);

    show(display, "123456");
    g_assert_true(tdad_display_set_segments(display, 4, (const uint8_t[]){0x80}, 1, NULL));
    g_assert_true(tdad_display_set_indicator(display, "play", true, NULL));
    assert_shown(fixture, 450 * TDAD_MSEC, "5b:4f:66:6d:81");

    g_assert_true(tdad_display_set_segments(display, 1, (const uint8_t[]){0x49}, 1, NULL));
    assert_shown(fixture, 2 * MINUTE, "5b:49:66:6d:81");
    g_assert_cmpstr(tdad_display_get_text(display), ==, "");

    g_assert_true(tdad_display_clear(display, NULL));
    assert_shown(fixture, TDAD_SEC, "5b:4f:4f:5b:00");
}

static void test_faults(void)
{
    /* Each row has a setting, its value during the fault, and its value afterwards. */
    static const char *const cases[][3] = {
        {"fault.watchdog", "reported", "reported"},
        {"fault.watchdog", "silent", "silent"},
        {"chip.power", "off", "mains"},
        {"chip.power", "battery", "mains"},
        {"chip.standby", "yes", "no"},
        {"chip.present", "no", "yes"},
        {"fault.confirmation-lost", "yes", "no"},
        {"fault.confirmation-wrong", "yes", "no"},
        {"fault.busy", "yes", "no"},
        {"fault.i2c-nack", "yes", "no"},
        {"fault.i2c-after", "yes", "no"},
        {"fault.result", "0x81", "0"},
    };

    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const char *const *fault = cases[i / 2];
        g_autoptr(TestFixture) fixture = test_panel_start();
        g_autoptr(OpenDisplay) display = attach(fixture, FOUR, TDAD_IDLE_BLANK);
        const bool changes = i % 2;

        g_test_message("%s=%s", fault[0], fault[1]);
        show(display, "1234");
        assert_shown(fixture, TDAD_SEC, "06:5b:4f:66");
        test_set_value(fixture, fault[0], fault[1]);
        show(display, changes ? "1838" : "1234");
        test_pass(fixture, 20 * TDAD_SEC);
        test_set_value(fixture, fault[0], fault[2]);
        assert_shown(fixture, 6 * TDAD_SEC, changes ? "06:7f:4f:7f" : "06:5b:4f:66");
        g_assert_cmpstr(tdad_display_get_problem(display), ==, "");
    }
}

static void test_new_layout(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenDisplay) display = attach(fixture, FIVE PLAY, TDAD_IDLE_BLANK);

    show(display, "12");
    g_assert_true(tdad_display_set_indicator(display, "play", true, NULL));
    assert_shown(fixture, TDAD_SEC, "06:5b:00:00:01");

    configure(display, FOUR, TDAD_IDLE_BLANK, 0);
    g_assert_nonnull(strstr(tdad_display_get_problem(display), "only one per power-up"));
    assert_shown(fixture, TDAD_SEC, "06:5b:00:00:01");

    configure(display,
              "[Display]\nGrids=5\nSegmentsPerGrid=8\n" SEVEN "Positions=4-1\n"
              "[Indicators]\nplay=5:8",
              TDAD_IDLE_BLANK, 0);
    g_assert_cmpstr(tdad_display_get_problem(display), ==, "");
    assert_shown(fixture, TDAD_SEC, "00:00:5b:06:80");

    tdad_display_configure(display, &(TdadDisplayConfig){0});
    assert_shown(fixture, TDAD_SEC, "00:00:00:00:00");
}

static void test_refused_layout(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenDisplay) display =
        attach(fixture, "[Display]\nGrids=21\nSegmentsPerGrid=7", TDAD_IDLE_BLANK);

    test_set(fixture, "display.most-grids=20");
    test_assert_requests(fixture, "07:02:00:15:07:00:01");
    test_pass(fixture, MINUTE);
    test_assert_requests(fixture, "");
    g_assert_nonnull(strstr(tdad_display_get_problem(display), "number of grids"));

    configure(display, FOUR, TDAD_IDLE_BLANK, 0);
    show(display, "1");
    assert_shown(fixture, TDAD_SEC, "06:00:00:00");
    g_assert_cmpstr(tdad_display_get_problem(display), ==, "");
}

static void prepare_exit(TestFixture *fixture, TdadDisplay *display, int64_t limit)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_display_prepare_exit_async(display, test_store_result, &result);
    test_pass(fixture, limit);
    g_assert_nonnull(result);
}

static void test_exit(void)
{
    for (int keep = 0; keep <= 1; keep++) {
        g_autoptr(TestFixture) fixture = test_panel_start();
        g_autoptr(TdadLayout) layout = tdad_layout_parse(FOUR, "layout", NULL);
        TdadDisplay *display = tdad_display_new(&fixture->context, fixture->chip,
                                                &(TdadDisplayConfig){layout, .keep_on_exit = keep});

        show(display, "1");
        assert_shown(fixture, TDAD_SEC, "06:00:00:00");
        prepare_exit(fixture, display, 100 * TDAD_MSEC);
        close_display(display);
        assert_shown(fixture, 0, keep ? "06:00:00:00" : "00:00:00:00");
        g_assert_cmpint(tdad_chip_is_enabled(fixture->chip, TDAD_CCR_VFD), ==, keep);
    }
}

static void test_exit_with_stuck_chip(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    TdadDisplay *display = attach(fixture, FOUR, TDAD_IDLE_BLANK);

    show(display, "1");
    assert_shown(fixture, TDAD_SEC, "06:00:00:00");
    test_set(fixture, "fault.busy=yes");
    prepare_exit(fixture, display, TDAD_SEC + TDAD_MSEC);
    close_display(display);
    assert_shown(fixture, 10 * TDAD_SEC, "06:00:00:00");
}

/* A daemon that starts without a layout does not know how large the lit display is. */
static void test_picture_of_an_earlier_daemon(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    TdadDisplay *display =
        attach(fixture, "[Display]\nGrids=19\nSegmentsPerGrid=13", TDAD_IDLE_BLANK);

    g_assert_true(tdad_display_set_segments(display, 37, (const uint8_t[]){1}, 1, NULL));
    test_pass(fixture, TDAD_SEC);
    close_display(display);
    g_assert_true(tdad_chip_is_enabled(fixture->chip, TDAD_CCR_VFD));

    display = tdad_display_new(&fixture->context, fixture->chip, &(TdadDisplayConfig){0});
    test_pass(fixture, TDAD_SEC);
    g_assert_false(tdad_chip_is_enabled(fixture->chip, TDAD_CCR_VFD));
    close_display(display);
}

int main(int argc, char **argv)
{
    g_setenv("TZ", "ABC0:30", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/display/long-text-scrolls-and-short-text-stands-still", test_scrolling);
    g_test_add_func("/display/idle-clock-follows-the-local-minute", test_clock);
    g_test_add_func("/display/raw-segments-stop-only-the-text-they-touch", test_raw);
    g_test_add_func("/display/is-right-within-six-seconds-of-any-fault", test_faults);
    g_test_add_func("/display/new-layout-is-taken-unless-its-geometry-differs", test_new_layout);
    g_test_add_func("/display/refused-geometry-is-reported-and-can-be-corrected",
                    test_refused_layout);
    g_test_add_func("/display/goes-dark-on-exit-unless-kept", test_exit);
    g_test_add_func("/display/keeps-running-if-it-cannot-be-blanked", test_exit_with_stuck_chip);
    g_test_add_func("/display/picture-of-an-earlier-daemon-is-blanked",
                    test_picture_of_an_earlier_daemon);
    return g_test_run();
}
