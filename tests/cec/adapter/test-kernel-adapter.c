/* Tests the kernel adapter alone, on a kind of adapter that the test VM lacks. */
#include "cec/adapter/kernel-adapter.h"
#include "fake-kernel.h"
#include "support/loop.h"

/* Repeats the address request on each "changed" signal, as TdadCecAddresses does. */
static void repeat_request(TdadCecAdapter *adapter, const TdadCecAddressRequest *request)
{
    g_assert_true(tdad_cec_adapter_request_addresses(adapter, request, NULL));
}

static void test_move_while_sending(void)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_auto(TdadContext) context = tdad_context_new("hdmi0", clock);
    g_autoptr(FakeKernel) fake = fake_kernel_new(clock);
    g_autoptr(TdadKernelAdapter) kernel = NULL;
    TdadCecAddressRequest request = {0x1000, 1, {CEC_OP_PRIM_DEVTYPE_PLAYBACK}};

    /* A USB adapter must be told its physical address. */
    fake->caps.capabilities |= CEC_CAP_PHYS_ADDR;
    fake->physical = CEC_PHYS_ADDR_INVALID;
    fake->stalled = true;
    kernel = tdad_kernel_adapter_new(&context, FAKE_KERNEL_PATH);
    g_signal_connect(kernel, "changed", G_CALLBACK(repeat_request), &request);
    test_clock_advance(clock, TDAD_SEC);
    g_assert_cmphex(fake->physical, ==, 0x1000);

    tdad_cec_adapter_transmit_async(TDAD_CEC_ADAPTER(kernel),
                                    &TDAD_CEC_MESSAGE(4, 0, CEC_MSG_IMAGE_VIEW_ON), NULL, NULL);
    request.physical = 0x2000;
    repeat_request(TDAD_CEC_ADAPTER(kernel), &request);
    g_assert_cmphex(fake->physical, ==, 0x1000);
    test_clock_advance(clock, 20 * TDAD_SEC);
    g_assert_cmphex(fake->physical, ==, 0x2000);

    tdad_kernel_adapter_close(kernel);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kernel-adapter/new-physical-address-follows-the-transmission",
                    test_move_while_sending);
    return g_test_run();
}
