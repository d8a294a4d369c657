/*
 * Tests the pure functions for Linux's CEC API. The VM scenarios run the adapter on a real kernel.
 */
#include "base/error.h"
#include "cec/adapter/kernel-api.h"

static void assert_request(TdadCecAddressRequest request, uint32_t capacity, const char *refusal)
{
    g_autoptr(GError) error = NULL;

    g_assert_true(tdad_kernel_check_address_request(&request, capacity, &error) == !refusal);
    if (refusal)
        g_assert_nonnull(strstr(error->message, refusal));
}

static void test_requests(void)
{
    assert_request((TdadCecAddressRequest){.count = 0}, 1, NULL);
    assert_request((TdadCecAddressRequest){.count = 2, .types = {4, 3}}, 4, NULL);
    assert_request((TdadCecAddressRequest){.count = 2, .types = {4, 3}}, 1,
                   "1 logical address at most");
    assert_request((TdadCecAddressRequest){.count = 5, .types = {0, 3, 4, 5, 7}}, 15,
                   "4 logical addresses");
    assert_request((TdadCecAddressRequest){.count = 2, .types = {4, 4}}, 4, "one playback address");
    assert_request((TdadCecAddressRequest){.count = 2, .types = {4, 1}}, 4,
                   "recording and a playback");
}

static void test_statuses(void)
{
    static const struct {
        uint8_t status;
        TdadError code;
    } rows[] = {
        {CEC_TX_STATUS_NACK | CEC_TX_STATUS_ARB_LOST, TDAD_ERROR_NOT_ACKNOWLEDGED},
        {CEC_TX_STATUS_ARB_LOST, TDAD_ERROR_ARBITRATION_LOST},
        {CEC_TX_STATUS_LOW_DRIVE, TDAD_ERROR_BIT_TIMING},
        {CEC_TX_STATUS_ABORTED | CEC_TX_STATUS_NACK, TDAD_ERROR_TIMEOUT},
        {CEC_TX_STATUS_TIMEOUT, TDAD_ERROR_TIMEOUT},
        {CEC_TX_STATUS_ERROR, TDAD_ERROR_FAILED},
    };

    g_assert_null(tdad_kernel_status_error(CEC_TX_STATUS_OK | CEC_TX_STATUS_NACK));
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error =
            tdad_kernel_status_error(rows[i].status | CEC_TX_STATUS_MAX_RETRIES);

        g_assert_error(error, TDAD_ERROR, (int)rows[i].code);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kernel/address-requests-that-it-would-refuse-are-explained", test_requests);
    g_test_add_func("/kernel/each-status-is-its-own-error", test_statuses);
    return g_test_run();
}
