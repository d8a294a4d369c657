/*
 * Blanks the display and then stops it. An earlier daemon may have configured the chip, so the size
 * of the display memory is unknown: zeros are written until the chip refuses the offset.
 */
#include "display/switch-off.h"

#include "base/error.h"
#include "display/layout.h"

enum {
    RETRIES = 2, /* how many failed requests are repeated, in total */
};

typedef struct {
    size_t offset; /* all bytes before this one are blank */
    size_t length; /* bytes in the next request; halved when it overruns the memory */
    unsigned failures;
} Progress;

static void on_confirmed(GObject *chip, GAsyncResult *result, gpointer data);

/* Sends the next request of the blanking sequence. Takes ownership of `task`. */
static void continue_blanking(GTask *task)
{
    static const uint8_t zeros[TDAD_SEGMENT_BYTES_MAX];
    TdadChip *chip = g_task_get_source_object(task);
    Progress *progress = g_task_get_task_data(task);
    TdadFrame request;

    progress->length = MIN(progress->length, TDAD_SEGMENT_MEMORY_MAX - progress->offset);
    if (progress->length == 0) {
        tdad_chip_set_enabled(chip, TDAD_CCR_VFD, false);
        g_task_return_boolean(task, TRUE);
        g_object_unref(task);
        return;
    }
    /* Any request may be the last that the chip accepts, so each is marked as the last. */
    request = tdad_frame_vfd_segments((uint8_t)progress->offset, zeros, progress->length, true);
    tdad_chip_request_async(chip, &request, g_task_get_cancellable(task), on_confirmed, task);
}

static void on_confirmed(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    Progress *progress = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;

    tdad_chip_request_finish(TDAD_CHIP(chip), result, NULL, &error);
    if (g_task_return_error_if_cancelled(task))
        return;
    if (!error || g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DISPLAY_OFF)) {
        progress->offset += progress->length;
    } else if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_BAD_SEGMENT_OFFSET)) {
        progress->length /= 2;
    } else if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DISPLAY_NOT_CONFIGURED)) {
        progress->length = 0;
    } else if (progress->failures++ == RETRIES) {
        g_task_return_error(task, g_steal_pointer(&error));
        return;
    }
    continue_blanking(g_steal_pointer(&task));
}

void tdad_display_switch_off_async(TdadChip *chip, GCancellable *cancellable,
                                   GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(chip, cancellable, callback, data);
    Progress *progress = g_new0(Progress, 1);

    progress->length = tdad_chip_is_enabled(chip, TDAD_CCR_VFD) ? TDAD_SEGMENT_BYTES_MAX : 0;
    g_task_set_task_data(task, progress, g_free);
    continue_blanking(task);
}

bool tdad_display_switch_off_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
