/* The slow half of following a display: everything that may block. */
#include "port/edid-probe.h"

#include "base/error.h"
#include "port/ddc.h"
#include "port/edid-file.h"

typedef struct {
    TdadPortConfig *config;
    TdadI2c *ddc;
    TdadEdidProbe *look;
} Job;

void tdad_edid_probe_free(TdadEdidProbe *look)
{
    if (!look)
        return;
    g_free(look->connector);
    g_clear_error(&look->no_connector);
    g_clear_pointer(&look->bytes, g_bytes_unref);
    g_clear_error(&look->failure);
    g_free(look);
}

static void job_free(gpointer data)
{
    Job *job = data;

    tdad_port_config_unref(job->config);
    g_clear_object(&job->ddc);
    tdad_edid_probe_free(job->look);
    g_free(job);
}

static GBytes *read_file(const char *path, TdadEdid *edid, GError **error)
{
    /* Opening a pipe would hold the thread for ever. */
    if (!g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return tdad_edid_file_load(path, edid, error);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                "%s is not a regular file; correct EdidFile=", path);
    return NULL;
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    const TdadPortConfig *config = job->config;
    const char *folder = config->drm_folder;
    TdadEdidProbe *look = job->look;

    if (folder)
        look->connector = tdad_drm_find_connector(folder, config->connector, &look->no_connector);
    if (look->connector && !config->hotplug_line)
        look->hotplug = tdad_drm_read_status(folder, look->connector);

    if (look->hotplug == TDAD_HOTPLUG_LOW)
        g_clear_error(&look->failure);
    else if (config->edid_file)
        look->bytes = read_file(config->edid_file, &look->edid, &look->failure);
    else if (job->ddc)
        look->bytes = tdad_ddc_read_edid(job->ddc, config->ddc_bus, &look->edid, &look->failure);
    else if (look->connector && !config->ddc_bus)
        look->bytes = tdad_drm_read_edid(folder, look->connector, &look->edid, &look->failure);
    g_task_return_boolean(task, TRUE);
}

void tdad_edid_probe_async(TdadClock *clock, TdadPortConfig *config, TdadBoard *board,
                           TdadHotplug hotplug, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, NULL, callback, data);
    Job *job = g_new(Job, 1);

    *job = (Job){.config = tdad_port_config_ref(config), .look = g_new0(TdadEdidProbe, 1)};
    job->look->hotplug = hotplug;
    g_task_set_task_data(task, job, job_free);
    /* Opened each time, as the bus comes and goes with the display driver. */
    if (board && config->ddc_bus)
        job->ddc = tdad_board_open_i2c(board, config->ddc_bus, TDAD_DDC_ADDRESS, TDAD_I2C_SHARED,
                                       &job->look->failure);
    if (job->ddc)
        tdad_i2c_run_task(job->ddc, clock, task, work);
    else
        tdad_clock_run_in_thread(clock, task, work);
}

TdadEdidProbe *tdad_edid_probe_finish(GAsyncResult *result)
{
    Job *job = g_task_get_task_data(G_TASK(result));

    g_clear_object(&job->ddc);
    return g_steal_pointer(&job->look);
}
