/* Tests the kernel adapter with a fake ioctl(), for kinds of adapter that the test VM lacks. */
#include <stdarg.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cec/adapter/kernel-adapter.h"
#include "support/loop.h"

/*
 * The fake is a USB adapter, which must be told its physical address. It never ends a transmission.
 */
static uint16_t physical = CEC_PHYS_ADDR_INVALID;

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    gpointer data;

    va_start(arguments, request);
    data = va_arg(arguments, gpointer);
    va_end(arguments);
    if (request == CEC_ADAP_G_CAPS)
        *(struct cec_caps *)data =
            (struct cec_caps){.available_log_addrs = 1,
                              .capabilities = CEC_CAP_PHYS_ADDR | CEC_CAP_LOG_ADDRS |
                                              CEC_CAP_TRANSMIT | CEC_CAP_PASSTHROUGH};
    else if (request == CEC_ADAP_S_PHYS_ADDR)
        physical = *(const uint16_t *)data;
    return request == CEC_RECEIVE || request == CEC_DQEVENT ? -1 : 0;
}

/* Repeats the address request on each "changed" signal, as TdadCecAddresses does. */
static void repeat_request(TdadCecAdapter *adapter, const TdadCecAddressRequest *request)
{
    g_assert_true(tdad_cec_adapter_request_addresses(adapter, request, NULL));
}

static void test_move_while_sending(void)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_auto(TdadContext) context = tdad_context_new("hdmi0", clock);
    g_autofree char *path = NULL;
    g_autoptr(TdadKernelAdapter) kernel = NULL;
    TdadCecAddressRequest request = {0x1000, 1, {CEC_OP_PRIM_DEVTYPE_PLAYBACK}};
    int quiet[2];

    g_assert_cmpint(pipe(quiet), ==, 0);
    path = g_strdup_printf("/proc/self/fd/%d", quiet[0]);
    kernel = tdad_kernel_adapter_new(&context, path);
    g_signal_connect(kernel, "changed", G_CALLBACK(repeat_request), &request);
    test_clock_advance(clock, TDAD_MSEC);
    g_assert_cmphex(physical, ==, 0x1000);

    tdad_cec_adapter_transmit_async(TDAD_CEC_ADAPTER(kernel),
                                    &TDAD_CEC_MESSAGE(4, 0, CEC_MSG_IMAGE_VIEW_ON), NULL, NULL);
    request.physical = 0x2000;
    repeat_request(TDAD_CEC_ADAPTER(kernel), &request);
    g_assert_cmphex(physical, ==, 0x1000);
    test_clock_advance(clock, 20 * TDAD_SEC);
    g_assert_cmphex(physical, ==, 0x2000);

    tdad_kernel_adapter_close(kernel);
    close(quiet[0]);
    close(quiet[1]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kernel-adapter/new-physical-address-follows-the-transmission",
                    test_move_while_sending);
    return g_test_run();
}
