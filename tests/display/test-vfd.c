/* Tests the bytes of the display's requests against Tables 33 to 36 of the data sheet. */
#include "base/error.h"
#include "display/layout-file.h"
#include "display/vfd.h"
#include "support/keys-display.h"

typedef TdadVfd OpenVfd;

static void close_vfd(OpenVfd *vfd)
{
    tdad_vfd_close(vfd);
    g_object_unref(vfd);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OpenVfd, close_vfd)

static TdadLayout *layout_new(unsigned grids, unsigned segments, const char *more)
{
    g_autofree char *text =
        g_strdup_printf("[Display]\nGrids=%u\nSegmentsPerGrid=%u\n%s", grids, segments, more);

    return tdad_layout_parse(text, "layout", NULL);
}

static TdadVfd *attach(TestFixture *fixture, unsigned grids, unsigned segments, const char *more)
{
    g_autoptr(TdadLayout) layout = layout_new(grids, segments, more);

    g_assert_nonnull(layout);
    return tdad_vfd_new(&fixture->context, fixture->chip, layout);
}

/* Checks that the chip answers `request` with `result`, which the daemon reports as `code`. */
static void assert_result(TestFixture *fixture, TdadFrame request, uint8_t result, TdadError code)
{
    g_autoptr(GAsyncResult) done = NULL;
    g_autoptr(GError) error = NULL;
    TdadFrame confirmation = {0};

    tdad_chip_request_async(fixture->chip, &request, NULL, test_store_result, &done);
    test_pass(fixture, 10 * TDAD_MSEC);
    tdad_chip_request_finish(fixture->chip, done, &confirmation, &error);
    g_assert_cmpmem(&confirmation, 3, ((uint8_t[]){0x03, 0x03, result}), 3);
    if (result == 0)
        g_assert_no_error(error);
    else
        g_assert_error(error, TDAD_ERROR, (int)code);
}

static void check_row(uint8_t grids, uint8_t segments, unsigned requests)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(GString) expected = g_string_new(NULL);
    unsigned left = grids * ((segments + 7U) / 8);

    g_assert_null(layout_new(grids, segments + 1U, ""));
    if (segments < 255)
        assert_result(fixture, (TdadFrame){7, 0x02, {0, grids, (uint8_t)(segments + 1), 0, 1}},
                      0xb3, TDAD_ERROR_TOO_MANY_SEGMENTS);
    g_free(test_board_take_requests(fixture->board, "*"));

    g_string_printf(expected, "07:02:00:%02x:%02x:00:01", grids, segments);
    for (unsigned i = 0; i < requests; i++) {
        const unsigned length = MIN(left, 15);

        g_string_append_printf(expected, " %02x:02:01:%02x", 4 + length,
                               15 * i + (i == requests - 1 ? 0x80 : 0));
        for (unsigned byte = 0; byte < length; byte++)
            g_string_append(expected, ":00");
        left -= length;
    }
    g_autoptr(OpenVfd) vfd = attach(fixture, grids, segments, "");
    test_assert_requests(fixture, expected->str);
    g_assert_cmpstr(tdad_vfd_get_problem(vfd), ==, "");
}

static void test_table_33(void)
{
    /* Each row has the grids, the segments per grid, and the number of requests that they need. */
    static const uint8_t rows[][3] = {
        {1, 255, 3}, {2, 248, 5}, {3, 157, 4}, {4, 121, 5}, {5, 95, 4},  {6, 74, 4},  {7, 73, 5},
        {8, 54, 4},  {9, 53, 5},  {10, 40, 4}, {11, 39, 4}, {12, 28, 4}, {13, 27, 4}, {14, 26, 4},
        {15, 17, 3}, {16, 16, 3}, {17, 15, 3}, {18, 14, 3}, {19, 13, 3}, {20, 12, 3}, {21, 7, 2},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        check_row(rows[i][0], rows[i][1], rows[i][2]);
}

static void test_table_34(void)
{
    static const char *const cases[][2] = {
        {"MuxMode=0\nBlankingActive=low", "07:02:00:02:08:00:00 *"},
        {"MuxMode=1\nBlankingActive=high", "07:02:00:02:08:01:01 *"},
        {"MuxMode=2\nBlankingActive=low", "07:02:00:02:08:02:00 *"},
        {"MuxMode=3", "07:02:00:02:08:03:01 *"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = test_panel_start();
        G_GNUC_UNUSED g_autoptr(OpenVfd) vfd = attach(fixture, 2, 8, cases[i][0]);

        test_assert_requests(fixture, cases[i][1]);
        test_assert_setting(fixture, "chip.registers", "44:00:00:10");
    }
}

static void test_table_36(void)
{
    static const struct {
        TdadFrame request;
        uint8_t result;
        TdadError code;
    } steps[] = {
        {{5, 0x02, {1, 0x80, 0xff}}, 0xb7, TDAD_ERROR_DISPLAY_NOT_CONFIGURED},
        {{5, 0x02, {2, 0x80, 0xff}}, 0xb0, TDAD_ERROR_BAD_SERVICE_TYPE},
        {{7, 0x02, {0, 22, 1, 0, 1}}, 0xb1, TDAD_ERROR_BAD_GRID_COUNT},
        {{7, 0x02, {0, 2, 0, 0, 1}}, 0xb2, TDAD_ERROR_BAD_SEGMENT_COUNT},
        {{7, 0x02, {0, 2, 249, 0, 1}}, 0xb3, TDAD_ERROR_TOO_MANY_SEGMENTS},
        {{7, 0x02, {0, 2, 8, 4, 1}}, 0xb4, TDAD_ERROR_BAD_MUX_MODE},
        {{7, 0x02, {0, 2, 8, 0, 2}}, 0xb5, TDAD_ERROR_BAD_BLANKING_POLARITY},
        {{7, 0x02, {0, 2, 8, 0, 1}}, 0x00},
        {{7, 0x02, {0, 2, 8, 0, 1}}, 0x81, TDAD_ERROR_BAD_REQUEST},
        {{5, 0x02, {1, 0x82, 0xff}}, 0xb6, TDAD_ERROR_BAD_SEGMENT_OFFSET},
        {{5, 0x02, {1, 0x81, 0xff}}, 0x80, TDAD_ERROR_DISPLAY_OFF},
    };
    g_autoptr(TestFixture) fixture = test_panel_start();

    test_set(fixture, "display.second-refused=yes");
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++)
        assert_result(fixture, steps[i].request, steps[i].result, steps[i].code);
}

static void test_changed_bytes(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenVfd) vfd = attach(fixture, 8, 8, "");

    test_assert_requests(fixture, "07:* 0c:02:01:80:00:00:00:00:00:00:00:00");
    /* This is the example in Table 35, which sets SegmentByte2 and SegmentByte3. */
    tdad_vfd_show(vfd, &(TdadSegments){{0, 0x11, 0x22}});
    test_assert_requests(fixture, "06:02:01:81:11:22");
    tdad_vfd_show(vfd, &(TdadSegments){{0x01, 0x11, 0x22, [7] = 0x08}});
    test_assert_requests(fixture, "05:02:01:00:01 05:02:01:87:08");
    tdad_vfd_show(vfd, &(TdadSegments){{0x01, 0x11, 0x22, [7] = 0x08}});
    test_assert_requests(fixture, "");
    test_assert_setting(fixture, "display.bytes", "01:11:22:00:00:00:00:08");
}

