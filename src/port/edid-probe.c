/* Reads the connector's status and the EDID in a worker thread, since both can block. */
#include "port/edid-probe.h"

#include "base/error.h"
#include "hw/cec-node.h"
#include "port/ddc.h"
#include "port/edid-file.h"

typedef struct {
    TdadPortConfig *config;
    TdadI2c *ddc;
    TdadEdidProbe *probe;
} Job;

void tdad_edid_probe_free(TdadEdidProbe *probe)
{
    if (!probe)
        return;
    g_free(probe->connector);
    g_clear_error(&probe->no_connector);
    g_clear_pointer(&probe->bytes, g_bytes_unref);
    g_clear_error(&probe->failure);
    g_free(probe);
}

static void job_free(gpointer data)
{
    Job *job = data;

    tdad_port_config_unref(job->config);
    g_clear_object(&job->ddc);
    tdad_edid_probe_free(job->probe);
    g_free(job);
}

static GBytes *read_file(const char *path, TdadEdid *edid, GError **error)
{
    /* Only regular files are read, as opening a pipe could block the thread for ever. */
    if (!g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return tdad_edid_file_load(path, edid, error);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                "%s is not a regular file; correct EdidFile=", path);
    return NULL;
}

static void find_connector(const TdadPortConfig *config, TdadEdidProbe *probe)
{
    const char *folder = config->drm_folder;
    const TdadCecSocket socket =
        config->adapter ? tdad_cec_node_get_socket(config->adapter) : (TdadCecSocket){0};

    probe->optional = config->adapter && !socket.needs_address && !config->described;
    if (!folder)
        return;
    if (socket.has_connector && !config->connector)
        probe->connector = tdad_drm_find_connector_by_id(folder, socket.card, socket.connector_id);
    /*
     * Do not fall back to the only HDMI connector if the CEC adapter has named a different
     * connector.
     */
    if (!probe->connector && !(socket.has_connector && probe->optional))
        probe->connector = tdad_drm_find_connector(folder, config->connector,
                                                   probe->optional ? NULL : &probe->no_connector);
}

static void probe_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    const TdadPortConfig *config = job->config;
    const char *folder = config->drm_folder;
    TdadEdidProbe *probe = job->probe;

    find_connector(config, probe);
    if (probe->connector && !config->hotplug_line)
        probe->hotplug = tdad_drm_read_status(folder, probe->connector);

    if (probe->hotplug == TDAD_HOTPLUG_LOW)
        g_clear_error(&probe->failure);
    else if (config->edid_file)
        probe->bytes = read_file(config->edid_file, &probe->edid, &probe->failure);
    else if (job->ddc)
        probe->bytes = tdad_ddc_read_edid(job->ddc, config->ddc_bus, &probe->edid, &probe->failure);
    else if (probe->connector && !config->ddc_bus)
        probe->bytes = tdad_drm_read_edid(folder, probe->connector, &probe->edid, &probe->failure);
    g_task_return_boolean(task, TRUE);
}

void tdad_edid_probe_async(TdadClock *clock, TdadPortConfig *config, TdadBoard *board,
                           TdadHotplug hotplug, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, NULL, callback, data);
    Job *job = g_new(Job, 1);

    *job = (Job){.config = tdad_port_config_ref(config), .probe = g_new0(TdadEdidProbe, 1)};
    job->probe->hotplug = hotplug;
    g_task_set_task_data(task, job, job_free);
    /* The bus is opened for each probe, as it appears and disappears with the display driver. */
    if (board && config->ddc_bus)
        job->ddc = tdad_board_open_i2c(board, config->ddc_bus, TDAD_DDC_ADDRESS, TDAD_I2C_SHARED,
                                       &job->probe->failure);
    if (job->ddc)
        tdad_i2c_run_task(job->ddc, clock, task, probe_in_thread);
    else
        tdad_clock_run_in_thread(clock, task, probe_in_thread);
}

TdadEdidProbe *tdad_edid_probe_finish(GAsyncResult *result)
{
    Job *job = g_task_get_task_data(G_TASK(result));

    g_clear_object(&job->ddc);
    return g_steal_pointer(&job->probe);
}
