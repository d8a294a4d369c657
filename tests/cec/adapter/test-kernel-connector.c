/* Tests how a kernel adapter is named in the configuration, and how its HDMI connector is found. */
#include <glib/gstdio.h>

#include "cec/adapter/kernel-adapter.h"
#include "chip/config.h"
#include "fake-kernel.h"
#include "port/port.h"
#include "support/edid.h"
#include "support/files.h"
#include "support/loop.h"
#include "support/match.h"

typedef struct {
    const char *name;
    uint32_t added_caps;
    uint32_t removed_caps;
    bool sysfs_has_ids;
    uint32_t card;
    const char *connector; /* the one that the port must use, or "" */
    const char *problem;
} Case;

static const Case cases[] = {
    {"adapter-names-one-of-two-connectors", 0, 0, true, 1, "card1-HDMI-A-2", ""},
    {"older-kernel-with-one-connector-on-the-card", 0, 0, false, 0, "card0-HDMI-A-1", ""},
    {"older-kernel-with-two-needs-neither", 0, 0, false, 1, "", ""},
    {"driver-without-connector-info-needs-none", 0, CEC_CAP_CONNECTOR_INFO, true, 1, "", ""},
    {"usb-adapter-must-be-told", CEC_CAP_PHYS_ADDR, CEC_CAP_CONNECTOR_INFO, true, 1, "",
     "*name one with Connector=*"},
};

static void stage(const char *drm, const char *connector, const char *id)
{
    g_autofree char *folder = g_build_filename(drm, connector, NULL);
    g_autofree char *edid = g_build_filename(folder, "edid", NULL);

    g_assert_no_errno(g_mkdir(folder, 0755));
    test_file_write(folder, "status", "connected\n");
    test_edid_write(edid, 0x1000);
    if (id)
        test_file_write(folder, "connector_id", id);
}

static void check_port(const Case *test, TdadSection *section)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_auto(TdadContext) context = tdad_context_new("hdmi0", clock);
    g_autoptr(FakeKernel) fake = fake_kernel_new(clock);
    g_autoptr(TdadPortConfig) config = tdad_port_config_read(section, false, NULL);
    g_autoptr(TdadBoard) board = tdad_linux_board_new();
    g_autoptr(TdadKernelAdapter) adapter = tdad_kernel_adapter_new(&context, FAKE_KERNEL_PATH);
    g_autoptr(TdadCecBus) bus = tdad_cec_bus_new(&context, TDAD_CEC_ADAPTER(adapter));
    TdadCecAddressConfig wanted;

    fake->caps.capabilities = (fake->caps.capabilities | test->added_caps) & ~test->removed_caps;
    fake->connector = (struct cec_connector_info){CEC_CONNECTOR_TYPE_DRM, .drm = {test->card, 42}};
    g_assert_true(tdad_cec_address_config_read(&wanted, section, NULL));

    g_autoptr(TdadCecAddresses) addresses = tdad_cec_addresses_new(bus, &wanted);
    g_autoptr(TdadPort) port = tdad_port_new(bus, addresses, board, config);

    test_clock_advance(clock, 10 * TDAD_SEC);
    g_assert_cmpstr(tdad_port_get_connector(port), ==, test->connector);
    test_assert_match(tdad_port_get_problem(port), test->problem);
    tdad_port_close(port);
    tdad_cec_bus_close(bus);
    tdad_kernel_adapter_close(adapter);
    test_drain_loop();
}

static void test_connector(gconstpointer data)
{
    const Case *test = data;
    g_autofree char *drm = test_folder_new();
    g_autofree char *text =
        g_strdup_printf("[Device hdmi0]\nAdapter=" FAKE_KERNEL_PATH "\nDrmFolder=%s\n", drm);
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, "tdad.conf", NULL);

    stage(drm, "card0-HDMI-A-1", test->sysfs_has_ids ? "42\n" : NULL);
    stage(drm, "card1-HDMI-A-1", test->sysfs_has_ids ? "32\n" : NULL);
    stage(drm, "card1-HDMI-A-2", test->sysfs_has_ids ? "42\n" : NULL);
    stage(drm, "card10-HDMI-A-1", test->sysfs_has_ids ? "42\n" : NULL);
    check_port(test, tdad_key_file_sections(file)->pdata[0]);
    test_folder_remove(drm);
}

static void test_adapter_as_bus(void)
{
    static const char *const values[] = {"/dev/cec0", "cec1", "/dev/CEC0", "/dev/cec"};

    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        g_autofree char *text = g_strconcat("[Device hdmi0]\nBus=", values[i], NULL);
        g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, "tdad.conf", NULL);
        g_auto(TdadChipConfig) config = {0};
        g_autoptr(GError) error = NULL;

        g_assert_false(
            tdad_chip_config_read(&config, tdad_key_file_sections(file)->pdata[0], &error));
        test_assert_match(error->message, "tdad.conf:2: Bus=*Adapter=/dev/cec*");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/kernel-connector/", cases[i].name, NULL);

        g_test_add_data_func(path, &cases[i], test_connector);
    }
    g_test_add_func("/kernel-connector/adapter-given-as-bus-is-pointed-out", test_adapter_as_bus);
    return g_test_run();
}