/* Runs the main loop with time standing still, so the chip confirms nothing. */
static void settle(void)
{
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static void count_success(GObject *vfd, GAsyncResult *result, gpointer count)
{
    *(unsigned *)count += tdad_vfd_flush_finish(TDAD_VFD(vfd), result, NULL);
}

static void test_burst(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    unsigned answered = 0;
    g_autoptr(OpenVfd) vfd = attach(fixture, 3, 8, "");

    test_assert_requests(fixture, "?*");
    for (unsigned i = 1; i <= 0x7ff; i++) {
        tdad_vfd_show(vfd, &(TdadSegments){{(uint8_t)i, 0, (uint8_t)i}});
        tdad_vfd_flush_async(vfd, count_success, &answered);
        settle();
    }
    test_assert_requests(fixture, "05:02:01:00:01 05:02:01:82:01 05:02:01:00:ff 05:02:01:82:ff");
    g_assert_cmpuint(answered, ==, 0x7ff);
}

static void test_cec_comes_between(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    const TdadFrame message = tdad_frame_cec((const uint8_t[]){0x40, 0x8f}, 2);
    g_autoptr(OpenVfd) vfd = attach(fixture, 2, 248, "");

    settle();
    tdad_chip_request_async(fixture->chip, &message, NULL, NULL, NULL);
    test_assert_requests(fixture, "07:02:00:02:f8:00:01 04:00:40:8f 13:02:01:00:*");

    tdad_vfd_show(vfd, &(TdadSegments){{1, 0, 1, 0, 1}});
    settle();
    tdad_chip_request_async(fixture->chip, &message, NULL, NULL, NULL);
    test_assert_requests(fixture, "05:02:01:00:01 04:00:40:8f 05:02:01:02:01 05:02:01:84:01");
}

static void test_lost_configuration(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenVfd) vfd = attach(fixture, 2, 8, "");

    test_assert_requests(fixture, "?*");
    test_set(fixture, "fault.result=0xb7");
    tdad_vfd_show(vfd, &(TdadSegments){{0x55}});
    test_assert_requests(fixture, "05:02:01:80:55 07:02:00:02:08:00:01 06:02:01:80:55:00");
}

static void test_close_answers(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    GAsyncResult *results[2] = {NULL};
    g_autoptr(OpenVfd) vfd = attach(fixture, 2, 8, "");

    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        tdad_vfd_flush_async(vfd, test_store_result, &results[i]);
        settle();
    }
    tdad_vfd_close(vfd);
    test_assert_requests(fixture, "07:02:00:02:08:00:01");
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        g_autoptr(GAsyncResult) result = results[i];
        g_autoptr(GError) error = NULL;

        g_assert_false(tdad_vfd_flush_finish(vfd, result, &error));
        g_assert_error(error, TDAD_ERROR, TDAD_ERROR_CANCELLED);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/vfd/every-row-of-table-33-takes-its-number-of-requests", test_table_33);
    g_test_add_func("/vfd/every-mux-mode-and-polarity-is-sent", test_table_34);
    g_test_add_func("/vfd/every-result-code-has-its-own-error", test_table_36);
    g_test_add_func("/vfd/only-changed-bytes-are-sent", test_changed_bytes);
    g_test_add_func("/vfd/burst-collapses-to-the-last-and-all-are-answered", test_burst);
    g_test_add_func("/vfd/cec-message-waits-for-one-request-at-most", test_cec_comes_between);
    g_test_add_func("/vfd/chip-that-says-unconfigured-gets-everything", test_lost_configuration);
    g_test_add_func("/vfd/closing-answers-all-who-wait", test_close_answers);
    return g_test_run();
}
